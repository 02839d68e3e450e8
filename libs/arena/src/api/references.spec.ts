import { type Arena, codecs, type List } from '..';
import {
  addressOf,
  fillUp,
  listOf,
  numerals,
  refusalOf,
  rollBack,
  writesOf,
} from '../testing/fixtures';
import { ReferencesField, TimerKind } from '../timer/records';

function recordOf(arena: Arena, handle: bigint) {
  return arena.store.timers.find(addressOf(arena, handle), TimerKind.References);
}

test('an element is made, linked, unlinked and linked again, and dies with its last holder', () => {
  const { arena, list } = listOf(['a']);
  const elements = arena.elements.as(codecs.text);
  const node = elements.create('node');
  expect([elements.referencesOf(node), elements.placesOf(node)]).toEqual([1, []]);
  list.move(node);
  list.remove(node);
  expect(refusalOf(() => list.remove(node))).toBe('NOT_IN_LIST');
  list.move(node, 'front', { ifUnlinked: true });
  expect([elements.retain(node), elements.release(node), elements.release(node)]).toEqual([
    2, 1, 0,
  ]);
  expect(() => elements.release(node)).toThrow('released more often than it was retained');
  expect([...list]).toEqual(['node', 'a']);
  list.remove(node);
  for (const call of ['retain', 'release', 'referencesOf'] as const) {
    expect(refusalOf(() => elements[call](node))).toBe('ELEMENT_NOT_FOUND');
  }
  arena.verify();
});

describe.each<[string, (arena: Arena, list: List<string, 'default'>) => unknown]>([
  ['clear', (_, list) => list.clear()],
  ['deleting the list', (arena) => arena.lists.delete('list')],
  ['taking with delete', (_, list) => list.take(Infinity, { delete: true })],
])('after %s', (_, letGo) => {
  test.each([0, Infinity])('only the retained live on, with %d reclaimed', (steps) => {
    const { arena, list, handles } = listOf(numerals(500));
    const [relinked, released, dead] = handles.slice(-3);
    for (const handle of [relinked, released]) arena.elements.retain(handle);
    letGo(arena, list);
    arena.reclaim(steps);
    expect(refusalOf(() => arena.elements.retain(dead))).toBe('ELEMENT_NOT_FOUND');
    expect(handles.filter((handle) => arena.elements.has(handle))).toEqual([relinked, released]);
    arena.verify();
    const other = arena.lists.create('other', { codec: codecs.text });
    other.move(relinked, 'back', { ifUnlinked: true });
    for (const handle of [relinked, released]) arena.elements.release(handle);
    expect(arena.elements.has(released)).toBe(false);
    arena.reclaim();
    expect([...other]).toEqual(['497']);
    arena.verify();
  });
});

test('a retained element outlives its key and its table', () => {
  const { arena } = listOf([]);
  const table = arena.tables.create('table', { codec: codecs.text });
  const [a, b] = ['a', 'b'].map((key) => table.put(key, key).element.handle);
  for (const handle of [a, b]) arena.elements.retain(handle);
  table.delete('a');
  expect(table.put('a', 'again').created).toBe(true);
  arena.tables.delete('table');
  expect([a, b].map((handle) => arena.elements.as(codecs.text).get(handle))).toMatchObject([
    { value: 'a', key: undefined },
    { value: 'b', key: undefined },
  ]);
  arena.verify();
});

test('atomically undoes a retain, and the release that freed an element', () => {
  const { arena, handles } = listOf(['a']);
  const { elements } = arena;
  const node = elements.create(Uint8Array.of(7));
  rollBack(arena, () => [elements.retain(handles[0]), elements.release(node)]);
  expect([handles[0], node].map((handle) => elements.referencesOf(handle))).toEqual([0, 1]);
  expect([...elements.get(node).value]).toEqual([7]);
  arena.verify();
});

test('a full arena refuses a first reference, and still counts and releases', () => {
  const { arena, handles } = listOf(numerals(5000));
  const { elements } = arena;
  const node = elements.create(new Uint8Array(1));
  fillUp(arena);
  expect(handles.map((handle) => refusalOf(() => elements.retain(handle)))).toContain(
    'OUT_OF_MEMORY',
  );
  expect(refusalOf(() => elements.create(new Uint8Array(1)))).toBe('OUT_OF_MEMORY');
  expect([elements.retain(node), elements.release(node), elements.release(node)]).toEqual([
    2, 1, 0,
  ]);
  arena.verify();
});

test('references to some elements add no write to the edits of others', () => {
  const [plain, retaining] = [0, 1].map(() => listOf(numerals(100)));
  retaining.arena.elements.retain(retaining.handles[1]);
  const writes = ({ arena, list }: typeof plain) =>
    writesOf(arena, () => [list.insert('x'), list.pop()]);
  expect(writes(retaining)).toBe(writes(plain));
});

test('a count cannot overflow, and verify refuses one that is not positive', () => {
  const { arena } = listOf([]);
  const node = arena.elements.create(new Uint8Array(0));
  arena.store.memory.set(recordOf(arena, node), ReferencesField.Count, 2 ** 31 - 1);
  expect(refusalOf(() => arena.elements.retain(node))).toBe('TOO_MANY');
  arena.store.memory.set(recordOf(arena, node), ReferencesField.Count, 0);
  expect(() => arena.verify()).toThrow('a count of references is positive');
});
