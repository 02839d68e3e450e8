import { nodeOf } from '../chain/nodes';
import { Branch, Link, Run } from '../chain/records';
import { Limit } from '../limits';
import { type Address, NIL, offset } from '../memory/address';
import { SlotField, SlotKind } from '../memory/slab';
import { ElementField, Shape, TableField } from '../store/records';
import type { Store } from '../store/store';
import type { Table } from './table';

/** Their lines must all still be in the cache when the calls come. */
const MOST: number = 256;
/** From the hash node of an entry with one link, a short key and a short value, to its two ends. */
const enum Entry {
  Before = ElementField.Links + Link.DoublyWords,
  After = 11,
}

/**
 * @internal Loads the cache lines that a group of calls is about to need. One call follows pointers,
 * and waits for each miss in turn. A tight loop over many calls lets the processor overlap them.
 * It changes nothing, and ignores a handle that is not valid.
 */
export class Prefetcher {
  /** Keeps the compiler from dropping the loads. */
  sink: number = 0;
  private count: number = 0;
  private readonly stamps: Int32Array = new Int32Array(MOST);
  private readonly ahead: Int32Array = new Int32Array(MOST);
  private readonly behind: Int32Array = new Int32Array(MOST);
  private readonly runs: Int32Array = new Int32Array(MOST);

  constructor(private readonly store: Store) {}

  /** For the next `forEdits` or `forPositions`. */
  addHandle(handle: bigint): void {
    const { handles } = this.store;
    const element: Address = this.count < MOST ? handles.locate(handle, SlotKind.Element) : NIL;
    if (element === NIL) return;
    this.stamps[this.count] = handles.stamp;
    this.ahead[this.count++] = element;
  }

  /** For the next `forLookups`. */
  addKey({ named }: Table<unknown>, key: string): void {
    const { indexes } = this.store;
    const index: Address = offset(named.record, TableField.Index);
    if (this.count === MOST || indexes.sizeOf(index) === 0) return;
    this.store.key.load(key, Limit.KeyBytes, 'key');
    this.ahead[this.count++] = indexes.headFor(index, this.store.key.hash);
  }

  /** Each element's first link, with its neighbours, its run and the node above. */
  forEdits(): void {
    const { words } = this.store.memory;
    const { ahead, behind } = this;
    const count: number = this.loadLinks();
    let sink: number = 0;
    for (let at: number = 0; at < count; at++) {
      sink ^= words[words[ahead[at] + Link.Next] + Link.Prev];
      if (behind[at] !== NIL) sink ^= words[words[behind[at] + Link.Prev] + Link.Next];
    }
    this.sink = sink;
    this.loadNodes(count);
  }

  /** The links from each element to the nearer end of its run, and the node above. */
  forPositions(): void {
    const { words } = this.store.memory;
    const { ahead, behind, runs } = this;
    let count: number = this.loadLinks();
    this.loadNodes(count);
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

  /** Each key's bucket, and the entries in it. */
  forLookups(): void {
    const { words } = this.store.memory;
    const { ahead } = this;
    let { count } = this;
    let sink: number = 0;
    while (count > 0) {
      for (let at: number = 0; at < count; at++) ahead[at] = words[ahead[at]];
      let left: number = 0;
      for (let at: number = 0; at < count; at++) if (ahead[at] !== NIL) ahead[left++] = ahead[at];
      count = left;
      for (let at: number = 0; at < count; at++) {
        sink ^= words[ahead[at] - Entry.Before] ^ words[ahead[at] + Entry.After];
      }
    }
    this.sink = sink;
    this.count = 0;
  }

  /** Keeps the live elements that are on a list, as links. `behind` is NIL for a singly linked one. */
  private loadLinks(): number {
    const { words } = this.store.memory;
    const { heap } = this.store;
    const { ahead, behind, runs, stamps, count } = this;
    this.count = 0;
    for (let at: number = 0; at < count; at++) {
      stamps[at] ^= words[ahead[at] + SlotField.Stamp];
      runs[at] = words[ahead[at] + ElementField.Links + Link.Run];
      behind[at] = words[ahead[at] + ElementField.Links + Link.Prev];
    }
    let kept: number = 0;
    for (let at: number = 0; at < count; at++) {
      if (stamps[at] !== 0 || runs[at] === NIL) continue;
      const link: number = ahead[at] + ElementField.Links;
      behind[kept] = (heap.tagOf(link as Address) & Shape.Singly) === 0 ? link : NIL;
      ahead[kept] = link;
      runs[kept++] = runs[at];
    }
    return kept;
  }

  private loadNodes(count: number): void {
    const { words } = this.store.memory;
    const { runs, stamps: cells } = this;
    let sink: number = 0;
    for (let at: number = 0; at < count; at++) {
      cells[at] = Math.max(NIL, words[runs[at] + Branch.Up]);
    }
    for (let at: number = 0; at < count; at++) sink ^= words[cells[at]] ^ words[nodeOf(cells[at])];
    this.sink ^= sink;
  }
}
