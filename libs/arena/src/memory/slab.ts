import { type Address, Size } from './address';

/**
 * A slab's record. The records fill a table at the start of the arena, where no value can reach
 * them. The slabs that the table itself covers need none, and the roots take their place.
 */
export const enum Slab {
  // Words 0 and 1 are an hlist node: on the pool while there is room, or on the free slabs.
  /** The head of the pool that the slab serves; NIL while it is free. */
  Pool = 2,
  SlotWords = 3,
  Capacity = 4,
  Used = 5,
  /** Slots from this index on were never handed out, and may hold anything. */
  Carved = 6,
  FreeSlots = 7,
  /** A `SlotKind` in the low bits; the rest is the owner's to use. */
  Tag = 8,
  Owner = 9,
  /** The last stamp issued. It and `Era` outlive every use of the slab. */
  Stamp = 10,
  Era = 11,
  Epoch = 12,

  Shift = 4,
  First = (Size.MaxSlabs << Shift) >> Size.SlabShift,
}

export const enum SlotKind {
  /** Has no stamp, and no handle names it. */
  Plain = 0,
  Element = 1,
  Cursor = 2,
  Mask = 7,
}

export const enum SlotField {
  /** Zero in a free slot. */
  Stamp = 0,
  NextFree = 1,
}

export function slabOf(address: Address): Address {
  return ((address >> Size.SlabShift) << Slab.Shift) as Address;
}

export function slabNumbered(slabNumber: number): Address {
  return (slabNumber << Slab.Shift) as Address;
}

export function firstSlotOf(slab: Address): Address {
  return ((slab >> Slab.Shift) << Size.SlabShift) as Address;
}

/** Scatters the bits of a word, one to one. */
export function scatter(word: number): number {
  const once: number = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  const twice: number = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}
