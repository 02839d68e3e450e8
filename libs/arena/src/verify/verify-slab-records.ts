import { invariant } from '../assertions';
import { Size } from '../memory/address';
import { ROOT, Root } from '../memory/roots';
import { sizeClassFor, slotWordsOf } from '../memory/size-classes';
import { Slab, SlotKind, Stamps } from '../memory/slab';
import { ElementField, Shape } from '../store/records';
import type { Store } from '../store/store';

/** Checks the numbers that tell where slots are, before any slot is looked at. */
export function verifySlabRecords({ memory, slabs }: Store): void {
  const top: number = memory.get(ROOT, Root.SlabTop);
  invariant(top >= Slab.First && top <= Size.MaxSlabs, 'the slabs lie within the arena');
  for (const slab of slabs.inUse()) {
    const slotWords: number = memory.get(slab, Slab.SlotWords);
    invariant(slotWords === slotWordsOf(sizeClassFor(slotWords)), 'a slab has a size class');
    const capacity: number = memory.get(slab, Slab.Capacity);
    invariant(capacity === Math.floor(Size.SlabWords / slotWords), 'a slab knows its capacity');
    invariant(memory.get(slab, Slab.Carved) >>> 0 <= capacity, 'carved slots fit their slab');
    invariant(memory.get(slab, Slab.Era) >>> 0 < Stamps.Eras, 'a slab is in one of its eras');
    const tag: number = memory.get(slab, Slab.Tag);
    if ((tag & SlotKind.Mask) !== SlotKind.Element) continue;
    const linksEnd: number = tag >> Shape.LinksEndShift;
    invariant(linksEnd > ElementField.Links && linksEnd < slotWords, 'links fit their slot');
  }
}
