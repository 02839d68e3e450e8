import { Limit } from '../limits';
import { type Address, type ElementAddress, NIL, offset } from '../memory/address';
import { type Layout, LAYOUTS, TableField } from '../store/records';
import type { Store } from '../store/store';
import { requireCount } from './checks';
import type { Codec } from './codecs';
import type { Named } from './named';
import { Copies, describeElement, readValue } from './read-element';
import type { Element, Handle, ReadOptions } from './types';

export interface PutResult<Value, Class extends string> {
  readonly element: Element<Value, Class>;
  readonly created: boolean;
}

export interface ScanOptions extends ReadOptions {
  /** The last key of the page before. It need not exist any more. */
  readonly after?: string;
  readonly limit?: number;
}

interface Stored {
  readonly element: ElementAddress;
  readonly created: boolean;
}

/** A named hash table from key to element. Its elements can be on lists as well. */
export class Table<Value = Uint8Array, Class extends string = string> implements Iterable<
  Element<Value, Class>
> {
  private readonly store: Store;

  /** @internal */
  constructor(
    /** @internal */
    readonly named: Named,
    private readonly codec: Codec<Value>,
  ) {
    this.store = named.store;
  }

  get name(): string {
    return this.named.name;
  }

  /** False while no table has this name, and then other calls throw. */
  get exists(): boolean {
    return this.named.exists;
  }

  get size(): number {
    return this.store.indexes.sizeOf(this.index);
  }

  get buckets(): number {
    return this.store.indexes.bucketCountOf(this.index);
  }

  get layout(): Layout {
    return LAYOUTS[this.store.memory.get(this.named.record, TableField.Layout)];
  }

  get class(): Class {
    const elementClass: Address = this.store.memory.pointer(this.named.record, TableField.Class);
    return this.named.scope.classes.nameOf(elementClass) as Class;
  }

  private get index(): Address {
    return offset(this.named.record, TableField.Index);
  }

  /** The same table, seen through another codec. */
  as<Other>(codec: Codec<Other>): Table<Other, Class> {
    return new Table(this.named, codec);
  }

  handleOf(key: string): Handle<Class> | undefined {
    const element: ElementAddress = this.find(key);
    return element === NIL ? undefined : this.store.handles.of(element);
  }

  get(key: string): Element<Value, Class> | undefined {
    const element: ElementAddress = this.find(key);
    return element === NIL ? undefined : this.read(element, key);
  }

  /** A key that exists keeps its element, with its handle and its places. */
  put(key: string, value: Value): PutResult<Value, Class> {
    const { element, created }: Stored = this.storeEntry(key, this.codec.encode(value));
    return { element: describeElement(this.store, element, value, this.name, key), created };
  }

  /** @internal As `put`, but it reads nothing back. */
  write(key: string, value: Uint8Array): { handle: Handle<Class>; created: boolean } {
    const { element, created }: Stored = this.storeEntry(key, value);
    return { handle: this.store.handles.of(element), created };
  }

  /** Also takes the element off every list. */
  delete(key: string): Element<Value, Class> | undefined {
    const element: ElementAddress = this.find(key);
    if (element === NIL) return undefined;
    const deleted: Element<Value, Class> = this.read(element, key);
    this.store.holders.destroy(element);
    return deleted;
  }

  /** A page, in an order that resizing does not change: a key that stays comes exactly once. */
  scan(options: ScanOptions = {}): Element<Value, Class>[] {
    const { store, index } = this;
    const { after, limit = Infinity } = options;
    requireCount(limit, 'limit');
    if (after !== undefined) store.key.load(after, Limit.KeyBytes, 'after');
    const copies: Copies<Value, Class> = new Copies(store, this.codec, options);
    store.indexes.scan(
      index,
      after !== undefined,
      (node) => copies.elements.length < limit && copies.add(store.elements.ofHashNode(node)),
    );
    return copies.elements;
  }

  /** The loop's body may edit the table in any way. */
  *[Symbol.iterator](): Generator<Element<Value, Class>, void, undefined> {
    let element: Element<Value, Class> | undefined = this.scan({ limit: 1 }).at(0);
    for (; element !== undefined; element = this.scan({ after: element.key, limit: 1 }).at(0)) {
      yield element;
    }
  }

  private storeEntry(key: string, value: Uint8Array): Stored {
    let existing: ElementAddress = this.lookUp(key);
    if (existing !== NIL && this.store.timers.isExpired(existing)) {
      this.store.holders.expire(existing);
      existing = this.lookUp(key);
    }
    if (existing === NIL) return { element: this.addLoadedKey(value), created: true };
    this.store.holders.revise(existing, value);
    return { element: existing, created: false };
  }

  private find(key: string): ElementAddress {
    const element: ElementAddress = this.lookUp(key);
    return element !== NIL && this.store.timers.isExpired(element) ? NIL : element;
  }

  /** Leaves `key` loaded. */
  private lookUp(key: string): ElementAddress {
    const { store, index } = this;
    store.key.load(key, Limit.KeyBytes, 'key');
    const node: Address = store.indexes.find(index);
    return node === NIL ? NIL : store.elements.ofHashNode(node);
  }

  private addLoadedKey(value: Uint8Array): ElementAddress {
    const { memory, reclaimer, elements, indexes, key } = this.store;
    const { record } = this.named;
    const elementClass: Address = memory.pointer(record, TableField.Class);
    const layout: number = memory.get(record, TableField.Layout);
    const element: ElementAddress = reclaimer.createElement(elementClass, layout, key, value);
    indexes.add(offset(record, TableField.Index), elements.hashNodeOf(element));
    return element;
  }

  private read(element: ElementAddress, key: string): Element<Value, Class> {
    const value: Value = readValue(this.store, element, this.codec);
    return describeElement(this.store, element, value, this.name, key);
  }
}
