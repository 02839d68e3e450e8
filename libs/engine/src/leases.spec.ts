import { Harness } from './testing/harness';

function queue(letters = 'abcde', options = {}) {
  const harness = new Harness(options);
  harness.run('insert', { list: 'jobs', values: letters.split('') });
  const claim = (request = {}) =>
    harness.run('pop', { list: 'jobs', into: 'working', leaseMs: 1000, ...request }).elements;
  return { harness, claim, lists: () => [harness.spell('jobs'), harness.spell('working')] };
}

test.each([
  ['front', 'abcde'],
  ['back', 'cdeab'],
])('the elements of one Pop from the %s return in their order, at the deadline', (end, after) => {
  const { harness, claim, lists } = queue();
  claim({ end, count: 3 });
  harness.run('rotate', { list: 'working' });
  harness.pass(999);
  expect(harness.spell('jobs')).toHaveLength(2);
  harness.pass(1);
  expect(lists()).toEqual([after, '']);
});

test('order holds for a Pop that is larger than one step', () => {
  const { harness, claim } = queue('ab'.repeat(1500));
  const handles = claim({ count: 3000 }).map(({ handle }: any) => handle);
  harness.pass(1000);
  const { elements } = harness.run('range', { list: 'jobs', limit: 3000 });
  expect(elements.map(({ handle }: any) => handle)).toEqual(handles);
});

test('a lease changes the version when it starts and when it returns; Renew does not', () => {
  const { harness, claim, lists } = queue('a');
  const [before] = harness.run('range', { list: 'jobs' }).elements;
  const [{ handle, version }] = claim();
  expect(version).not.toBe(before.version);
  harness.pass(900);
  expect(harness.run('renew', { handle, ifVersion: version, leaseMs: 500 }).element.version).toBe(
    version,
  );
  const updated = harness.run('update', { handle, value: 'A', ifVersion: version }).element.version;
  harness.pass(499);
  expect(lists()).toEqual(['', 'A']);
  harness.pass(1);
  expect(lists()).toEqual(['A', '']);
  const late = { list: 'working', elements: [{ handle, ifVersion: updated }] };
  expect(harness.run('remove', late).reason).toBe('VERSION_MISMATCH');
  expect(harness.run('renew', { handle, leaseMs: 1 }).reason).toBe('NOT_LEASED');
});

test.each<[string, (handle: string) => object]>([
  ['remove', (handle) => ({ list: 'working', elements: [{ handle }] })],
  ['deleteElement', (handle) => ({ element: { handle } })],
  ['move', (handle) => ({ list: 'done', element: { handle } })],
  ['pop', () => ({ list: 'working' })],
  ['pop', () => ({ list: 'working', into: 'done' })],
  ['pop', () => ({ list: 'working', delete: true })],
])('%s ends a lease at once (%#)', (name, request) => {
  const { harness, claim } = queue('a');
  expect(harness.run(name, request(claim()[0].handle)).reason).toBeUndefined();
  expect(harness.engine.dueAtMs).toBe(Infinity);
});

test.each<[string, object, string]>([
  ['splice', { list: 'done', from: 'working' }, 'b'],
  ['clear', { list: 'working' }, 'b'],
  ['deleteList', { list: 'working' }, 'b'],
  ['rotate', { list: 'working' }, 'ab'],
  ['deleteList', { list: 'jobs' }, 'a'],
])('after %s %j, the deadline leaves "%s" queued', (name, request, queued) => {
  const { harness, claim } = queue('ab');
  claim();
  harness.run(name, request);
  harness.pass(1000);
  expect([harness.spell('jobs'), harness.engine.dueAtMs]).toEqual([queued, Infinity]);
  harness.arena.verify();
});

test('an element can have a lease for each of its links', () => {
  const harness = new Harness();
  harness.run('createClass', { class: 'c', links: ['x', 'y'] });
  for (const link of ['x', 'y']) harness.run('createList', { list: link, class: 'c', link });
  const [handle] = harness.run('insert', { list: 'x', values: ['a'] }).handles;
  harness.run('move', { list: 'y', element: { handle } });
  expect(harness.run('pop', { list: 'x', into: 'y' }).reason).toBe('CLASS_MISMATCH');
  for (const list of ['x', 'y']) harness.run('pop', { list, into: `${list} out`, leaseMs: 5 });
  harness.pass(5);
  expect([harness.spell('x'), harness.spell('y')]).toEqual(['a', 'a']);
});

test('a version never repeats, however often its element is leased', () => {
  const { harness } = queue('a');
  const { handle } = harness.arena.lists.get('jobs').first()!;
  const versions = Array.from({ length: 2 ** 18 + 2 }, () => harness.arena.elements.touch(handle));
  expect([new Set(versions).size, harness.spell('jobs')]).toEqual([versions.length, 'a']);
});

test('workers can claim and acknowledge, with keys, in a full arena', () => {
  const { harness } = queue('a', { maxBytes: 1_000_000 });
  harness.run('createList', { list: 'working' });
  while (harness.run('insert', { list: 'jobs', values: ['x'.repeat(99)] }).reason === undefined);
  const pop = { list: 'jobs', into: 'working', leaseMs: 1, count: 500 };
  expect(harness.batch([{ pop }], { idempotencyKey: 'k' })[0].pop.elements).toHaveLength(500);
});

test('an element whose list is now of another class stays, but its lease is over', () => {
  const { harness, claim, lists } = queue('a');
  const [{ handle, version: ifVersion }] = claim();
  harness.batch([
    { deleteList: { list: 'jobs' } },
    { createClass: { class: 'other', links: ['x'] } },
    { createList: { list: 'jobs', class: 'other' } },
  ]);
  harness.pass(1000);
  expect(lists()).toEqual(['', 'a']);
  expect(harness.run('deleteElement', { element: { handle, ifVersion } }).reason).toBe(
    'VERSION_MISMATCH',
  );
});
