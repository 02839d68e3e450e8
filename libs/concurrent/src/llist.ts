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
 * is reused only after the last. So the first element cannot leave and come back while `takeFirst`
 * looks at it, which is the ABA problem.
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
    const slot: number = this.slots.create(this.codec.encode(value));
    this.words[slot + Slot.References] = 1;
    return this.publish(slot, slot);
  }

  /** As `add` for each in turn, but all appear at once, or none. */
  addAll(values: readonly Value[]): boolean {
    const slots: number[] = this.slots.createAll(values.map((value) => this.codec.encode(value)));
    slots.forEach((slot, index) => {
      this.words[slot + Slot.References] = 1;
      if (index > 0) this.words[slot + Slot.Next] = slots[index - 1];
    });
    return slots.length === 0 ? this.isEmpty : this.publish(slots[slots.length - 1], slots[0]);
  }

  /** Takes the newest. */
  takeFirst(): Value | undefined {
    const { words } = this;
    const { head } = this.shared;
    for (let first: number; (first = Atomics.load(words, head)) !== NIL;) {
      if (!this.pin(first)) continue;
      const isTaken: boolean =
        Atomics.load(words, head) === first &&
        Atomics.compareExchange(words, head, first, words[first + Slot.Next]) === first;
      this.unpin(first);
      if (isTaken) return this.codec.decode(this.consume(first));
    }
    return undefined;
  }

  /** Takes all at once: the newest first, or with `reverse` in the order of their arrival. */
  takeAll({ reverse = false }: { readonly reverse?: boolean } = {}): Value[] {
    const taken: Uint8Array[] = [];
    for (let slot: number = Atomics.exchange(this.words, this.shared.head, NIL); slot !== NIL;) {
      const next: number = this.words[slot + Slot.Next];
      taken.push(this.consume(slot));
      slot = next;
    }
    return (reverse ? taken.reverse() : taken).map((bytes) => this.codec.decode(bytes));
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
        if (first === NIL && Atomics.load(words, head + Head.Sleepers) > 0) {
          Atomics.notify(words, head);
        }
        return first === NIL;
      }
      first = found;
    }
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
