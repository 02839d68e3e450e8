import type { Metadata } from '@grpc/grpc-js';
import { decode, encode, Limit, type Operation, requestTooLarge } from '@pinlist/protocol';
import type { Call, Transport } from '../dispatch/call';

/** Messages are decoded here and not by grpc-js, which would call a malformed one INTERNAL. */
export class GrpcCall implements Call<Buffer> {
  readonly transport: Transport = 'grpc';

  constructor(
    private readonly operation: Operation,
    private readonly metadata: Metadata,
    private readonly request: Buffer,
  ) {}

  header(name: string): string | undefined {
    const values: unknown[] = this.metadata.get(name);
    return values.length === 0 ? undefined : values.join(', ');
  }

  decode(): object {
    if (this.request.length > Limit.MessageBytes) throw requestTooLarge();
    return decode(this.operation.request, this.request);
  }

  encode(response: object): Buffer {
    return encode(this.operation.response, response);
  }
}
