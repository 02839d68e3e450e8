import { broken } from '../assertions';
import { HashNode } from '../hash/hash-indexes';
import { type Address, NIL } from '../memory/address';
import type { Blobs } from '../memory/blobs';
import type { Heap } from '../memory/heap';
import type { Memory } from '../memory/memory';
import { ExtensionField, Extras, ListField } from './records';

/**
 * An extension is a second record of a list, for the fields that most lists never need. A list gets
 * one when it first has rules, or a timer names it. A timer pins the lists that it names. A pinned
 * list that is deleted keeps its record, so that the timer still knows its name.
 */
export class ListExtensions {
  constructor(
    private readonly memory: Memory,
    private readonly heap: Heap,
    private readonly blobs: Blobs,
  ) {}

  /** NIL if it has none. */
  find(list: Address): Address {
    return (this.memory.get(list, ListField.Extras) >> Extras.ExtensionShift) as Address;
  }

  ensure(list: Address): Address {
    if (this.find(list) !== NIL) return this.find(list);
    const extension: Address = this.heap.allocateBookkeeping(ExtensionField.Words);
    this.memory.clear(extension, ExtensionField.Words);
    this.memory.add(list, ListField.Extras, extension << Extras.ExtensionShift);
    return extension;
  }

  pin(list: Address): void {
    this.memory.add(this.ensure(list), ExtensionField.Pins, 1);
  }

  unpin(list: Address): void {
    const extension: Address = this.find(list);
    if (extension === NIL || this.memory.get(extension, ExtensionField.Pins) === 0) {
      throw broken('a list that is unpinned has a pin');
    }
    this.memory.add(extension, ExtensionField.Pins, -1);
    if (this.isDeleted(list)) this.freeIfUnpinned(list);
  }

  isDeleted(list: Address): boolean {
    return this.memory.get(list, ListField.End + HashNode.Index) === NIL;
  }

  /** Frees the record of a deleted list, unless it is pinned. */
  freeIfUnpinned(list: Address): void {
    const { memory, heap } = this;
    if (!this.isDeleted(list)) throw broken('a list whose record is freed is deleted');
    const extension: Address = this.find(list);
    if (extension !== NIL) {
      if (memory.get(extension, ExtensionField.Pins) > 0) return;
      this.blobs.free(memory.pointer(extension, ExtensionField.DeadList));
      heap.free(extension);
    }
    heap.free(list);
    memory.generation++;
  }
}
