import { broken } from '../assertions';
import { type Address, NIL, offset } from './address';
import type { Heap } from './heap';
import type { Memory } from './memory';

/** Invariant: the tree has the pages and the levels that `Length` needs, and no more. */
export const enum WordArray {
  Length = 0,
  Root = 1,
  /** The index bits that lie below the root page's. */
  Shift = 2,
  Words = 3,
}

const enum Page {
  Bits = 7,
  Words = 1 << Bits,
  Mask = Words - 1,
}

/** Growable arrays, as radix trees of small pages. A word never moves, so it may be pointed at. */
export class WordArrays {
  constructor(
    private readonly memory: Memory,
    private readonly heap: Heap,
  ) {}

  addressOf(array: Address, index: number): Address {
    return this.entry(array, index, 0);
  }

  /** Appends a zero word. */
  push(array: Address): void {
    const { memory } = this;
    const index: number = memory.get(array, WordArray.Length);
    if (index === 0 || index === Page.Words << memory.get(array, WordArray.Shift)) {
      const root: Address = this.heap.allocateBookkeeping(Page.Words);
      memory.set(root, 0, memory.get(array, WordArray.Root));
      memory.set(array, WordArray.Root, root);
      if (index > 0) memory.add(array, WordArray.Shift, Page.Bits);
    }
    for (let shift: number = memory.get(array, WordArray.Shift); shift > 0; shift -= Page.Bits) {
      if (startsPage(index, shift)) {
        const page: Address = this.heap.allocateBookkeeping(Page.Words);
        memory.set(this.entry(array, index, shift), 0, page);
      }
    }
    memory.set(this.addressOf(array, index), 0, 0);
    memory.set(array, WordArray.Length, index + 1);
  }

  /** Drops the last word, and the pages that only it needed. */
  pop(array: Address): void {
    const { memory } = this;
    const index: number = memory.get(array, WordArray.Length) - 1;
    if (index < 0) throw broken('an array that is popped has a word');
    const rootShift: number = memory.get(array, WordArray.Shift);
    for (let shift: number = Page.Bits; shift <= rootShift; shift += Page.Bits) {
      if (startsPage(index, shift)) {
        this.heap.free(memory.pointer(this.entry(array, index, shift), 0));
      }
    }
    if (index === 0 || (rootShift > 0 && index === 1 << rootShift)) {
      const root: Address = memory.pointer(array, WordArray.Root);
      memory.set(array, WordArray.Root, index === 0 ? NIL : memory.get(root, 0));
      if (index > 0) memory.add(array, WordArray.Shift, -Page.Bits);
      this.heap.free(root);
    }
    memory.set(array, WordArray.Length, index);
  }

  /** Whether the tree has the levels that its length needs, and no more. */
  isWellShaped(array: Address): boolean {
    const length: number = this.memory.get(array, WordArray.Length);
    let shift: number = 0;
    while (length > Page.Words * 2 ** shift) shift += Page.Bits;
    return length >= 0 && shift === this.memory.get(array, WordArray.Shift);
  }

  *pages(array: Address): Generator<Address, void> {
    const { memory } = this;
    const length: number = memory.get(array, WordArray.Length);
    if (length > 0) yield memory.pointer(array, WordArray.Root);
    for (let shift: number = memory.get(array, WordArray.Shift); shift > 0; shift -= Page.Bits) {
      for (let index: number = 0; index < length; index += 1 << shift) {
        yield memory.pointer(this.entry(array, index, shift), 0);
      }
    }
  }

  /** The word on the way to `index` that stands for `1 << level` indexes. */
  private entry(array: Address, index: number, level: number): Address {
    const { memory } = this;
    let page: Address = memory.pointer(array, WordArray.Root);
    for (
      let shift: number = memory.get(array, WordArray.Shift);
      shift > level;
      shift -= Page.Bits
    ) {
      page = memory.pointer(page, (index >> shift) & Page.Mask);
    }
    return offset(page, (index >> level) & Page.Mask);
  }
}

function startsPage(index: number, shift: number): boolean {
  return (index & ((1 << shift) - 1)) === 0;
}
