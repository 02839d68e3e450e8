import { connect, type Socket } from 'node:net';
import { onCleanup, type Redis } from '../processes';
import type { Connection, Pending, Request } from './connection';

const enum Char {
  Newline = 0x0a,
  Minus = 0x2d,
  Bulk = 0x24,
}

export function commandsOf(commands: (string | number)[][]): Request {
  const text: string = commands
    .map(
      (words) =>
        `*${words.length}\r\n${words.map((word) => `$${`${word}`.length}\r\n${word}\r\n`).join('')}`,
    )
    .join('');
  return { bytes: Buffer.from(text), ops: commands.length };
}

/** Counts the lines of replies, whose strings here never hold a newline. A nil is a failure. */
export class RedisConnection implements Connection {
  private readonly socket: Socket;
  private pending: Pending | undefined;
  private linesLeft: number = 0;
  /** The byte before the one being read. */
  private previous: number = Char.Newline;

  constructor({ port }: Redis) {
    this.socket = connect({ port, host: '127.0.0.1', noDelay: true });
    this.socket.on('data', (chunk: Buffer) => this.receive(chunk));
    this.socket.on('error', (error) => this.pending?.reject(error));
    onCleanup(() => void this.socket.destroy());
  }

  send({ bytes, ops, replyLines = 1 }: Request): Promise<Buffer> {
    this.linesLeft = ops * replyLines;
    this.socket.write(bytes);
    return new Promise((resolve, reject) => (this.pending = { resolve, reject }));
  }

  private receive(chunk: Buffer): void {
    let { previous, linesLeft } = this;
    for (let at: number = 0; at < chunk.length; at++) {
      const byte: number = chunk[at];
      if (byte === Char.Newline) linesLeft--;
      else if (byte === Char.Bulk && previous === Char.Newline) linesLeft++;
      else if (byte === Char.Minus && (previous === Char.Newline || previous === Char.Bulk)) {
        this.pending?.reject(new Error(`Valkey refused: ${chunk.toString('latin1', at, at + 80)}`));
      }
      previous = byte;
    }
    this.previous = previous;
    this.linesLeft = linesLeft;
    if (linesLeft === 0) this.pending?.resolve(chunk);
  }
}
