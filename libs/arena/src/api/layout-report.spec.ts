import { codecs } from '..';
import { addressOf, listOf, newArena, numerals } from '../testing/fixtures';
import { KINDS } from '../testing/world';

describe('the layout report', () => {
  // A header takes 20 bytes. Of 16 slots of 36 bytes, 8 cross a line; of 8 of 24 bytes, 2 do.
  it.each([
    ['packed', 16, 36, 1.5, 0.5],
    ['packed', 12, 32, 1, 0],
    ['aligned', 16, 64, 1, 0],
    ['aligned', 100, 128, 2, 0],
    ['split', 100, 24 + 112, 1.25, 0.25],
  ] as const)('of %s values of %i bytes', (layout, size, bytes, lines, straddling) => {
    const { list } = listOf(Array<string>(800).fill('x'.repeat(size)), layout);
    expect(list.layoutReport()).toEqual({
      layout,
      sampled: 800,
      bytesPerElement: bytes,
      linesPerElement: lines,
      straddlingRatio: straddling,
      recommended: 'packed',
    });
  });

  it.each([0, 4, 5, 16, 44, 100, 300, 5000])('foretells each layout, for %i bytes', (size) => {
    const values = Array<string>(64).fill('x'.repeat(size));
    const lists = (['packed', 'aligned', 'split'] as const).map((as) => listOf(values, as).list);
    const reports = lists.map((list) => list.layoutReport());
    for (const list of lists) expect(reports).toMatchObject(list.layoutComparison());
  });

  it.each([
    ['split', 400, 12_000, true],
    ['packed', 400, 12_000, false],
    ['packed', 400, 1000, true],
    ['packed', 100, 40_000, true],
  ])(
    'recommends %s for %i-byte values, %i of them, shuffled: %s',
    (layout, size, count, isShuffled) => {
      const list = newArena().lists.create('l');
      const handles = list.insertAll(Array(count).fill(new Uint8Array(size)));
      if (isShuffled) handles.forEach((_, at) => list.move(handles[(at * 7919) % count]));
      expect(list.layoutReport().recommended).toBe(layout);
    },
  );

  it('samples all along a long list, and nothing of an empty one', () => {
    const { list } = listOf(Array<string>(5000).fill('x'.repeat(4)));
    list.insertAll(Array<string>(5000).fill('x'.repeat(44)));
    expect(list.layoutReport()).toMatchObject({ sampled: 4096, bytesPerElement: (24 + 64) / 2 });
    list.clear();
    expect(list.layoutReport()).toMatchObject({ sampled: 0, bytesPerElement: 0 });
  });
});

it.each(KINDS)('no aligned slot of class $name straddles, at any size', (kind) => {
  const arena = newArena();
  const options = {
    class: arena.classes.create(kind.name, kind),
    layout: 'aligned',
    codec: codecs.text,
  } as const;
  const list = arena.lists.create('list', { ...options, link: kind.links[0] });
  const table = arena.tables.create('table', options);
  const handles = numerals(600).flatMap((size) => {
    const value = 'x'.repeat(+size);
    return [...list.insertAll([value, value]), table.put(`k${value}`, value).element.handle];
  });
  const straddlers = handles.filter((handle) => {
    const slot = addressOf(arena, handle);
    const bytes = arena.store.elements.slotBytesOf(slot);
    return Math.ceil((((slot * 4) % 64) + bytes) / 64) > Math.ceil(bytes / 64);
  });
  expect(straddlers).toEqual([]);
});
