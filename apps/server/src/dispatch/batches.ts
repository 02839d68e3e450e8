import {
  type BatchRequest,
  type BatchResponse,
  errorOf,
  invalid,
  type Op,
  type Operation,
  type Result,
} from '@pinlist/protocol';
import type { Call } from './call';

/* The engine runs batches only. A single operation is a batch of one. */

export function batchOf({ name }: Operation, call: Call<unknown>): BatchRequest {
  const request: object = call.decode();
  const idempotencyKey: string | undefined = call.header('idempotency-key');
  if (name !== 'batch' && name !== 'pipeline') {
    return {
      ops: [{ case: name, value: request } as Op],
      atomic: false,
      idempotencyKey,
      forgetKeys: [],
      traceparent: undefined,
      tracestate: undefined,
    };
  }
  const batch: BatchRequest = request as BatchRequest;
  if (idempotencyKey === undefined) return batch;
  if (name === 'pipeline') throw invalid('on a Pipeline, give each batch its own idempotencyKey');
  if ((batch.idempotencyKey ?? idempotencyKey) !== idempotencyKey) {
    throw invalid('idempotencyKey differs from the header idempotency-key');
  }
  return { ...batch, idempotencyKey };
}

export function answerIn({ name }: Operation, response: BatchResponse): object {
  if (response.error !== undefined) throw errorOf(response.error);
  if (name === 'batch' || name === 'pipeline') return response;
  const result: Result = response.results[0];
  if (result.case === 'error') throw errorOf(result.value);
  return result.value as object;
}
