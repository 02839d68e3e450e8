import { type Address, NIL, Size } from './address';
import type { Memory } from './memory';
import { firstSlotOf, Slab, slabOf } from './slab';

/** What an extent of a mixed slab is. `mixed-slabs.ts` has the picture. */
export const enum Extent {
  None = 0,
  Resident = 1,
  Guest = 2,
  Hole = 3,
}

/**
 * An extent has four words or more, so at most one starts in each cell of four words. The map has
 * four bits for each cell: the kind of that extent, and the word at which it starts.
 */
export const enum Cell {
  Shift = 2,
  Words = 1 << Shift,
  Count = Size.SlabWords >> Shift,
  Bits = 4,
  PerWord = 32 / Bits,
  MapWords = Count / PerWord,
}

export function cellOf(address: Address): number {
  return (address & (Size.SlabWords - 1)) >> Cell.Shift;
}

/** Where each extent of a mixed slab starts. An extent ends where the next one starts. */
export class SlabMaps {
  constructor(private readonly memory: Memory) {}

  /** The kind of the extent that starts exactly at `address`. */
  kindAt(address: Address): Extent {
    const entry: number = this.entry(slabOf(address), cellOf(address));
    return (entry & (Cell.Words - 1)) === (address & (Cell.Words - 1))
      ? entry >> Cell.Shift
      : Extent.None;
  }

  mark(start: Address, kind: Extent): void {
    const map: Address = this.memory.pointer(slabOf(start), Slab.Map);
    const word: number = (cellOf(start) / Cell.PerWord) | 0;
    const shift: number = (cellOf(start) % Cell.PerWord) * Cell.Bits;
    const entry: number = kind === Extent.None ? 0 : (kind << Cell.Shift) | (start % Cell.Words);
    this.memory.set(map, word, (this.memory.get(map, word) & ~(0xf << shift)) | (entry << shift));
  }

  /** NIL if no extent starts in that cell. */
  startIn(slab: Address, cell: number): Address {
    const entry: number = this.entry(slab, cell);
    if (entry === 0) return NIL;
    return (firstSlotOf(slab) + (cell << Cell.Shift) + (entry & (Cell.Words - 1))) as Address;
  }

  /** The start of the extent that holds `address`. */
  startOf(address: Address): Address {
    for (let cell: number = cellOf(address); cell > 0; cell--) {
      const start: Address = this.startIn(slabOf(address), cell);
      if (start !== NIL && start <= address) return start;
    }
    return firstSlotOf(slabOf(address));
  }

  /** The address just past the extent that starts at `start`. */
  endOf(start: Address): Address {
    const slab: Address = slabOf(start);
    for (let cell: number = cellOf(start) + 1; cell < Cell.Count; cell++) {
      const next: Address = this.startIn(slab, cell);
      if (next !== NIL) return next;
    }
    return (firstSlotOf(slab) + Size.SlabWords) as Address;
  }

  *extents(slab: Address): Generator<Address, void> {
    const end: number = firstSlotOf(slab) + Size.SlabWords;
    for (let start: Address = firstSlotOf(slab); start < end; start = this.endOf(start)) {
      yield start;
    }
  }

  private entry(slab: Address, cell: number): number {
    const map: Address = this.memory.pointer(slab, Slab.Map);
    const word: number = this.memory.get(map, (cell / Cell.PerWord) | 0);
    return (word >>> ((cell % Cell.PerWord) * Cell.Bits)) & 0xf;
  }
}
