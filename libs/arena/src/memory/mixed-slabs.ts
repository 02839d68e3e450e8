/*
 * Elements are pinned, so a slab with one survivor cannot go back. When the arena is at its limit,
 * such a slab is mixed instead, and its free room then serves slots of any size and shape.
 *
 *   before   │ a │ · │ · │ · │ · │ b │ · │ · │        slots of one size; · is free
 *   after    │ a │ hole  │ guest │ b │ guest │        extents of any size
 *
 * `a` and `b` are residents, which the slab's record still describes. A guest has a header that
 * says the same things. A freed extent joins the holes beside it. The slab's map says where each
 * extent starts, so no value can pass for a slot.
 */
import { broken } from '../assertions';
import { type Address, NIL, offset, Size } from './address';
import { Hlist, hlistAdd, hlistDelete, hlistIsLinked, hlistNext } from './hlist';
import type { Memory } from './memory';
import { ROOT, Root } from './roots';
import { SIZE_CLASSES, sizeClassFor, sizeClassWithin } from './size-classes';
import {
  firstSlotOf,
  isExhausted,
  isMixed,
  Slab,
  SlabFlag,
  slabOf,
  SlotField,
  SlotKind,
} from './slab';
import { Cell, SlabMaps, Extent } from './slab-maps';

/** What lies just before a guest's slot. It mirrors `Slab.Tag` and `Slab.Owner`. */
export const enum Header {
  Tag = 0,
  Owner = 1,
  Words = 2,
}

export const enum Hole {
  // It starts with an hlist node, in the bin of the largest size class that it has room for.
  Words = Hlist.Words,
}

type Gap = readonly [start: Address, end: Address];

const MAP_GUEST_WORDS: number = Header.Words + Cell.MapWords;

export class MixedSlabs {
  readonly maps: SlabMaps;

  constructor(private readonly memory: Memory) {
    this.maps = new SlabMaps(memory);
  }

  /**
   * Turns the free slots of `slab`, which must be off its lists, into holes. The map goes into the
   * slab itself if there is a gap for it.
   */
  mix(slab: Address, allocateMap: () => Address): void {
    const { memory, maps } = this;
    if (isMixed(memory, slab)) throw broken('a slab is mixed only once');
    const residents: Address[] = this.slotsInUse(slab);
    const gaps: Gap[] = gapsAround(residents, slab, memory.get(slab, Slab.SlotWords));
    const home: number = gaps.findIndex(
      ([start, end]) => end - start >= MAP_GUEST_WORDS + Cell.Words,
    );
    const map: Address = home < 0 ? allocateMap() : offset(gaps[home][0], Header.Words);
    memory.clear(map, Cell.MapWords);
    memory.set(slab, Slab.Map, map);
    memory.add(slab, Slab.Tag, SlabFlag.Mixed);
    const gapWords: number = gaps.reduce((sum, [start, end]) => sum + end - start, 0);
    memory.set(slab, Slab.LiveWords, Size.SlabWords - gapWords);
    if (home >= 0) {
      this.addGuest(gaps[home][0], SlotKind.Plain, NIL);
      gaps[home] = [offset(map, Cell.MapWords), gaps[home][1]];
    }
    for (const resident of residents) maps.mark(resident, Extent.Resident);
    for (const [start, end] of gaps) this.addHole(start, end);
  }

  /** The smallest hole that has room for a slot of `words`, or NIL. */
  holeFor(words: number): Address {
    for (let bin: number = sizeClassFor(words); bin < SIZE_CLASSES; bin++) {
      const hole: Address = hlistNext(this.memory, offset(ROOT, Root.Holes + bin));
      if (hole !== NIL) return hole;
    }
    return NIL;
  }

  /** One of the largest holes, or NIL. */
  largestHole(): Address {
    for (let bin: number = SIZE_CLASSES - 1; bin >= 0; bin--) {
      const hole: Address = hlistNext(this.memory, offset(ROOT, Root.Holes + bin));
      if (hole !== NIL) return hole;
    }
    return NIL;
  }

  /** The largest slot that `hole` has room for. */
  roomIn(hole: Address): number {
    return this.memory.get(hole, Hole.Words) - Header.Words;
  }

