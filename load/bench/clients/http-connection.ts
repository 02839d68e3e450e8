import { connect, type Socket } from 'node:net';
import { onCleanup, type Pinlist } from '../processes';
import type { Connection, Pending, Request } from './connection';

export function getOf(path: string): Request {
  return { bytes: Buffer.from(`GET ${path} HTTP/1.1\r\nhost: 127.0.0.1\r\n\r\n`), ops: 1 };
}

/** HTTP/1.1 on a bare socket. It checks each answer's status, and only counts its body. */
export class HttpConnection implements Connection {
  private readonly socket: Socket;
  private pending: Pending | undefined;
  private bodyLeft: number = 0;

  constructor({ http }: Pinlist) {
    const { hostname: host, port } = new URL(`http://${http}`);
    this.socket = connect({ host, port: Number(port), noDelay: true });
    this.socket.on('data', (chunk: Buffer) => this.receive(chunk));
    this.socket.on('error', (error) => this.pending?.reject(error));
    onCleanup(() => void this.socket.destroy());
  }

  send({ bytes }: Request): Promise<Buffer> {
    this.socket.write(bytes);
    return new Promise((resolve, reject) => (this.pending = { resolve, reject }));
  }

  /** On loopback, a head comes in one piece. */
  private receive(chunk: Buffer): void {
    if (this.bodyLeft === 0) {
      const head: string = chunk.toString('latin1', 0, chunk.indexOf('\r\n\r\n') + 4);
      const length: string | undefined = /^HTTP\/1.1 200 .*content-length: (\d+)/is.exec(head)?.[1];
      if (length === undefined) return this.pending?.reject(new Error(`pinlist refused: ${head}`));
      this.bodyLeft = head.length + Number(length);
    }
    this.bodyLeft -= chunk.length;
    if (this.bodyLeft === 0) this.pending?.resolve(chunk);
  }
}
