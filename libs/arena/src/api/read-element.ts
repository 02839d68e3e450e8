import { HashNode } from '../hash/hash-indexes';
import { StoredKey } from '../hash/key';
import { type Address, NIL, offset } from '../memory/address';
import { versionOf } from '../memory/handles';
import { TableField } from '../store/records';
import type { Store } from '../store/store';
import { type Codec, codecs } from './codecs';
import type { Element, ReadOptions } from './types';

export function readValue<Value>(store: Store, element: Address, codec: Codec<Value>): Value {
  return codec === codecs.none
    ? (undefined as Value)
    : codec.decode(store.elements.valueOf(element));
}

export function describeElement<Value, Class extends string>(
  store: Store,
  element: Address,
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
  element: Address,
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
export function readSizeOf(store: Store, element: Address, codec: Codec<unknown>): number {
  const valueBytes: number = codec === codecs.none ? 0 : store.elements.valueLengthOf(element);
  const table: Address = store.holders.tableOf(element);
  if (table === NIL) return valueBytes;
  const keyBytes: number = store.memory.get(storedKeyOf(store, element), StoredKey.Length);
  return valueBytes + keyBytes + store.memory.get(storedNameOf(table), StoredKey.Length);
}

export function isAdmitted(
  store: Store,
  element: Address,
  codec: Codec<unknown>,
  { admit }: ReadOptions,
): boolean {
  return admit === undefined || admit(readSizeOf(store, element, codec));
}

function storedNameOf(table: Address): Address {
  return offset(table, TableField.End + HashNode.Key);
}

function storedKeyOf(store: Store, element: Address): Address {
  return offset(store.elements.hashNodeOf(element), HashNode.Key);
}
