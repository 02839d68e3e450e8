import { invalid, OPERATIONS, type ResponseOf } from '@pinlist/protocol';
import { CALL, KnownOptions, type PlainCalls, plainCalls } from './known-options';
import type { List } from './list';
import { Scope } from './scope';
import { Batcher } from './transport/batcher';
import { type ClientOptions, Connection } from './transport/connection';
import { Transaction } from './transport/transaction';
import type { CallOptions, ClassInfo, ListInfo, NamespaceInfo, TableInfo } from './types';
import type { View, WatchOptions } from './watch/types';
import { watch } from './watch/watch';

export interface NameOptions extends CallOptions {
  readonly prefix?: string;
}

export interface NamespaceOptions extends CallOptions {
  readonly maxMemoryBytes?: number | bigint;
}

/** What `atomic` answers: each promise of the array, as its result. */
export type Results<Calls> = { -readonly [Index in keyof Calls]: Awaited<Calls[Index]> };

/** What `watch` yields: a view for each list, in their order. A name stands for a list of text. */
export type Views<Lists> = {
  -readonly [Index in keyof Lists]: View<Lists[Index] extends List<infer Value> ? Value : string>;
};

const NAMES_PER_PAGE: number = 1000;

const CLIENT: KnownOptions<ClientOptions> = new KnownOptions('new Client', {
  address: true,
  namespace: true,
  token: true,
  tls: true,
  timeoutMs: true,
  retry: true,
});

const PLAIN: PlainCalls<'atomic' | 'namespaces' | 'deleteNamespace'> = plainCalls("a client's", [
  'atomic',
  'namespaces',
  'deleteNamespace',
]);

const NAMES: KnownOptions<NameOptions> = new KnownOptions('lists, tables or classes', {
  prefix: true,
  ...CALL,
});

const CREATE_NAMESPACE: KnownOptions<NamespaceOptions> = new KnownOptions('createNamespace', {
  maxMemoryBytes: true,
  ...CALL,
});

/** A pinlist server or cluster, and one namespace of it. It connects at the first call. */
export class Client extends Scope {
  /** @internal */
  readonly connection: Connection;
  /** @internal */
  readonly batcher: Batcher;

  constructor(options: ClientOptions = {}) {
    CLIENT.warn(options);
    const connection: Connection = new Connection(options);
    const batcher: Batcher = new Batcher(connection);
    super(batcher);
    this.connection = connection;
    this.batcher = batcher;
  }

  /**
   * Runs all the calls that `build` makes on its argument, or none. It must not await them. It
   * returns an array of those whose results are wanted.
   */
  async atomic<const Calls extends readonly unknown[]>(
    build: (batch: Scope) => Calls,
    options?: CallOptions,
  ): Promise<Results<Calls>> {
    PLAIN.atomic.warn(options);
    const transaction: Transaction = new Transaction(this.batcher, options);
    let calls: Calls;
    try {
      calls = build(new Scope(transaction));
      if (calls instanceof Promise) {
        calls.catch(() => undefined);
        throw invalid('the function given to atomic must return an array, and must not be async');
      }
    } catch (error: unknown) {
      await transaction.finish(error);
      throw error;
    }
    await transaction.finish();
    return Promise.all(Array.isArray(calls) ? calls : []) as Promise<Results<Calls>>;
  }

  /** As a list's `watch`, for 1 to 100 lists. The views of each step show the same moment. */
  watch(
    lists: readonly (string | List<unknown>)[],
    options: WatchOptions & { omitValues: true },
  ): AsyncGenerator<View<undefined>[], void>;
  watch<const Lists extends readonly (string | List<unknown>)[]>(
    lists: Lists,
    options?: WatchOptions,
  ): AsyncGenerator<Views<Lists>, void>;
  async *watch(
    lists: readonly (string | List<unknown>)[],
    options: WatchOptions = {},
  ): AsyncGenerator<unknown, void> {
    if (!(lists instanceof Array)) throw invalid('watch takes an array of lists or of their names');
    const named = (list: string | List<unknown>): List<unknown> =>
      typeof list === 'string' ? this.list(list) : list;
    yield* watch(this.sender, lists.map(named), options);
  }

  async *lists(options: NameOptions = {}): AsyncGenerator<ListInfo, void, undefined> {
    for await (const page of this.pages('listLists', options)) yield* page.lists as ListInfo[];
  }

  async *tables(options: NameOptions = {}): AsyncGenerator<TableInfo, void, undefined> {
    for await (const page of this.pages('listTables', options)) yield* page.tables as TableInfo[];
  }

  async *classes(options: NameOptions = {}): AsyncGenerator<ClassInfo, void, undefined> {
    for await (const page of this.pages('listClasses', options)) yield* page.classes as ClassInfo[];
  }

  async namespaces(options?: CallOptions): Promise<NamespaceInfo[]> {
    PLAIN.namespaces.warn(options);
    return (await this.batcher.unary.call(OPERATIONS.listNamespaces, {}, options)).namespaces;
  }

  /** Also sets the quota of one that exists. */
  async createNamespace(name: string, options: NamespaceOptions = {}): Promise<NamespaceInfo> {
    CREATE_NAMESPACE.warn(options);
    const maxMemoryBytes: bigint | undefined = quotaOf(options.maxMemoryBytes);
    return this.batcher.unary.call(OPERATIONS.createNamespace, { name, maxMemoryBytes }, options);
  }

  /** It takes no idempotency key, so it is never retried. */
  async deleteNamespace(name: string, options?: CallOptions): Promise<void> {
    PLAIN.deleteNamespace.warn(options);
    await this.batcher.unary.call(OPERATIONS.deleteNamespace, { name }, options);
  }

  /** Refuses new calls, cancels those that wait, and lets the rest finish. An idle client needs no closing. */
  close(): Promise<void> {
    return this.batcher.close();
  }

  private async *pages<Name extends 'listLists' | 'listTables' | 'listClasses'>(
    name: Name,
    options: NameOptions,
  ): AsyncGenerator<ResponseOf<Name>, void> {
    NAMES.warn(options);
    let pageToken: string = '';
    do {
      const request: object = { prefix: options.prefix, limit: NAMES_PER_PAGE, pageToken };
      const page: ResponseOf<Name> = await this.sender.send(
        name,
        () => request as never,
        (each) => each,
        options,
      );
      yield page;
      pageToken = (page as ResponseOf<'listLists'>).nextPageToken;
    } while (pageToken !== '');
  }
}

function quotaOf(bytes: number | bigint | undefined): bigint | undefined {
  if (typeof bytes !== 'number') return bytes;
  if (Number.isSafeInteger(bytes) && bytes >= 0) return BigInt(bytes);
  throw invalid(`maxMemoryBytes must be a whole number from 0 to 2^53 - 1, not ${bytes}`);
}
