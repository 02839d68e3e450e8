import { codecs } from '..';
import { Link } from '../chain/records';
import { ElementField } from '../store/records';
import {
  addressOf,
  fillUp,
  imageOf,
  listOf,
  newArena,
  numerals,
  refusalOf,
  SEED,
} from '../testing/fixtures';
import { Random } from '../testing/random';
import { offset } from './address';
import { ROOT, Root } from './roots';
import { Slab, slabOf, Stamps } from './slab';

describe('a handle is not found', () => {
  it.each([[[]], [['neighbour']]])('once its slot is reused, beside %j', (others) => {
    const { arena, list } = listOf(others);
    const stale = list.insert('123456789');
    const slot = addressOf(arena, stale);
    list.remove(stale);
    for (let round = 0; round < 100; round++) {
      const fresh = list.insert('123456789');
      if (others.length > 0) expect(addressOf(arena, fresh)).toBe(slot);
      expect(refusalOf(() => list.get(stale))).toBe('ELEMENT_NOT_FOUND');
      list.remove(fresh);
    }
  });

  it('if it is invented', () => {
    const { arena, list, handles } = listOf(numerals(5000));
    const random = new Random(SEED);
    const word = () => BigInt(random.below(2 ** 32));
    const invented = [
      0n,
      -1n,
      2n ** 64n + handles[0],
      handles[0] - 2n ** 64n,
      list.openCursor().id,
    ];
    for (let bit = 0n; bit < 64n; bit++) invented.push(handles[0] ^ (1n << bit));
    for (let count = 0; count < 20_000; count++) invented.push((word() << 31n) ^ word());
    expect(invented.filter((handle) => arena.elements.has(handle))).toEqual([]);
    expect(refusalOf(() => arena.cursor(handles[0]))).toBe('CURSOR_NOT_FOUND');
  });

  it('if it points into a value that imitates its header', () => {
    const { arena, list, handles } = listOf(numerals(10_000));
    const { memory } = arena.store;
    const slots = handles.map((handle) => addressOf(arena, handle));
    const old = memory.words.slice();
    list.clear();
    arena.reclaim();
    // Larger elements take over the slabs, and each value repeats what was at its address before.
    for (const handle of list.insertAll(numerals(1000).map(() => 'x'.repeat(400)))) {
      const start = offset(addressOf(arena, handle), ElementField.Links + Link.DoublyWords);
      arena.elements.update(handle, new Uint8Array(old.buffer, start * 4, 400));
    }
    expect(slots.filter((slot) => memory.get(slot, 0) === old[slot]).length).toBeGreaterThan(5000);
    expect(handles.filter((handle) => arena.elements.has(handle))).toEqual([]);
  });

  it('if it points at a blob that imitates a header', () => {
    const { arena, handles } = listOf(['x'.repeat(5000)]);
    const blob = arena.store.elements.blobOf(addressOf(arena, handles[0]));
    expect(arena.store.memory.get(blob, 0)).not.toBe(0);
    expect(arena.elements.has(arena.store.handles.of(blob))).toBe(false);
  });

  it('in another arena, unless that has the same seed and history', () => {
    const { handles } = listOf(numerals(1000));
    const other = newArena({ seed: [SEED + 1, 2, 3, 4] });
    other.lists.create('list', { codec: codecs.text }).insertAll(numerals(1000));
    expect(handles.filter((handle) => other.elements.has(handle))).toEqual([]);
    expect(listOf(numerals(1000)).handles).toEqual(handles);
  });

  it('in a history that went on in another epoch', () => {
    const [lost, kept] = [1, 2].map((epoch) => {
      const { arena, list } = listOf(['a']);
      arena.store.memory.set(ROOT, Root.Epoch, epoch);
      return { arena, handles: list.insertAll(numerals(100)) };
    });
    expect(lost.handles.filter((handle) => kept.arena.elements.has(handle))).toEqual([]);
  });
});

describe('a slab that runs out of stamps', () => {
  function exhaust(era: number) {
    const { arena, list } = listOf([]);
    const first = list.insert('a');
    const slab = slabOf(addressOf(arena, first));
    list.remove(first);
    arena.store.memory.set(slab, Slab.Era, era);
    arena.store.memory.set(slab, Slab.Stamp, Stamps.Exhausted - 2);
    const handles = [list.insert('b'), list.insert('c')];
    expect(handles.map((handle) => slabOf(addressOf(arena, handle)))).toEqual([slab, slab]);
    return { arena, list, slab, stale: [first, ...handles] };
  }

  it('hands out no more slots, not even freed ones', () => {
    const { arena, list, slab } = exhaust(0);
    list.pop();
    expect(slabOf(addressOf(arena, list.insert('d')))).not.toBe(slab);
    arena.verify();
  });

  it('is left alone by a refused call', () => {
    const { arena, list } = exhaust(0);
    fillUp(arena);
    const before = imageOf(arena);
    expect(refusalOf(() => list.insert('d'))).toBe('OUT_OF_MEMORY');
    expect(imageOf(arena).equals(before)).toBe(true);
  });

  it.each([
    ['starts a new era once it is empty', 0, true],
    ['is retired after its last era', Stamps.Eras - 1, false],
  ])('%s', (_, era, reused) => {
    const { arena, list, slab, stale } = exhaust(era);
    list.take(2);
    const fresh = list.insertAll(numerals(3000));
    expect(fresh.some((handle) => slabOf(addressOf(arena, handle)) === slab)).toBe(reused);
    expect(stale.filter((handle) => arena.elements.has(handle))).toEqual([]);
    arena.verify();
  });
});
