import { codecs } from '..';
import { newArena, numerals, poison, writesOf } from '../testing/fixtures';

function tableOf(keys: string[]) {
  const arena = newArena();
  const table = arena.tables.create('table', { codec: codecs.text });
  for (const key of keys) table.put(key, key);
  return { arena, table };
}

describe('a table', () => {
  it('is scanned across growth and shrinking without missing or repeating a key', () => {
    const lasting = numerals(200).map((key) => `lasting ${key}`);
    const { table } = tableOf(lasting);
    const seen: string[] = [];
    const buckets = new Set<number>();
    for (let page = table.scan({ limit: 25 }), turn = 0; page.length > 0; turn++) {
      seen.push(...page.map(({ key }) => key!));
      for (const key of numerals(1500)) {
        if (turn % 2 === 0) table.put(key, '');
        else table.delete(key);
      }
      buckets.add(table.buckets);
      page = table.scan({ after: seen.at(-1), limit: 25 });
    }
    expect(buckets).toEqual(new Set([800, 1700]));
    expect(seen.filter((key) => key.startsWith('lasting')).sort()).toEqual(lasting.sort());
  });

  it('resizes in small steps, through three levels of pages and back', () => {
    const { arena, table } = tableOf([]);
    const empty = arena.usedBytes;
    const keys = numerals(17_000);
    const writes = (edit: (key: string) => unknown) =>
      keys.map((key) => {
        if (+key % 128 === 0) poison(arena, -1);
        return writesOf(arena, () => edit(key));
      });
    expect(Math.max(...writes((key) => table.put(key, key)))).toBeLessThan(200);
    arena.verify();
    expect(keys.filter((key) => table.get(key)?.value !== key)).toEqual([]);
    expect(Math.max(...writes((key) => table.delete(key)))).toBeLessThan(200);
    expect([table.buckets, arena.usedBytes]).toEqual([0, empty]);
    arena.verify();
  });

  it('tells apart keys whose hashes are equal', () => {
    const { arena, table } = tableOf([]);
    const { key } = arena.store;
    const byHash = new Map<number, string>();
    let pair: string[] = [];
    for (let id = 0; pair.length === 0; id++) {
      key.load(`${id}`, 16, 'key');
      if (byHash.has(key.hash)) pair = [byHash.get(key.hash)!, `${id}`];
      byHash.set(key.hash, `${id}`);
    }
    for (const each of pair) table.put(each, each);
    expect([...table].map(({ value }) => value)).toEqual(pair.sort());
  });
});

test('an element shows its own key after a look for one that was refused', () => {
  const arena = newArena();
  const table = arena.tables.create('t', { codec: codecs.none });
  const { handle } = table.put('abcd', undefined).element;
  table.put('wxyz', undefined);
  expect(() => table.get('abcd\ud800')).toThrow('surrogate');
  expect(arena.elements.get(handle).key).toBe('abcd');
});
