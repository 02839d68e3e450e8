import { codecs } from '..';
import { listOf, numerals, refusalOf, writesOf } from '../testing/fixtures';

describe('deleting', () => {
  it('a large list frees its name and kills its handles at once, in few writes', () => {
    const { arena, list, handles } = listOf(numerals(50_000));
    const cursor = list.openCursor();
    expect(writesOf(arena, () => arena.lists.delete('list'))).toBeLessThan(3000);
    expect([arena.hasGarbage, list.exists, cursor.isOpen]).toEqual([true, false, false]);
    expect(refusalOf(() => list.length)).toBe('LIST_NOT_FOUND');
    expect(handles.some((handle) => arena.elements.has(handle))).toBe(false);
    expect(arena.lists.create('list', { layout: 'split' }).length).toBe(0);
    expect(writesOf(arena, () => arena.reclaim(100))).toBeLessThan(4000);
    arena.verify();
    arena.reclaim();
    expect([arena.hasGarbage, arena.usedBytes]).toEqual([false, listOf([]).arena.usedBytes]);
  });

  it('a large table spares only the elements on a list', () => {
    const { arena, list } = listOf([]);
    const table = arena.tables.create('table', { codec: codecs.text });
    const handles = numerals(10_000).map((key) => table.put(key, key).element.handle);
    for (const handle of handles.slice(0, 3)) list.move(handle);
    expect(writesOf(arena, () => arena.tables.delete('table'))).toBeLessThan(3000);
    expect(arena.hasGarbage).toBe(true);
    expect(handles.filter((handle) => arena.elements.has(handle))).toEqual(handles.slice(0, 3));
    expect(list.pop()).toMatchObject({ value: '0', table: undefined, key: undefined });
    arena.elements.delete(handles[1]);
    expect(handles.slice(0, 3).map((handle) => arena.elements.has(handle))).toEqual([
      false,
      false,
      true,
    ]);
    arena.verify();
    arena.reclaim();
    expect([...list]).toEqual(['2']);
    arena.verify();
  });
});

describe('filling and emptying', () => {
  it.each(['packed', 'aligned', 'split'] as const)('a %s list reaches a plateau', (layout) => {
    const { arena, list } = listOf([], layout);
    const reserved = numerals(24).map((round) => {
      const size = 100 + ((+round * 173) % 900);
      list.insertAll(Array<string>(Math.floor(1e6 / size)).fill('x'.repeat(size)));
      list.clear();
      return arena.reservedBytes;
    });
    // Each round stores 1 MB, and nothing but the inserts reclaims.
    expect(reserved.at(-1)).toBeLessThan(4e6);
    expect(reserved.at(-1)).toBeLessThan(reserved[11] * 1.25);
  });
});
