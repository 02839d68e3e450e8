import { Harness } from './testing/harness';

const KEYS = 5000;

/** Large enough to be prefetched for, with an element of each shape. */
function filled() {
  const harness = new Harness();
  harness.batch([
    { createClass: { class: 'thin', links: ['next'], linkage: 'singly' } },
    { createList: { list: 'thin', class: 'thin' } },
  ]);
  const handles = ['wide', 'thin'].flatMap(
    (list) => harness.run('insert', { list, values: Array(10_000).fill('x'.repeat(200)) }).handles,
  );
  const entries = harness.batch(
    Array.from({ length: KEYS }, (_, key) => ({ put: { table: 't', key: `${key}`, value: '' } })),
  );
  harness.run('clear', { list: 'wide', stop: { index: 3000 } });
  harness.run('pop', { list: 'thin', count: 3000 });
  return { harness, handles: [...handles, entries[0].put.element.handle, '0', '12345'] };
}

test('a batch answers as its ops do one by one, also with stale handles and bad keys', () => {
  const [together, alone] = [filled(), filled()];
  const { handles } = together;
  const ops = Array.from({ length: 300 }, (_, index) => {
    const [element, after] = [index < 3 ? -1 - index : index * 61, index * 37].map((at) => ({
      handle: handles.at(at),
    }));
    const key = ['', '..', 'k'.repeat(2000)].at(index) ?? `${(index * 31) % (2 * KEYS)}`;
    return [
      { getElement: { element } },
      { move: { list: index % 2 === 0 ? 'wide' : 'thin', element, to: { after } } },
      { getElement: { element: { table: 't', key } } },
      { put: { table: index % 50 === 0 ? '' : 't', key, value: 'new' } },
      { deleteElement: { element } },
    ];
  }).flat();
  const results = together.harness.batch(ops);
  expect(results).toEqual(ops.flatMap((op) => alone.harness.batch([op])));
  expect(new Set(results.flatMap(Object.keys)).size).toBe(5);
  together.harness.arena.verify();
});

test('a full cache answers a batch as it does its ops one by one', () => {
  const [together, alone] = [filled().harness, filled().harness];
  const ops = Array.from({ length: 1500 }, (_, index) => {
    const key = `${'long'.repeat(index % 20)}${(index * 7919) % 90}`;
    return index % 3 === 0
      ? { move: { list: 'lru', element: { table: 't', key }, ttlMs: 50, withValue: true } }
      : { put: { table: 't', key, value: `${index}`, list: 'lru', ttlMs: 1 + (index % 7) } };
  });
  for (const harness of [together, alone]) {
    harness.run('updateList', {
      list: 'lru',
      maxLength: 100,
      overflow: 'dropFront',
      deleteDropped: true,
    });
  }
  const results = together.batch(ops);
  expect(results).toEqual(ops.flatMap((op) => alone.batch([op])));
  expect(results.some(({ put }) => put?.dropped === 1)).toBe(true);
  together.arena.verify();
});
