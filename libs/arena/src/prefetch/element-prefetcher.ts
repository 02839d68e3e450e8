import type { List } from '../api/list';
import type { End } from '../api/types';
import { Link, Run } from '../chain/records';
import { type Address, type ElementAddress, type LinkAddress, NIL } from '../memory/address';
import { Hlist } from '../memory/hlist';
import { SlotField, SlotKind } from '../memory/slab';
import { ElementField, Shape } from '../store/records';
import type { Store } from '../store/store';
import { keptLoads, loadRuns, Prefetch } from './loads';
import { prefetchTimers } from './prefetch-timers';

/**
 * @internal Prefetches for the elements that a group of calls will use; see `loads.ts`. Add them, and
 * then call `forEdits` or `forPositions`. A handle that is not valid is ignored.
 */
export class ElementPrefetcher {
  private count: number = 0;
  private readonly slots: Int32Array = new Int32Array(Prefetch.Most);
  /** The stamp that each slot has if its element is alive. */
  private readonly stamps: Int32Array = new Int32Array(Prefetch.Most);
  /** Two walks start at each element's first link. `behind` is NIL where that is singly linked. */
  private readonly ahead: Int32Array = new Int32Array(Prefetch.Most);
  private readonly behind: Int32Array = new Int32Array(Prefetch.Most);
  private readonly runs: Int32Array = new Int32Array(Prefetch.Most);

  constructor(private readonly store: Store) {}

  add(slot: Address, stamp: number): void {
    if (this.count === Prefetch.Most) return;
    this.stamps[this.count] = stamp;
    this.slots[this.count++] = slot;
  }

  addHandle(handle: bigint): void {
    const { handles } = this.store;
    const slot: Address = handles.locate(handle, SlotKind.Element);
    if (slot !== NIL) this.add(slot, handles.stamp);
  }

  /** Adds up to `count` elements from one end of a list. */
  addEnd({ access }: List<unknown>, end: End, count: number): void {
    const { memory, stretches } = this.store;
    const most: number = Math.min(count, Prefetch.Most - this.count);
    const gap: LinkAddress = access.gapAt(end, 'end');
    for (const link of stretches.gather(access.chain, gap, most, end === 'back')) {
      const element: ElementAddress = access.elementOf(link);
      this.add(element, memory.get(element, SlotField.Stamp));
    }
  }

  /** Loads each element's neighbours on its first list and in its table, its run and its timers. */
  forEdits(): void {
    const { memory, main, timers } = this.store;
    const { words } = memory;
    const { ahead, behind } = this;
    const count: number = this.loadLinks();
    let loaded: number = 0;
    for (let at: number = 0; at < count; at++) {
      loaded ^= words[words[ahead[at] + Link.Next] + Link.Prev];
      if (behind[at] !== NIL) loaded ^= words[words[behind[at] + Link.Prev] + Link.Next];
    }
    keptLoads[0] = loaded;
    loadRuns(words, this.runs, count);
    if (main.tables.size > 0) this.loadTableNeighbours(count);
    if (timers.index.bucketCount > 0) prefetchTimers(this.store, this.slots, count);
  }

  /** Loads the links from each element to the nearer end of its run, and the node above. */
  forPositions(): void {
    const { words } = this.store.memory;
    const { ahead, behind, runs } = this;
    let count: number = this.loadLinks();
    loadRuns(words, runs, count);
    while (count > 0) {
      let left: number = 0;
      for (let at: number = 0; at < count; at++) {
        const run: number = runs[at];
        if (ahead[at] === words[run + Run.Last] || behind[at] === words[run + Run.First]) continue;
        ahead[left] = words[ahead[at] + Link.Next];
        behind[left] = behind[at] === NIL ? NIL : words[behind[at] + Link.Prev];
        runs[left++] = run;
      }
      count = left;
    }
  }

  /** Keeps only the live elements whose first link is on a chain, and returns how many they are. */
  private loadLinks(): number {
    const { words } = this.store.memory;
    const { heap } = this.store;
    const { slots, ahead, behind, runs, stamps, count } = this;
    this.count = 0;
    for (let at: number = 0; at < count; at++) {
      stamps[at] ^= words[slots[at] + SlotField.Stamp];
      runs[at] = words[slots[at] + ElementField.Links + Link.Run];
      // The link may straddle two lines.
      behind[at] = words[slots[at] + ElementField.Links + Link.Prev];
    }
    let kept: number = 0;
    for (let at: number = 0; at < count; at++) {
      if (stamps[at] !== 0 || runs[at] === NIL) continue;
      const slot: Address = slots[at] as Address;
      const link: number = slot + ElementField.Links;
      slots[kept] = slot;
      ahead[kept] = link;
      behind[kept] = (heap.tagOf(slot) & Shape.Singly) === 0 ? link : NIL;
      runs[kept++] = runs[at];
    }
    return kept;
  }

  private loadTableNeighbours(count: number): void {
    const { memory, elements } = this.store;
    const { words } = memory;
    // The walks are over, so their array is free.
    const { slots, ahead: nodes } = this;
    let loaded: number = 0;
    for (let at: number = 0; at < count; at++) {
      nodes[at] = elements.hashNodeOf(slots[at] as ElementAddress);
    }
    for (let at: number = 0; at < count; at++) {
      if (nodes[at] === NIL) continue;
      loaded ^=
        words[words[nodes[at] + Hlist.Pprev]] ^ words[words[nodes[at] + Hlist.Next] + Hlist.Pprev];
    }
    keptLoads[0] = loaded;
  }
}
