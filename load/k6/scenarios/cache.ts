import type { Requests } from '../protocol/messages.ts';
import { batch, call, type Run, type Scenario, type Steps } from './scenario.ts';
import { numbered, randomBelow } from './values.ts';

const CAPACITY: number = 1_000;
const KEYS: number = 1_500;
const TTL_MS: number = 600_000;
const SHORT_TTL_MS: number = 20;
const TURNS_PER_SHORT_LIFE: number = 10;

function entry(prefix: string, key: string, ttlMs: number): Requests['put'] {
  return { table: `${prefix}cache`, key, value: `page ${key}`, list: `${prefix}recent`, ttlMs };
}

/** Whether it was a hit. In a batch, a miss is a result and not a failed request. */
function* lookUp({ prefix, check }: Run, key: string): Steps<boolean> {
  const { table, list, value } = entry(prefix, key, TTL_MS);
  const [{ move, error }] = yield* batch('look-up', [
    { move: { list, element: { table, key }, withValue: true, ttlMs: TTL_MS } },
  ]);
  if (move === undefined) {
    check('a miss is ELEMENT_NOT_FOUND', error?.reason === 'ELEMENT_NOT_FOUND');
  } else check('a hit has the value of its key', move.element?.value === value);
  return move !== undefined;
}

function* store({ prefix, check }: Run, key: string, ttlMs: number): Steps {
  const request: Requests['put'] = entry(prefix, key, ttlMs);
  const { table, list } = request;
  const [{ range: before }, { put }, { range: after }, { getTable }, { getElement }] = yield* batch(
    'store',
    [
      { range: { list, limit: 2 } },
      { put: request },
      { range: { list, limit: 1 } },
      { getTable: { table } },
      { getElement: { element: { table, key } } },
    ],
  );
  check('the cache stays within its cap', after !== undefined && after.length <= CAPACITY);
  check(
    'what leaves the list leaves the table',
    after !== undefined && getTable?.size === after.length,
  );
  // A request sees one instant, so none of the time has passed.
  check('an entry has its time to live', Number(getElement?.expiresInMs) === ttlMs);
  if (put?.dropped === undefined) return;
  check('only a full cache evicts', before?.length === CAPACITY);
  check('the least recent is evicted', after?.elements[0].handle === before?.elements[1].handle);
}

function* outlive(run: Run, key: string): Steps {
  yield* store(run, key, SHORT_TTL_MS);
  // Nothing comes to this list, so the Pop is a pause by the server's own clock.
  yield* call('pop', { list: `${run.prefix}nothing`, waitMs: 2 * SHORT_TTL_MS }, 'pause');
  run.check('an expired entry is a miss', !(yield* lookUp(run, key)));
}

/** A cache that the server keeps by the list's rules: its users never evict or delete. */
export const cache: Scenario = {
  timed: ['look-up', 'store'],

  *prepare({ prefix }) {
    yield* call('updateList', {
      list: `${prefix}recent`,
      maxLength: CAPACITY,
      overflow: 'dropFront',
      deleteDropped: true,
    });
    yield* batch(
      'fill',
      numbered(CAPACITY).map((key) => ({ put: entry(prefix, key, TTL_MS) })),
    );
  },

  *iterate(run, turn) {
    if (turn % TURNS_PER_SHORT_LIFE === 0) yield* outlive(run, `brief ${Math.random()}`);
    const key: string = String(randomBelow(KEYS));
    if (!(yield* lookUp(run, key))) yield* store(run, key, TTL_MS);
  },

  *verify({ prefix, check }) {
    const [{ getTable }, { getList }] = yield* batch('count', [
      { getTable: { table: `${prefix}cache` } },
      { getList: { list: `${prefix}recent` } },
    ]);
    check(
      'the table and the list end alike',
      getList !== undefined && getTable?.size === getList.length,
    );
  },
};
