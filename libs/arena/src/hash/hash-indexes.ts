import { type Address, NIL, offset } from '../memory/address';
import { Hlist, hlistAdd, hlistDelete, hlistNext, hlistNodes } from '../memory/hlist';
import type { Memory } from '../memory/memory';
import { WordArray, type WordArrays } from '../memory/word-arrays';
import type { Key } from './key';
import { maskFor, splitBit } from './linear-hashing';

/** Invariant: `Size` counts the nodes that name this index, and each is in the bucket of its hash. */
export const enum HashIndex {
  // It starts with the word array of its buckets, which are hlist heads.
  BucketCount = WordArray.Length,
  Size = WordArray.Words,
  Words = Size + 1,
}

export const enum HashNode {
  // It starts with an hlist node.
  /** NIL while the node is in no index. */
  Index = Hlist.Words,
  Key = Index + 1,
}

const enum Load {
  /** Buckets merge once there are this many for each node. */
  SparseBuckets = 4,
}

/**
 * Hash tables over hlist, by linear hashing: an insert splits at most one bucket and a removal
 * merges at most four, so resizing is always under way and never stalls.
 */
export class HashIndexes {
  splits: number = 0;
  merges: number = 0;

  constructor(
    private readonly memory: Memory,
    private readonly arrays: WordArrays,
    private readonly key: Key,
  ) {}

  sizeOf(index: Address): number {
    return this.memory.get(index, HashIndex.Size);
  }

  bucketCountOf(index: Address): number {
    return this.memory.get(index, HashIndex.BucketCount);
  }

  /** The node with the loaded key, or NIL. */
  find(index: Address): Address {
    if (this.sizeOf(index) === 0) return NIL;
    let node: Address = hlistNext(this.memory, this.headFor(index, this.key.hash));
    while (node !== NIL && !this.key.equals(offset(node, HashNode.Key))) {
      node = hlistNext(this.memory, node);
    }
    return node;
  }

  /** Adds `node`, which stores the loaded key. That key must be new. */
  add(index: Address, node: Address): void {
    const { memory } = this;
    memory.add(index, HashIndex.Size, 1);
    if (this.sizeOf(index) > this.bucketCountOf(index)) this.addBucket(index);
    memory.set(node, HashNode.Index, index);
    hlistAdd(memory, this.headFor(index, this.key.hash), node);
  }

  remove(node: Address): void {
    const index: Address = this.memory.pointer(node, HashNode.Index);
    this.unhash(node);
    const most: number = this.sizeOf(index) * Load.SparseBuckets;
    while (this.bucketCountOf(index) > most) this.dropBucket(index);
  }

  /** Removes `node` and leaves the buckets alone. */
  unhash(node: Address): void {
    const { memory } = this;
    memory.add(memory.pointer(node, HashNode.Index), HashIndex.Size, -1);
    memory.set(node, HashNode.Index, NIL);
    hlistDelete(memory, node);
  }

  /** One step of taking an index apart: returns a node that it removed, or NIL for a bucket. */
  dismantle(index: Address): Address {
    const head: Address = this.arrays.addressOf(index, this.bucketCountOf(index) - 1);
    const node: Address = hlistNext(this.memory, head);
    if (node === NIL) this.arrays.pop(index);
    else this.unhash(node);
    return node;
  }

  headFor(index: Address, hash: number): Address {
    return this.arrays.addressOf(index, hash & maskFor(hash, this.bucketCountOf(index)));
  }

  /**
   * Visits nodes until `visit` declines, from the start or after the loaded key. They come in the
   * order of their hashes with the bits reversed. A bucket is one stretch of that order at any
   * table size, so resizing between two scans neither hides a node nor repeats one.
   */
  scan(index: Address, afterKey: boolean, visit: (node: Address) => boolean): void {
    if (this.sizeOf(index) === 0) return;
    const start: number = afterKey ? reverseBits(this.key.hash) : -1;
    for (let rank: number = Math.max(0, start); rank < 2 ** 32;) {
      const hash: number = reverseBits(rank);
      for (const ranked of this.ranked(this.headFor(index, hash))) {
        const order: number = ranked.rank - start || this.key.orderOf(ranked.key);
        if (order > 0 && !visit(ranked.node)) return;
      }
      const stretch: number = 2 ** Math.clz32(maskFor(hash, this.bucketCountOf(index)));
      rank += stretch - (rank % stretch);
    }
  }

  private ranked(head: Address): RankedNode[] {
    const nodes: RankedNode[] = [];
    for (const node of hlistNodes(this.memory, head)) {
      const key: Address = offset(node, HashNode.Key);
      nodes.push({ node, key, rank: reverseBits(this.key.hashOfStored(key)) });
    }
    const bytesOf = ({ key }: RankedNode): Buffer => Buffer.from(this.key.textOf(key));
    return nodes.sort((a, b) => a.rank - b.rank || bytesOf(a).compare(bytesOf(b)));
  }

  private addBucket(index: Address): void {
    this.splits++;
    const added: number = this.bucketCountOf(index);
    this.arrays.push(index);
    if (added === 0) return;
    const bit: number = splitBit(added);
    this.moveNodes(index, added - bit, added, bit);
  }

  private dropBucket(index: Address): void {
    this.merges++;
    const last: number = this.bucketCountOf(index) - 1;
    if (last > 0) this.moveNodes(index, last, last - splitBit(last), 0);
    this.arrays.pop(index);
  }

  /** Moves the nodes whose hash has `bit`; all of them if that is 0. */
  private moveNodes(index: Address, from: number, to: number, bit: number): void {
    const { memory } = this;
    const target: Address = this.arrays.addressOf(index, to);
    for (let node: Address = hlistNext(memory, this.arrays.addressOf(index, from)); node !== NIL;) {
      const next: Address = hlistNext(memory, node);
      if (bit === 0 || (this.key.hashOfStored(offset(node, HashNode.Key)) & bit) !== 0) {
        hlistDelete(memory, node);
        hlistAdd(memory, target, node);
      }
      node = next;
    }
  }
}

interface RankedNode {
  readonly node: Address;
  readonly key: Address;
  readonly rank: number;
}

function reverseBits(word: number): number {
  let bits: number = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  bits = ((bits >>> 2) & 0x33333333) | ((bits & 0x33333333) << 2);
  bits = ((bits >>> 4) & 0x0f0f0f0f) | ((bits & 0x0f0f0f0f) << 4);
  bits = ((bits >>> 8) & 0x00ff00ff) | ((bits & 0x00ff00ff) << 8);
  return ((bits >>> 16) | (bits << 16)) >>> 0;
}
