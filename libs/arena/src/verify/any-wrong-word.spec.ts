import { type Arena, codecs } from '..';
import type { Address } from '../memory/address';
import { Hlist } from '../memory/hlist';
import { ROOT, Root } from '../memory/roots';
import { firstSlotOf, Slab, slabNumbered } from '../memory/slab';
import { newArena, numerals } from '../testing/fixtures';

/** Far more than it takes to verify the arena below and to read all of it. */
const MOST_READS = 100_000;

function arenaWithEveryRecord() {
  const arena = newArena();
  const codec = codecs.text;
  const job = arena.classes.create('job', { links: ['state', 'owner'] });
  const table = arena.tables.create('table', { codec, class: job });
  const ready = arena.lists.create('ready', { codec, class: job, link: 'state' });
  for (const key of numerals(4)) ready.move(table.put(key, key).element.handle);
  ready.openCursor();
  const long = arena.lists.create('long', { codec });
  const handles = long.insertAll(numerals(34));
  long.insert('x'.repeat(2100));
  long.remove(handles[3]);
  long.openCursor({ after: handles[20] });
  const cleared = arena.lists.create('cleared', { codec });
  cleared.insertAll(numerals(2));
  cleared.clear();
  arena.tables.create('deleted', { codec }).put('key', 'value');
  arena.tables.delete('deleted');
  return arena;
}

function wordsInUse({ store: { memory, slabs } }: Arena) {
  const span = (start: number, length: number) => Array.from({ length }, (_, at) => start + at);
  const slots = [...slabs.inUse()].flatMap((slab) =>
    span(firstSlotOf(slab), memory.get(slab, Slab.Carved) * memory.get(slab, Slab.SlotWords)),
  );
  const top = slabNumbered(memory.get(ROOT, Root.SlabTop));
  const first = slabNumbered(Slab.First);
  return [...span(ROOT, Root.End), ...span(first, top - first), ...slots];
}

function readEverything({ lists, tables, elements }: Arena) {
  const allLists = lists.names().map((name) => lists.get(name));
  const views = [
    ...allLists.flatMap((list) => list.range()),
    ...tables.names().flatMap((name) => tables.get(name).scan()),
  ];
  return [
    views.map(({ handle }) => elements.placesOf(handle)),
    allLists.flatMap((list) => list.cursors()).map(({ index }) => index),
  ];
}

/** An endless walk would hang the test runner, so this makes it throw. */
function outcomeOf(arena: Arena) {
  const { memory } = arena.store;
  let reads = 0;
  memory.generation++;
  memory.get = memory.pointer = (base, field) => {
    if (++reads > MOST_READS) throw new Error('the walk does not end');
    return memory.words[base + field] as Address;
  };
  try {
    arena.verify();
  } catch (error) {
    return /invariant broken|control character/.test(String(error)) ? 'refused' : String(error);
  }
  readEverything(arena);
  return 'readable';
}

test('with any one word wrong, verify names a fault, or else all can be read', () => {
  const arena = arenaWithEveryRecord();
  const { words } = arena.store.memory;
  const outcomes = new Set<string>();
  for (const address of wordsInUse(arena)) {
    const right = words[address];
    for (const wrong of right === 0 ? [address, 1] : [0, -1, address, right + 1, 2 ** 24]) {
      words[address] = wrong;
      outcomes.add(outcomeOf(arena));
    }
    words[address] = right;
  }
  expect([...outcomes].sort()).toEqual(['readable', 'refused']);
});

test('verify refuses an hlist whose head poses as its own node', () => {
  const arena = arenaWithEveryRecord();
  const { words } = arena.store.memory;
  words[Root.FreeSlabs + Hlist.Next] = words[Root.FreeSlabs + Hlist.Pprev] = Root.FreeSlabs;
  expect(outcomeOf(arena)).toBe('refused');
});
