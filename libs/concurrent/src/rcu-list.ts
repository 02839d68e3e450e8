import { ArenaError, type Codec, type End } from '@pinlist/arena';
import type { SharedArena, SharedList } from './shared-arena';
import { NIL, Slot } from './slots';
import { type SharedElement, View } from './view';

/** Where a walk starts: at an element, or just after it. */
export type RcuStart = { readonly from: bigint } | { readonly after: bigint };

/** Looking at every reader costs about a microsecond, so it is done after this many removals. */
const RECLAIM_EVERY: number = 64;

/**
 * A list whose readers never wait. They follow only `Next`, and each change is one store to such a
 * word. The head starts like a slot: its `Next` is the first element, and its `Prev` the last.
 */
export class RcuList<Value = Uint8Array>
  extends View<'rcu-list', Value>
  implements Iterable<SharedElement<Value>>
{
  private readonly head: number = this.shared.head;
  private retirements: number = 0;

  static create<Value = Uint8Array>(arena: SharedArena, codec?: Codec<Value>): RcuList<Value> {
    const list: RcuList<Value> = RcuList.open(arena.place('rcu-list', 1), codec);
    list.words[list.head + Slot.Prev] = list.head;
    return list;
  }

  static open<Value = Uint8Array>(
    shared: SharedList<'rcu-list'>,
    codec?: Codec<Value>,
  ): RcuList<Value> {
    return new RcuList('rcu-list', shared, codec);
  }

  add(value: Value, end: End = 'back'): bigint {
    return this.addAll([value], end)[0];
  }

  /** Readers see all of them or none. */
  addAll(values: readonly Value[], end: End = 'back'): bigint[] {
    requireEnd(end);
    const encoded: Uint8Array[] = values.map((value) => this.codec.encode(value));
    return this.grace.writeWithRoom(() => {
      const created: number[] = this.slots.createAll(encoded);
      this.linkAtEnd(created, end);
      return created.map((slot) => this.slots.handleOf(slot));
    });
  }

  /** Returns whether it was on this list. Readers that are on it can go on. */
  remove(handle: bigint): boolean {
    return this.grace.write(() => {
      const slot: number = this.memberSlot(handle);
      if (slot !== NIL) this.supplant(slot, []);
      return slot !== NIL;
    });
  }

  /** Readers see the old element or the new one. Returns the new one's handle. */
  replace(handle: bigint, value: Value): bigint {
    const encoded: Uint8Array = this.codec.encode(value);
    return this.grace.writeWithRoom(() => {
      const slot: number = this.requireMember(handle);
      const created: number[] = this.slots.createAll([encoded]);
      this.supplant(slot, created);
      return this.slots.handleOf(created[0]);
    });
  }

  /**
   * Moves all of `from` to one end, and returns how many that is. It blocks for a grace period in
   * between, so that no reader of `from` runs on into this list.
   */
  splice(from: RcuList<Value>, end: End = 'back'): number {
    const { grace } = this;
    requireEnd(end);
    if (from.shared.arena.key !== this.shared.arena.key || from.head === this.head) {
      throw new ArenaError('INVALID_ARGUMENT', 'from must be another list of the same arena');
    }
    grace.requireNoRead();
    const moving: number[] = grace.write(() => from.detachAll());
    try {
      if (moving.length > 0) grace.synchronize();
    } catch (error: unknown) {
      grace.write(() => from.linkAtEnd(moving, 'front'));
      throw error;
    }
    grace.write(() => this.linkAtEnd(moving, end));
    return moving.length;
  }

  /** Blocks until every read that is under way has ended, and frees what they could still see. */
  synchronize(): void {
    this.grace.requireNoRead();
    this.grace.synchronize();
    this.grace.write(() => this.grace.reclaim());
  }

  /** One read, which lasts until the loop ends. Its body may change the list. */
  *elements(start?: RcuStart): Generator<SharedElement<Value>, void, undefined> {
    const { words, slots, grace } = this;
    const reader: number = grace.beginRead();
    try {
      const after = (slot: number): number => Atomics.load(words, slot + Slot.Next);
      let slot: number;
      if (start === undefined) slot = after(this.head);
      else {
        slot =
          'from' in start ? this.requireMember(start.from) : after(this.requireMember(start.after));
      }
      for (; slot !== NIL; slot = after(slot)) {
        yield { handle: slots.handleOf(slot), value: this.codec.decode(slots.valueOf(slot)) };
      }
    } finally {
      grace.endRead(reader);
    }
  }

  [Symbol.iterator](): Generator<SharedElement<Value>, void, undefined> {
    return this.elements();
  }

  private memberSlot(handle: bigint): number {
    const slot: number = this.slots.find(handle);
    return slot !== NIL && Atomics.load(this.words, slot + Slot.Owner) === this.head ? slot : NIL;
  }

  private requireMember(handle: bigint): number {
    const slot: number = this.memberSlot(handle);
    if (slot === NIL) throw new ArenaError('NOT_IN_LIST', `element ${handle} is not on this list`);
    return slot;
  }

  /* The methods below need the writers' lock. */

  private linkAtEnd(slots: readonly number[], end: End): void {
    const { words, head } = this;
    if (end === 'front') this.link(head, slots, words[head + Slot.Next]);
    else this.link(words[head + Slot.Prev], slots, NIL);
  }

  private supplant(slot: number, others: readonly number[]): void {
    this.link(this.words[slot + Slot.Prev], others, this.words[slot + Slot.Next]);
    this.grace.retire(slot);
    if (++this.retirements % RECLAIM_EVERY === 0) this.grace.reclaim();
  }

  /** Makes `slots` all that lies between the two. It links backwards, so the last store publishes. */
  private link(previous: number, slots: readonly number[], next: number): void {
    const { words, head } = this;
    let following: number = next;
    for (const slot of [previous, ...slots].reverse()) {
      words[(following === NIL ? head : following) + Slot.Prev] = slot;
      Atomics.store(words, slot + Slot.Next, following);
      Atomics.store(words, slot + Slot.Owner, head);
      following = slot;
    }
  }

  private detachAll(): number[] {
    const { words, head } = this;
    const slots: number[] = [];
    for (let slot: number = words[head + Slot.Next]; slot !== NIL; slot = words[slot + Slot.Next]) {
      Atomics.store(words, slot + Slot.Owner, NIL);
      slots.push(slot);
    }
    this.link(head, [], NIL);
    return slots;
  }
}

function requireEnd(end: string): void {
  if (end !== 'front' && end !== 'back') {
    throw new ArenaError('INVALID_ARGUMENT', "end must be 'front' or 'back'");
  }
}
