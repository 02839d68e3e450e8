import { broken } from '../assertions';
import type { Chains } from '../chain/chains';
import { Chain, Link } from '../chain/records';
import type { Splicer } from '../chain/splicer';
import type { HashIndexes } from '../hash/hash-indexes';
import type { Key } from '../hash/key';
import {
  type Address,
  type ChainAddress,
  type ElementAddress,
  type LinkAddress,
  NIL,
  offset,
  Size,
} from '../memory/address';
import type { Heap } from '../memory/heap';
import type { Memory } from '../memory/memory';
import { ROOT, Root } from '../memory/roots';
import type { Timers } from '../timer/timers';
import type { Cursors } from './cursors';
import type { Elements } from './elements';
import type { ListChanges } from './list-changes';
import {
  chainOfList,
  DoomedField,
  ElementField,
  elementOfLink,
  type LayoutCode,
  ListField,
  TableField,
} from './records';

/** The parts of the store that the reclaimer uses. */
interface Parts {
  readonly memory: Memory;
  readonly heap: Heap;
  readonly chains: Chains;
  readonly splicer: Splicer;
  readonly indexes: HashIndexes;
  readonly elements: Elements;
  readonly cursors: Cursors;
  readonly timers: Timers;
  readonly changes: ListChanges;
}

const enum Steps {
  /** Enough to finish with a short range or a small table at once. */
  AtOnce = 64,
  /** More than one, so that garbage shrinks faster than new elements arrive. */
  PerAllocation = 2,
}

/**
 * Frees what Clear and Delete let go of, a little at a time. They only set it aside, which takes
 * O(log n) and kills its handles at once.
 */
export class Reclaimer {
  constructor(private readonly store: Parts) {}

  get hasWork(): boolean {
    const { memory } = this.store;
    return (memory.get(ROOT, Root.DoomedChains) | memory.get(ROOT, Root.DoomedTables)) !== NIL;
  }

  /** The slots of the latest doomed chain, if all are as small as a slot can be. */
  get leastBytes(): number {
    const { memory, chains } = this.store;
    const chain: ChainAddress = memory.pointer(ROOT, Root.DoomedChains) as ChainAddress;
    const slotWords: number = ElementField.Links + Link.SinglyWords + 1;
    return chain === NIL ? 0 : chains.lengthOf(chain) * slotWords * Size.WordBytes;
  }

  /** Lets go of the links between two gaps of `list`, of which there must be some. */
  doomRange(list: Address, start: LinkAddress, stop: LinkAddress): void {
    const { memory, heap, cursors, splicer, changes } = this.store;
    if (start === stop) throw broken('a doomed range has links');
    const chain: ChainAddress = chainOfList(list);
    const doomed: ChainAddress = heap.allocateBookkeeping(DoomedField.Words) as ChainAddress;
    memory.clear(doomed, Chain.Words);
    memory.set(doomed, Chain.Doomed, 1);
    memory.set(doomed, Chain.Singly, memory.get(chain, Chain.Singly));
    memory.set(doomed, DoomedField.LinkOffset, memory.get(list, ListField.LinkOffset));
    memory.set(doomed, DoomedField.Next, memory.get(ROOT, Root.DoomedChains));
    memory.set(ROOT, Root.DoomedChains, doomed);
    changes.note(list);
    cursors.leaveRange(list, start, stop);
    splicer.splice(chain, start, stop, doomed, NIL);
    this.run(Steps.AtOnce);
  }

  /** `table` must be out of its directory. */
  doomTable(table: Address): void {
    const { memory } = this.store;
    if (memory.get(table, TableField.Doomed) !== 0) throw broken('a table is doomed only once');
    memory.set(table, TableField.Doomed, 1);
    memory.set(table, TableField.NextDoomed, memory.get(ROOT, Root.DoomedTables));
    memory.set(ROOT, Root.DoomedTables, table);
    this.run(Steps.AtOnce);
  }

  /** Makes an element, after freeing some garbage. If it is refused, the garbage is back. */
  createElement(
    elementClass: Address,
    layout: LayoutCode,
    key: Key | undefined,
    value: Uint8Array,
  ): ElementAddress {
    const { memory, elements } = this.store;
    if (!this.hasWork) return elements.create(elementClass, layout, key, value);
    return memory.atomically(() => {
      this.run(Steps.PerAllocation);
      return elements.create(elementClass, layout, key, value);
    });
  }

  run(steps: number): void {
    const { memory } = this.store;
    for (let step: number = 0; step < steps && this.hasWork; step++) {
      const chain: ChainAddress = memory.pointer(ROOT, Root.DoomedChains) as ChainAddress;
      if (chain !== NIL) this.stepChain(chain);
      else this.stepTable(memory.pointer(ROOT, Root.DoomedTables));
    }
  }

  private stepChain(doomed: ChainAddress): void {
    const { memory, heap, chains, elements, timers } = this.store;
    const link: LinkAddress = chains.after(doomed, NIL);
    if (link === NIL) {
      memory.set(ROOT, Root.DoomedChains, memory.get(doomed, DoomedField.Next));
      heap.free(doomed);
    } else {
      const linkOffset: number = memory.get(doomed, DoomedField.LinkOffset);
      const element: ElementAddress = elementOfLink(link, linkOffset);
      chains.remove(doomed, link);
      timers.onLeave(element, elements.linkIndexAt(element, linkOffset), NIL);
      elements.freeIfUnheld(element);
    }
  }

  private stepTable(table: Address): void {
    const { memory, heap, indexes, elements } = this.store;
    const index: Address = offset(table, TableField.Index);
    if (indexes.bucketCountOf(index) === 0) {
      memory.set(ROOT, Root.DoomedTables, memory.get(table, TableField.NextDoomed));
      heap.free(table);
    } else {
      const node: Address = indexes.dismantle(index);
      if (node !== NIL) elements.freeIfUnheld(elements.ofHashNode(node));
    }
  }
}
