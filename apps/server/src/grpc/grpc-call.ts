import type { Metadata } from '@grpc/grpc-js';
import { decode, encode, Limit, type Operation, requestTooLarge } from '@pinlist/protocol';
import type { Call, Headers, Transport } from '../dispatch/call';
import { headerIn, holdingOf } from './metering';

/** What all of grpc-js's kinds of call have. */
export interface RawCall {
  readonly metadata: Metadata;
  readonly cancelled: boolean;
  getDeadline(): Date | number;
  once(event: 'cancelled', listener: () => void): unknown;
}

export function headersOf({ metadata }: RawCall): Headers {
  return { header: (name) => headerIn(metadata, name) };
}

/** Messages are decoded here and not by grpc-js, which would call a malformed one INTERNAL. */
export class GrpcCall implements Call<Buffer> {
  readonly transport: Transport = 'grpc';
  /** Zero until `encode`. */
  answerBytes: number = 0;

  constructor(
    private readonly operation: Operation,
    private readonly raw: RawCall,
    private readonly request: Buffer,
  ) {}

  header(name: string): string | undefined {
    return headerIn(this.raw.metadata, name);
  }

  decode(): object {
    if (this.request.length > Limit.MessageBytes) throw requestTooLarge();
    return decode(this.operation.request, this.request);
  }

  encode(response: object): Buffer {
    const answer: Buffer = encode(this.operation.response, response);
    this.answerBytes = answer.length;
    holdingOf(this.raw.metadata).add(answer.length);
    return answer;
  }

  isGone(): boolean {
    // A busy event loop runs the deadline's timer late.
    return this.raw.cancelled || Date.now() >= Number(this.raw.getDeadline());
  }

  onGone(listener: () => void): void {
    this.raw.once('cancelled', () => listener());
  }
}
