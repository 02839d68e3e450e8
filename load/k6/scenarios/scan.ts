import { batch, call, type Run, type Scenario, type Steps } from './scenario.ts';
import { areEqual, numbered, valuesOf } from './values.ts';

const ROWS: number = 500;
const PAGE: number = 100;
/** Leaves room for the markers of other users. */
const MAX_PAGES: number = (4 * ROWS) / PAGE;
const MARKER: string = 'marker';

/** The hardest edit for a cursor: the element that it has just passed is removed. */
function* writeUnder({ prefix, check }: Run, cursor: string): Steps {
  const list: string = `${prefix}rows`;
  const [{ insert }, { readCursor }] = yield* batch('insert-and-read', [
    { insert: { list, values: [MARKER], at: { cursor } } },
    { readCursor: { cursor, count: 1 } },
  ]);
  check(
    'a cursor reads what is inserted in its gap',
    insert !== undefined && readCursor?.elements[0].handle === insert.handles[0],
  );
  if (insert === undefined) return;
  yield* call('remove', { list, elements: [{ handle: insert.handles[0] }] });
}

/** Each user walks one list with a cursor, and writes to it between pages. */
export const scan: Scenario = {
  timed: ['readCursor', 'insert-and-read', 'remove'],

  *prepare({ prefix }) {
    yield* call('insert', { list: `${prefix}rows`, values: numbered(ROWS) });
  },

  *iterate(run) {
    const { cursor } = yield* call('openCursor', { list: `${run.prefix}rows` });
    const rows: string[] = [];
    for (let page: number = 0; page < MAX_PAGES; page++) {
      const { elements } = yield* call('readCursor', { cursor, count: PAGE });
      rows.push(...valuesOf(elements).filter((value) => value !== MARKER));
      if (elements.length < PAGE) break;
      yield* writeUnder(run, cursor);
    }
    yield* call('closeCursor', { cursor });
    run.check('a walk returns each row once, in order', areEqual(rows, numbered(ROWS)));
  },

  *verify({ prefix, check }) {
    const { length } = yield* call('getList', { list: `${prefix}rows` });
    check('no marker is left', length === ROWS);
  },
};
