import { assertions, broken, invariant } from '../assertions';
import { type Address, NIL, offset, Size } from './address';
import { hlistAdd, hlistDelete, hlistIsLinked, hlistNext } from './hlist';
import type { Memory } from './memory';
import { Header, MixedSlabs } from './mixed-slabs';
import { ROOT, Root } from './roots';
import { sizeClassFor, slotWordsOf } from './size-classes';
import {
  firstSlotOf,
  isExhausted,
  isMixed,
  scatter,
  Slab,
  SlabFlag,
  slabOf,
  SlotField,
  SlotKind,
  Stamps,
} from './slab';
import { Cell } from './slab-maps';
import type { Slabs } from './slabs';

/** How many slabs one allocation mixes in search of a hole, before it gives up. */
const MOST_MIXED: number = 4;
/** A hole with less room than this is used for a piece only when no slab is left to mix. */
const GOOD_PIECE_WORDS: number = 16;
/** Smaller holes are left to join their neighbours, or values would be cut up ever more finely. */
const LEAST_PIECE_WORDS: number = 8;

/**
 * The slot allocator. A slab serves one pool, with slots of one size, and goes back when it
 * empties. When no slab may be taken, slots come from the holes of mixed slabs.
 */
export class Heap {
  readonly mixed: MixedSlabs;
  private isOfferingFreed: boolean = false;

  constructor(
    private readonly memory: Memory,
    private readonly slabs: Slabs,
  ) {
    this.mixed = new MixedSlabs(memory);
  }

  /** The bytes of all slots in use, in O(slabs). */
  get liveBytes(): number {
    const { memory } = this;
    let words: number = 0;
    for (const slab of this.slabs.inUse()) {
      words += isMixed(memory, slab)
        ? memory.get(slab, Slab.LiveWords)
        : memory.get(slab, Slab.Used) * memory.get(slab, Slab.SlotWords);
    }
    return words * Size.WordBytes;
  }

  /** A slot for data, with any contents. */
  allocate(words: number): Address {
    return this.hasSlotFor(words)
      ? this.allocateBookkeeping(words)
      : this.allocateGuest(words, 1, SlotKind.Plain, NIL);
  }

  /** A slot of `words` if there is one, and else a smaller one. Call inside a transaction. */
  allocateUpTo(words: number): Address {
    const { mixed } = this;
    if (this.hasSlotFor(words)) return this.allocateBookkeeping(words);
    this.mixUntilHoleFor(Math.min(words, GOOD_PIECE_WORDS));
    const hole: Address = mixed.holeFor(words) || mixed.largestHole();
    if (hole === NIL || mixed.roomIn(hole) < Math.min(words, LEAST_PIECE_WORDS)) {
      throw this.slabs.refusal;
    }
    return mixed.carve(hole, Math.min(words, mixed.roomIn(hole)), 1, SlotKind.Plain, NIL);
  }

  /**
   * As `allocate`, but past the limit too: removing and moving must work in a full arena. A size
   * that is a power of two is aligned to itself.
   */
  allocateBookkeeping(words: number): Address {
    const sizeClass: number = sizeClassFor(words);
    const pool: Address = offset(ROOT, Root.PlainPools + sizeClass);
    const slab: Address = hlistNext(this.memory, pool);
    return this.takeSlot(slab !== NIL ? slab : this.addSlab(pool, sizeClass, SlotKind.Plain, NIL));
  }

  /** A slot whose first word is a stamp. `words` must be a multiple of `alignment`. */
  allocateStamped(
    pools: Address,
    words: number,
    tag: number,
    owner: Address,
    alignment: number = 1,
  ): Address {
    const sizeClass: number = sizeClassFor(words);
    const pool: Address = offset(pools, sizeClass);
    let slab: Address = hlistNext(this.memory, pool);
    if (slab === NIL && this.slabs.hasRoom) slab = this.addSlab(pool, sizeClass, tag, owner);
    const slot: Address =
      slab !== NIL ? this.takeSlot(slab) : this.allocateGuest(words, alignment, tag, owner);
    this.stamp(slot);
    return slot;
  }

  free(slot: Address): void {
    const { memory } = this;
    const slab: Address = slabOf(slot);
    if (isMixed(memory, slab)) return this.freeMixed(slot);
    if (assertions.areCostlyOn) this.assertCarved(slab, slot);
    memory.set(slot, SlotField.Stamp, 0);
    memory.set(slot, SlotField.NextFree, memory.get(slab, Slab.FreeSlots));
    memory.set(slab, Slab.FreeSlots, slot);
    memory.add(slab, Slab.Used, -1);
    const used: number = memory.get(slab, Slab.Used);
    if (used < 0) throw broken('a slot that is freed is in use');
    if (used === 0) {
      this.unlistSparse(slab);
      this.slabs.release(slab);
      return;
    }
    if (used === memory.get(slab, Slab.Capacity) >> 1 || this.isOfferingFreed) this.offer(slab);
    if (!hlistIsLinked(memory, slab) && !isExhausted(memory, slab)) {
      hlistAdd(memory, memory.pointer(slab, Slab.Pool), slab);
    }
  }

  /** The tag that the slot around `address` was allocated with, and maybe a `SlabFlag`. */
  tagOf(address: Address): number {
    const tag: number = this.memory.get(slabOf(address), Slab.Tag);
    if ((tag & SlabFlag.Mixed) === 0) return tag;
    return this.memory.get(this.mixed.headerOf(address), Header.Tag);
  }

  ownerOf(slot: Address): Address {
    const slab: Address = slabOf(slot);
    if (!isMixed(this.memory, slab)) return this.memory.pointer(slab, Slab.Owner);
    return this.memory.pointer(this.mixed.headerOf(slot), Header.Owner);
  }

