import type { Codec } from '@pinlist/arena';
import { Locks } from './lock';
import { requireWhole, type SharedArena, type SharedList } from './shared-arena';
import { LINE_WORDS, NIL, Slot } from './slots';
import { type SharedElement, View } from './view';

/** A sublist's head fills a cache line. It starts like a slot, and closes the ring of its links. */
const enum Sublist {
  Lock = 2,
}

export interface DlockListOptions<Value> {
  readonly codec?: Codec<Value>;
  /** Each view adds to one sublist. Views share one only if there are more views than this. 64 by default. */
  readonly sublists?: number;
}

/** A set that many threads add to and remove from, with a locked sublist for each. It has no order. */
export class DlockList<Value = Uint8Array>
  extends View<'dlock-list', Value>
  implements Iterable<SharedElement<Value>>
{
  private readonly locks: Locks = new Locks(this.words, this.shared.arena.timeoutMs);
  /** The list's first line counts its views. */
  private readonly sublists: number[] = Array.from(
    { length: this.shared.lines - 1 },
    (_, index) => this.shared.head + (index + 1) * LINE_WORDS,
  );
  private readonly own: number =
    this.sublists[(Atomics.add(this.words, this.shared.head, 1) >>> 0) % this.sublists.length];

  static create<Value = Uint8Array>(
    arena: SharedArena,
    { codec, sublists = 64 }: DlockListOptions<Value> = {},
  ): DlockList<Value> {
    requireWhole(sublists, 1, 'sublists');
    const list: DlockList<Value> = DlockList.open(arena.place('dlock-list', 1 + sublists), codec);
    for (const head of list.sublists) {
      list.words[head + Slot.Next] = list.words[head + Slot.Prev] = head;
    }
    return list;
  }

  static open<Value = Uint8Array>(
    shared: SharedList<'dlock-list'>,
    codec?: Codec<Value>,
  ): DlockList<Value> {
    return new DlockList('dlock-list', shared, codec);
  }

  get isEmpty(): boolean {
    return this.sublists.every((head) => Atomics.load(this.words, head + Slot.Next) === head);
  }

  /** Adds to this view's own sublist. Returns the element's handle. */
  add(value: Value): bigint {
    const { words, slots, own } = this;
    const slot: number = this.createSlot(this.codec.encode(value));
    const handle: bigint = slots.handleOf(slot);
    words[slot + Slot.Owner] = own;
    this.locks.acquire(own + Sublist.Lock);
    const last: number = words[own + Slot.Prev];
    words[slot + Slot.Next] = own;
    words[slot + Slot.Prev] = last;
    words[last + Slot.Next] = words[own + Slot.Prev] = slot;
    this.locks.release(own + Sublist.Lock);
    return handle;
  }

  /** From any thread. If several threads remove the same element, exactly one gets true. */
  remove(handle: bigint): boolean {
    const { words, slots } = this;
    const slot: number = this.lockAround(handle);
    if (slot === NIL) return false;
    words[words[slot + Slot.Prev] + Slot.Next] = words[slot + Slot.Next];
    words[words[slot + Slot.Next] + Slot.Prev] = words[slot + Slot.Prev];
    slots.kill(slot);
    this.locks.release(words[slot + Slot.Owner] + Sublist.Lock);
    slots.free(slot);
    return true;
  }

  /** Undefined if it is not on this list. */
  get(handle: bigint): SharedElement<Value> | undefined {
    const slot: number = this.lockAround(handle);
    if (slot === NIL) return undefined;
    const bytes: Uint8Array = this.slots.valueOf(slot);
    this.locks.release(this.words[slot + Slot.Owner] + Sublist.Lock);
    return { handle, value: this.codec.decode(bytes) };
  }

  /**
   * Each element that stays throughout comes once. The loop's body holds no lock and no link, only
   * the handles of one sublist, so it may remove any element.
   */
  *[Symbol.iterator](): Generator<SharedElement<Value>, void, undefined> {
    for (const head of this.sublists) {
      for (const handle of this.handlesOn(head)) {
        const element: SharedElement<Value> | undefined = this.get(handle);
        if (element !== undefined) yield element;
      }
    }
  }

  private handlesOn(head: number): bigint[] {
    const handles: bigint[] = [];
    this.locks.acquire(head + Sublist.Lock);
    for (
      let slot: number = this.words[head + Slot.Next];
      slot !== head;
      slot = this.words[slot + Slot.Next]
    ) {
      handles.push(this.slots.handleOf(slot));
    }
    this.locks.release(head + Sublist.Lock);
    return handles;
  }

  /**
   * The element's slot, with its sublist locked; or NIL. It checks again under the lock, as a
   * removal may come first.
   */
  private lockAround(handle: bigint): number {
    const { slots, sublists } = this;
    const slot: number = slots.find(handle);
    const head: number = slot === NIL ? NIL : this.words[slot + Slot.Owner];
    if (sublists[(head - sublists[0]) / LINE_WORDS] !== head) return NIL;
    this.locks.acquire(head + Sublist.Lock);
    if (slots.find(handle) === slot) return slot;
    this.locks.release(head + Sublist.Lock);
    return NIL;
  }
}
