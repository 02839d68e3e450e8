import { randomInt } from 'node:crypto';
import { invariant } from '../assertions';
import { ArenaError } from '../errors';
import { type Address, NIL, offset } from '../memory/address';
import { Hlist, hlistAdd, hlistDelete, hlistIsLinked, hlistNext } from '../memory/hlist';
import { ROOT, Root } from '../memory/roots';
import { SlotKind } from '../memory/slab';
import { WordArray } from '../memory/word-arrays';
import { requireStorable } from '../store/elements';
import { Store } from '../store/store';
import { Census } from '../verify/census';
import { requireCount, requireInteger } from './checks';
import { type Codec, codecs } from './codecs';
import type { Handle } from './types';

export interface HlistsOptions<Value> {
  /** How many heads there are. Each takes one word. */
  readonly buckets: number;
  /** `codecs.bytes` by default. */
  readonly codec?: Codec<Value>;
  /** Nodes that need room beyond this are refused. */
  readonly maxBytes?: number;
}

export type HlistNode = Handle<'hlist node'>;

/** A node's slot, after its stamp. */
const enum Node {
  Link = 1,
  Value = Link + Hlist.Words,
  Words = Value + 1,
}

const MAX_BUCKETS: number = 2 ** 26;

/**
 * An array of hlist heads and their nodes, in an arena of its own: the parts for a hash table with
 * your own hash. A node lives from `create` to `free`, whether it is linked or not.
 */
export class Hlists<Value = Uint8Array> {
  readonly buckets: number;
  private readonly store: Store = new Store();
  private readonly codec: Codec<Value>;
  private readonly heads: Address;
  private readonly pools: Address = offset(ROOT, Root.StampedPools);

  constructor({ buckets, codec, maxBytes = Infinity }: HlistsOptions<Value>) {
    requireInteger(buckets, 'buckets');
    requireCount(maxBytes, 'maxBytes');
    if (buckets < 1 || buckets > MAX_BUCKETS) {
      throw new ArenaError('OUT_OF_RANGE', `buckets must be from 1 to ${MAX_BUCKETS}`);
    }
    const { memory, slabs, heap, arrays } = this.store;
    this.buckets = buckets;
    this.codec = codec ?? (codecs.bytes as Codec<unknown> as Codec<Value>);
    slabs.format();
    for (const word of [0, 1]) memory.set(ROOT, Root.HandleKey + word, randomInt(2 ** 32));
    this.heads = heap.allocate(WordArray.Words);
    memory.clear(this.heads, WordArray.Words);
    for (let bucket: number = 0; bucket < buckets; bucket++) arrays.push(this.heads);
    slabs.maxBytes = maxBytes;
  }

  /** A node that is on no list yet. */
  create(value: Value): HlistNode {
    const { memory, heap, blobs, handles } = this.store;
    const bytes: Uint8Array = this.codec.encode(value);
    requireStorable(bytes);
    return memory.atomically(() => {
      const slot: Address = heap.allocateStamped(this.pools, Node.Words, SlotKind.Element, NIL);
      memory.clear(offset(slot, Node.Link), Hlist.Words);
      memory.set(slot, Node.Value, blobs.create(bytes, 0));
      return handles.of(slot);
    });
  }

  /** Unlinks the node if it is linked, and kills its handle. */
  free(node: HlistNode): void {
    const { memory, heap, blobs } = this.store;
    this.delete(node);
    const slot: Address = this.slotOf(node, 'node');
    blobs.free(memory.pointer(slot, Node.Value));
    heap.free(slot);
  }

  get(node: HlistNode): Value {
    const { memory, blobs } = this.store;
    return this.codec.decode(blobs.read(memory.pointer(this.slotOf(node, 'node'), Node.Value)));
  }

  addHead(node: HlistNode, bucket: number): void {
    hlistAdd(this.store.memory, this.headOf(bucket, 'bucket'), this.freeLink(node));
  }

  addBefore(node: HlistNode, next: HlistNode): void {
    const { memory } = this.store;
    const place: Address = memory.pointer(this.hashedLink(next, 'next'), Hlist.Pprev);
    hlistAdd(memory, place, this.freeLink(node));
  }

  addBehind(node: HlistNode, previous: HlistNode): void {
    hlistAdd(this.store.memory, this.hashedLink(previous, 'previous'), this.freeLink(node));
  }

