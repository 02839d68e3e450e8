import { Metadata } from '@grpc/grpc-js';
import { propagation, ROOT_CONTEXT, type Span, trace } from '@opentelemetry/api';
import { BatchRequest, encode, invalid, Limit } from '@pinlist/protocol';
import type { Headers } from '../calls/call';

/** Marks a call from another node. It grants nothing: the owner checks the caller's own token. */
export const FORWARDED: string = 'pinlist-forwarded';

const PASSED_ON: readonly string[] = [
  'authorization',
  'pinlist-namespace',
  'idempotency-key',
  'traceparent',
  'tracestate',
];

export function forwardedMetadata(call: Headers, span?: Span): Metadata {
  const metadata: Metadata = new Metadata();
  const set = (name: string, value: string): void => {
    if (/^[ -~]*$/.test(value)) metadata.set(name, value);
    else if (!name.startsWith('trace')) throw invalid(`the header ${name} must be printable ASCII`);
  };
  for (const name of PASSED_ON) {
    const value: string | undefined = call.header(name);
    if (value !== undefined) set(name, value);
  }
  if (span !== undefined) {
    propagation.inject(trace.setSpan(ROOT_CONTEXT, span), metadata, {
      set: (_, name, value) => set(name, value),
    });
  }
  metadata.set(FORWARDED, '1');
  return metadata;
}

/** Makes `span` the batch's parent, if there is room. Of a field that occurs twice, the last counts. */
export function forwardedBatch(batch: Buffer, span: Span | undefined): Buffer {
  if (span === undefined) return batch;
  const headers: Partial<Record<string, string>> = {};
  propagation.inject(trace.setSpan(ROOT_CONTEXT, span), headers);
  const { traceparent, tracestate } = headers;
  const parent: Buffer = encode(BatchRequest, { traceparent, tracestate });
  return batch.length + parent.length > Limit.MessageBytes ? batch : Buffer.concat([batch, parent]);
}
