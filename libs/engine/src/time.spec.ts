import { Harness } from './testing/harness';

const TEN_YEARS_MS = 3653 * 86_400_000;
const many = (count: number) => Array.from({ length: count }, (_, index) => `${index}`);

function insertMany(harness: Harness, list: string, count: number, options = {}): string[] {
  return Array.from({ length: Math.ceil(count / 10_000) }, (_, index) => {
    const values = many(Math.min(10_000, count - index * 10_000));
    return harness.run('insert', { list, values, ...options }).handles;
  }).flat();
}

function handlesOf({ arena }: Harness, list: string) {
  return arena.lists
    .get(list)
    .range()
    .map(({ handle }) => String(handle));
}

/** Takes the steps that are due, and returns how much the largest one wrote. */
function sweep({ arena, engine, nowMs }: Harness) {
  let mostWrites = 0;
  while (engine.dueAtMs <= nowMs) {
    arena.atomically(() => {
      const mark = arena.writeMark;
      engine.handleDue(nowMs);
      mostWrites = Math.max(mostWrites, arena.writeMark - mark);
    });
  }
  return mostWrites;
}

describe('bad input is named, and changes nothing', () => {
  const element = { table: 't', key: 'k' };
  const [insert, move, put] = [
    { list: 'l', values: ['x'] },
    { list: 'l', element },
    { ...element, value: 'x', list: 'l' },
  ];
  const long = 'n'.repeat(251);
  const placings = Object.entries({ insert, move, put }).flatMap(([name, request]) => {
    const field = name === 'move' ? 'to' : 'at';
    return [
      [name, { ...request, ttlMs: 0 }, `ttlMs must be from 1 to ${TEN_YEARS_MS}, not 0`],
      [name, { ...request, ttlMs: TEN_YEARS_MS + 1 }, 'ttlMs must be from 1'],
      [name, { ...request, delayMs: -1 }, `delayMs must be from 0 to ${TEN_YEARS_MS}, not -1`],
      [name, { ...request, delayMs: TEN_YEARS_MS + 1 }, 'delayMs must be from 0'],
      [
        name,
        { ...request, delayMs: 1, [field]: { index: 0 } },
        `${field} must be the front or the back`,
      ],
      [
        name,
        { ...request, delayMs: 1, list: long },
        'the name of the delayed list would be longer',
      ],
      [name, { ...request, delayMs: 1, list: 'odd' }, 'the delayed list'],
    ] as [string, object, string][];
  });

  test.each<[string, object, string]>([
    ...placings,
    ['put', { ...element, value: 'x', delayMs: 1 }, 'delayMs needs list'],
    ['expire', { element }, 'either ttlMs or never'],
    ['expire', { element, ttlMs: 1, never: true }, 'either ttlMs or never'],
    ['expire', { element, ttlMs: -5 }, 'ttlMs must be from 1'],
    ['pop', { list: 'l', into: 'w', countAttempts: true }, 'countAttempts needs leaseMs'],
    ['requeue', {}, 'handle is required'],
    ['requeue', { handle: '1', delayMs: -1 }, 'delayMs must be from 0'],
    ['requeue', { handle: '1', error: 'é'.repeat(513) }, 'error is longer than 1024 bytes'],
    ['updateList', { list: 'new', deadList: 'new' }, 'deadList must not be the list itself'],
    ['updateList', { list: 'l', deadList: 'odd:delayed' }, 'the dead list'],
    ['updateList', { list: 'l', deadList: 'a\nb' }, 'control character'],
    ['updateList', { list: long, maxAttempts: 1 }, 'the name of the dead list would be longer'],
    ['updateList', { list: 'l', dropForMemory: true }, 'dropForMemory needs overflow'],
  ])('%s (%#)', (name, request, detail) => {
    const harness = new Harness();
    harness.run('put', put);
    harness.run('createClass', { class: 'other', links: ['x'] });
    harness.run('createList', { list: 'odd:delayed', class: 'other' });
    const changes = harness.arena.image.watch();
    expect(harness.run(name, request).detail).toContain(detail);
    expect(changes.bytes).toBe(0);
  });
});

test.each([2 ** 31, 2 ** 32 + 1, TEN_YEARS_MS - 1])(
  'a deadline in %d ms is kept to the millisecond',
  (ms) => {
    const harness = new Harness();
    harness.nowMs = Date.UTC(2100, 0);
    harness.run('insert', { list: 'l', values: ['a'], delayMs: ms, ttlMs: ms + 1 });
    const spellings = [ms - 1, 1, 1].map((passed) => {
      harness.pass(passed);
      return harness.spell('l');
    });
    expect(spellings).toEqual(['', 'a', '']);
  },
);

