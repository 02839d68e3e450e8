import { ArenaError } from '../errors';
import { type Address, type ElementAddress, type LinkAddress, NIL } from '../memory/address';
import { versionOf } from '../memory/handles';
import { chainOfList, type Layout, type LayoutCode } from '../store/records';
import type { Store } from '../store/store';
import { findElement, layoutCodeOf, requireElement } from './checks';
import type { DEFAULT_CLASS, ElementClass } from './classes';
import type { Codec } from './codecs';
import { classNameOf } from './options';
import type { ElementSink } from './element-view';
import { readElement, readSizeOf } from './read-element';
import type { Element, Handle, Place } from './types';

export interface ElementOptions<Class extends string> {
  readonly class?: ElementClass<Class>;
  /** `packed` by default. */
  readonly layout?: Layout;
}

/** Elements by handle alone, wherever they are. */
export class ElementDirectory<Value = Uint8Array> {
  /** @internal */
  constructor(
    private readonly store: Store,
    private readonly codec: Codec<Value>,
  ) {}

  /** The same elements, seen through another codec. */
  as<Other>(codec: Codec<Other>): ElementDirectory<Other> {
    return new ElementDirectory(this.store, codec);
  }

  /** Makes an element that is on no list, with one reference. A list's `move` links it. */
  create<Class extends string = typeof DEFAULT_CLASS>(
    value: Value,
    options: ElementOptions<Class> = {},
  ): Handle<Class> {
    const { memory, main, reclaimer, references, handles } = this.store;
    const elementClass: Address = main.classes.require(classNameOf(options));
    const layout: LayoutCode = layoutCodeOf(options.layout ?? 'packed');
    const bytes: Uint8Array = this.codec.encode(value);
    return memory.atomically(() => {
      const element: ElementAddress = reclaimer.createElement(
        elementClass,
        layout,
        undefined,
        bytes,
      );
      references.add(element);
      return handles.of(element);
    });
  }

  /**
   * Adds a reference, which keeps the element alive when no list or table holds it. Returns how many
   * it has now. The first takes room, and so may be `OUT_OF_MEMORY`.
   */
  retain(handle: Handle): number {
    return this.store.references.add(this.require(handle));
  }

  /**
   * Gives up a reference, and returns how many are left. After the last, the element is freed unless a
   * list or a table holds it. To release an element that has none is `INVALID_ARGUMENT`.
   */
  release(handle: Handle): number {
    const { references, elements } = this.store;
    const element: ElementAddress = this.require(handle);
    if (references.countOf(element) === 0) {
      const cause: string = 'it was released more often than it was retained';
      throw new ArenaError('INVALID_ARGUMENT', `element ${handle} has no reference: ${cause}`);
    }
    const left: number = references.remove(element);
    if (left === 0) elements.freeIfUnheld(element);
    return left;
  }

  /** Lists and tables do not count. */
  referencesOf(handle: Handle): number {
    return this.store.references.countOf(this.require(handle));
  }

  has(handle: Handle): boolean {
    return findElement(this.store, handle) !== NIL;
  }

  get<Class extends string>(handle: Handle<Class>): Element<Value, Class> {
    return readElement(this.store, this.require(handle), this.codec);
  }

  /** @internal As `get`. */
  readInto(sink: ElementSink, handle: Handle): void {
    sink.add(this.require(handle));
  }

  /** The bytes that `get` would copy: the value, the key and the table's name. */
  sizeOf(handle: Handle): number {
    return readSizeOf(this.store, this.require(handle), this.codec);
  }

  versionOf(handle: Handle): bigint {
    return versionOf(handle, this.store.elements.revisionOf(this.require(handle)));
  }

  classOf<Class extends string>(handle: Handle<Class>): Class {
    return this.store.main.classes.nameOf(
      this.store.elements.classOf(this.require(handle)),
    ) as Class;
  }

  /** Each list that the element is on, in the order of its class's links. */
  placesOf(handle: Handle): Place[] {
    const { elements, holders, chains, main } = this.store;
    const element: ElementAddress = this.require(handle);
    let places: Place[] = [];
    const links: LinkAddress[] = elements.linksOf(element);
    for (let linkIndex: number = 0; linkIndex < links.length; linkIndex++) {
      const list: Address = holders.listOf(links[linkIndex]);
      if (list === NIL) continue;
      const place: Place = {
        list: main.lists.nameOf(list),
        link: this.store.linkNames.of(elements.classOf(element))[linkIndex],
        index: chains.indexOfGap(chainOfList(list), links[linkIndex]) - 1,
      };
      // A push onto an empty array would allocate room for 17 items.
      places = places.length === 0 ? [place] : [...places, place];
    }
    return places;
  }

  /** The element keeps its handle and its places at any new size, and gets a new version. */
  update(handle: Handle, value: Value): void {
    const bytes: Uint8Array = this.codec.encode(value);
    this.store.holders.revise(this.require(handle), bytes);
  }

  /** @internal Gives the element a new version, which it returns. */
  touch(handle: Handle): bigint {
    this.store.holders.revise(this.require(handle));
    return this.versionOf(handle);
  }

  /** Takes the element off every list and out of its table. A reference still keeps it alive. */
  delete<Class extends string>(handle: Handle<Class>): Element<Value, Class> {
    const deleted: Element<Value, Class> = this.get(handle);
    this.destroy(handle);
    return deleted;
  }

  /** @internal As `delete`, but it reads nothing. */
  destroy(handle: Handle): void {
    this.store.holders.destroy(this.require(handle));
  }

  private require(handle: Handle): ElementAddress {
    return requireElement(this.store, handle, 'element');
  }
}
