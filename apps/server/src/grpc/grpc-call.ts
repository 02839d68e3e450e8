import type { Metadata } from '@grpc/grpc-js';
import { decode, encode, Limit, type Operation, requestTooLarge } from '@pinlist/protocol';
import type { StreamedCall, Transport } from '../calls/call';
import { accountOf, headerIn } from './metering';

/** What all of grpc-js's kinds of call have. */
export interface RawCall {
  readonly metadata: Metadata;
  readonly cancelled: boolean;
  getDeadline(): Date | number;
  once(event: 'cancelled', listener: () => void): unknown;
}

/** Messages are decoded here and not by grpc-js, which would call a malformed one INTERNAL. */
export class GrpcCall implements StreamedCall {
  readonly transport: Transport = 'grpc';

  constructor(
    readonly operation: Operation,
    private readonly raw: RawCall,
    readonly request: Buffer = Buffer.alloc(0),
    /** Counts the answer from the moment it exists. */
    private readonly count: (bytes: number) => void = (bytes) =>
      accountOf(raw.metadata).holding.add(bytes),
  ) {
    accountOf(raw.metadata).isReported = true;
  }

  get deadlineMs(): number {
    return Number(this.raw.getDeadline());
  }

  header(name: string): string | undefined {
    return headerIn(this.raw.metadata, name);
  }

  decode(): object {
    if (this.request.length > Limit.MessageBytes) throw requestTooLarge();
    return decode(this.operation.request, this.request);
  }

  encode(response: object): Buffer {
    return this.hold(encode(this.operation.response, response));
  }

  hold(answer: Buffer): Buffer {
    this.count(answer.length);
    return answer;
  }

  isGone(): boolean {
    // A busy event loop runs the deadline's timer late.
    return this.raw.cancelled || Date.now() >= this.deadlineMs;
  }

  onGone(listener: () => void): void {
    this.raw.once('cancelled', () => listener());
  }
}
