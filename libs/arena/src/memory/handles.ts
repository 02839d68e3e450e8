import { type Address, NIL, offset, Size } from './address';
import type { Memory } from './memory';
import { Header, type MixedSlabs } from './mixed-slabs';
import { ROOT, Root } from './roots';
import {
  firstSlotOf,
  isMixed,
  scatter,
  Slab,
  slabNumbered,
  slabOf,
  SlotField,
  SlotKind,
} from './slab';
import { cellOf, Extent } from './slab-maps';

/** The high half of a handle, before scrambling. The low half is the stamp. */
const enum Place {
  SlotMask = (1 << 11) - 1,
  SlabShift = 11,
  EraShift = 28,
  /** The top bit stays clear, so a handle also fits a signed 64-bit column. */
  Mask = 0x7fffffff,
}

const whole: BigUint64Array = new BigUint64Array(1);
const halves: Int32Array = new Int32Array(whole.buffer);

/**
 * Turns stamped slots into 64-bit names and back. A Feistel network under the arena's own key
 * scrambles them, so that a handle means nothing in another arena.
 */
export class Handles {
  /** The stamp in the handle that was last located. */
  stamp: number = 0;
  /** The low and the high half of the handle that was last made. It is also read as one bigint. */
  readonly halves: Int32Array = halves;

  constructor(
    private readonly memory: Memory,
    private readonly mixed: MixedSlabs,
  ) {}

  of(slot: Address): bigint {
    this.make(slot);
    return whole[0];
  }

  /** Leaves the slot's handle in `halves`. */
  make(slot: Address): void {
    const { memory } = this;
    const slab: Address = slabOf(slot);
    const isGuest: boolean = isMixed(memory, slab) && this.mixed.maps.startOf(slot) !== slot;
    const index: number = isGuest
      ? cellOf(offset(slot, -Header.Words))
      : ((slot - firstSlotOf(slab)) / memory.get(slab, Slab.SlotWords)) | 0;
    const keyA: number = memory.get(ROOT, Root.HandleKey);
    const keyB: number = memory.get(ROOT, Root.HandleKey + 1);
    let low: number = memory.get(slot, SlotField.Stamp);
    let high: number =
      (memory.get(slab, Slab.Era) << Place.EraShift) |
      ((slot >> Size.SlabShift) << Place.SlabShift) |
      index;
    low ^= scatter(high ^ keyA);
    high ^= scatter(low ^ keyB) & Place.Mask;
    low ^= scatter(high ^ ~keyA);
    halves[0] = low;
    halves[1] = high;
  }

  /** The live slot of that kind, or NIL. The slab's record vouches for it before it is read. */
  resolve(handle: bigint, kind: SlotKind): Address {
    const slot: Address = this.locate(handle, kind);
    return slot !== NIL && this.memory.get(slot, SlotField.Stamp) === this.stamp ? slot : NIL;
  }

  /** The slot that the handle would name if its stamp were right, or NIL. It seldom reads the slot. */
  locate(handle: bigint, kind: SlotKind): Address {
    const { memory } = this;
    whole[0] = handle;
    let low: number = halves[0];
    let high: number = halves[1];
    if (high < 0 || whole[0] !== handle) return NIL;
    const keyA: number = memory.get(ROOT, Root.HandleKey);
    low ^= scatter(high ^ ~keyA);
    high ^= scatter(low ^ memory.get(ROOT, Root.HandleKey + 1)) & Place.Mask;
    low ^= scatter(high ^ keyA);

    const slabNumber: number = (high >> Place.SlabShift) & (Size.MaxSlabs - 1);
    const slab: Address = slabNumbered(slabNumber);
    const index: number = high & Place.SlotMask;
    if (slabNumber < Slab.First || memory.get(slab, Slab.Era) !== high >> Place.EraShift) {
      return NIL;
    }
    if (low === 0) return NIL;
    this.stamp = low;
    const slot: Address = offset(firstSlotOf(slab), index * memory.get(slab, Slab.SlotWords));
    const isCarved: boolean =
      index < memory.get(slab, Slab.Carved) &&
      (memory.get(slab, Slab.Tag) & SlotKind.Mask) === kind;
    if (isMixed(memory, slab)) return this.locateMixed(slab, isCarved ? slot : NIL, index, kind);
    return isCarved ? slot : NIL;
  }

  /** A resident keeps its index, and a guest's is its cell. Only their stamps tell the two apart. */
  private locateMixed(slab: Address, resident: Address, cell: number, kind: SlotKind): Address {
    const { memory } = this;
    const { maps } = this.mixed;
    const isResident: boolean = resident !== NIL && maps.kindAt(resident) === Extent.Resident;
    if (isResident && memory.get(resident, SlotField.Stamp) === this.stamp) return resident;
    const start: Address = maps.startIn(slab, cell);
    if (start === NIL || maps.kindAt(start) !== Extent.Guest) return NIL;
    const isOfKind: boolean = (memory.get(start, Header.Tag) & SlotKind.Mask) === kind;
    return isOfKind ? offset(start, Header.Words) : NIL;
  }
}

export function versionOf(handle: bigint, revision: number): bigint {
  whole[0] = handle;
  turnIntoVersion(revision);
  return whole[0];
}

/** Turns the handle in `halves` into a version: the revision, counted from a start that the handle picks. */
export function turnIntoVersion(revision: number): void {
  const low: number = (scatter(halves[0]) >>> 0) + revision;
  halves[0] = low;
  halves[1] = (~halves[1] + (low < 2 ** 32 ? 0 : Math.floor(low / 2 ** 32))) & Place.Mask;
}
