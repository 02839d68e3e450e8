import { requireInteger } from '../api/checks';
import { ArenaError } from '../errors';
import { ForeignMemory, hex, type MemorySource } from './foreign-memory';

export interface CListOptions<Item> {
  /** A `WebAssembly.Memory`, which may grow; or any buffer, or a view of one. It is little-endian. */
  readonly memory: MemorySource;
  /** The address of the `struct list_head` that is the list's head. */
  readonly head: number | bigint;
  /** `offsetof` the link in an item's struct. */
  readonly linkOffset: number;
  /** Reads the struct that starts at `offset` in `view`. The view is good until the memory grows. */
  readonly read: (view: DataView, offset: number) => Item;
  /** 4 by default, as in wasm32. */
  readonly pointerBytes?: 4 | 8;
  /** The address that the first byte of `memory` has for the C program. 0 by default. */
  readonly base?: number | bigint;
}

/** The two pointers of a `struct list_head`, in their order. */
const FIELDS = ['next', 'prev'] as const;

const enum Field {
  Next = 0,
  Prev = 1,
}

/**
 * A read-only view of a `list_head` ring that C code owns. It keeps no pointer between calls, and
 * trusts none: one that is null or outside the memory is `OUT_OF_RANGE`, and pointers that do not
 * make a ring are `INVALID_ARGUMENT`.
 */
export class CList<Item> implements Iterable<Item> {
  private readonly memory: ForeignMemory;
  private readonly head: bigint;
  private readonly linkOffset: bigint;
  private readonly linkBytes: number;
  private readonly read: CListOptions<Item>['read'];

  constructor({ memory, head, linkOffset, read, pointerBytes = 4, base = 0 }: CListOptions<Item>) {
    requireInteger(linkOffset, 'linkOffset');
    if (linkOffset < 0) throw new ArenaError('INVALID_ARGUMENT', 'linkOffset must not be negative');
    if (typeof read !== 'function') {
      throw new ArenaError('INVALID_ARGUMENT', 'read must be a function');
    }
    this.memory = new ForeignMemory(memory, pointerBytes, base);
    this.head = this.memory.addressFrom(head, 'head');
    this.linkOffset = BigInt(linkOffset);
    this.linkBytes = FIELDS.length * pointerBytes;
    this.read = read;
    if (!this.isReadable(this.head)) throw this.outOfRange('head', this.head);
  }

  get isEmpty(): boolean {
    return this.follow(this.head, Field.Next) === this.head;
  }

  /**
   * Whether the struct at that address is on a ring by this link, which may be another list's. It is
   * not if the link is zeroed, initialised, poisoned, or left as `list_del` leaves it.
   */
  isLinked(item: number | bigint): boolean {
    const address: bigint = this.memory.addressFrom(item, 'item');
    const link: bigint = address + this.linkOffset;
    if (address === 0n || !this.memory.holds(address, Number(this.linkOffset) + this.linkBytes)) {
      throw this.outOfRange('item', address);
    }
    return [Field.Next, Field.Prev].every((field) => {
      const neighbour: bigint = this.memory.pointerAt(link, field);
      return (
        neighbour !== link &&
        this.isReadable(neighbour) &&
        this.memory.pointerAt(neighbour, opposite(field)) === link
      );
    });
  }

  /** As `list_for_each_entry_safe`: the loop's body may have C unlink the current item. */
  *items({ reverse = false }: { readonly reverse?: boolean } = {}): Generator<
    Item,
    void,
    undefined
  > {
    const { memory, head } = this;
    const field: Field = reverse ? Field.Prev : Field.Next;
    for (let link: bigint = this.follow(head, field), count: number = 1; link !== head; count++) {
      // `follow` catches every wrong ring that holds still. This ends a walk of one that does not.
      if (count * this.linkBytes > memory.view.byteLength) {
        const cause: string = `it has passed ${count} links, more than the memory has room for`;
        throw this.broken(`the walk does not return to the head: ${cause}`);
      }
      const following: bigint = this.follow(link, field);
      const item: bigint = link - this.linkOffset;
      if (!memory.holds(item, 0)) throw this.outOfRange(`the item of the link ${hex(link)}`, item);
      yield this.read(memory.view, memory.offsetOf(item));
      link = following;
    }
  }

  [Symbol.iterator](): Generator<Item, void, undefined> {
    return this.items();
  }

  /**
   * The neighbour of `link`, which must point back. A ring that loops without its head has a link that
   * is reached from two others, and that link can point back at only one of them.
   */
  private follow(link: bigint, field: Field): bigint {
    if (!this.isReadable(link)) throw this.outOfRange('a link', link);
    const neighbour: bigint = this.memory.pointerAt(link, field);
    if (!this.isReadable(neighbour)) throw this.outOfRange(pointerName(link, field), neighbour);
    const back: bigint = this.memory.pointerAt(neighbour, opposite(field));
    if (back === link) return neighbour;
    const there: string = `${pointerName(link, field)} is ${hex(neighbour)}`;
    throw this.broken(`${there}, but ${pointerName(neighbour, opposite(field))} is ${hex(back)}`);
  }

  private isReadable(link: bigint): boolean {
    return link !== 0n && this.memory.holds(link, this.linkBytes);
  }

  private outOfRange(what: string, address: bigint): ArenaError {
    const fault: string =
      address === 0n
        ? 'null'
        : `${hex(address)}, which does not fit in the memory (${this.memory.extent})`;
    return new ArenaError('OUT_OF_RANGE', `${what} is ${fault}`);
  }

  private broken(cause: string): ArenaError {
    const list: string = `the list at ${hex(this.head)}`;
    return new ArenaError('INVALID_ARGUMENT', `${list} is not a ring: ${cause}`);
  }
}

function opposite(field: Field): Field {
  return field === Field.Next ? Field.Prev : Field.Next;
}

function pointerName(link: bigint, field: Field): string {
  return `${hex(link)}->${FIELDS[field]}`;
}
