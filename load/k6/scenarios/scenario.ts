import type { Answers, Call, Op, Operation, Requests, Result } from '../protocol/messages.ts';

/**
 * Yields calls and is resumed with their answers, so its driver may be synchronous or not.
 * After a call that fails it is not resumed.
 */
export type Steps<Value = void> = Generator<Call, Value, unknown>;

export interface Run {
  /** Starts the name of each list and table of this run. */
  prefix: string;
  check: (claim: string, holds: boolean) => void;
  report: (line: string) => void;
}

/** All users share its lists, so each check must hold however their calls interleave. */
export interface Scenario {
  /** The names of the calls whose latency has a threshold. */
  timed: string[];
  prepare: (run: Run) => Steps;
  /** One user's turn; each counts its own from 0. No list grows from turn to turn without a bound. */
  iterate: (run: Run, turn: number) => Steps;
  /** Runs when every turn has ended. */
  verify: (run: Run) => Steps;
}

export function* call<Name extends Operation>(
  operation: Name,
  request: Requests[Name],
  name: string = operation,
): Steps<Answers[Name]> {
  return (yield { operation, request, name }) as Answers[Name];
}

/** No other user comes between the ops, so a check can compare their results. */
export function* batch(name: string, ops: Op[]): Steps<Result[]> {
  const { results } = yield* call('batch', { ops }, name);
  return results;
}

/** One page of names is enough: no scenario has more than four lists. */
export function* cleanUp({ prefix }: Run): Steps {
  const { lists } = yield* call('listLists', { prefix });
  for (const { name } of lists) yield* call('deleteList', { list: name });
  const { tables } = yield* call('listTables', { prefix });
  for (const { name } of tables) yield* call('deleteTable', { table: name });
}
