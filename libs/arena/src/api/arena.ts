import { randomInt } from 'node:crypto';
import { ArenaError } from '../errors';
import { Host } from '../host/host';
import { Image } from '../image/image';
import { type Address, NIL } from '../memory/address';
import type { Memory } from '../memory/memory';
import { ROOT, Root } from '../memory/roots';
import { scatter, SlotKind } from '../memory/slab';
import { ElementPrefetcher } from '../prefetch/element-prefetcher';
import { KeyPrefetcher } from '../prefetch/key-prefetcher';
import { type Scope, Store } from '../store/store';
import { FORMAT, upgrade } from '../store/upgrade';
import { verify } from '../verify/verify';
import { requireCount } from './checks';
import { Classes, DEFAULT_CLASS, DEFAULT_LINK } from './classes';
import { codecs } from './codecs';
import { Cursor, cursorNotFound } from './cursor';
import { ElementDirectory } from './element-directory';
import type { List } from './list';
import { Lists } from './lists';
import { Statistics } from './statistics';
import { runToTheEnd } from './synchronous';
import { Tables } from './tables';

export interface ArenaOptions {
  /** Calls that need room beyond this are refused. By default, the ceiling of 4 GiB. */
  readonly maxBytes?: number;
  /**
   * Four 32-bit integers that key the handles and the hash; random by default.
   * Two arenas with the same seed, given the same calls, issue the same handles.
   */
  readonly seed?: readonly number[];
}

/** Classes, lists and tables that share one space of names. */
export interface Catalogs {
  readonly classes: Classes;
  readonly lists: Lists;
  readonly tables: Tables;
}

/** @internal */
export type Transactions = Pick<Memory, 'atomically' | 'begin' | 'undo' | 'end'>;

const SEED_WORDS: number = 4;

/** Up to 4 GiB of pinned elements, with their lists and tables, off the JavaScript heap. */
export class Arena implements Catalogs {
  readonly classes: Classes;
  readonly lists: Lists;
  readonly tables: Tables;
  readonly elements: ElementDirectory;
  /** @internal A second space of names, for a host's own bookkeeping. */
  readonly internal: Catalogs;
  /** @internal */
  readonly host: Host;
  /** @internal */
  readonly store: Store = new Store();
  /** @internal `atomically` without its checks, and its steps, for a host's hot paths. */
  readonly transactions: Transactions = this.store.memory;
  /** @internal */
  readonly image: Image = new Image(this.store.memory);
  /** @internal */
  readonly statistics: Statistics = new Statistics(this.store);
  /** @internal */
  readonly elementPrefetcher: ElementPrefetcher = new ElementPrefetcher(this.store);
  /** @internal */
  readonly keyPrefetcher: KeyPrefetcher = new KeyPrefetcher(this.store, this.elementPrefetcher);

  constructor({ maxBytes = Infinity, seed = randomSeed() }: ArenaOptions = {}) {
    if (seed.length !== SEED_WORDS) {
      throw new ArenaError('INVALID_ARGUMENT', `seed must have ${SEED_WORDS} integers`);
    }
    const { memory, slabs, main, internal } = this.store;
    slabs.format();
    memory.set(ROOT, Root.Format, FORMAT);
    seed.forEach((word, index) => memory.set(ROOT, Root.HandleKey + index, scatter(word + index)));
    ({ classes: this.classes, lists: this.lists, tables: this.tables } = this.open(main));
    this.internal = this.open(internal);
    this.elements = new ElementDirectory(this.store, codecs.bytes);
    this.host = new Host(this.store, this.lists);
    this.maxBytes = maxBytes;
  }

  get maxBytes(): number {
    return this.store.slabs.maxBytes;
  }

  set maxBytes(bytes: number) {
    requireCount(bytes, 'maxBytes');
    this.store.slabs.maxBytes = bytes;
  }

  /** The slabs that hold anything. */
  get usedBytes(): number {
    return this.store.slabs.usedBytes;
  }

  /** The slots in use, in O(slabs). The rest of `usedBytes` is free room between them. */
  get liveBytes(): number {
    return this.store.heap.liveBytes;
  }

  /** What it holds of the system's memory. Freed room is reused; only the server gives it back. */
  get reservedBytes(): number {
    return this.store.slabs.reservedBytes;
  }

  /** Whether cleared or deleted elements still wait to be freed. */
  get hasGarbage(): boolean {
    return this.store.reclaimer.hasWork;
  }

  /** @internal About the least that freeing the latest cleared range will give back. */
  get garbageBytes(): number {
    return this.store.reclaimer.leastBytes;
  }

  /** @internal Grows with every write inside `atomically`. */
  get writeMark(): number {
    return this.store.memory.writeMark;
  }

  /** @internal Counts the cursors looked at: work that the size of a call does not bound. */
  get cursorVisits(): number {
    return this.store.cursors.visits;
  }

  /** @internal Runs `work`, which may pass `maxBytes` until the margin has grown to `marginBytes`. */
  pastLimit<Result>(work: () => Result, marginBytes?: number): Result {
    return this.store.slabs.pastLimit(work, marginBytes);
  }

  /** @internal Shows `discard` up to `mostBytes` of free room, whose contents nobody will read. */
  giveBack(mostBytes: number, discard: (bytes: Uint8Array) => void): void {
    this.store.slabs.giveBack(mostBytes, discard);
  }

  /** @internal Brings words that an older format stored to today's layout. */
  upgrade(): void {
    upgrade(this.store);
  }

  /** The open cursor with this id. */
  cursor(id: bigint): Cursor {
    const { handles, cursors, main } = this.store;
    const cursor: Address = handles.resolve(id, SlotKind.Cursor);
    if (cursor === NIL) throw cursorNotFound(id);
    const record: Address = cursors.listOf(cursor);
    const list: List | undefined = this.lists.find(main.lists.nameOf(record));
    if (list?.access.record !== record) throw cursorNotFound(id);
    return new Cursor(id, list.access, codecs.bytes);
  }

  /**
   * Runs `work`, which must be synchronous. If it throws, the arena is put back exactly as it was,
   * and will issue the same handles again: forget those that `work` was given.
   */
  atomically<Result>(work: () => Result): Result {
    return this.store.memory.atomically(() => runToTheEnd(work));
  }

  /** Frees up to `steps` cleared elements now. Inserts do this too, two at a time. */
  reclaim(steps: number = Infinity): void {
    requireCount(steps, 'steps');
    this.store.reclaimer.run(steps);
  }

  /** Checks every invariant, in O(n). Throws an error that names the first one broken. */
  verify(): void {
    verify(this.store);
  }

  private open(scope: Scope): Catalogs {
    const classes: Classes = new Classes(this.store, scope, scope.classes);
    classes.create(DEFAULT_CLASS, { links: [DEFAULT_LINK] });
    return {
      classes,
      lists: new Lists(this.store, scope, scope.lists),
      tables: new Tables(this.store, scope, scope.tables),
    };
  }
}

function randomSeed(): number[] {
  return Array.from({ length: SEED_WORDS }, () => randomInt(2 ** 32));
}
