import { codecs, type Element, type Handle, type Linkage, type List } from '..';
import { newArena, numerals, refusalOf } from '../testing/fixtures';

/*
 * The classic operations that no installed C header has; test/interop compares the others.
 * Each runs on two lists and on two arrays, which must end up alike and give the same result.
 */

/** `x` and `y` are elements of `a`, and `x` is not after `y`. `z` is an element of `b`. */
interface Lists {
  a: List<string>;
  b: List<string>;
  x: Handle;
  y: Handle;
  z: Handle;
}

/** `i`, `j` and `k` are the indexes of `x`, `y` and `z`. */
interface Arrays {
  a: string[];
  b: string[];
  i: number;
  j: number;
  k: number;
}

type Row = [
  name: string,
  onLists: (lists: Lists) => unknown,
  onArrays: (arrays: Arrays) => unknown,
];

const valuesOf = (elements: Iterable<Element<string>>) => [...elements].map(({ value }) => value);

/** For these, only the orders afterwards count. */
const EDITS: Row[] = [
  [
    'list_swap in a list',
    ({ a, x, y }) => a.exchange(x, y),
    ({ a, i, j }) => ([a[i], a[j]] = [a[j], a[i]]),
  ],
  [
    'list_swap across lists',
    ({ a, x, z }) => a.exchange(x, z),
    ({ a, b, i, k }) => ([a[i], b[k]] = [b[k], a[i]]),
  ],
  ['list_move_tail', ({ b, x }) => b.move(x), ({ a, b, i }) => b.push(...a.splice(i, 1))],
  [
    'list_bulk_move_tail',
    ({ a, x, y }) => a.splice(a, { start: { before: x }, stop: { after: y } }),
    ({ a, i, j }) => a.push(...a.splice(i, j - i + 1)),
  ],
  ['list_rotate_left', ({ a }) => a.rotate(), ({ a }) => a.push(a.shift()!)],
  [
    'list_rotate_to_front',
    ({ a, x }) => a.rotate(a.indexOf(x)),
    ({ a, i }) => a.push(...a.splice(0, i)),
  ],
  [
    'list_cut_position',
    ({ a, b, x }) => b.splice(a, { stop: { after: x } }),
    ({ a, b, i }) => b.push(...a.splice(0, i + 1)),
  ],
  [
    'list_cut_before',
    ({ a, b, x }) => b.splice(a, { stop: { before: x } }),
    ({ a, b, i }) => b.push(...a.splice(0, i)),
  ],
  [
    'list_splice_tail_init, LOS_ListTailInsertList, push_all_back',
    ({ a, b }) => b.splice(a),
    ({ a, b }) => b.push(...a.splice(0)),
  ],
  [
    'list_splice_tail at an element',
    ({ a, b, z }) => b.splice(a, { to: { before: z } }),
    ({ a, b, k }) => b.splice(k, 0, ...a.splice(0)),
  ],
  [
    'list_splice_init, LOS_ListHeadInsertList',
    ({ a, b }) => b.splice(a, { to: 'front' }),
    ({ a, b }) => b.unshift(...a.splice(0)),
  ],
  [
    'LOS_ListHeadInsert, push_front',
    ({ a }) => a.insert('new', 'front'),
    ({ a }) => a.unshift('new'),
  ],
  ['LOS_ListTailInsert, push_back', ({ a }) => a.insert('new'), ({ a }) => a.push('new')],
  [
    'reiser4 split',
    ({ a, b, x }) => b.splice(a, { start: { before: x } }),
    ({ a, b, i }) => b.push(...a.splice(i)),
  ],
  [
    'Rust Cursor: insert_prev and insert_next',
    ({ a, x }) => {
      const cursor = a.openCursor({ before: x });
      cursor.seek({ after: a.insert('prev', { cursor }) });
      a.insert('next', { cursor });
      a.insert('between', { cursor });
    },
    ({ a, i }) => a.splice(i, 0, 'prev', 'between', 'next'),
  ],
];

