import { StoredKey } from '../hash/key';
import { type Address, type ElementAddress, NIL } from '../memory/address';
import { versionOf } from '../memory/handles';
import type { Store } from '../store/store';
import { type Codec, codecs } from './codecs';
import { type ElementSink, storedKeyOf, storedNameOf } from './element-view';
import type { Element, ReadOptions } from './types';

export function readValue<Value>(
  store: Store,
  element: ElementAddress,
  codec: Codec<Value>,
): Value {
  return codec === codecs.none
    ? (undefined as Value)
    : codec.decode(store.elements.valueOf(element));
}

export function describeElement<Value, Class extends string>(
  store: Store,
  element: ElementAddress,
  value: Value,
  table: string | undefined,
  key: string | undefined,
): Element<Value, Class> {
  const handle: bigint = store.handles.of(element);
  const version: bigint = versionOf(handle, store.elements.revisionOf(element));
  return { handle, value, version, table, key };
}

export function readElement<Value, Class extends string>(
  store: Store,
  element: ElementAddress,
  codec: Codec<Value>,
): Element<Value, Class> {
  const value: Value = readValue(store, element, codec);
  const table: Address = store.holders.tableOf(element);
  if (table === NIL) return describeElement(store, element, value, undefined, undefined);
  const tableName: string = store.main.tables.nameOf(table);
  const key: string = store.key.textOf(storedKeyOf(store, element));
  return describeElement(store, element, value, tableName, key);
}

/** The bytes that reading the element would copy. */
export function readSizeOf(store: Store, element: ElementAddress, codec: Codec<unknown>): number {
  const valueBytes: number = codec === codecs.none ? 0 : store.elements.valueLengthOf(element);
  const table: Address = store.holders.tableOf(element);
  if (table === NIL) return valueBytes;
  const keyBytes: number = store.memory.get(storedKeyOf(store, element), StoredKey.Length);
  return valueBytes + keyBytes + store.memory.get(storedNameOf(table), StoredKey.Length);
}

/** Copies the elements that a read meets into an array. */
export class Copies<Value, Class extends string> implements ElementSink {
  readonly elements: Element<Value, Class>[] = [];

  constructor(
    private readonly store: Store,
    private readonly codec: Codec<Value>,
    private readonly options: ReadOptions,
  ) {}

  get readsValues(): boolean {
    return this.codec !== codecs.none;
  }

  add(element: ElementAddress): boolean {
    const { store, codec } = this;
    const { admit } = this.options;
    if (admit !== undefined && !admit(readSizeOf(store, element, codec))) return false;
    this.elements.push(readElement(store, element, codec));
    return true;
  }
}