  /**
   * Cuts a slot from the end of `hole`. A rest that is too small to be a hole goes to the slot, so
   * an alignment needs a hole that has that many words and a cell to spare.
   */
  carve(hole: Address, words: number, alignment: number, tag: number, owner: Address): Address {
    const { memory } = this;
    const end: Address = offset(hole, memory.get(hole, Hole.Words));
    let start: Address = (((end - words) & -alignment) - Header.Words) as Address;
    if (start < hole) throw broken('a hole has room for what is carved from it');
    this.removeHole(hole);
    if (start - hole < Cell.Words) start = hole;
    else this.addHole(hole, start);
    this.addGuest(start, tag, owner);
    memory.add(slabOf(hole), Slab.LiveWords, end - start);
    memory.add(ROOT, Root.GuestCounts + (tag & SlabFlag.Below), 1);
    return offset(start, Header.Words);
  }

  free(slot: Address): void {
    const { memory, maps } = this;
    const slab: Address = slabOf(slot);
    let start: Address = maps.startOf(slot);
    if (maps.kindAt(start) === Extent.Hole) throw broken('a slot that is freed is in use');
    let end: Address = maps.endOf(start);
    if (start === slot) memory.add(slab, Slab.Used, -1);
    else memory.add(ROOT, Root.GuestCounts + (memory.get(start, Header.Tag) & SlabFlag.Below), -1);
    memory.add(slab, Slab.LiveWords, start - end);
    maps.mark(start, Extent.None);
    if (end < firstSlotOf(slab) + Size.SlabWords && maps.kindAt(end) === Extent.Hole) {
      this.removeHole(end);
      end = offset(end, memory.get(end, Hole.Words));
    }
    if (start > firstSlotOf(slab) && maps.kindAt(maps.startOf(start)) === Extent.Hole) {
      start = maps.startOf(start);
      this.removeHole(start);
    }
    this.addHole(start, end);
  }

  /** Takes the slab's holes out of their bins, once it is empty or has run out of stamps. */
  withdraw(slab: Address): void {
    for (const start of this.maps.extents(slab)) {
      if (this.maps.kindAt(start) === Extent.Hole) this.unbin(start);
    }
  }

  /** Where the tag and the owner of the slot that holds `address` are. */
  headerOf(address: Address): Address {
    const start: Address = this.maps.startOf(address);
    return this.maps.kindAt(start) === Extent.Guest ? start : offset(slabOf(address), Slab.Tag);
  }

  wordsOf(slot: Address): number {
    return this.maps.endOf(this.maps.startOf(slot)) - slot;
  }

  private slotsInUse(slab: Address): Address[] {
    const { memory } = this;
    const free: Set<Address> = new Set();
    let slot: Address = memory.pointer(slab, Slab.FreeSlots);
    for (; slot !== NIL; slot = memory.pointer(slot, SlotField.NextFree)) free.add(slot);
    return Array.from({ length: memory.get(slab, Slab.Carved) }, (_, index) =>
      offset(firstSlotOf(slab), index * memory.get(slab, Slab.SlotWords)),
    ).filter((carved) => !free.has(carved));
  }

  private addGuest(start: Address, tag: number, owner: Address): void {
    this.maps.mark(start, Extent.Guest);
    this.memory.set(start, Header.Tag, tag);
    this.memory.set(start, Header.Owner, owner);
  }

  private addHole(start: Address, end: Address): void {
    const { memory } = this;
    this.maps.mark(start, Extent.Hole);
    memory.set(start, Hole.Words, end - start);
    if (isExhausted(memory, slabOf(start))) memory.set(start, Hlist.Pprev, NIL);
    else hlistAdd(memory, offset(ROOT, Root.Holes + sizeClassWithin(this.roomIn(start))), start);
  }

  private removeHole(hole: Address): void {
    this.unbin(hole);
    this.maps.mark(hole, Extent.None);
  }

  private unbin(hole: Address): void {
    if (hlistIsLinked(this.memory, hole)) hlistDelete(this.memory, hole);
  }
}

/** A few words left over at the slab's end are no gap: they go to the last resident. */
function gapsAround(residents: readonly Address[], slab: Address, slotWords: number): Gap[] {
  const starts: Address[] = [firstSlotOf(slab), ...residents.map((at) => offset(at, slotWords))];
  const ends: Address[] = [...residents, offset(firstSlotOf(slab), Size.SlabWords)];
  return starts
    .map((start, index): Gap => [start, ends[index]])
    .filter(([start, end]) => end - start >= Cell.Words);
}
