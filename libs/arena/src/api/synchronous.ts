import { isAsyncFunction, isGeneratorFunction, isPromise } from 'node:util/types';
import { ArenaError } from '../errors';

/**
 * Runs `work`, unless a part of it would run after this returns, where no transaction could undo it.
 * A plain function shows that only by its result, so the caller must undo what it has done by then.
 */
export function runToTheEnd<Result>(work: () => Result): Result {
  if (isAsyncFunction(work)) throw notSynchronous('is an async function');
  if (isGeneratorFunction(work)) throw notSynchronous('is a generator');
  const result: Result = work();
  if (isPromise(result)) throw notSynchronous('returned a promise');
  return result;
}

function notSynchronous(cause: string): ArenaError {
  return new ArenaError('INVALID_ARGUMENT', `atomically needs synchronous work, but this ${cause}`);
}
