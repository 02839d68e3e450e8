import { codecs } from '..';
import { fillUp, imageOf, listOf, numerals, refusalOf, rollBack } from '../testing/fixtures';

const MIB = 1024 * 1024;

describe('a refused call', () => {
  it.each([
    ['TOO_LARGE', MIB + 1],
    ['OUT_OF_MEMORY', MIB],
    ['OUT_OF_MEMORY', 300],
  ])('(%s, %i bytes) reclaims no garbage', (reason, bytes) => {
    const { arena, list } = listOf([]);
    const table = arena.tables.create('table', { codec: codecs.text });
    const neighbours = arena.lists.create('neighbours', { codec: codecs.text });
    for (const value of numerals(500)) for (const each of [list, neighbours]) each.insert(value);
    fillUp(arena);
    list.clear();
    const before = imageOf(arena);
    const value = 'x'.repeat(bytes);
    expect(refusalOf(() => list.insert(value))).toBe(reason);
    expect(refusalOf(() => list.insertAll(['1', value]))).toBe(reason);
    expect(refusalOf(() => table.put('key', value))).toBe(reason);
    expect(arena.hasGarbage).toBe(true);
    expect(imageOf(arena).equals(before)).toBe(true);
  });

  it('removes nothing when a later value cannot be decoded', () => {
    const { arena, list } = listOf(['a']);
    list.as(codecs.bytes).insert(Uint8Array.of(0xff));
    const cursor = list.openCursor();
    const before = imageOf(arena);
    expect(refusalOf(() => list.take(2))).toBe('INVALID_ARGUMENT');
    expect(refusalOf(() => list.pop('back'))).toBe('INVALID_ARGUMENT');
    expect(refusalOf(() => cursor.read({ count: 2, remove: true }))).toBe('INVALID_ARGUMENT');
    expect(imageOf(arena).equals(before)).toBe(true);
  });
});

describe('a full arena', () => {
  it('can still be iterated, reordered and emptied', () => {
    const { arena, list, handles } = listOf(['a', 'b', 'c']);
    fillUp(arena);
    arena.maxBytes = 0;
    list.move(handles[0]);
    list.rotate();
    expect([...list]).toEqual(['c', 'a', 'b']);
    expect(refusalOf(() => list.openCursor())).toBe('OUT_OF_MEMORY');
    expect(list.clear()).toBe(3);
    arena.verify();
  });
});

describe('a cursor of another list is not found', () => {
  it('when its id was issued again after a rollback', () => {
    const { arena, list } = listOf(['a']);
    const other = arena.lists.create('other', { codec: codecs.text });
    other.insert('b');
    let stale = list.openCursor();
    rollBack(arena, () => (stale = list.openCursor()));
    expect(other.openCursor().id).toBe(stale.id);
    expect(stale.isOpen).toBe(false);
    expect(refusalOf(() => stale.seek('back'))).toBe('CURSOR_NOT_FOUND');
    arena.verify();
  });

  it.each(['list', 'unique'])('when it is on the internal list %s', (name) => {
    const { arena } = listOf(['a']);
    const { id } = arena.internal.lists.create(name).openCursor();
    expect(refusalOf(() => arena.cursor(id))).toBe('CURSOR_NOT_FOUND');
  });
});