test('a request deletes 10,000 expired elements that block its Pop, and no more', () => {
  const harness = new Harness();
  harness.run('insert', { list: 'l', values: ['first'] });
  insertMany(harness, 'l', 25_000, { ttlMs: 5 });
  harness.run('insert', { list: 'l', values: ['last'] });
  harness.nowMs += 5;
  const pop = { pop: { list: 'l', count: 2 } };
  const answers = [[pop, pop], [pop], [pop]].flatMap((ops) => harness.batch(ops));
  expect(answers.map(({ pop }) => [pop.elements[0]?.value, pop.truncated])).toEqual([
    ['first', true],
    [undefined, true],
    [undefined, true],
    ['last', false],
  ]);
});

test('a request deletes 10,000 expired elements that fill its cap, and no more', () => {
  const harness = new Harness();
  insertMany(harness, 'l', 15_000, { ttlMs: 5 });
  harness.run('updateList', { list: 'l', maxLength: 15_000 });
  harness.nowMs += 5;
  const ops = [many(10_000), ['x']].map((values) => ({ insert: { list: 'l', values } }));
  expect(harness.batch(ops)).toMatchObject([
    { insert: { length: 15_000 } },
    { error: { reason: 'LIST_FULL' } },
  ]);
  expect(harness.run('insert', { list: 'l', values: ['x'] }).length).toBe(15_000);
});

describe('what falls due together goes in bounded steps, and in order', () => {
  const MOST_WRITES = 150_000;

  test('11 Pops of 10,000 with one leaseMs', () => {
    const harness = new Harness();
    const handles = insertMany(harness, 'l', 110_001);
    const pop = { list: 'l', into: 'w', count: 10_000, leaseMs: 5, omitValues: true };
    for (let round = 0; round < 11; round++) harness.execute({ ops: [{ pop }] });
    harness.nowMs += 5;
    expect(sweep(harness)).toBeLessThan(MOST_WRITES);
    expect(handlesOf(harness, 'l').join()).toBe(handles.join());
  });

  test.each(['front', 'back'])('delays to the %s', (end) => {
    const harness = new Harness();
    const handles = insertMany(harness, 'l', 5000, { delayMs: 5, at: { end } });
    harness.nowMs += 5;
    expect(sweep(harness)).toBeLessThan(MOST_WRITES);
    expect(handlesOf(harness, 'l')).toEqual(handles);
  });

  test('delays to the front of a list that drops at its back', () => {
    const harness = new Harness();
    harness.run('updateList', { list: 'l', maxLength: 2, overflow: 'dropBack' });
    harness.run('insert', {
      list: 'l',
      values: 'abcd'.split(''),
      delayMs: 5,
      at: { end: 'front' },
    });
    harness.pass(5);
    expect(harness.spell('l')).toBe('ab');
  });

  test('expiries', () => {
    const harness = new Harness();
    insertMany(harness, 'l', 10_000, { ttlMs: 5 });
    harness.nowMs += 5;
    expect(sweep(harness)).toBeLessThan(MOST_WRITES);
    expect(harness.spell('l')).toBe('');
  });

  test('the trim to a lowered cap', () => {
    const harness = new Harness();
    const handles = insertMany(harness, 'l', 20_000);
    const rules = { list: 'l', maxLength: 3, overflow: 'dropFront' };
    expect(harness.run('updateList', rules).length).toBeGreaterThan(19_000);
    expect(sweep(harness)).toBeLessThan(MOST_WRITES);
    expect(handlesOf(harness, 'l')).toEqual(handles.slice(-3));
  });
});

test('leases end with a Clear, so they cannot fill the namespace', () => {
  const harness = new Harness({ maxBytes: 700_000 });
  const ops = [
    { insert: { list: 'l', values: many(1000) } },
    { pop: { list: 'l', into: 'w', count: 1000, leaseMs: 3_600_000 } },
    { clear: { list: 'w' } },
  ];
  for (let round = 0; round < 20; round++) {
    expect(harness.execute({ ops, atomic: true }).error).toBeUndefined();
  }
  harness.pass(0);
  expect(harness.engine.counts.leases).toBe(0);
});

test('the timers of cleared elements can fall due before those are freed', () => {
  const harness = new Harness();
  const timings = [{ delayMs: 5 }, { ttlMs: 5 }, {}];
  harness.batch(
    many(600).map((key, index) => ({
      put: { table: 't', key, value: '', list: 'l', ...timings[index % 3] },
    })),
  );
  harness.run('pop', { list: 'l', into: 'w', count: 400, leaseMs: 5 });
  harness.batch([
    { clear: { list: 'w' } },
    { deleteList: { list: 'l:delayed' } },
    { deleteTable: { table: 't' } },
  ]);
  harness.nowMs += 5;
  sweep(harness);
  expect([harness.arena.hasGarbage, handlesOf(harness, 'l')]).toEqual([true, []]);
  expect(harness.engine.counts).toMatchObject({ expiredElements: 0, expiredLeases: 0 });
  harness.arena.verify();
});
