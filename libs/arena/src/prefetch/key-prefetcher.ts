import type { Table } from '../api/table';
import { Link } from '../chain/records';
import { HashNode } from '../hash/hash-indexes';
import { Limit } from '../limits';
import { type Address, type ElementAddress, offset } from '../memory/address';
import { SlotField } from '../memory/slab';
import { ElementField, TableField } from '../store/records';
import type { Store } from '../store/store';
import type { ElementPrefetcher } from './element-prefetcher';
import { keptLoads, Prefetch, stepBuckets } from './loads';

/** The words from an entry's hash node to its two ends, if it has one link, a short key and a short value. */
const enum Entry {
  Before = ElementField.Links + Link.DoublyWords,
  After = 11,
}

/** @internal Prefetches for the keys that a group of calls will look up. See `loads.ts`. */
export class KeyPrefetcher {
  private count: number = 0;
  /** Heads of buckets, and then the nodes in them. */
  private readonly places: Int32Array = new Int32Array(Prefetch.Most);
  /** The last word of each key whose entry will be edited, and 0 for the others. */
  private readonly editedKeys: Int32Array = new Int32Array(Prefetch.Most);

  constructor(
    private readonly store: Store,
    private readonly edited: ElementPrefetcher,
  ) {}

  /** Notes a key for the next `forLookups`. It throws if the key is not valid. */
  add({ named }: Table<unknown>, text: string, isEdited: boolean): void {
    const { indexes, key } = this.store;
    const index: Address = offset(named.record, TableField.Index);
    if (this.count === Prefetch.Most || indexes.sizeOf(index) === 0) return;
    if (this.count === 0) key.expected.clear();
    key.load(text, Limit.KeyBytes, 'key');
    key.expectAgain();
    this.editedKeys[this.count] = isEdited ? key.lastWord : 0;
    this.places[this.count++] = indexes.headFor(index, key.hash);
  }

  /** Loads each key's bucket and the entries in it. Those that will be edited go on to `edited`. */
  forLookups(): void {
    const { memory, key, elements } = this.store;
    const { words } = memory;
    const { places, editedKeys, count: keyCount } = this;
    this.count = 0;
    let loaded: number = 0;
    for (let count: number = keyCount; count > 0;) {
      count = stepBuckets(words, places, editedKeys, count);
      for (let at: number = 0; at < count; at++) {
        loaded ^= words[places[at] - Entry.Before] ^ words[places[at] + Entry.After];
      }
      for (let at: number = 0; at < count; at++) {
        const node: Address = places[at] as Address;
        if (editedKeys[at] === 0) continue;
        if (editedKeys[at] !== key.lastWordOf(offset(node, HashNode.Key))) continue;
        const element: ElementAddress = elements.ofHashNode(node);
        this.edited.add(element, words[element + SlotField.Stamp]);
      }
    }
    keptLoads[0] = loaded;
    if (keyCount > 0) key.expected.rewind();
  }
}
