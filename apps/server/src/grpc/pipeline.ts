import type { ServerDuplexStream } from '@grpc/grpc-js';
import {
  BatchResponse,
  encode,
  failureOf,
  Limit,
  OPERATIONS,
  type PinlistError,
} from '@pinlist/protocol';
import type { Dispatcher } from '../dispatch/dispatcher';
import { type Readiness, shuttingDown } from '../readiness';
import { GrpcCall, headersOf } from './grpc-call';
import { FRAME_BYTES, holdingOf } from './metering';
import { statusOf } from './status';

/** With this much run but not yet sent, a stream reads no more. */
const enum Window {
  Batches = 128,
  /** Of the requests and their answers. */
  Bytes = Limit.MessageBytes,
}

/** One Pipeline stream. Batches run as they arrive, and their answers go out in the same order. */
export class Pipeline {
  private unsentBatches: number = 0;
  private unsentBytes: number = 0;
  /** Settles once every answer so far is handed to the stream. */
  private written: Promise<void> = Promise.resolve();
  private isEnding: boolean = false;

  constructor(
    private readonly stream: ServerDuplexStream<Buffer, Buffer>,
    private readonly dispatcher: Dispatcher,
    readiness: Readiness,
  ) {
    const stop = (): void => this.end(shuttingDown());
    readiness.on('stopping', stop);
    const unwatch: () => void = dispatcher.watch(headersOf(stream), 'read', (reason) =>
      this.end(reason),
    );
    stream.on('close', () => {
      readiness.off('stopping', stop);
      unwatch();
    });
    stream.on('data', (request: Buffer) => this.run(request));
    stream.on('end', () => this.end(undefined));
    try {
      readiness.require();
      dispatcher.authorize(headersOf(stream), 'read');
    } catch (error: unknown) {
      this.end(error as PinlistError);
    }
  }

  private run(request: Buffer): void {
    const call: GrpcCall = new GrpcCall(OPERATIONS.pipeline, this.stream, request);
    const answer: Promise<Buffer> = this.dispatcher
      .dispatch(OPERATIONS.pipeline, call)
      .catch((error: unknown) =>
        encode(BatchResponse, { error: failureOf(error as PinlistError) }),
      );
    // The batch has run by now. Only its answer may have to wait.
    const heldBytes: number = FRAME_BYTES + request.length + call.answerBytes;
    this.hold(1, heldBytes);
    this.written = this.written.then(async () => {
      this.stream.write(await answer, () => {
        holdingOf(this.stream.metadata).release(heldBytes);
        this.hold(-1, -heldBytes);
      });
    });
  }

  private hold(batches: number, bytes: number): void {
    this.unsentBatches += batches;
    this.unsentBytes += bytes;
    if (this.unsentBatches >= Window.Batches || this.unsentBytes >= Window.Bytes)
      this.stream.pause();
    else if (!this.isEnding) this.stream.resume();
  }

  /** Sends the answers that are owed, and then the status. */
  private end(error: PinlistError | undefined): void {
    if (this.isEnding) return;
    this.isEnding = true;
    this.stream.pause();
    void this.written.then(() =>
      error === undefined ? this.stream.end() : this.stream.emit('error', statusOf(error)),
    );
  }
}
