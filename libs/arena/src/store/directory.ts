import { assertions, invariant } from '../assertions';
import type { Chains } from '../chain/chains';
import { Chain, Link } from '../chain/records';
import { ArenaError, quote } from '../errors';
import { HashIndex, type HashIndexes, HashNode } from '../hash/hash-indexes';
import type { Key } from '../hash/key';
import { Limit } from '../limits';
import { type Address, type ChainAddress, type LinkAddress, NIL, offset } from '../memory/address';
import type { Heap } from '../memory/heap';
import type { Memory } from '../memory/memory';
import { ReadCache } from './read-cache';

/** The parts of the store that a directory uses. */
interface Parts {
  readonly memory: Memory;
  readonly heap: Heap;
  readonly key: Key;
  readonly indexes: HashIndexes;
  readonly chains: Chains;
}

export type RecordKind = 'list' | 'table' | 'class';

export interface NamePage {
  /** Only names that start with this. */
  readonly prefix?: string;
  /** Only names that come after this one. */
  readonly after?: string;
  readonly limit?: number;
}

const CONTROL_CHARACTER: RegExp = /\p{Cc}/u;
const NOT_FOUND = {
  list: 'LIST_NOT_FOUND',
  table: 'TABLE_NOT_FOUND',
  class: 'CLASS_NOT_FOUND',
} as const;

/** Named records of one kind. Each is in a hash index, and on a chain sorted by name. */
export class Directory {
  readonly sorted: ChainAddress;
  private readonly lastName: ReadCache<string>;

  constructor(
    private readonly store: Parts,
    readonly index: Address,
    readonly kind: RecordKind,
    private readonly nodeOffset: number,
  ) {
    this.sorted = offset(index, HashIndex.Words) as ChainAddress;
    this.lastName = new ReadCache(store.memory, (record) =>
      store.key.textOf(this.storedName(record)),
    );
  }

  get size(): number {
    return this.store.memory.get(this.sorted, Chain.Length);
  }

  /** NIL if there is none. */
  find(name: string): Address {
    loadName(this.store, name, `the ${this.kind} name`);
    const node: Address = this.store.indexes.find(this.index);
    return node === NIL ? NIL : offset(node, -this.nodeOffset);
  }

  require(name: string): Address {
    const record: Address = this.find(name);
    if (record === NIL) throw this.missing(name);
    return record;
  }

  missing(name: string): ArenaError {
    return new ArenaError(NOT_FOUND[this.kind], `there is no ${this.kind} ${quote(name)}`);
  }

  /** A record whose fields are zero. `name` must be new. */
  add(name: string): Address {
    const { memory, heap, key, indexes, chains } = this.store;
    if (assertions.areCostlyOn) invariant(this.find(name) === NIL, 'a name that is added is new');
    loadName(this.store, name, `the ${this.kind} name`);
    const record: Address = heap.allocate(this.nodeOffset + HashNode.Key + key.storedWords);
    memory.clear(record, this.nodeOffset);
    key.store(this.storedName(record));
    indexes.add(this.index, offset(record, this.nodeOffset));
    chains.insert(this.sorted, this.gapBeforeKey(0), record as LinkAddress);
    return record;
  }

  /** Frees the name, but not the record. */
  unlist(record: Address): void {
    this.store.indexes.remove(offset(record, this.nodeOffset));
    this.store.chains.remove(this.sorted, record as LinkAddress);
    this.store.memory.generation++;
  }

  nameOf(record: Address): string {
    return this.lastName.of(record);
  }

  /** In the byte order of their UTF-8. */
  names({ prefix = '', after = '', limit = Infinity }: NamePage): string[] {
    const { memory, chains, key } = this.store;
    const resumes: boolean = Buffer.from(after).compare(Buffer.from(prefix)) >= 0;
    key.loadBound(resumes ? after : prefix, Limit.NameBytes, resumes ? 'after' : 'prefix');
    const names: string[] = [];
    let record: LinkAddress = chains.after(this.sorted, this.gapBeforeKey(resumes ? 1 : 0));
    for (; record !== NIL && names.length < limit; record = memory.pointer(record, Link.Next)) {
      const name: string = this.nameOf(record);
      if (!name.startsWith(prefix)) break;
      names.push(name);
    }
    return names;
  }

  private storedName(record: Address): Address {
    return offset(record, this.nodeOffset + HashNode.Key);
  }

  /** The gap before the loaded key, or with a `bias` of 1 the gap after it. */
  private gapBeforeKey(bias: 0 | 1): LinkAddress {
    const { chains, key } = this.store;
    return chains.search(this.sorted, (record) => key.orderOf(this.storedName(record)) < bias);
  }
}

export function loadName(store: Parts, name: string, what: string): void {
  store.key.load(name, Limit.NameBytes, what);
  if (CONTROL_CHARACTER.test(name)) {
    throw new ArenaError('INVALID_ARGUMENT', `${what} ${quote(name)} has a control character`);
  }
}
