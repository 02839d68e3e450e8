import type { Codec } from '@pinlist/arena';
import type { SharedArena, SharedList } from './shared-arena';
import { NIL, Slot } from './slots';
import { View } from './view';

const enum Head {
  First = 0,
  Sleepers = 1,
}

/**
 * A lock-free stack for any number of producers and consumers. A slot counts its references, and
 * is reused only after the last. So the first slot cannot leave and come back as another element while
 * `takeFirst` looks at it, which is the ABA problem.
 */
export class Llist<Value = Uint8Array> extends View<'llist', Value> {
  static create<Value = Uint8Array>(arena: SharedArena, codec?: Codec<Value>): Llist<Value> {
    return Llist.open(arena.place('llist', 1), codec);
  }

  static open<Value = Uint8Array>(shared: SharedList<'llist'>, codec?: Codec<Value>): Llist<Value> {
    return new Llist('llist', shared, codec);
  }

  get isEmpty(): boolean {
    return Atomics.load(this.words, this.shared.head) === NIL;
  }

  /** Returns whether the list was empty. */
  add(value: Value): boolean {
    const slot: number = this.createSlot(this.codec.encode(value));
    this.words[slot + Slot.References] = 1;
    return this.publish(slot, slot);
  }

  /** As `add` for each in turn, but all appear at once, or none. */
  addAll(values: readonly Value[]): boolean {
    const slots: number[] = this.createSlots(values.map((value) => this.codec.encode(value)));
    slots.forEach((slot, index) => {
      this.words[slot + Slot.References] = 1;
      if (index > 0) this.words[slot + Slot.Next] = slots[index - 1];
    });
    return slots.length === 0 ? this.isEmpty : this.publish(slots[slots.length - 1], slots[0]);
  }

  /** Takes the newest. If that does not decode, it is taken all the same, and the codec's error thrown. */
  takeFirst(): Value | undefined {
    const { head } = this.shared;
    for (let first: number; (first = Atomics.load(this.words, head)) !== NIL;) {
      if (!this.pin(first)) continue;
      const isTaken: boolean = Atomics.load(this.words, head) === first && this.unlink(first);
      this.unpin(first);
      if (isTaken) return this.codec.decode(this.consume(first));
    }
    return undefined;
  }

  /**
   * Takes all at once: the newest first, or with `reverse` in the order of their arrival. If one does
   * not decode, all are put back in their order, and the codec's error is thrown.
   */
  takeAll({ reverse = false }: { readonly reverse?: boolean } = {}): Value[] {
    const newest: number = Atomics.exchange(this.words, this.shared.head, NIL);
    const slots: number[] = reverse ? this.slotsFrom(newest).reverse() : this.slotsFrom(newest);
    let values: Value[];
    try {
      values = slots.map((slot) => this.codec.decode(this.slots.valueOf(slot)));
    } catch (error: unknown) {
      this.putBack(newest);
      throw error;
    }
    for (const slot of slots) this.unpin(slot);
    return values;
  }

  /** Blocks the thread until something arrives. False after the timeout. Another consumer may be quicker. */
  wait(timeoutMs: number = Infinity): boolean {
    const { words } = this;
    const { head } = this.shared;
    Atomics.add(words, head + Head.Sleepers, 1);
    const outcome: string = Atomics.wait(words, head, NIL, timeoutMs);
    Atomics.sub(words, head + Head.Sleepers, 1);
    return outcome !== 'timed-out';
  }

  /** As `wait`, but the event loop goes on. */
  async waitAsync(timeoutMs: number = Infinity): Promise<boolean> {
    const { words } = this;
    const { head } = this.shared;
    // Node would exit during the wait if nothing else were pending.
    const keepAlive: NodeJS.Timeout = setInterval(() => undefined, 2 ** 30);
    Atomics.add(words, head + Head.Sleepers, 1);
    const outcome: string = await Atomics.waitAsync(words, head, NIL, timeoutMs).value;
    Atomics.sub(words, head + Head.Sleepers, 1);
    clearInterval(keepAlive);
    return outcome !== 'timed-out';
  }

  private publish(newest: number, oldest: number): boolean {
    const { words } = this;
    const { head } = this.shared;
    for (let first: number = words[head + Head.First]; ;) {
      words[oldest + Slot.Next] = first;
      const found: number = Atomics.compareExchange(words, head, first, newest);
      if (found === first) {
        if (first === NIL) this.wakeSleepers();
        return first === NIL;
      }
      first = found;
    }
  }

  /** Takes off `first`, which must be pinned. False if it is first no longer. */
  private unlink(first: number): boolean {
    const { words } = this;
    const next: number = words[first + Slot.Next];
    if (Atomics.compareExchange(words, this.shared.head, first, next) !== first) return false;
    // `putBack` may have hung slots behind it since `next` was read. Those came off with it.
    if (words[first + Slot.Next] !== next) this.putBack(words[first + Slot.Next]);
    return true;
  }

  /**
   * Returns the slots from `newest` on, which this thread has taken, behind all that arrived since.
   * This is the one way in which a slot comes back, and the only link that it changes is a NIL.
   */
  private putBack(newest: number): void {
    const { words } = this;
    const { head } = this.shared;
    for (let first: number = newest; Atomics.compareExchange(words, head, NIL, first) !== NIL;) {
      const arrivals: number[] = this.slotsFrom(Atomics.exchange(words, head, NIL));
      if (arrivals.length === 0) continue;
      words[arrivals[arrivals.length - 1] + Slot.Next] = first;
      first = arrivals[0];
    }
    this.wakeSleepers();
  }

  private slotsFrom(first: number): number[] {
    const slots: number[] = [];
    for (let slot: number = first; slot !== NIL; slot = this.words[slot + Slot.Next]) {
      if (slots.push(slot) > this.slots.geometry.capacity) throw new Error('an llist has no end');
    }
    return slots;
  }

  private wakeSleepers(): void {
    const { head } = this.shared;
    if (Atomics.load(this.words, head + Head.Sleepers) > 0) Atomics.notify(this.words, head);
  }

  /** Gives up the reference that the list had. */
  private consume(slot: number): Uint8Array {
    const value: Uint8Array = this.slots.valueOf(slot);
    this.unpin(slot);
    return value;
  }

  private pin(slot: number): boolean {
    const count: number = Atomics.load(this.words, slot + Slot.References);
    return (
      count > 0 &&
      Atomics.compareExchange(this.words, slot + Slot.References, count, count + 1) === count
    );
  }

  private unpin(slot: number): void {
    if (Atomics.sub(this.words, slot + Slot.References, 1) === 1) this.slots.free(slot);
  }
}
