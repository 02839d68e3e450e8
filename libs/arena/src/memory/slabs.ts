import { broken } from '../assertions';
import { ArenaError } from '../errors';
import { type Address, NIL, offset, Size } from './address';
import { hlistAdd, hlistDelete, hlistIsLinked, hlistNodes } from './hlist';
import type { Memory } from './memory';
import { ROOT, Root } from './roots';
import { firstSlotOf, isExhausted, Slab, SlabFlag, slabNumbered, Stamps } from './slab';

const enum Reserve {
  /** Kept from data, so that bookkeeping has room in the fullest arena. */
  Slabs = 1024,
  /** Of those, what `pastLimit` cannot take either. */
  InnerSlabs = 256,
  /** More than any one call's bookkeeping needs. */
  LastSlabs = 16,
}

const ALL_SLABS: number = Size.MaxSlabs - Slab.First;

/**
 * Hands out whole slabs, within the arena's limit. A slab that is taken past the limit belongs to
 * the margin, which keeps a full arena usable.
 */
export class Slabs {
  /** Data that needs a slab beyond this is refused. */
  maxBytes: number = Infinity;
  /** How far past the limit the running call may go. */
  private marginBytes: number = 0;
  /**
   * The free slabs whose pages went back to the system. The slab that was freed last is taken
   * first, so these are always the last ones on the free list.
   */
  private returnedSlabs: number = 0;

  constructor(private readonly memory: Memory) {}

  format(): void {
    this.memory.reserve(Slab.First * Size.SlabWords);
    this.memory.set(ROOT, Root.SlabTop, Slab.First);
  }

  get usedBytes(): number {
    return this.memory.get(ROOT, Root.SlabsInUse) * Size.SlabBytes;
  }

  /** The slabs in use, and the free ones that have not gone back to the system. */
  get reservedBytes(): number {
    const everUsed: number = this.memory.get(ROOT, Root.SlabTop) - Slab.First;
    return (everUsed - this.returnedSlabs) * Size.SlabBytes;
  }

  /** Whether the running call may take another slab for data. */
  get hasRoom(): boolean {
    const kept: number = this.marginBytes > 0 ? Reserve.InnerSlabs : Reserve.Slabs;
    return this.isWithinMargin && this.memory.get(ROOT, Root.SlabsInUse) < ALL_SLABS - kept;
  }

  /** Says why there is no room. */
  get refusal(): ArenaError {
    if (this.isWithinMargin) return arenaFull();
    const margin: string = this.marginBytes > 0 ? ', and so is the margin beyond it' : '';
    const cause: string = `the memory limit of ${this.maxBytes} bytes is reached${margin}`;
    return new ArenaError('OUT_OF_MEMORY', cause);
  }

  *inUse(): Generator<Address, void> {
    const top: number = this.memory.get(ROOT, Root.SlabTop);
    for (let slabNumber: number = Slab.First; slabNumber < top; slabNumber++) {
      const slab: Address = slabNumbered(slabNumber);
      if (this.memory.get(slab, Slab.Pool) !== NIL) yield slab;
    }
  }

  /** Runs `work`, which may pass `maxBytes` until the margin has grown to `marginBytes`. */
  pastLimit<Result>(work: () => Result, marginBytes: number = Infinity): Result {
    const outer: number = this.marginBytes;
    this.marginBytes = Math.max(outer, marginBytes);
    try {
      return work();
    } finally {
      this.marginBytes = outer;
    }
  }

  /** Call before relinking, so that bookkeeping cannot run out half way. */
  requireReserve(): void {
    if (this.memory.get(ROOT, Root.SlabsInUse) > ALL_SLABS - Reserve.LastSlabs) throw arenaFull();
  }

  /** An empty slab, on no list. It does not ask whether there is room. */
  take(tag: number): Address {
    const { memory } = this;
    let slab: Address = memory.pointer(ROOT, Root.FreeSlabs);
    if (slab !== NIL) {
      hlistDelete(memory, slab);
    } else {
      const top: number = memory.get(ROOT, Root.SlabTop);
      if (top === Size.MaxSlabs) throw arenaFull();
      memory.reserve((top + 1) * Size.SlabWords);
      memory.set(ROOT, Root.SlabTop, top + 1);
      slab = slabNumbered(top);
    }
    memory.add(ROOT, Root.SlabsInUse, 1);
    if (this.usedBytes > this.reservedBytes) this.returnedSlabs--;
    const isMargin: boolean = this.usedBytes > this.maxBytes;
    if (isMargin) memory.add(ROOT, Root.MarginSlabs, 1);
    memory.set(slab, Slab.Tag, isMargin ? tag | SlabFlag.Margin : tag);
    return slab;
  }

  /** A slab that has used up its last era is retired: it stays counted as in use, and empty. */
  release(slab: Address): void {
    const { memory } = this;
    if (memory.get(slab, Slab.Pool) === NIL) throw broken('a slab that is released is in use');
    if (hlistIsLinked(memory, slab)) hlistDelete(memory, slab);
    if ((memory.get(slab, Slab.Tag) & SlabFlag.Margin) !== 0) {
      memory.add(ROOT, Root.MarginSlabs, -1);
    }
    memory.set(slab, Slab.Tag, 0);
    memory.set(slab, Slab.Carved, 0);
    if (isExhausted(memory, slab)) {
      if (memory.get(slab, Slab.Era) === Stamps.Eras - 1) return;
      memory.add(slab, Slab.Era, 1);
      memory.set(slab, Slab.Stamp, 0);
    }
    memory.set(slab, Slab.Pool, NIL);
    memory.add(ROOT, Root.SlabsInUse, -1);
    hlistAdd(memory, offset(ROOT, Root.FreeSlabs), slab);
  }

  /**
   * Shows `discard` up to `mostBytes` of free slabs, whose contents nobody will read. Call between
   * transactions, as an undo could bring a freed slab back.
   */
  giveBack(mostBytes: number, discard: (bytes: Uint8Array) => void): void {
    const idleCount: number = (this.reservedBytes - this.usedBytes) / Size.SlabBytes;
    const idle: Address[] = [];
    for (const slab of hlistNodes(this.memory, offset(ROOT, Root.FreeSlabs))) {
      if (idle.length === idleCount) break;
      idle.push(firstSlotOf(slab));
    }
    const starts: Int32Array = Int32Array.from(idle.slice(-mostBytes / Size.SlabBytes)).sort();
    for (let first: number = 0, end: number = 1; first < starts.length; end++) {
      if (starts[end] === starts[end - 1] + Size.SlabWords) continue;
      discard(this.memory.view(starts[first] as Address, (end - first) * Size.SlabBytes));
      first = end;
    }
    this.returnedSlabs += starts.length;
  }

  /** Counts only the margin's own slabs, so that a lowered limit does not use the margin up. */
  private get isWithinMargin(): boolean {
    const overBytes: number = this.usedBytes + Size.SlabBytes - this.maxBytes;
    if (overBytes <= 0) return true;
    const takenBytes: number = (this.memory.get(ROOT, Root.MarginSlabs) + 1) * Size.SlabBytes;
    return Math.min(overBytes, takenBytes) <= this.marginBytes;
  }
}

function arenaFull(): ArenaError {
  return new ArenaError('OUT_OF_MEMORY', 'the arena has reached its ceiling of 4 GiB');
}
