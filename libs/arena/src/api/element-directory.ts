import { type Address, NIL, offset } from '../memory/address';
import { versionOf } from '../memory/handles';
import { ListField } from '../store/records';
import type { Store } from '../store/store';
import { findElement, requireElement } from './checks';
import type { Codec } from './codecs';
import { readElement, readSizeOf } from './read-element';
import type { Element, Handle, Place } from './types';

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

  has(handle: Handle): boolean {
    return findElement(this.store, handle) !== NIL;
  }

  get<Class extends string>(handle: Handle<Class>): Element<Value, Class> {
    return readElement(this.store, this.require(handle), this.codec);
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
    const element: Address = this.require(handle);
    const places: Place[] = [];
    elements.linksOf(element).forEach((link, linkIndex) => {
      const list: Address = holders.listOf(link);
      if (list === NIL) return;
      places.push({
        list: main.lists.nameOf(list),
        link: this.store.linkNames.of(elements.classOf(element))[linkIndex],
        index: chains.indexOfGap(offset(list, ListField.Sequence), link) - 1,
      });
    });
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

  /** Takes the element off every list and out of its table. */
  delete<Class extends string>(handle: Handle<Class>): Element<Value, Class> {
    const deleted: Element<Value, Class> = this.get(handle);
    this.store.holders.destroy(this.require(handle));
    return deleted;
  }

  private require(handle: Handle): Address {
    return requireElement(this.store, handle, 'element');
  }
}
