import { invariant } from '../assertions';
import { type Address, NIL, offset } from '../memory/address';
import { hlistIsLinked } from '../memory/hlist';
import { Header, Hole } from '../memory/mixed-slabs';
import { ROOT, Root } from '../memory/roots';
import { SIZE_CLASSES, sizeClassWithin } from '../memory/size-classes';
import { isExhausted, isMixed, Slab, SlabFlag, slabOf, SlotField, SlotKind } from '../memory/slab';
import { Cell, Extent } from '../memory/slab-maps';
import type { Store } from '../store/store';
import { isUpgraded } from '../store/upgrade';
import type { Census } from './census';

/** Checks the allocator's books against the census. Call once every slot in use was visited. */
export function verifySlabs(store: Store, census: Census): void {
  const { memory, heap } = store;
  const slabs: Address[] = [...store.slabs.inUse()];
  const mixed: Address[] = slabs.filter((slab) => isMixed(memory, slab));
  for (const slab of mixed) census.claim(memory.pointer(slab, Slab.Map));
  for (const slab of slabs) if (!isMixed(memory, slab)) verifyUniform(store, census, slab);
  verifyMixed(store, census, mixed);

  const free: number = [...census.hlist(offset(ROOT, Root.FreeSlabs))].length;
  const everUsed: number = memory.get(ROOT, Root.SlabTop) - Slab.First;
  invariant(slabs.length === memory.get(ROOT, Root.SlabsInUse), 'the slabs in use are counted');
  invariant(slabs.length + free === everUsed, 'no slab is lost');
  const margin: Address[] = slabs.filter((slab) => memory.get(slab, Slab.Tag) & SlabFlag.Margin);
  invariant(margin.length === memory.get(ROOT, Root.MarginSlabs), 'the margin is counted');

  const listed: Set<Address> = new Set(census.hlist(offset(ROOT, Root.SparseSlabs)));
  for (const slab of isUpgraded(store) ? slabs : []) {
    if (memory.get(slab, Slab.Used) === 0 || !heap.isMixable(slab)) continue;
    const isListed: boolean = listed.delete(offset(slab, Slab.SparseNode));
    invariant(isListed || !heap.isSparse(slab), 'a sparse slab is listed');
  }
  invariant(listed.size === 0, 'only slabs that can be mixed are listed');
}

function verifyUniform({ memory }: Store, census: Census, slab: Address): void {
  const used: number = memory.get(slab, Slab.Used);
  const carved: number = memory.get(slab, Slab.Carved);
  const kind: SlotKind = memory.get(slab, Slab.Tag) & SlotKind.Mask;
  invariant(census.countIn(slab) === used, 'every used slot can be reached');
  let free: number = 0;
  let slot: Address = carved === 0 ? NIL : memory.pointer(slab, Slab.FreeSlots);
  for (; slot !== NIL; slot = memory.pointer(slot, SlotField.NextFree)) {
    invariant(slabOf(slot) === slab && census.visit(slot, kind), 'a free slot is not in use');
    invariant(memory.get(slot, SlotField.Stamp) === 0, 'a free slot has no stamp');
    free++;
  }
  invariant(used + free === carved, 'a carved slot is used or free');
  const hasRoom: boolean = used < memory.get(slab, Slab.Capacity);
  invariant(
    hlistIsLinked(memory, slab) === (hasRoom && !isExhausted(memory, slab)),
    'a slab is on its pool while it has room and stamps',
  );
}

function verifyMixed(store: Store, census: Census, slabs: readonly Address[]): void {
  const { memory } = store;
  const { mixed } = store.heap;
  const guestCounts: number[] = Array<number>(SlabFlag.Below + 1).fill(0);
  const holes: Set<Address> = new Set();
  for (const slab of slabs) {
    const counts: number[] = [0, 0, 0, 0];
    let liveWords: number = 0;
    let last: Extent = Extent.None;
    for (const start of mixed.maps.extents(slab)) {
      const kind: Extent = mixed.maps.kindAt(start);
      const words: number = mixed.maps.endOf(start) - start;
      invariant(kind !== Extent.None && words >= Cell.Words, 'extents cover a mixed slab');
      if (kind === Extent.Hole) {
        invariant(last !== Extent.Hole, 'holes that touch are one');
        invariant(memory.get(start, Hole.Words) === words, 'a hole knows its size');
        if (!isExhausted(memory, slab)) holes.add(start);
      } else if (offset(start, Header.Words) !== memory.get(slab, Slab.Map)) {
        liveWords += words;
        if (kind === Extent.Guest) guestCounts[memory.get(start, Header.Tag) & SlabFlag.Below]++;
      }
      counts[(last = kind)]++;
    }
    const slots: number = counts[Extent.Resident] + counts[Extent.Guest];
    invariant(census.countIn(slab) === slots, 'every used slot can be reached');
    invariant(counts[Extent.Resident] === memory.get(slab, Slab.Used), 'residents are counted');
    invariant(liveWords === memory.get(slab, Slab.LiveWords), 'live words are counted');
    invariant(!hlistIsLinked(memory, slab), 'a mixed slab is on no pool');
  }
  guestCounts.forEach((count, tag) =>
    invariant(count === memory.get(ROOT, Root.GuestCounts + tag), 'guests are counted'),
  );
  for (let bin: number = 0; bin < SIZE_CLASSES; bin++) {
    for (const hole of census.hlist(offset(ROOT, Root.Holes + bin))) {
      invariant(holes.delete(hole), 'only holes are in a bin');
      invariant(sizeClassWithin(mixed.roomIn(hole)) === bin, 'a hole is in the bin of its size');
    }
  }
  invariant(holes.size === 0, 'every hole is in a bin');
}
