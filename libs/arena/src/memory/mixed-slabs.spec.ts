import { type Arena, type Layout, type List } from '..';
import { addressOf, newArena, refusalOf, SEED } from '../testing/fixtures';
import { Random } from '../testing/random';
import { Size } from './address';
import { isMixed, Slab, slabOf, Stamps } from './slab';

const MIB = 1024 * 1024;

const random = new Random(SEED);
const NOISE = Buffer.from(Array.from({ length: 200_000 }, () => random.below(256)));
const valueOf = (bytes: number, seed: number) => NOISE.subarray(seed, seed + bytes);

function fill(list: List, bytes: number) {
  const handles: bigint[] = [];
  while (!refusalOf(() => handles.push(list.insert(valueOf(bytes, handles.length)))));
  return handles;
}

/** A full arena from which all but `isKept` was removed. */
function thinned(bytes: number, isKept: (index: number) => boolean, layout: Layout = 'packed') {
  const arena = newArena({ maxBytes: MIB });
  const [old, fresh] = ['old', 'fresh'].map((name) => arena.lists.create(name, { layout }));
  const all = fill(old, bytes).map((handle, index) => ({ handle, index, isKept: isKept(index) }));
  const removed = all.filter(({ isKept }) => !isKept).map(({ handle }) => handle);
  for (const handle of removed) old.remove(handle);
  return { arena, old, fresh, removed, kept: all.filter(({ isKept }) => isKept) };
}

function expectValues(arena: Arena, bytes: number, handles: bigint[], seeds = [...handles.keys()]) {
  const differs = (handle: bigint, at: number) =>
    !valueOf(bytes, seeds[at]).equals(arena.elements.get(handle).value);
  expect(handles.filter(differs)).toEqual([]);
}

test.each([
  [16, 12],
  [16, 20],
  [16, 400],
  [16, 10_000],
  [100, 16],
  [100, 1000],
  [400, 16],
  [1000, 16],
  [1000, 100_000],
  [10_000, 16],
])('the room of 95%% of the %i-byte values serves %i-byte ones', (oldBytes, newBytes) => {
  const random = new Random(SEED);
  const { arena, old, fresh, removed, kept } = thinned(oldBytes, () => random.oneIn(20));
  const freedBytes = MIB - arena.liveBytes;
  const handles = fill(fresh, newBytes);
  expect(handles.length * newBytes).toBeGreaterThan(freedBytes / 4);
  expect(arena.usedBytes).toBeLessThan(MIB * 1.1);
  arena.verify();
  expectValues(arena, newBytes, handles);
  const [keptHandles, seeds] = [kept.map(({ handle }) => handle), kept.map(({ index }) => index)];
  expectValues(arena, oldBytes, keptHandles, seeds);
  expect(removed.filter((handle) => arena.elements.has(handle))).toEqual([]);
  const elements = arena.statistics.layouts().reduce((sum, use) => sum + use.elements, 0);
  expect(elements).toBe(kept.length + handles.length);

  for (const list of [old, fresh]) list.clear();
  arena.reclaim();
  arena.verify();
  expect(arena.usedBytes).toBeLessThan(MIB / 4);
});

test('a slab with no gap for its own map is mixed too', () => {
  const { arena, fresh, removed } = thinned(16, (index) => index % 20 === 0);
  expect(fill(fresh, 1000).length * 1000).toBeGreaterThan(removed.length * 16);
  arena.verify();
});

test('a small arena holds values of many sizes', () => {
  const arena = newArena({ maxBytes: MIB });
  const list = arena.lists.create('list');
  for (let bytes = 0; bytes < 1000; bytes++) list.insert(valueOf(bytes, bytes));
  expect([...list].findIndex((value, bytes) => !valueOf(bytes, bytes).equals(value))).toBe(-1);
  arena.verify();
});

test('guests of other classes and shapes keep their keys, links and alignment', () => {
  const { arena } = thinned(100, (index) => index % 50 === 0);
  const pair = arena.classes.create('pair', { links: ['a', 'b'], linkage: 'singly' });
  const table = arena.tables.create('table', { class: pair, layout: 'aligned' });
  const list = arena.lists.create('list', { class: pair, link: 'b' });
  for (let index = 0; index < 1200; index++) {
    list.move(table.put('k'.repeat(index % 300) + String(index), valueOf(9, index)).element.handle);
  }
  const slots = list.range().map(({ handle, key, value }, index) => {
    expect([key, value]).toEqual(['k'.repeat(index % 300) + String(index), valueOf(9, index)]);
    return addressOf(arena, handle);
  });
  expect(slots.filter((slot) => isMixed(arena.store.memory, slabOf(slot))).length).toBeGreaterThan(
    1000,
  );
  expect(slots.filter((slot) => slot % Size.LineWords !== 0)).toEqual([]);
  arena.verify();
});

test('a guest whose value imitates a former resident does not revive its handle', () => {
  const arena = newArena({ maxBytes: MIB });
  const list = arena.lists.create('list');
  const handles = fill(list, 16).filter((_, index) => index % 200 !== 0);
  const slots = handles.map((handle) => addressOf(arena, handle));
  const before = arena.store.memory.words.slice();
  for (const handle of handles) list.remove(handle);
  for (const handle of fill(list, 400)) {
    const slot = addressOf(arena, handle);
    if (arena.store.elements.blobOf(slot) !== 0) continue;
    arena.elements.update(handle, new Uint8Array(before.buffer, (slot + 5) * 4, 400));
  }
  const { words } = arena.store.memory;
  expect(slots.filter((slot) => words[slot] === before[slot]).length).toBeGreaterThan(5000);
  expect(handles.filter((handle) => arena.elements.has(handle))).toEqual([]);
});

test('a mixed slab that runs out of stamps hands out no more slots', () => {
  const { arena, fresh } = thinned(100, (index) => index % 50 === 0);
  arena.maxBytes = 0;
  const slab = slabOf(addressOf(arena, fresh.insert(valueOf(8, 0))));
  arena.store.memory.set(slab, Slab.Stamp, Stamps.Exhausted - 1);
  const handles = fill(fresh, 8);
  expect(handles.filter((handle) => slabOf(addressOf(arena, handle)) === slab)).toHaveLength(1);
  arena.verify();
});

test('free slabs are given back once each, and never one that is in use', () => {
  const arena = newArena();
  const lists = ['a', 'b'].map((name) => arena.lists.create(name));
  const random = new Random(SEED);
  for (let round = 0; round < 40; round++) {
    const list = random.pick(lists);
    if (random.oneIn(2)) list.take(random.below(60));
    else for (let count = random.below(60); count > 0; count--) list.insert(valueOf(20_000, 0));
    const before = arena.reservedBytes;
    let discarded = 0;
    arena.giveBack(10 * Size.SlabBytes, (bytes) => (discarded += bytes.fill(0xff).length));
    expect(discarded).toBe(Math.min(before - arena.usedBytes, 10 * Size.SlabBytes));
    expect(arena.reservedBytes).toBe(before - discarded);
    arena.verify();
  }
  for (const list of lists) expect([...list].every((v) => valueOf(20_000, 0).equals(v))).toBe(true);
});