const QUERIES: Row[] = [
  ['list_is_first', ({ a, x }) => a.first()?.handle === x, ({ i }) => i === 0],
  [
    'list_is_last, LOS_DL_LIST_IS_END',
    ({ a, x }) => a.next(x) === undefined,
    ({ a, i }) => i === a.length - 1,
  ],
  ['list_is_singular', ({ a }) => a.length === 1, ({ a }) => a.length === 1],
  ['list_prev_entry', ({ a, x }) => a.previous(x)?.value, ({ a, i }) => a[i - 1]],
  [
    'list_for_each_entry_continue',
    ({ a, x }) => valuesOf(a.elements({ from: { after: x } })),
    ({ a, i }) => a.slice(i + 1),
  ],
  [
    'list_for_each_entry_continue_reverse',
    ({ a, x }) => valuesOf(a.elements({ from: { before: x }, reverse: true })),
    ({ a, i }) => a.slice(0, i).reverse(),
  ],
  [
    'list_for_each_entry_from',
    ({ a, x }) => valuesOf(a.elements({ from: { before: x } })),
    ({ a, i }) => a.slice(i),
  ],
  [
    'list_for_each_entry_from_reverse',
    ({ a, x }) => valuesOf(a.elements({ from: { after: x }, reverse: true })),
    ({ a, i }) => a.slice(0, i + 1).reverse(),
  ],
  [
    'list_for_each_entry_safe_continue, LOS_DL_LIST_FOR_EACH_SAFE',
    ({ a, x }) =>
      Array.from(a.elements({ from: { after: x } }), ({ handle }) => a.remove(handle).value),
    ({ a, i }) => a.splice(i + 1),
  ],
  [
    'LOS_ListDelete, LOS_DL_LIST_IS_ON_QUEUE',
    ({ a, x, z }) => [a.has(z), a.has(x), a.remove(x).value, a.has(x)],
    ({ a, i }) => [false, true, a.splice(i, 1)[0], false],
  ],
  ['LiteOS peek head', ({ a }) => a.first()?.value, ({ a }) => a[0]],
  ['LiteOS next', ({ a, x }) => a.next(x)?.value, ({ a, i }) => a[i + 1]],
  [
    'LiteOS remove head, pop_front',
    ({ a }) => [a.pop()?.value, a.pop()?.value],
    ({ a }) => [a.shift(), a.shift()],
  ],
  [
    'pop_back',
    ({ a }) => [a.pop('back')?.value, a.pop('back')?.value],
    ({ a }) => [a.pop(), a.pop()],
  ],
  [
    'reiser4 remove_get_next',
    ({ a, x }) => [a.next(x)?.value, a.remove(x).value],
    ({ a, i }) => [a[i + 1], a.splice(i, 1)[0]],
  ],
  [
    'reiser4 remove_get_prev',
    ({ a, x }) => [a.previous(x)?.value, a.remove(x).value],
    ({ a, i }) => [a[i - 1], a.splice(i, 1)[0]],
  ],
  [
    'Rust Cursor: peek_next and peek_prev',
    ({ a, x }) => {
      const cursor = a.openCursor({ after: x });
      return [false, true].map((reverse) => cursor.read({ peek: true, reverse }).at(0)?.value);
    },
    ({ a, i }) => [a[i + 1], a[i]],
  ],
  [
    'Rust Cursor: remove_prev and remove_next',
    ({ a, x }) => {
      const cursor = a.openCursor({ after: x });
      return [true, false].map((reverse) => cursor.read({ remove: true, reverse }).at(0)?.value);
    },
    ({ a, i }) => [a.splice(i, 1)[0], a.splice(i, 1).at(0)],
  ],
];

/** The ends, their neighbours, and both sides of the border between two runs. */
function indexesOf(length: number) {
  const indexes = new Set([0, 1, 31, 32, length - 2, length - 1]);
  return [...indexes].filter((index) => index >= 0 && index < length);
}

const PLACES = [1, 2, 3, 100].flatMap((length) =>
  indexesOf(length).flatMap((j) => indexesOf(j + 1).map((i) => ({ length, i, j }))),
);

