import { HashNode } from '../hash/hash-indexes';
import { StoredKey } from '../hash/key';
import { type Address, type ElementAddress, NIL, offset } from '../memory/address';
import { turnIntoVersion } from '../memory/handles';
import { TableField } from '../store/records';
import type { Store } from '../store/store';

/** @internal Receives the elements that a read meets. It must not change the arena. */
export interface ElementSink {
  readonly readsValues: boolean;
  /** Returning false ends the read there, and leaves that element alone. */
  add(element: ElementAddress): boolean;
}

/** @internal Lets an encoder read one element after another in place, with no allocation. */
export class ElementView {
  /** The low and the high half of the handle, and then those of the version. */
  readonly ids: Int32Array = new Int32Array(4);
  valueBytes: number = 0;
  /** Both are 0 unless a table holds the element. */
  tableBytes: number = 0;
  keyBytes: number = 0;
  private element: ElementAddress = NIL;
  private storedTable: Address = NIL;
  private storedKey: Address = NIL;

  constructor(private readonly store: Store) {}

  show(element: ElementAddress, withValue: boolean): void {
    const { memory, handles, elements, holders } = this.store;
    const { ids } = this;
    const { halves } = handles;
    handles.make(element);
    ids[0] = halves[0];
    ids[1] = halves[1];
    turnIntoVersion(elements.revisionOf(element));
    ids[2] = halves[0];
    ids[3] = halves[1];
    this.element = element;
    this.valueBytes = withValue ? elements.valueLengthOf(element) : 0;
    const table: Address = holders.tableOf(element);
    if (table === NIL) {
      this.tableBytes = this.keyBytes = 0;
    } else {
      this.storedTable = storedNameOf(table);
      this.storedKey = storedKeyOf(this.store, element);
      this.tableBytes = memory.get(this.storedTable, StoredKey.Length);
      this.keyBytes = memory.get(this.storedKey, StoredKey.Length);
    }
  }

  /** Each of these may overwrite three bytes past its end. */
  copyValue(target: DataView, start: number): void {
    this.store.elements.copyValue(this.element, target, start);
  }

  copyTable(target: DataView, start: number): void {
    const { memory } = this.store;
    memory.readWords(offset(this.storedTable, StoredKey.Bytes), target, start, this.tableBytes);
  }

  copyKey(target: DataView, start: number): void {
    const { memory } = this.store;
    memory.readWords(offset(this.storedKey, StoredKey.Bytes), target, start, this.keyBytes);
  }
}

export function storedNameOf(table: Address): Address {
  return offset(table, TableField.End + HashNode.Key);
}

export function storedKeyOf(store: Store, element: ElementAddress): Address {
  return offset(store.elements.hashNodeOf(element), HashNode.Key);
}
