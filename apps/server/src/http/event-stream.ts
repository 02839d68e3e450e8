import type { OutgoingHttpHeaders } from 'node:http';
import { encodeJson, failureOf, type Init, WatchResponse } from '@pinlist/protocol';
import type { FastifyReply } from 'fastify';
import type { Holding } from '../calls/buffers';
import type { Outlet } from '../calls/call';
import type { Reported } from '../telemetry/observer';
import { sendProblem } from './problem';

export const EVENT_STREAM_TYPE: string = 'text/event-stream';

/** Proxies close a connection that stays silent for long. */
const COMMENT_MS: number = 15_000;

const HEADERS: OutgoingHttpHeaders = {
  'content-type': EVENT_STREAM_TYPE,
  'cache-control': 'no-store, no-transform',
  // Else nginx holds the events back in its buffers.
  'x-accel-buffering': 'no',
};

/** A Watch as server-sent events. Until its first message, it can still be refused with a status. */
export class EventStream implements Outlet {
  readonly format: Outlet['format'] = 'events';
  hasSent: boolean = false;
  private commenting: NodeJS.Timeout | undefined;

  constructor(
    private readonly reply: FastifyReply,
    private readonly holding: Holding,
  ) {}

  /** JSON escapes each line break, so a message is one line. */
  encode(message: Init<WatchResponse>): Buffer {
    return Buffer.from(`data: ${encodeJson(WatchResponse, message).toString()}\n\n`);
  }

  send(bytes: Buffer): Promise<void> {
    return this.holding.whileSending(bytes.length, (sent) => {
      if (!this.hasSent) this.start();
      this.reply.raw.write(bytes, sent);
    });
  }

  end(error?: Reported): void {
    clearInterval(this.commenting);
    if (!this.hasSent) sendProblem(this.reply, error as Reported);
    else if (error === undefined) this.reply.raw.end();
    else this.reply.raw.end(this.encode({ error: failureOf(error) }));
  }

  private start(): void {
    const { raw } = this.reply.hijack();
    this.hasSent = true;
    raw.writeHead(200, { ...(this.reply.getHeaders() as OutgoingHttpHeaders), ...HEADERS });
    this.commenting = setInterval(() => raw.writableLength === 0 && raw.write(':\n\n'), COMMENT_MS);
  }
}
