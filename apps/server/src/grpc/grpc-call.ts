import type { Metadata } from '@grpc/grpc-js';
import { decode, encode, Limit, type Operation, requestTooLarge } from '@pinlist/protocol';
import type { Call, Transport } from '../dispatch/call';

/** What all of grpc-js's kinds of call have. */
export interface RawCall {
  readonly metadata: Metadata;
  readonly cancelled: boolean;
  once(event: 'cancelled', listener: () => void): unknown;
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
    const values: unknown[] = this.raw.metadata.get(name);
    return values.length === 0 ? undefined : values.join(', ');
  }

  decode(): object {
    if (this.request.length > Limit.MessageBytes) throw requestTooLarge();
    return decode(this.operation.request, this.request);
  }

  encode(response: object): Buffer {
    const answer: Buffer = encode(this.operation.response, response);
    this.answerBytes = answer.length;
    return answer;
  }

  isGone(): boolean {
    return this.raw.cancelled;
  }

  onGone(listener: () => void): void {
    this.raw.once('cancelled', listener);
  }
}
