import type {
  ElementResponse,
  Init,
  PinlistError,
  Ref,
  ScanTableResponse,
} from '@pinlist/protocol';
import type { Codec } from './codecs';
import { CALL, KnownOptions, type PlainCalls, plainCalls, TIME } from './known-options';
import { elementOf, gapOf, withValue } from './messages';
import type { Sender } from './transport/sender';
import type { CallOptions, Element, Layout, Position, TableInfo, TimeOptions } from './types';

export interface PutOptions extends CallOptions, TimeOptions {
  /** If the key exists, return its element untouched and unmoved. */
  readonly ifAbsent?: boolean;
  /** Refuse unless the key exists, with this version. */
  readonly ifVersion?: bigint;
  /** Also move the element to this list. */
  readonly list?: string;
  /** A gap of `list`; its back by default. */
  readonly at?: Position;
}

export interface GetOptions extends CallOptions {
  /** Also move the element to the back of this list, as a cache does for a hit. */
  readonly list?: string;
  /** Also set its deadline anew. */
  readonly ttlMs?: number;
}

export interface PutResult<Value> {
  readonly element: Element<Value>;
  readonly created: boolean;
}

const PLAIN: PlainCalls<'info' | 'delete'> = plainCalls("a table's", ['info', 'delete']);

const CREATE: KnownOptions<CallOptions & { layout?: Layout; class?: string }> = new KnownOptions(
  "a table's create",
  {
    layout: true,
    class: true,
    ...CALL,
  },
);

const REMOVE: KnownOptions<CallOptions & { ifVersion?: bigint }> = new KnownOptions(
  "a table's remove",
  {
    ifVersion: true,
    ...CALL,
  },
);

const ENTRIES: KnownOptions<CallOptions & { limit?: number }> = new KnownOptions('entries', {
  limit: true,
  ...CALL,
});

const GET: KnownOptions<GetOptions> = new KnownOptions('get', {
  list: true,
  ttlMs: true,
  ...CALL,
});

const PUT: KnownOptions<PutOptions> = new KnownOptions('put', {
  ifAbsent: true,
  ifVersion: true,
  list: true,
  at: true,
  ...TIME,
  ...CALL,
});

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
    CREATE.warn(options);
    return this.sender.send(
      'createTable',
      () => ({ ...options, table: this.name }),
      (info) => info as TableInfo,
      options,
    );
  }

  info(options?: CallOptions): Promise<TableInfo> {
    PLAIN.info.warn(options);
    return this.sender.send(
      'getTable',
      () => ({ table: this.name }),
      (info) => info as TableInfo,
      options,
    );
  }

  /** Deletes the whole table. Returns how many keys it had. */
  delete(options?: CallOptions): Promise<number> {
    PLAIN.delete.warn(options);
    return this.sender.send(
      'deleteTable',
      () => ({ table: this.name }),
      ({ removed }) => removed,
      options,
    );
  }

  put(key: string, value: Value, options: PutOptions = {}): Promise<PutResult<Value>> {
    PUT.warn(options);
    const { ifAbsent = false, ifVersion, list, at, ttlMs, delayMs } = options;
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
        ttlMs,
        delayMs,
      }),
      ({ element, created }) => ({
        element: ifAbsent ? elementOf(element, codec) : withValue(element, value),
        created,
      }),
      options,
    );
  }

  get(key: string, options: GetOptions = {}): Promise<Element<Value> | undefined> {
    GET.warn(options);
    const { sender } = this;
    const { list, ttlMs } = options;
    const element: Init<Ref> = { table: this.name, key };
    if (list !== undefined) {
      return this.orMiss(
        sender.send('move', () => ({ list, element, ttlMs, withValue: true }), this.read, options),
      );
    }
    const get = (rest: CallOptions): Promise<Element<Value>> =>
      sender.send('getElement', () => ({ element }), this.read, rest);
    if (ttlMs === undefined) return this.orMiss(get(options));
    // Both go in one batch. Only the write needs the caller's key.
    const renewed: Promise<unknown> = sender.send(
      'expire',
      () => ({ element, ttlMs }),
      () => undefined,
      options,
    );
    const both: Promise<[unknown, Element<Value>]> = Promise.all([
      renewed,
      get({ ...options, idempotencyKey: undefined }),
    ]);
    return this.orMiss(both.then(([, found]) => found));
  }

  /** Also takes the element off every list. */
  remove(
    key: string,
    options?: CallOptions & { readonly ifVersion?: bigint },
  ): Promise<Element<Value> | undefined> {
    REMOVE.warn(options);
    const element: Init<Ref> = { table: this.name, key, ifVersion: options?.ifVersion };
    return this.orMiss(this.sender.send('deleteElement', () => ({ element }), this.read, options));
  }

  /** Each key that stays throughout comes once. */
  async *entries(
    options: CallOptions & { readonly limit?: number } = {},
  ): AsyncGenerator<Element<Value>, void, undefined> {
    ENTRIES.warn(options);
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

  private readonly read = ({ element }: ElementResponse): Element<Value> =>
    elementOf(element, this.codec);

  private orMiss(call: Promise<Element<Value>>): Promise<Element<Value> | undefined> {
    const found: Promise<Element<Value> | undefined> = call.catch((error: unknown) => {
      const { code, reason } = error as PinlistError;
      if (code !== 'NOT_FOUND' || reason === 'LIST_NOT_FOUND') throw error;
      return undefined;
    });
    // Inside an atomic batch, nobody need wait for each op.
    if (this.sender.isAtomic) found.catch(() => undefined);
    return found;
  }
}