  /** Unlinks the node, without knowing its bucket. Returns whether it was linked. */
  delete(node: HlistNode): boolean {
    if (!this.isHashed(node)) return false;
    hlistDelete(this.store.memory, this.linkOf(node, 'node'));
    return true;
  }

  isHashed(node: HlistNode): boolean {
    return hlistIsLinked(this.store.memory, this.linkOf(node, 'node'));
  }

  /** Whether it is the only node of that bucket. */
  isSingular(node: HlistNode, bucket: number): boolean {
    const { memory } = this.store;
    const link: Address = this.linkOf(node, 'node');
    return (
      memory.get(link, Hlist.Pprev) === this.headOf(bucket, 'bucket') &&
      hlistNext(memory, link) === NIL
    );
  }

  first(bucket: number): HlistNode | undefined {
    return this.nodeAfter(this.headOf(bucket, 'bucket'));
  }

  next(node: HlistNode): HlistNode | undefined {
    return this.nodeAfter(this.hashedLink(node, 'node'));
  }

  /** Hands all the nodes of one bucket to another, which must be empty. O(1). */
  moveList(from: number, to: number): void {
    const { memory } = this.store;
    const source: Address = this.headOf(from, 'from');
    const target: Address = this.headOf(to, 'to');
    if (source === target) return;
    if (hlistNext(memory, target) !== NIL) {
      throw new ArenaError('INVALID_ARGUMENT', `to: bucket ${to} is not empty`);
    }
    const first: Address = hlistNext(memory, source);
    memory.set(target, Hlist.Next, first);
    memory.set(source, Hlist.Next, NIL);
    if (first !== NIL) memory.set(first, Hlist.Pprev, target);
  }

  /**
   * The nodes of a bucket, or those from or after a node. The loop's body may delete, free or move
   * the current node. If it unlinks the next one, the walk throws.
   */
  *nodes(
    start: number | { readonly from: HlistNode } | { readonly after: HlistNode },
  ): Generator<HlistNode, void, undefined> {
    let node: HlistNode | undefined;
    if (typeof start === 'number') node = this.first(start);
    else node = 'from' in start ? start.from : this.next(start.after);
    while (node !== undefined) {
      const next: HlistNode | undefined = this.next(node);
      yield node;
      node = next;
    }
  }

  /** Checks every link, in O(n). Throws an error that names the first invariant broken. */
  verify(): void {
    const census: Census = new Census(this.store);
    for (let bucket: number = 0; bucket < this.buckets; bucket++) {
      for (const link of census.hlist(this.headOf(bucket, 'bucket'))) {
        invariant(
          census.visit(offset(link, -Node.Link), SlotKind.Element),
          'a node is on one list',
        );
      }
    }
  }

  private headOf(bucket: number, field: string): Address {
    requireInteger(bucket, field);
    if (bucket < 0 || bucket >= this.buckets) {
      throw new ArenaError('OUT_OF_RANGE', `${field} must be from 0 to ${this.buckets - 1}`);
    }
    return this.store.arrays.addressOf(this.heads, bucket);
  }

  private slotOf(node: HlistNode, field: string): Address {
    const slot: Address = this.store.handles.resolve(node, SlotKind.Element);
    if (slot !== NIL) return slot;
    throw new ArenaError('ELEMENT_NOT_FOUND', `${field}: no node has the handle ${node}`);
  }

  private linkOf(node: HlistNode, field: string): Address {
    return offset(this.slotOf(node, field), Node.Link);
  }

  private freeLink(node: HlistNode): Address {
    if (!this.isHashed(node)) return this.linkOf(node, 'node');
    throw new ArenaError('ALREADY_LINKED', `node: ${node} is linked; delete it first`);
  }

  private hashedLink(node: HlistNode, field: string): Address {
    const link: Address = this.linkOf(node, field);
    if (hlistIsLinked(this.store.memory, link)) return link;
    throw new ArenaError('NOT_IN_LIST', `${field}: node ${node} is not linked`);
  }

  private nodeAfter(place: Address): HlistNode | undefined {
    const link: Address = hlistNext(this.store.memory, place);
    return link === NIL ? undefined : this.store.handles.of(offset(link, -Node.Link));
  }
}
