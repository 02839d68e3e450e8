import type { Ref, Requests } from '../protocol/messages.ts';
import { batch, call, type Run, type Scenario, type Steps } from './scenario.ts';
import { numbered, randomBelow } from './values.ts';

const CAPACITY: number = 1_000;
const HOT_KEYS: number = 200;
const COLD_KEYS: number = 100_000;
const TURNS_PER_COLD_KEY: number = 4;

function entry(prefix: string, key: string): Requests['put'] {
  return { table: `${prefix}cache`, key, value: `page ${key}`, list: `${prefix}recent` };
}

/** Whether it was a hit. In a batch, a miss is a result and not a failed request. */
function* lookUp({ prefix, check }: Run, key: string): Steps<boolean> {
  const { table, list, value } = entry(prefix, key);
  const element: Ref = { table, key };
  const [{ move, error }, { getElement: hit }] = yield* batch('look-up', [
    { move: { list, element } },
    { getElement: { element } },
  ]);
  if (move === undefined) {
    check('a miss is ELEMENT_NOT_FOUND', error?.reason === 'ELEMENT_NOT_FOUND');
    return false;
  }
  check('a hit has the value of its key', hit?.element.value === value);
  check('a hit becomes the most recent', hit?.lists[0].index === move.length - 1);
  return true;
}

function* evict({ prefix, check }: Run): Steps {
  const list: string = `${prefix}recent`;
  const [{ range }, { pop }, { getTable }] = yield* batch('evict', [
    { range: { list, limit: 1 } },
    { pop: { list, delete: true } },
    { getTable: { table: `${prefix}cache` } },
  ]);
  check(
    'the least recent is evicted',
    range !== undefined && pop?.elements[0].handle === range.elements[0].handle,
  );
  check(
    'an eviction leaves the table too',
    range !== undefined && getTable?.size === range.length - 1,
  );
}

/** A full cache: a table finds entries, and a list keeps them in order of use. */
export const lru: Scenario = {
  timed: ['look-up', 'put', 'evict'],

  *prepare({ prefix }) {
    yield* batch(
      'fill',
      numbered(CAPACITY).map((key) => ({ put: entry(prefix, key) })),
    );
  },

  *iterate(run, turn) {
    const isCold: boolean = turn % TURNS_PER_COLD_KEY === 0;
    const key: string = String(isCold ? CAPACITY + randomBelow(COLD_KEYS) : randomBelow(HOT_KEYS));
    if (yield* lookUp(run, key)) return;
    // Of two users that miss the same key, only one adds an entry.
    const { created } = yield* call('put', entry(run.prefix, key));
    if (created) yield* evict(run);
  },

  *verify({ prefix, check }) {
    const { size } = yield* call('getTable', { table: `${prefix}cache` });
    const { length } = yield* call('getList', { list: `${prefix}recent` });
    check('the cache ends at its capacity', size === CAPACITY && length === CAPACITY);
  },
};
