import { type Address, Size } from './address';
import type { Memory } from './memory';

/**
 * A slab's record. The records fill a table at the start of the arena, where no value can reach
 * them. The slabs that the table itself covers need none, and the roots take their place.
 *
 * Invariants, of a slab that is in use and not mixed:
 * - `Used` ≤ `Carved` ≤ `Capacity`, and each carved slot is either in use or on `FreeSlots`.
 * - It is on its pool exactly while it has a free slot and stamps left.
 * - No two of its slots get the same stamp in one `Era`.
 */
export const enum Slab {
  // Words 0 and 1 are an hlist node: on the pool while there is room, or on the free slabs.
  /** The head of the pool that the slab serves; NIL while it is free. */
  Pool = 2,
  SlotWords = 3,
  Capacity = 4,
  /** In a mixed slab, it counts only the residents. */
  Used = 5,
  /** Slots from this index on were never handed out, and may hold anything. */
  Carved = 6,
  FreeSlots = 7,
  /** A mixed slab uses that word for this: the words of residents and guests, without the map. */
  LiveWords = FreeSlots,
  /** A `SlotKind` in the low bits, and each `SlabFlag`. The rest is the owner's to use. */
  Tag = 8,
  Owner = 9,
  /** The last stamp issued. It and `Era` outlive every use of the slab. */
  Stamp = 10,
  Era = 11,
  Epoch = 12,
  /** An hlist node, on the slabs that are worth mixing. */
  SparseNode = 13,
  /** A mixed slab uses that word to point at its map. */
  Map = SparseNode,
  /** How many timers its slots have. */
  Timers = 15,

  Shift = 4,
  First = (Size.MaxSlabs << Shift) >> Size.SlabShift,
}

export const enum SlotKind {
  /** Has no stamp, and no handle names it. */
  Plain = 0,
  Element = 1,
  Cursor = 2,
  Mask = 3,
}

export const enum SlabFlag {
  /** See `mixed-slabs.ts`. */
  Mixed = 1 << 2,
  /** It was taken past the arena's limit. */
  Margin = 1 << 7,
  /** The bits of a tag that lie below the last flag. */
  Below = Margin - 1,
}

export const enum Stamps {
  MaxJump = (1 << 22) - 1,
  /** Leaves room for one last jump. */
  Exhausted = 2 ** 32 - 2 ** 23,
  Eras = 8,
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

export function isMixed(memory: Memory, slab: Address): boolean {
  return (memory.get(slab, Slab.Tag) & SlabFlag.Mixed) !== 0;
}

/** Whether it has no stamps left in this era, and so hands out no more slots. */
export function isExhausted(memory: Memory, slab: Address): boolean {
  return memory.get(slab, Slab.Stamp) >>> 0 >= Stamps.Exhausted;
}

/** How many of its words, from its start, may be read before they are written again. */
export function carvedWordsOf(memory: Memory, slab: Address): number {
  if (isMixed(memory, slab)) return Size.SlabWords;
  return memory.get(slab, Slab.Carved) * memory.get(slab, Slab.SlotWords);
}

/** Scatters the bits of a word, one to one. */
export function scatter(word: number): number {
  const once: number = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  const twice: number = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}