describe.each<Linkage>(['doubly', 'singly'])('%s linked', (linkage) => {
  function compare([, onLists, onArrays]: Row, hasResult: boolean) {
    const arena = newArena();
    const node = arena.classes.create('node', { links: ['link'], linkage });
    const [a, b] = ['a', 'b'].map((name) =>
      arena.lists.create(name, { class: node, codec: codecs.text }),
    );
    for (const place of PLACES) {
      a.clear();
      b.clear();
      const { length, i, j } = place;
      const arrays = { a: numerals(length), b: ['p', 'q', 'r'], i, j, k: j % 3 };
      const [inA, inB] = [a.insertAll(arrays.a), b.insertAll(arrays.b)];
      const result = onLists({ a, b, x: inA[i], y: inA[j], z: inB[arrays.k] });
      const expected = onArrays(arrays);
      expect({ place, a: [...a], b: [...b] }).toEqual({ place, a: arrays.a, b: arrays.b });
      if (hasResult) expect({ place, result }).toEqual({ place, result: expected });
      arena.verify();
    }
  }

  test.each(EDITS)('%s', (...row) => compare(row, false));
  test.each(QUERIES)('%s', (...row) => compare(row, true));
});

describe('an element with two links', () => {
  function setUp() {
    const arena = newArena();
    const job = arena.classes.create('job', { links: ['state', 'owner'] });
    const options = { class: job, codec: codecs.text };
    const ready = arena.lists.create('ready', { ...options, link: 'state' });
    const done = arena.lists.create('done', { ...options, link: 'state' });
    const mine = arena.lists.create('mine', { ...options, link: 'owner' });
    return { arena, ready, done, mine, handle: ready.insert('job') };
  }

  test('ListArc: it lives until its last holder lets go', () => {
    const { arena, ready, mine, handle } = setUp();
    mine.move(handle);
    ready.remove(handle);
    expect(mine.get(handle).value).toBe('job');
    mine.remove(handle);
    expect(arena.elements.has(handle)).toBe(false);
  });

  test('ListArc: each link is on one list at most', () => {
    const { ready, done, mine, handle } = setUp();
    mine.move(handle);
    done.move(handle);
    expect([[...ready], [...done], [...mine]]).toEqual([[], ['job'], ['job']]);
  });

  test('ListArc: it is linked unless it is linked', () => {
    const { ready, done, mine, handle } = setUp();
    mine.move(handle, 'back', { ifUnlinked: true });
    expect(refusalOf(() => done.move(handle, 'back', { ifUnlinked: true }))).toBe('ALREADY_LINKED');
    expect([[...ready], [...done], [...mine]]).toEqual([['job'], [], ['job']]);
  });

  test('container_of, CList: a walk by either link finds the same element', () => {
    const { ready, mine, handle } = setUp();
    mine.move(handle);
    expect([...mine.elements()]).toEqual([ready.get(handle)]);
  });

  test('reiser4: classes do not mix', () => {
    const { arena, ready } = setUp();
    const plain = arena.lists.create('plain', { codec: codecs.text });
    // @ts-expect-error The types refuse it too.
    expect(refusalOf(() => plain.splice(ready))).toBe('CLASS_MISMATCH');
  });
});

test('Rust List: values of mixed kinds share a list', () => {
  const list = newArena().lists.create('list', { codec: codecs.json<number | string[]>() });
  list.insert(1);
  list.as(codecs.text).insert('["two"]');
  expect([...list]).toEqual([1, ['two']]);
});

test.each([false, true])('CList: an iterator stays finished (circular: %s)', (circular) => {
  const list = newArena().lists.create('list', { codec: codecs.text, circular });
  list.insert('a');
  const iterator = list[Symbol.iterator]();
  expect([...iterator]).toEqual(['a']);
  list.insert('b');
  expect(iterator.next().done).toBe(true);
});

test('CList: a head stays put while the arena grows', () => {
  const arena = newArena();
  const list = arena.lists.create('list', { codec: codecs.text });
  const { record } = list.access;
  for (const name of numerals(2000)) arena.lists.create(name).insert(new Uint8Array(1000));
  expect(arena.lists.get('list').access.record).toBe(record);
});
