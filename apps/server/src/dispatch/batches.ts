import {
  accessOf,
  type BatchRequest,
  type BatchResponse,
  errorOf,
  invalid,
  mayWait,
  type Op,
  type Result,
} from '@pinlist/protocol';
import type { Call } from '../calls/call';

/* The engine runs batches only. A single operation is a batch of one. */

export function batchOf(call: Call<unknown>): BatchRequest {
  const { name } = call.operation;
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

/** The inverse of `batchOf`. */
export function requestIn({ operation }: Call<unknown>, batch: BatchRequest): object {
  return operation.name === 'batch' ? batch : (batch.ops[0].value as object);
}

/** Whether the call may wait for an element. An op inside a batch never does. */
export function waitsIn({ operation }: Call<unknown>, { ops }: BatchRequest): boolean {
  return operation.name !== 'batch' && operation.name !== 'pipeline' && mayWait(ops[0]);
}

export function isRepeatable({ idempotencyKey, ops }: BatchRequest): boolean {
  return idempotencyKey !== undefined || accessOf(ops) === 'read';
}

export function answerIn({ operation: { name } }: Call<unknown>, response: BatchResponse): object {
  if (response.error !== undefined) throw errorOf(response.error);
  if (name === 'batch' || name === 'pipeline') return response;
  const result: Result = response.results[0];
  if (result.case === 'error') throw errorOf(result.value);
  return result.value as object;
}
