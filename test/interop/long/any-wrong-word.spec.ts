import { type Arena, codecs, TimerKind } from '@pinlist/arena';
import type { Address } from '../../../libs/arena/src/memory/address';
import { Hlist } from '../../../libs/arena/src/memory/hlist';
import { ROOT, Root } from '../../../libs/arena/src/memory/roots';
import { firstSlotOf, isMixed, Slab, slabNumbered } from '../../../libs/arena/src/memory/slab';
import { addressOf, newArena, numerals } from '../../../libs/arena/src/testing/fixtures';
import { TimedMove, Timer } from '../../../libs/arena/src/timer/records';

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
  arena.elements.retain(handles[5]);
  arena.elements.as(codec).create('on no list');
  return arena;
}

/** A small arena with each kind of timer, a list with rules, and a deleted one that a lease names. */
function arenaWithTimers() {
  const arena = newArena();
  const { host, lists } = arena;
  const [on, to] = ['on', 'to'].map((name) => lists.create(name, { codec: codecs.text }));
  const [leased, delayed] = on.insertAll(numerals(2));
  const terms = { on, to, end: 'front', isCounted: true, isBackwards: false } as const;
  host.moves.set(leased, { ...terms, kind: TimerKind.Lease, deadlineMs: 5 });
  host.moves.set(delayed, { ...terms, kind: TimerKind.Delay, deadlineMs: 5 });
  for (const handle of [leased, delayed]) host.expiries.set(handle, 9);
  host.attempts.set(leased, 0, 1, 'error');
  host.idleCursors.add(arena.cursor(on.openCursor().id), 1);
  arena.atomically(() => host.answers.set('key', Buffer.from('answer'), 7));
  host.rules.set(on, { ...host.rules.of(on), maxLength: 1, dropEnd: 'front' });
  host.rules.setDeadList(on, 'dead');
  host.rules.setTrimming(on, true);
  lists.delete('to');
  return arena;
}

/** An arena at its limit, whose one sparse slab has taken in values of other sizes. */
function arenaWithMixedSlab() {
  const arena = newArena();
  const list = arena.lists.create('list');
  const handles = list.insertAll(Array(4).fill(new Uint8Array(200)));
  for (const handle of handles.slice(1, 3)) list.remove(handle);
  arena.maxBytes = arena.usedBytes;
  list.insertAll([new Uint8Array(90), new Uint8Array(130)]);
  const { memory, slabs } = arena.store;
  expect([...slabs.inUse()].filter((slab) => isMixed(memory, slab))).toHaveLength(1);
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

function readEverything({ lists, tables, elements, host }: Arena) {
  const allLists = lists.names().map((name) => lists.get(name));
  const views = [
    ...allLists.flatMap((list) => list.range()),
    ...tables.names().flatMap((name) => tables.get(name).scan()),
  ];
  return [
    views.map(({ handle }) => elements.placesOf(handle)),
    views
      .filter(({ handle }) => elements.has(handle))
      .map(({ handle }) => [host.moves.of(handle), host.attempts.ofAnyLink(handle)]),
    allLists.map((list) => host.rules.deadListOf(list)),
    host.answers.get('key'),
    allLists.flatMap((list) => list.cursors()).map(({ index }) => index),
  ];
}

/** An endless walk would hang the test runner, so this makes it throw. */
function outcomeOf(arena: Arena) {
  const { memory } = arena.store;
  let reads = 0;
  memory.generation++;
  const read = (base: Address, field: number) => {
    if (++reads > MOST_READS) throw new Error('the walk does not end');
    return memory.words[base + field];
  };
  Object.assign(memory, { get: read, pointer: read });
  try {
    arena.verify();
  } catch (error) {
    return /invariant broken|control character/.test(String(error)) ? 'refused' : String(error);
  }
  readEverything(arena);
  return 'readable';
}

test.each([arenaWithEveryRecord, arenaWithTimers, arenaWithMixedSlab])(
  'with any one word of %p wrong, verify names a fault, or else all can be read',
  (build) => {
    const arena = build();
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
  },
);

test.each([
  ['subject', Timer.Subject, 0],
  ['kind', Timer.Tag, TimerKind.Delay],
  ['place', Timer.Place, 1],
  ['list', TimedMove.On, 0],
  ['source', TimedMove.To, 0],
])("verify refuses a lease's wrong %s", (_, field, wrong) => {
  const arena = arenaWithTimers();
  const element = addressOf(arena, arena.lists.get('on').first()!.handle);
  arena.store.memory.words[arena.store.timers.find(element, TimerKind.Lease) + field] = wrong;
  expect(outcomeOf(arena)).toBe('refused');
});

test('verify refuses an hlist whose head poses as its own node', () => {
  const arena = arenaWithEveryRecord();
  const { words } = arena.store.memory;
  words[Root.FreeSlabs + Hlist.Next] = words[Root.FreeSlabs + Hlist.Pprev] = Root.FreeSlabs;
  expect(outcomeOf(arena)).toBe('refused');
});
