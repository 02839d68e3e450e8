import { ArenaError } from '../errors';
import { type Address, NIL, offset, Size } from './address';
import { hlistAdd, hlistDelete, hlistIsLinked, hlistNext } from './hlist';
import type { Memory } from './memory';
import { ROOT, Root } from './roots';
import { sizeClassFor, slotWordsOf } from './size-classes';
import { firstSlotOf, scatter, Slab, slabNumbered, slabOf, SlotField, SlotKind } from './slab';

export const enum Stamps {
  MaxJump = (1 << 22) - 1,
  /** Leaves room for one last jump. */
  Exhausted = 2 ** 32 - 2 ** 23,
  Eras = 8,
}

const enum Reserve {
  /** Kept from data, so that bookkeeping has room in the fullest arena. */
  Slabs = 1024,
  /** Of those, what `pastLimit` cannot take either. */
  InnerSlabs = 256,
  /** More than any one call's bookkeeping needs. */
  LastSlabs = 16,
}

const ALL_SLABS: number = Size.MaxSlabs - Slab.First;

/** The slab allocator. Each slab serves one pool, and goes back to all of them when it empties. */
export class Heap {
  /** Data that needs a slab beyond this is refused. */
  maxBytes: number = Infinity;
  private isPastLimit: boolean = false;

  constructor(private readonly memory: Memory) {}

  format(): void {
    this.memory.reserve(Slab.First * Size.SlabWords);
    this.memory.set(ROOT, Root.SlabTop, Slab.First);
  }

  get usedBytes(): number {
    return this.memory.get(ROOT, Root.SlabsInUse) * Size.SlabBytes;
  }

  /** The most that was ever in use. An arena never gives memory back to the system. */
  get reservedBytes(): number {
    return (this.memory.get(ROOT, Root.SlabTop) - Slab.First) * Size.SlabBytes;
  }

  *slabsInUse(): Generator<Address, void> {
    const top: number = this.memory.get(ROOT, Root.SlabTop);
    for (let slabNumber: number = Slab.First; slabNumber < top; slabNumber++) {
      const slab: Address = slabNumbered(slabNumber);
      if (this.memory.get(slab, Slab.Pool) !== NIL) yield slab;
    }
  }

  /** A slot for data, with any contents. A size that is a power of two is aligned to itself. */
  allocate(words: number): Address {
    const sizeClass: number = sizeClassFor(words);
    if (this.memory.get(ROOT, Root.PlainPools + sizeClass) === NIL) this.requireQuota();
    return this.allocateBookkeeping(words);
  }

  /** As `allocate`, but past the limit too: removing and moving must work in a full arena. */
  allocateBookkeeping(words: number): Address {
    const sizeClass: number = sizeClassFor(words);
    const pool: Address = offset(ROOT, Root.PlainPools + sizeClass);
    const slab: Address = hlistNext(this.memory, pool);
    return this.takeSlot(
      slab !== NIL ? slab : this.takeSlab(pool, slotWordsOf(sizeClass), SlotKind.Plain, NIL),
    );
  }

  /** Runs `work` with `maxBytes` lifted, for what is borrowed only for a while. */
  pastLimit<Result>(work: () => Result): Result {
    const { isPastLimit } = this;
    this.isPastLimit = true;
    try {
      return work();
    } finally {
      this.isPastLimit = isPastLimit;
    }
  }

  /** Call before relinking, so that bookkeeping cannot run out half way. */
  requireReserve(): void {
    if (this.memory.get(ROOT, Root.SlabsInUse) > ALL_SLABS - Reserve.LastSlabs) throw arenaFull();
  }

