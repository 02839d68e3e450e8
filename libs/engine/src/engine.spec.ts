import { BatchResponse, encode } from '@pinlist/protocol';
import { Harness } from './testing/harness';

test('a cursor closes once it has been idle for its time', () => {
  const harness = new Harness();
  harness.run('createList', { list: 'a' });
  const { cursor } = harness.run('openCursor', { list: 'a', idleSeconds: 10 });
  for (const idleMs of [9000, 9000]) {
    harness.pass(idleMs);
    expect(harness.run('readCursor', { cursor }).index).toBe(0);
  }
  harness.pass(10_250);
  expect(harness.run('readCursor', { cursor }).reason).toBe('CURSOR_NOT_FOUND');
  harness.arena.verify();
});

test('deleting a list leaves no deadline of its cursors', () => {
  const harness = new Harness();
  harness.batch([
    { createList: { list: 'a' } },
    { openCursor: { list: 'a' } },
    { deleteList: { list: 'a' } },
  ]);
  expect(harness.engine.dueAtMs).toBe(Infinity);
});

test('a large list is gone at once, and freed in steps', () => {
  const harness = new Harness();
  const [{ insert }] = harness.batch(
    Array(10).fill({ insert: { list: 'a', values: Array(10_000).fill('x') } }),
  );
  const full = harness.arena.usedBytes;
  expect(harness.run('deleteList', { list: 'a' })).toEqual({ removed: 100_000 });
  expect(harness.run('getElement', { element: { handle: insert.handles[9999] } }).code).toBe(
    'NOT_FOUND',
  );
  expect(harness.run('createList', { list: 'a', layout: 'split' }).length).toBe(0);
  harness.engine.reclaim();
  expect(harness.arena.hasGarbage).toBe(true);
  harness.pass(0);
  expect(harness.arena.usedBytes).toBeLessThan(full / 4);
});

const [list, table, key] = ['€'.repeat(85), '😀'.repeat(63), '€'.repeat(341)];

test.each<object>([
  { range: { list } },
  { pop: { list } },
  { scanTable: { table } },
  { getElement: { element: { table, key } } },
  { put: { table, key, value: '' } },
  { getList: { list } },
  { listLists: {} },
  { listTables: {} },
  { listClasses: {} },
  { getLayout: { list } },
  { getElement: { element: { table, key: `${key.slice(1)}x` } } },
  { insert: { list, values: Array(60).fill('') } },
])('the answer to 10,000 large ops (%#) stays within 4 MiB', (op) => {
  const harness = new Harness();
  harness.run('put', { table, key, value: 'x'.repeat(300), list });
  const answer = harness.execute({ ops: Array(10_000).fill(op) });
  expect(answer.results).toHaveLength(10_000);
  expect(encode(BatchResponse, answer).length).toBeLessThanOrEqual(4 * 1024 * 1024);
});

test('room that a Clear has let go of can be used at once', () => {
  const harness = new Harness({ maxBytes: 2_000_000 });
  while (harness.run('insert', { list: 'a', values: Array(100).fill('x') }).reason === undefined);
  const results = harness.batch([
    { clear: { list: 'a' } },
    { insert: { list: 'a', values: ['x'.repeat(1_000_000)] } },
  ]);
  expect(results[1].insert.length).toBe(1);
});

test('a batch stops taking ops once it has done its share of work', () => {
  const harness = new Harness();
  harness.run('insert', { list: 'a', values: Array(5000).fill('x') });
  const results = harness.batch(Array(10_000).fill({ getLayout: { list: 'a' } }));
  expect(results.findIndex(({ error }) => error?.reason === 'TOO_LARGE')).toBe(123);
  expect(harness.run('getLayout', { list: 'a' }).sampled).toBe(4096);
});
