import { quote } from '../errors';
import type { Address } from '../memory/address';
import { type Layout, type LayoutCode, TableField } from '../store/records';
import { Catalog } from './catalog';
import { layoutCodeOf, requireSameOptions } from './checks';
import type { DEFAULT_CLASS, ElementClass } from './classes';
import { type Codec, codecs } from './codecs';
import type { Named } from './named';
import { classNameOf, codecOf } from './options';
import { Table } from './table';

export interface TableOptions<Value, Class extends string> {
  /** `codecs.bytes` by default. It belongs to the returned view, and is not stored. */
  readonly codec?: Codec<Value>;
  /** `packed` by default. */
  readonly layout?: Layout;
  readonly class?: ElementClass<Class>;
}

export class Tables extends Catalog<Table> {
  /** Asking again with the same options returns the same table. */
  create<Value = Uint8Array, Class extends string = typeof DEFAULT_CLASS>(
    name: string,
    options: TableOptions<Value, Class> = {},
  ): Table<Value, Class> {
    const { layout = 'packed' } = options;
    const layoutCode: LayoutCode = layoutCodeOf(layout);
    const className: string = classNameOf(options);
    const codec: Codec<unknown> = codecOf(options);
    const elementClass: Address = this.scope.classes.require(className);
    const existing: Table | undefined = this.find(name);
    if (existing === undefined) {
      const table: Address = this.directory.add(name);
      this.store.memory.set(table, TableField.Class, elementClass);
      this.store.memory.set(table, TableField.Layout, layoutCode);
    } else {
      requireSameOptions(`table ${quote(name)}`, existing, { layout, class: className });
    }
    return this.get(name).as(codec) as Table<Value, Class>;
  }

  /** Frees the name. Elements on a list stay there, without a key. Returns how many keys it had. */
  delete(name: string): number {
    const { size, named } = this.get(name);
    const { record } = named;
    this.directory.unlist(record);
    // Its elements lose their keys, on whichever lists they are.
    this.store.changes.note();
    this.store.reclaimer.doomTable(record);
    return size;
  }

  /** @internal */
  protected view(named: Named): Table {
    return new Table(named, codecs.bytes);
  }
}
