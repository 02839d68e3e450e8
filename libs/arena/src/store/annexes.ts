import { broken } from '../assertions';
import { HashNode } from '../hash/hash-indexes';
import { type Address, NIL } from '../memory/address';
import type { Blobs } from '../memory/blobs';
import type { Heap } from '../memory/heap';
import type { Memory } from '../memory/memory';
import { AnnexField, Extras, ListField } from './records';

/**
 * A list gets an annex when it first has rules, or a timer names it. A timer pins the lists that it
 * names. A pinned list that is deleted keeps its record, so that the timer still knows its name.
 */
export class Annexes {
  constructor(
    private readonly memory: Memory,
    private readonly heap: Heap,
    private readonly blobs: Blobs,
  ) {}

  /** NIL if it has none. */
  find(list: Address): Address {
    return (this.memory.get(list, ListField.Extras) >> Extras.AnnexShift) as Address;
  }

  ensure(list: Address): Address {
    if (this.find(list) !== NIL) return this.find(list);
    const annex: Address = this.heap.allocateBookkeeping(AnnexField.Words);
    this.memory.clear(annex, AnnexField.Words);
    this.memory.add(list, ListField.Extras, annex << Extras.AnnexShift);
    return annex;
  }

  pin(list: Address): void {
    this.memory.add(this.ensure(list), AnnexField.Pins, 1);
  }

  unpin(list: Address): void {
    const annex: Address = this.find(list);
    if (annex === NIL || this.memory.get(annex, AnnexField.Pins) === 0) {
      throw broken('a list that is unpinned has a pin');
    }
    this.memory.add(annex, AnnexField.Pins, -1);
    if (this.isDeleted(list)) this.release(list);
  }

  isDeleted(list: Address): boolean {
    return this.memory.get(list, ListField.End + HashNode.Index) === NIL;
  }

  /** Frees the record of a deleted list, unless it is pinned. */
  release(list: Address): void {
    const { memory, heap } = this;
    if (!this.isDeleted(list)) throw broken('a list whose record is freed is deleted');
    const annex: Address = this.find(list);
    if (annex !== NIL) {
      if (memory.get(annex, AnnexField.Pins) > 0) return;
      this.blobs.free(memory.pointer(annex, AnnexField.DeadList));
      heap.free(annex);
    }
    heap.free(list);
    memory.generation++;
  }
}