  /** At least as many as were asked for. */
  wordsOf(slot: Address): number {
    const slab: Address = slabOf(slot);
    if (!isMixed(this.memory, slab)) return this.memory.get(slab, Slab.SlotWords);
    return this.mixed.wordsOf(slot);
  }

  /** Runs `work`. Each slab in which it frees a slot may then be mixed, however full it is. */
  offeringFreed<Result>(work: () => Result): Result {
    this.isOfferingFreed = true;
    try {
      return work();
    } finally {
      this.isOfferingFreed = false;
    }
  }

  /** Whether half of the slab or more is free, which makes it worth mixing. */
  isSparse(slab: Address): boolean {
    return this.memory.get(slab, Slab.Used) <= this.memory.get(slab, Slab.Capacity) >> 1;
  }

  /** A slab that was taken past the limit is never mixed, or its holes would let data pass the limit. */
  isMixable(slab: Address): boolean {
    return (
      (this.memory.get(slab, Slab.Tag) & (SlabFlag.Mixed | SlabFlag.Margin)) === 0 &&
      this.memory.get(slab, Slab.SlotWords) >= Cell.Words
    );
  }

  /** Lists the slab among those that get mixed when the arena is full. */
  offer(slab: Address): void {
    const node: Address = offset(slab, Slab.SparseNode);
    if (hlistIsLinked(this.memory, node) || !this.isMixable(slab)) return;
    hlistAdd(this.memory, offset(ROOT, Root.SparseSlabs), node);
  }

  private assertCarved(slab: Address, slot: Address): void {
    const index: number = (slot - firstSlotOf(slab)) / this.memory.get(slab, Slab.SlotWords);
    const isCarved: boolean = Number.isInteger(index) && index < this.memory.get(slab, Slab.Carved);
    invariant(isCarved, 'what is freed is a slot');
  }

  private unlistSparse(slab: Address): void {
    const node: Address = offset(slab, Slab.SparseNode);
    if (hlistIsLinked(this.memory, node)) hlistDelete(this.memory, node);
  }

  private hasSlotFor(words: number): boolean {
    const pool: number = Root.PlainPools + sizeClassFor(words);
    return this.memory.get(ROOT, pool) !== NIL || this.slabs.hasRoom;
  }

  /**
   * Gives the slot a stamp that its slab has never issued in this era. The first stamp of each
   * epoch jumps ahead at random, so two histories that part ways issue different ones.
   */
  private stamp(slot: Address): void {
    const { memory } = this;
    const slab: Address = slabOf(slot);
    const epoch: number = memory.get(ROOT, Root.Epoch);
    if (memory.get(slab, Slab.Epoch) !== epoch) {
      memory.set(slab, Slab.Epoch, epoch);
      memory.add(slab, Slab.Stamp, scatter(epoch ^ slab) & Stamps.MaxJump);
    }
    memory.add(slab, Slab.Stamp, 1);
    memory.set(slot, SlotField.Stamp, memory.get(slab, Slab.Stamp));
    if (!isExhausted(memory, slab)) return;
    if (isMixed(memory, slab)) this.mixed.withdraw(slab);
    else if (hlistIsLinked(memory, slab)) hlistDelete(memory, slab);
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
    const used: number = memory.get(slab, Slab.Used);
    const capacity: number = memory.get(slab, Slab.Capacity);
    if (used >= capacity) throw broken('a slab in a pool has room');
    memory.set(slab, Slab.Used, used + 1);
    if (used === capacity >> 1 || used + 1 === capacity) this.unlistSparse(slab);
    if (used + 1 === capacity) hlistDelete(memory, slab);
    return slot;
  }

  private addSlab(pool: Address, sizeClass: number, tag: number, owner: Address): Address {
    const { memory } = this;
    const slab: Address = this.slabs.take(tag);
    memory.set(slab, Slab.Pool, pool);
    memory.set(slab, Slab.SlotWords, slotWordsOf(sizeClass));
    memory.set(slab, Slab.Capacity, Math.floor(Size.SlabWords / slotWordsOf(sizeClass)));
    memory.set(slab, Slab.FreeSlots, NIL);
    memory.set(slab, Slab.Owner, owner);
    hlistAdd(memory, pool, slab);
    this.offer(slab);
    return slab;
  }

  private allocateGuest(words: number, alignment: number, tag: number, owner: Address): Address {
    return this.memory.atomically(() => {
      const room: number = alignment === 1 ? words : words + alignment + Cell.Words;
      this.mixUntilHoleFor(room);
      const hole: Address = this.mixed.holeFor(room);
      if (hole === NIL) throw this.slabs.refusal;
      return this.mixed.carve(hole, words, alignment, tag, owner);
    });
  }

  private mixUntilHoleFor(words: number): void {
    const { memory, mixed } = this;
    for (let count: number = 0; count < MOST_MIXED && mixed.holeFor(words) === NIL; count++) {
      const node: Address = memory.pointer(ROOT, Root.SparseSlabs);
      if (node === NIL) return;
      const slab: Address = offset(node, -Slab.SparseNode);
      hlistDelete(memory, node);
      if (hlistIsLinked(memory, slab)) hlistDelete(memory, slab);
      this.slabs.requireReserve();
      mixed.mix(slab, () => this.allocateBookkeeping(Cell.MapWords));
    }
  }

  private freeMixed(slot: Address): void {
    const { memory, mixed } = this;
    const slab: Address = slabOf(slot);
    mixed.free(slot);
    if (memory.get(slab, Slab.LiveWords) > 0) return;
    const map: Address = memory.pointer(slab, Slab.Map);
    mixed.withdraw(slab);
    this.slabs.release(slab);
    if (slabOf(map) !== slab) this.free(map);
  }
}
