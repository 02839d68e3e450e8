import { Harness } from './testing/harness';

test('a key does not remember LIST_FULL', () => {
  const harness = new Harness();
  harness.run('updateList', { list: 'l', maxLength: 1 });
  const insert = (idempotencyKey: string) =>
    harness.batch([{ insert: { list: 'l', values: [idempotencyKey] } }], { idempotencyKey })[0];
  insert('a');
  expect(insert('b').error).toMatchObject({ code: 'RESOURCE_EXHAUSTED', reason: 'LIST_FULL' });
  harness.run('pop', { list: 'l' });
  insert('b');
  expect(harness.spell('l')).toBe('b');
});

test('the delayed and dead lists take the class and link of their source, and none of its rules', () => {
  const harness = new Harness();
  const kind = { class: 'c', link: 'y' };
  harness.run('createClass', { class: 'c', links: ['x', 'y'] });
  harness.run('createList', { list: 'l', ...kind });
  harness.run('updateList', { list: 'l', maxLength: 5, maxAttempts: 1 });
  harness.run('insert', { list: 'l', values: ['a'], delayMs: 1 });
  harness.pass(1);
  harness.run('pop', { list: 'l', into: 'w', leaseMs: 1 });
  harness.pass(1);
  const plain = { ...kind, layout: 'packed', circular: false };
  expect(harness.run('listLists', { prefix: 'l:' }).lists).toEqual([
    { name: 'l:dead', length: 1, ...plain },
    { name: 'l:delayed', length: 0, ...plain },
  ]);
});

describe('Requeue acts on every leased link', () => {
  function leasedTwice(rulesOfY: object) {
    const harness = new Harness();
    harness.run('createClass', { class: 'c', links: ['x', 'y'] });
    for (const link of ['x', 'y']) harness.run('createList', { list: link, class: 'c', link });
    harness.run('updateList', { list: 'y', ...rulesOfY });
    const [handle] = harness.run('insert', { list: 'x', values: ['a'] }).handles;
    harness.run('move', { list: 'y', element: { handle } });
    for (const list of ['x', 'y']) harness.run('pop', { list, into: `${list} out`, leaseMs: 5 });
    return { harness, handle };
  }

  test('each by the rules of its own source', () => {
    const { harness, handle } = leasedTwice({ maxAttempts: 1 });
    expect(harness.run('requeue', { handle }).list).toBe('x');
    expect(['x', 'y', 'y:dead'].map((list) => harness.spell(list))).toEqual(['a', '', 'a']);
  });

  test('and no drop rule applies to their return', () => {
    const { harness, handle } = leasedTwice({ maxLength: 1, overflow: 'dropFront' });
    harness.run('insert', { list: 'y', values: ['b'] });
    harness.run('requeue', { handle });
    expect(harness.spell('y')).toBe('ab');
  });
});

describe('dropForMemory', () => {
  function cache(maxBytes: number) {
    const harness = new Harness({ maxBytes });
    const rules = { overflow: 'dropFront', deleteDropped: true, dropForMemory: true };
    harness.run('updateList', { list: 'lru', ...rules });
    let keys = 0;
    const put = (bytes: number, options = {}) => {
      const entry = { table: 't', key: `${keys++}`, value: 'x'.repeat(bytes), omitValues: true };
      const [result] = harness.batch([{ put: { ...entry, list: 'lru', ttlMs: 60_000 } }], options);
      return result.error ?? result.put;
    };
    const fill = (bytes: number) => {
      let answer = put(bytes);
      while (answer.created && answer.dropped === undefined) answer = put(bytes);
      expect(answer.reason).toBeUndefined();
    };
    return { harness, put, fill, length: () => harness.run('getList', { list: 'lru' }).length };
  }

  test.each([
    [100, 100],
    [10, 5000],
    [100, 40_000],
    [5000, 10],
  ])('a cache that is full of %d-byte values takes %d-byte ones', (before, after) => {
    const { harness, put, fill, length } = cache(800_000);
    fill(before);
    // Hits leave the oldest entries scattered over all the slabs.
    const entries: number = length();
    for (let hit = 0; hit < entries; hit++) {
      harness.run('move', {
        list: 'lru',
        element: { table: 't', key: `${(hit * 7919) % entries}` },
      });
    }
    const answers = Array.from({ length: 100 }, (_, index) =>
      put(after, { idempotencyKey: `${index}` }),
    );
    expect(answers.filter(({ created }) => !created)).toEqual([]);
    const dropped = answers.reduce((sum: number, answer) => sum + Number(answer.dropped ?? 0), 0);
    expect([length(), harness.run('getTable', { table: 't' }).size]).toEqual(
      Array(2).fill(entries + 100 - dropped),
    );
    expect(harness.arena.liveBytes).toBeGreaterThan(250_000);
    harness.arena.verify();
  });

  test('where 1,000 elements are not enough, it drops none', () => {
    const { put, fill, length } = cache(700_000);
    fill(10);
    const before = length();
    const failure = put(600_000);
    expect([failure.reason, length()]).toEqual(['OUT_OF_MEMORY', before]);
    expect(JSON.stringify(failure)).toContain('dropForMemory drops at most 1000 elements');
  });
});
