import {
  BatchRequest,
  errorOf,
  fromJson,
  Limit,
  parseJson,
  requestTooLarge,
  Result,
  toJson,
} from '@pinlist/protocol';
import type { Session } from '../session';
import { openInput } from '../transfer/input';

/** Prints a line of JSON for each op, and then fails as the first op that failed. */
export async function runBatch(session: Session, path: string | undefined): Promise<void> {
  const request: BatchRequest = fromJson(BatchRequest, parseJson(await bodyIn(path)));
  // The client sends a call again if its answer is lost, and the key keeps it from running twice.
  request.idempotencyKey ??= session.client.connection.newKey();
  const { results } = await session.show('batch', request, (answer) =>
    answer.results.map((result) => [JSON.stringify(toJson(Result, result))]),
  );
  for (const [index, result] of results.entries()) {
    if (result.case !== 'error') continue;
    throw errorOf({ ...result.value, detail: `op ${index}: ${result.value.detail}` });
  }
}

async function bodyIn(path: string | undefined): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes: number = 0;
  for await (const chunk of openInput(path).stream as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) > Limit.MessageBytes) throw requestTooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
