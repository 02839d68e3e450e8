import type { PinlistError, ScanTableResponse } from '@pinlist/protocol';
import type { Codec } from './codecs';
import { elementOf, gapOf, withValue } from './messages';
import type { Sender } from './transport/sender';
import type { CallOptions, Element, Layout, Position, TableInfo } from './types';

export interface PutOptions extends CallOptions {
  /** If the key exists, return its element untouched and unmoved. */
  readonly ifAbsent?: boolean;
  /** Refuse unless the key exists, with this version. */
  readonly ifVersion?: bigint;
  /** Also move the element to this list. */
  readonly list?: string;
  /** A gap of `list`; its back by default. */
  readonly at?: Position;
}

export interface PutResult<Value> {
  readonly element: Element<Value>;
  readonly created: boolean;
}

/** A hash table, by its name. Making this object calls nothing. */
export class Table<Value = string> implements AsyncIterable<Element<Value>> {
  /** @internal */
  constructor(
    private readonly sender: Sender,
    readonly name: string,
    private readonly codec: Codec<Value>,
  ) {}

  /** Needed only for options: putting into a missing table creates it. */
  create(
    options: CallOptions & { readonly layout?: Layout; readonly class?: string } = {},
  ): Promise<TableInfo> {
    return this.sender.send(
      'createTable',
      () => ({ ...options, table: this.name }),
      (info) => info as TableInfo,
      options,
    );
  }

  info(options?: CallOptions): Promise<TableInfo> {
    return this.sender.send(
      'getTable',
      () => ({ table: this.name }),
      (info) => info as TableInfo,
      options,
    );
  }

  /** Deletes the whole table. Returns how many keys it had. */
  delete(options?: CallOptions): Promise<number> {
    return this.sender.send(
      'deleteTable',
      () => ({ table: this.name }),
      ({ removed }) => removed,
      options,
    );
  }

  put(key: string, value: Value, options: PutOptions = {}): Promise<PutResult<Value>> {
    const { ifAbsent = false, ifVersion, list, at } = options;
    const { codec, name: table } = this;
    return this.sender.send(
      'put',
      () => ({
        table,
        key,
        value: codec.encode(value),
        ifAbsent,
        ifVersion,
        list,
        at: gapOf(at),
        omitValues: !ifAbsent,
      }),
      ({ element, created }) => ({
        element: ifAbsent ? elementOf(element, codec) : withValue(element, value),
        created,
      }),
      options,
    );
  }

  get(key: string, options?: CallOptions): Promise<Element<Value> | undefined> {
    return this.onEntry('getElement', key, undefined, options);
  }

  /** Also takes the element off every list. */
  remove(
    key: string,
    options?: CallOptions & { readonly ifVersion?: bigint },
  ): Promise<Element<Value> | undefined> {
    return this.onEntry('deleteElement', key, options?.ifVersion, options);
  }

  /** Each key that stays throughout comes once. */
  async *entries(
    options: CallOptions & { readonly limit?: number } = {},
  ): AsyncGenerator<Element<Value>, void, undefined> {
    let pageToken: string = '';
    do {
      const page: ScanTableResponse = await this.sender.send(
        'scanTable',
        () => ({ table: this.name, limit: options.limit, pageToken }),
        (response) => response,
        options,
      );
      for (const element of page.elements) yield elementOf(element, this.codec);
      pageToken = page.nextPageToken;
    } while (pageToken !== '');
  }

  [Symbol.asyncIterator](): AsyncGenerator<Element<Value>, void, undefined> {
    return this.entries();
  }

  private onEntry(
    name: 'getElement' | 'deleteElement',
    key: string,
    ifVersion: bigint | undefined,
    options: CallOptions | undefined,
  ): Promise<Element<Value> | undefined> {
    const found: Promise<Element<Value> | undefined> = this.sender
      .send(
        name,
        () => ({ element: { table: this.name, key, ifVersion } }),
        ({ element }) => elementOf(element, this.codec),
        options,
      )
      .catch((error: unknown) => {
        if ((error as PinlistError).code !== 'NOT_FOUND') throw error;
        return undefined;
      });
    // Inside an atomic batch, nobody need wait for each op.
    if (this.sender.isAtomic) found.catch(() => undefined);
    return found;
  }
}
