import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyReply } from 'fastify';
import type { Holding } from '../calls/buffers';

/** A closed connection is still read until it has been quiet for one check, or for this many. */
const enum Linger {
  CheckMs = 2000,
  Checks = 15,
}

/** A request whose body is still arriving. */
export interface Upload {
  readonly reply: FastifyReply;
  /** Lets go of the body, so that the request never runs. */
  stop(): void;
}

/** One client's connection. It closes only after the answers that it owes. */
export class Connection {
  upload: Upload | undefined;
  /** The id of the request that came last. */
  latestRequest: string | undefined;
  /** Once it has been within `--max-connections`, it keeps its place. */
  hasPlace: boolean = false;
  /** From then on no further request may run, as its answer could not be sent. */
  isClosing: boolean = false;

  constructor(
    readonly socket: Socket,
    readonly holding: Holding,
  ) {
    // Node calls this after an answer that says "close".
    socket.destroySoon = () => this.linger();
  }

  get isIdle(): boolean {
    return !this.isClosing && this.owedAnswer === undefined;
  }

  /** Returns the upload's reply. Undefined if there is none. */
  stopUpload(): FastifyReply | undefined {
    const { upload } = this;
    this.upload = undefined;
    upload?.stop();
    return upload?.reply;
  }

  closeAfter(reply: FastifyReply): void {
    this.isClosing = true;
    void reply.header('connection', 'close');
  }

  /** For a last answer that belongs to no request. */
  closeWith(answer: string): void {
    const { owedAnswer, socket } = this;
    this.isClosing = true;
    if (owedAnswer !== undefined) {
      return void owedAnswer.once('finish', () => this.closeWith(answer));
    }
    if (!socket.writable) return;
    socket.write(answer);
    this.linger();
  }

  /** The earliest one that is not yet sent whole. Node shows it only in this private field. */
  private get owedAnswer(): ServerResponse | undefined {
    return (this.socket as { _httpMessage?: ServerResponse | null })._httpMessage ?? undefined;
  }

  /**
   * Bytes that reach a closed socket cause a reset, which can destroy the answer before the client
   * has read it. So only the sending side closes now, and Node discards what still comes.
   */
  private linger(): void {
    const { socket } = this;
    let { bytesRead } = socket;
    let checks: number = 0;
    this.isClosing = true;
    this.holding.close();
    const timer: NodeJS.Timeout = setTimeout(() => {
      if (socket.bytesRead === bytesRead || ++checks === Linger.Checks) socket.destroy();
      else timer.refresh();
      bytesRead = socket.bytesRead;
    }, Linger.CheckMs);
    socket.once('close', () => clearTimeout(timer)).end();
  }
}
