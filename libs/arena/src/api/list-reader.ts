import { type Address, type ElementAddress, type LinkAddress, NIL } from '../memory/address';
import { type Layout, LAYOUTS, ListField } from '../store/records';
import type { Store } from '../store/store';
import type { Walk } from '../store/walks';
import { findElement, requireCount, requireInteger } from './checks';
import type { Codec } from './codecs';
import { Cursor, type Position } from './cursor';
import {
  compareLayouts,
  type LayoutCost,
  type LayoutReport,
  placeSlots,
  reportLayout,
  type SlotPlace,
} from './layout-report';
import type { ListAccess } from './list-access';
import type { ElementSink } from './element-view';
import { Copies, readElement, readValue } from './read-element';
import type { Element, Handle, ReadOptions } from './types';

export interface WalkOptions<Class extends string> {
  /** The front by default; the back if `reverse`. */
  readonly from?: Position<Class>;
  readonly reverse?: boolean;
}

export interface RangeOptions<Class extends string> extends WalkOptions<Class>, ReadOptions {
  readonly limit?: number;
}

/** A walk that goes on for a while loads the elements ahead of it, many at a time. */
const enum Prefetch {
  FirstStep = 16,
  Steps = 512,
}

/** The half of `List` that leaves the elements as they are. */
export class ListReader<
  Value,
  Class extends string,
  Link extends string,
> implements Iterable<Value> {
  /** @internal */
  protected readonly store: Store;

  /** @internal */
  constructor(
    /** @internal */
    readonly access: ListAccess,
    protected readonly codec: Codec<Value>,
  ) {
    this.store = access.store;
  }

  get name(): string {
    return this.access.named.name;
  }

  /** False while no list has this name, and then other calls throw. */
  get exists(): boolean {
    return this.access.named.exists;
  }

  get length(): number {
    return this.store.chains.lengthOf(this.access.chain);
  }

  get layout(): Layout {
    return LAYOUTS[this.access.field(ListField.Layout)];
  }

  get class(): Class {
    return this.access.className as Class;
  }

  get link(): Link {
    return this.access.linkName as Link;
  }

  /** @internal Which of its class's links it uses. */
  get linkIndex(): number {
    return this.access.field(ListField.LinkIndex);
  }

  get circular(): boolean {
    return this.access.isCircular;
  }

  has(handle: Handle): boolean {
    const element: ElementAddress = findElement(this.store, handle);
    return element !== NIL && this.access.holds(element);
  }

  get(handle: Handle<Class>): Element<Value, Class> {
    return this.read(this.access.memberLink(handle, 'element'));
  }

  first(): Element<Value, Class> | undefined {
    return this.readIfAny(this.access.linkFrom(NIL, false));
  }

  last(): Element<Value, Class> | undefined {
    return this.readIfAny(this.store.chains.last(this.access.chain));
  }

  /** On a circular list, the first element follows the last. */
  next(handle: Handle<Class>): Element<Value, Class> | undefined {
    const link: LinkAddress = this.access.linkFrom(
      this.access.memberLink(handle, 'element'),
      false,
    );
    return link === NIL && this.circular ? this.first() : this.readIfAny(link);
  }

  previous(handle: Handle<Class>): Element<Value, Class> | undefined {
    const link: LinkAddress = this.access.gapPast(this.access.memberLink(handle, 'element'), true);
    return link === NIL && this.circular ? this.last() : this.readIfAny(link);
  }

  /** As `Array.prototype.at`, in O(log n). */
  at(index: number): Element<Value, Class> | undefined {
    requireInteger(index, 'index');
    const fromFront: number = index < 0 ? index + this.length : index;
    if (fromFront < 0 || fromFront >= this.length) return undefined;
    return this.read(this.store.chains.gapAt(this.access.chain, fromFront + 1));
  }

  /** In O(log n). The element must be on this list. */
  indexOf(handle: Handle<Class>): number {
    const link: LinkAddress = this.access.memberLink(handle, 'element');
    return this.store.chains.indexOfGap(this.access.chain, link) - 1;
  }

  /** In a sorted list, the gap after the last value that `precedes` what is sought. O(log n). */
  search(precedes: (value: Value) => boolean): Position<Class> {
    const { store, access } = this;
    const gap: LinkAddress = store.chains.search(access.chain, (link) =>
      precedes(readValue(store, access.elementOf(link), this.codec)),
    );
    return gap === NIL ? 'front' : { after: store.handles.of(access.elementOf(gap)) };
  }

  range(options: RangeOptions<Class> = {}): Element<Value, Class>[] {
    const copies: Copies<Value, Class> = new Copies(this.store, this.codec, options);
    this.rangeInto(copies, options);
    return copies.elements;
  }

  /** @internal As `range`. */
  rangeInto(sink: ElementSink, options: RangeOptions<Class>): void {
    const { reverse = false, from = reverse ? 'back' : 'front', limit = Infinity } = options;
    requireCount(limit, 'limit');
    this.access.readInto(this.access.gapAt(from, 'from'), limit, reverse, sink);
  }

  /** It stays open, and takes a slot, until it is closed or the list is deleted. */
  openCursor(at: Position<Class> = 'front'): Cursor<Value, Class> {
    const { store, access } = this;
    const id: bigint = store.walks.openCursor(access.record, access.gapAt(at, 'at'));
    return new Cursor(id, access, this.codec);
  }

  cursors(): Cursor<Value, Class>[] {
    const { store, access } = this;
    const open: Address[] = store.cursors.on(access.record);
    return open.map((cursor) => new Cursor(store.handles.of(cursor), access, this.codec));
  }

  /** Walks to the end on a cursor, so the loop's body may edit the list in any way. */
  elements(options: WalkOptions<Class> = {}): Generator<Element<Value, Class>, void, undefined> {
    return this.walk(options, readElement<Value, Class>);
  }

  [Symbol.iterator](): Generator<Value, void, undefined> {
    return this.walk({}, readValue);
  }

  /** How the elements fall on cache lines, from the addresses of up to 4,096 of them. */
  layoutReport(): LayoutReport {
    return reportLayout(this.access);
  }

  /** @internal */
  layoutComparison(): LayoutCost[] {
    return compareLayouts(this.access);
  }

  /** @internal */
  firstSlots(count: number): SlotPlace[] {
    return placeSlots(this.access, count);
  }

  /** @internal */
  protected read(link: LinkAddress): Element<Value, Class> {
    return readElement(this.store, this.access.elementOf(link), this.codec);
  }

  private *walk<Item>(
    options: WalkOptions<Class>,
    read: (store: Store, element: ElementAddress, codec: Codec<Value>) => Item,
  ): Generator<Item, void, undefined> {
    const { store, codec } = this;
    const { reverse = false, from = reverse ? 'back' : 'front' } = options;
    const cursor: Cursor<Value, Class> = store.slabs.pastLimit(() => this.openCursor(from));
    const walk: Walk = store.walks.begin(cursor.id);
    try {
      for (let steps: number = 1; ; steps++) {
        store.walks.step(walk);
        if (steps % Prefetch.Steps === Prefetch.FirstStep) cursor.prefetch(Prefetch.Steps, reverse);
        const element: ElementAddress = cursor.pass(reverse);
        if (element === NIL) return;
        yield read(store, element, codec);
      }
    } finally {
      store.walks.end(walk);
      if (cursor.isOpen) cursor.close();
    }
  }

  private readIfAny(link: LinkAddress): Element<Value, Class> | undefined {
    return link === NIL ? undefined : this.read(link);
  }
}
