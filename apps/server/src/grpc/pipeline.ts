import type { ServerDuplexStream } from '@grpc/grpc-js';
import { Injectable } from '@nestjs/common';
import {
  BatchResponse,
  encode,
  failureOf,
  Limit,
  OPERATIONS,
  type PinlistError,
} from '@pinlist/protocol';
import { Gate } from '../access/gate';
import { Dispatcher } from '../dispatch/dispatcher';
import { Readiness, shuttingDown } from '../calls/readiness';
import { Observer, type Reported } from '../telemetry/observer';
import { Placement } from '../placement/placement';
import { GrpcCall } from './grpc-call';
import { Lane } from '../placement/lane';
import { type Account, accountOf, causeOfEnd } from './metering';
import { statusOf } from './status';
import { Windows } from './windows';

/** With this much run but not yet sent, a stream reads no more. */
const enum Window {
  Batches = 128,
  /** Of the requests and their answers. */
  Bytes = Limit.MessageBytes,
}

type Stream = ServerDuplexStream<Buffer, Buffer>;

/** What all Pipeline streams share. */
@Injectable()
export class Pipelines {
  constructor(
    readonly dispatcher: Dispatcher,
    readonly placement: Placement,
    readonly gate: Gate,
    readonly readiness: Readiness,
    readonly observer: Observer,
    private readonly windows: Windows,
  ) {}

  serve(stream: Stream): void {
    this.windows.countUnread(accountOf(stream.metadata));
    new Pipeline(stream, this).start();
  }
}

/** One Pipeline stream. Batches run as they arrive, and their answers go out in the same order. */
class Pipeline {
  private readonly call: GrpcCall;
  private readonly lane: Lane;
  private readonly account: Account;
  private unsentBatches: number = 0;
  private requestBytes: number = 0;
  private answerBytes: number = 0;
  /** Settles once every answer so far is handed to the stream. */
  private written: Promise<void> = Promise.resolve();
  private isRerouting: boolean = false;
  private isEnding: boolean = false;

  constructor(
    private readonly stream: Stream,
    private readonly shared: Pipelines,
  ) {
    this.call = new GrpcCall(OPERATIONS.pipeline, stream);
    this.lane = new Lane(shared.placement, this.call, {
      answered: () => this.written,
      setClosed: (isClosed) => {
        this.isRerouting = isClosed;
        this.count(0, 0, 0);
      },
    });
    this.account = accountOf(stream.metadata);
  }

  start(): void {
    const { stream, call } = this;
    const { gate, readiness } = this.shared;
    const stop = (): void => this.end(shuttingDown());
    const unwatch: () => void = gate.watch(call, 'read', (reason) => this.end(reason));
    this.account.refuse = (error) => this.end(error);
    readiness.on('stopping', stop);
    stream.on('close', () => {
      readiness.off('stopping', stop);
      unwatch();
      this.lane.close();
      this.end(causeOfEnd(this.account));
    });
    stream.on('data', (request: Buffer) => this.accept(request));
    stream.on('end', () => this.end(causeOfEnd(this.account)));
    try {
      readiness.require();
      gate.authorize(call, 'read');
    } catch (error: unknown) {
      this.end(error as PinlistError);
    }
  }

  private accept(request: Buffer): void {
    const requestBytes: number = this.account.inflow.takeCost();
    let answerBytes: number = 0;
    const hold = (bytes: number): void => {
      answerBytes = bytes;
      this.account.holding.add(bytes);
      this.count(0, 0, bytes);
    };
    const call: GrpcCall = new GrpcCall(OPERATIONS.pipeline, this.stream, request, hold);
    const answer: Promise<Buffer> = this.shared.dispatcher
      .dispatchInLane(call, this.lane)
      .catch((error: unknown) => encode(BatchResponse, { error: failureOf(error as Reported) }));
    this.count(1, requestBytes, 0);
    this.written = this.written.then(async () => {
      this.stream.write(await answer, () => {
        this.account.holding.release(requestBytes + answerBytes);
        this.count(-1, -requestBytes, -answerBytes);
      });
    });
  }

  /** Also lets flow, or holds back, what depends on the counts. */
  private count(batches: number, requestBytes: number, answerBytes: number): void {
    this.unsentBatches += batches;
    this.requestBytes += requestBytes;
    this.answerBytes += answerBytes;
    this.lane.upstream?.setFlowing(this.answerBytes < Window.Bytes);
    const isFull: boolean =
      this.unsentBatches >= Window.Batches ||
      this.requestBytes + this.answerBytes >= Window.Bytes ||
      (this.unsentBatches > 0 && this.account.holding.mustDrain);
    if (isFull || this.isRerouting || this.isEnding) this.stream.pause();
    else this.stream.resume();
  }

  /** Sends the answers that are owed, and then the status. */
  private end(error: PinlistError | undefined): void {
    if (this.isEnding) return;
    this.isEnding = true;
    this.stream.pause();
    const reported: Reported | undefined = error && this.shared.observer.refuse(this.call, error);
    void this.written.then(() => {
      if (this.stream.destroyed) return;
      if (reported === undefined) this.stream.end();
      else this.stream.emit('error', statusOf(reported));
    });
  }
}
