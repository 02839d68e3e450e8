import { nodeOf } from '../chain/nodes';
import { Branch, Link, Run } from '../chain/records';
import { HashNode } from '../hash/hash-indexes';
import { Limit } from '../limits';
import { type Address, NIL, offset } from '../memory/address';
import { Hlist } from '../memory/hlist';
import { SlotField, SlotKind } from '../memory/slab';
import { ElementField, Shape, TableField } from '../store/records';
import type { Store } from '../store/store';
import { Timer, TimerKind } from '../timer/records';
import type { List } from './list';
import type { Table } from './table';
import type { End } from './types';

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
  private keyCount: number = 0;
  /** Heads of buckets, and then the nodes in them. */
  private readonly places: Int32Array = new Int32Array(MOST);
  /** The last word of each key whose entry will be edited, and else 0. */
  private readonly editedKeys: Int32Array = new Int32Array(MOST);

  constructor(private readonly store: Store) {}

  /** For the next `forEdits` or `forPositions`. */
  addHandle(handle: bigint): void {
    const { handles } = this.store;
    const element: Address = handles.locate(handle, SlotKind.Element);
    if (element !== NIL) this.add(element, handles.stamp);
  }

  /** For the next `forEdits`: up to `count` elements that are about to leave one end of a list. */
  addEnd({ access }: List<unknown>, end: End, count: number): void {
    const { memory, stretches } = this.store;
    const most: number = Math.min(count, MOST - this.count);
    for (const link of stretches.gather(
      access.chain,
      access.gapAt(end, 'end'),
      most,
      end === 'back',
    )) {
      this.add(access.elementOf(link), memory.get(access.elementOf(link), SlotField.Stamp));
    }
  }

  /** For the next `forLookups`. */
  addKey({ named }: Table<unknown>, text: string, isEdited: boolean): void {
    const { indexes, key } = this.store;
    const index: Address = offset(named.record, TableField.Index);
    if (this.keyCount === MOST || indexes.sizeOf(index) === 0) return;
    if (this.keyCount === 0) key.expected.clear();
    key.load(text, Limit.KeyBytes, 'key');
    key.expectAgain();
    this.editedKeys[this.keyCount] = isEdited ? key.lastWord : 0;
    this.places[this.keyCount++] = indexes.headFor(index, key.hash);
  }

  /** Each element's first link with all around it, its timers, and its neighbours in its table. */
  forEdits(): void {
    const { memory, elements, timers } = this.store;
    const { words } = memory;
    const { ahead, behind, places } = this;
    const count: number = this.loadLinks();
    let sink: number = 0;
    for (let at: number = 0; at < count; at++) {
      sink ^= words[words[ahead[at] + Link.Next] + Link.Prev];
      if (behind[at] !== NIL) sink ^= words[words[behind[at] + Link.Prev] + Link.Next];
    }
    this.loadNodes(count);
    if (this.store.main.tables.size > 0) {
      for (let at: number = 0; at < count; at++) {
        places[at] = elements.hashNodeOf(this.elementAt(at));
      }
      for (let at: number = 0; at < count; at++) {
        if (places[at] === NIL) continue;
        sink ^=
          words[words[places[at] + Hlist.Pprev]] ^
          words[words[places[at] + Hlist.Next] + Hlist.Pprev];
      }
    }
    this.sink ^= sink;
    if (timers.index.bucketCount > 0) this.loadTimers(count);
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

  /** Each key's bucket, and the entries in it. Those to be edited wait for the next `forEdits`. */
  forLookups(): void {
    const { memory, key, elements } = this.store;
    const { words } = memory;
    const { places, editedKeys } = this;
    let sink: number = 0;
    for (let count: number = this.keyCount; count > 0;) {
      count = this.stepBuckets(count, editedKeys);
      for (let at: number = 0; at < count; at++) {
        sink ^= words[places[at] - Entry.Before] ^ words[places[at] + Entry.After];
      }
      for (let at: number = 0; at < count; at++) {
        const node: Address = places[at] as Address;
        if (editedKeys[at] === 0 || editedKeys[at] !== key.lastWordOf(offset(node, HashNode.Key))) {
          continue;
        }
        const element: Address = elements.ofHashNode(node);
        this.add(element, words[element + SlotField.Stamp]);
      }
    }
    this.sink = sink;
    if (this.keyCount > 0) key.expected.rewind();
    this.keyCount = 0;
  }

  private add(element: Address, stamp: number): void {
    if (this.count === MOST) return;
    this.stamps[this.count] = stamp;
    this.ahead[this.count++] = element;
  }

  /** After `loadLinks`. */
  private elementAt(at: number): Address {
    return (this.ahead[at] - ElementField.Links) as Address;
  }

  /** Follows each of `places` to the next in its bucket. Keeps those that have one, with their `notes`. */
  private stepBuckets(count: number, notes: Int32Array): number {
    const { words } = this.store.memory;
    const { places } = this;
    for (let at: number = 0; at < count; at++) places[at] = words[places[at]];
    let left: number = 0;
    for (let at: number = 0; at < count; at++) {
      if (places[at] === NIL) continue;
      places[left] = places[at];
      notes[left++] = notes[at];
    }
    return left;
  }

  /** The timers in each element's bucket, and of its own their neighbours by deadline. */
  private loadTimers(elementCount: number): void {
    const { words } = this.store.memory;
    const { places, behind: subjects, runs } = this;
    for (let at: number = 0; at < elementCount; at++) {
      subjects[at] = this.elementAt(at);
      places[at] = this.store.timers.index.headFor(this.elementAt(at));
    }
    let sink: number = 0;
    let own: number = 0;
    for (let count: number = elementCount; count > 0;) {
      count = this.stepBuckets(count, subjects);
      for (let at: number = 0; at < count; at++) {
        sink ^= words[places[at]] ^ words[places[at] + Timer.DeadlineLow];
      }
      for (let at: number = 0; at < count && own < MOST; at++) {
        const timer: Address = places[at] as Address;
        if (
          words[timer + Timer.Subject] !== subjects[at] ||
          this.store.timers.kindOf(timer) >= TimerKind.Timed
        ) {
          continue;
        }
        const place: number = timer + Timer.Place;
        sink ^=
          words[words[place + Link.Next] + Link.Prev] ^ words[words[place + Link.Prev] + Link.Next];
        runs[own++] = words[place + Link.Run];
      }
    }
    this.sink ^= sink;
    this.loadNodes(own);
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