  /**
   * A slot whose first word is a stamp that its slab has never issued in this era. The first stamp
   * of each epoch jumps ahead at random, so two histories that part ways issue different ones.
   */
  allocateStamped(pools: Address, words: number, tag: number, owner: Address): Address {
    const { memory } = this;
    const sizeClass: number = sizeClassFor(words);
    const pool: Address = offset(pools, sizeClass);
    let slab: Address = hlistNext(memory, pool);
    if (slab === NIL) {
      this.requireQuota();
      slab = this.takeSlab(pool, slotWordsOf(sizeClass), tag, owner);
    }
    const epoch: number = memory.get(ROOT, Root.Epoch);
    if (memory.get(slab, Slab.Epoch) !== epoch) {
      memory.set(slab, Slab.Epoch, epoch);
      memory.add(slab, Slab.Stamp, scatter(epoch ^ slab) & Stamps.MaxJump);
    }
    memory.add(slab, Slab.Stamp, 1);
    const slot: Address = this.takeSlot(slab);
    memory.set(slot, SlotField.Stamp, memory.get(slab, Slab.Stamp));
    if (this.isExhausted(slab) && hlistIsLinked(memory, slab)) hlistDelete(memory, slab);
    return slot;
  }

  free(slot: Address): void {
    const { memory } = this;
    const slab: Address = slabOf(slot);
    memory.set(slot, SlotField.Stamp, 0);
    memory.set(slot, SlotField.NextFree, memory.get(slab, Slab.FreeSlots));
    memory.set(slab, Slab.FreeSlots, slot);
    memory.add(slab, Slab.Used, -1);
    if (memory.get(slab, Slab.Used) === 0) {
      this.releaseSlab(slab);
    } else if (!hlistIsLinked(memory, slab) && !this.isExhausted(slab)) {
      hlistAdd(memory, memory.pointer(slab, Slab.Pool), slab);
    }
  }

  isExhausted(slab: Address): boolean {
    return this.memory.get(slab, Slab.Stamp) >>> 0 >= Stamps.Exhausted;
  }

  private requireQuota(): void {
    if (!this.isPastLimit && this.usedBytes + Size.SlabBytes > this.maxBytes) {
      throw new ArenaError(
        'OUT_OF_MEMORY',
        `the memory limit of ${this.maxBytes} bytes is reached`,
      );
    }
    const kept: number = this.isPastLimit ? Reserve.InnerSlabs : Reserve.Slabs;
    if (this.memory.get(ROOT, Root.SlabsInUse) >= ALL_SLABS - kept) throw arenaFull();
  }

  private takeSlot(slab: Address): Address {
    const { memory } = this;
    let slot: Address = memory.pointer(slab, Slab.FreeSlots);
    if (slot !== NIL) {
      memory.set(slab, Slab.FreeSlots, memory.get(slot, SlotField.NextFree));
    } else {
      const carved: number = memory.get(slab, Slab.Carved);
      slot = offset(firstSlotOf(slab), carved * memory.get(slab, Slab.SlotWords));
      memory.set(slab, Slab.Carved, carved + 1);
    }
    memory.add(slab, Slab.Used, 1);
    if (memory.get(slab, Slab.Used) === memory.get(slab, Slab.Capacity)) hlistDelete(memory, slab);
    return slot;
  }

  private takeSlab(pool: Address, slotWords: number, tag: number, owner: Address): Address {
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
    memory.set(slab, Slab.Pool, pool);
    memory.set(slab, Slab.SlotWords, slotWords);
    memory.set(slab, Slab.Capacity, Math.floor(Size.SlabWords / slotWords));
    memory.set(slab, Slab.FreeSlots, NIL);
    memory.set(slab, Slab.Tag, tag);
    memory.set(slab, Slab.Owner, owner);
    hlistAdd(memory, pool, slab);
    return slab;
  }

  /** A slab that has used up its last era is retired: it stays counted as in use, and empty. */
  private releaseSlab(slab: Address): void {
    const { memory } = this;
    if (hlistIsLinked(memory, slab)) hlistDelete(memory, slab);
    memory.set(slab, Slab.Carved, 0);
    if (this.isExhausted(slab)) {
      if (memory.get(slab, Slab.Era) === Stamps.Eras - 1) return;
      memory.add(slab, Slab.Era, 1);
      memory.set(slab, Slab.Stamp, 0);
    }
    memory.set(slab, Slab.Pool, NIL);
    memory.add(ROOT, Root.SlabsInUse, -1);
    hlistAdd(memory, offset(ROOT, Root.FreeSlabs), slab);
  }
}

function arenaFull(): ArenaError {
  return new ArenaError('OUT_OF_MEMORY', 'the arena has reached its ceiling of 4 GiB');
}
