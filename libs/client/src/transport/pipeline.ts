import type { Client, ClientDuplexStream, StatusObject } from '@grpc/grpc-js';
import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import {
  asIs,
  BatchResponse,
  errorOf,
  failureOf,
  OPERATIONS,
  type PinlistError,
} from '@pinlist/protocol';
import type { Batch } from './batch';
import type { Connection } from './connection';
import { closed, decodeAnswer } from './sender';

/** An open stream would keep the process alive. */
const IDLE_MS: number = 100;

type Stream = ClientDuplexStream<Buffer, Buffer>;

export interface PipelineListener {
  /** The last word on a batch: its results, or an error that a retry would not cure. */
  answered(batch: Batch, response: BatchResponse): void;
  /** Nothing has been under way for a while. The stream stays open if this sends a batch. */
  idle(): void;
}

/** @internal One Pipeline stream. After a failure it opens another, and sends what is unanswered again. */
export class Pipeline {
  /** In the order in which they were sent. */
  private unanswered: Batch[] = [];
  private stream: Stream | undefined;
  private retryTimer: NodeJS.Timeout | undefined;
  private readonly idleTimer: NodeJS.Timeout = setTimeout(() => this.rest(), IDLE_MS).unref();

  constructor(
    private readonly connection: Connection,
    private readonly listener: PipelineListener,
  ) {}

  get isBusy(): boolean {
    return this.unanswered.some(({ isWanted }) => isWanted);
  }

  send(batch: Batch): void {
    if (this.connection.isClosed) return batch.fail(closed());
    batch.watch(this.connection.timeoutMs);
    if (!batch.isWanted) return;
    this.unanswered.push(batch);
    if (this.retryTimer === undefined) this.write(batch);
  }

  close(): void {
    clearTimeout(this.retryTimer);
    clearTimeout(this.idleTimer);
    this.hangUp();
    for (const batch of this.unanswered.splice(0)) batch.fail(closed());
  }

  private write(batch: Batch): void {
    batch.attempts++;
    (this.stream ??= this.open()).write(batch.bytes);
    this.idleTimer.refresh();
  }

  private open(): Stream {
    const { connection } = this;
    const channel: Client = connection.channel;
    // An app that instruments grpc-js would give the whole stream the trace of its first caller.
    const stream: Stream = context.with(ROOT_CONTEXT, () =>
      channel.makeBidiStreamRequest(OPERATIONS.pipeline.path, asIs, asIs, connection.metadata()),
    );
    stream.on('data', (bytes: Buffer) => this.stream === stream && this.receive(bytes));
    stream.on('error', () => undefined);
    stream.on('status', (status: StatusObject) => {
      // The status can overtake answers that the stream still has to emit.
      setImmediate(
        () => this.stream === stream && this.recover(connection.failureOn(channel, status)),
      );
    });
    return stream;
  }

  private receive(bytes: Buffer): void {
    const batch: Batch | undefined = this.unanswered.at(0);
    if (batch === undefined) return this.hangUp();
    const response: BatchResponse = responseIn(bytes);
    const error: PinlistError | undefined = response.error && errorOf(response.error);
    if (error !== undefined && this.delayFor(batch, error) !== undefined) {
      return this.recover(error);
    }
    this.unanswered.shift();
    batch.unwatch();
    this.listener.answered(batch, response);
  }

  private recover(error: PinlistError): void {
    this.hangUp();
    const delays: number[] = [];
    for (const batch of this.unanswered) {
      const delayMs: number | undefined = this.delayFor(batch, error);
      if (delayMs === undefined) batch.fail(error);
      else delays.push(delayMs);
    }
    this.unanswered = this.unanswered.filter(({ isWanted }) => isWanted);
    if (this.unanswered.length > 0) {
      this.retryTimer = setTimeout(() => this.resend(error), delays[0]);
    }
  }

  private resend(error: PinlistError): void {
    this.retryTimer = undefined;
    this.unanswered = this.unanswered.filter(({ isWanted }) => isWanted);
    for (const batch of this.unanswered) {
      batch.lastError ??= error;
      this.write(batch);
    }
  }

  private delayFor(batch: Batch, error: PinlistError): number | undefined {
    batch.lastError = error;
    if (!batch.isRetried) return undefined;
    return this.connection.retryDelayMs(error, (batch.failingSinceMs ??= performance.now()));
  }

  private rest(): void {
    if (!this.isBusy) this.listener.idle();
    if (this.isBusy) return void this.idleTimer.refresh();
    this.unanswered = [];
    this.hangUp();
  }

  private hangUp(): void {
    this.stream?.cancel();
    this.stream = undefined;
  }
}

/** An answer that does not decode fails its own batch, and no other. */
function responseIn(bytes: Buffer): BatchResponse {
  try {
    return decodeAnswer(BatchResponse, bytes);
  } catch (error: unknown) {
    return { results: [], error: failureOf(error as PinlistError) };
  }
}
