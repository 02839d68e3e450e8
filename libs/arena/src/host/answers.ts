import { DEFAULT_CLASS } from '../api/classes';
import { type Address, type ElementAddress, NIL, offset } from '../memory/address';
import { ROOT, Root } from '../memory/roots';
import { LayoutCode } from '../store/records';
import type { Store } from '../store/store';
import { Timer, TimerKind } from '../timer/records';

const INDEX: Address = offset(ROOT, Root.AnswerIndex);
/** About what a key takes beside its slot and its answer. */
const OVERHEAD_BYTES: number = 56;
const NO_VALUE: Uint8Array = new Uint8Array(0);

/**
 * @internal Bytes that are kept under a key until a deadline. The key is an element, and its timer
 * holds the bytes, which can be longer than a value.
 */
export class Answers {
  constructor(private readonly store: Store) {}

  get bytes(): number {
    return this.store.memory.get(ROOT, Root.AnswerBytes);
  }

  get(key: string): Buffer | undefined {
    const timer: Address = this.find(key);
    return timer === NIL ? undefined : this.store.blobs.read(this.store.timers.blobOf(timer));
  }

  /** Call inside a transaction. */
  set(key: string, bytes: Uint8Array, deadlineMs: number): void {
    const { memory, elements, indexes, timers, blobs, internal } = this.store;
    const hostClass: Address = internal.classes.require(DEFAULT_CLASS);
    this.delete(key);
    const element: ElementAddress = elements.create(
      hostClass,
      LayoutCode.Packed,
      this.store.key,
      NO_VALUE,
    );
    indexes.add(INDEX, elements.hashNodeOf(element));
    const timer: Address = timers.set(element, TimerKind.Answer, deadlineMs);
    memory.set(timer, Timer.Datum, blobs.create(bytes, 0));
    memory.add(ROOT, Root.AnswerBytes, this.bytesOf(timer));
  }

  /** Leaves `key` loaded. */
  delete(key: string): void {
    const timer: Address = this.find(key);
    if (timer !== NIL) this.end(timer);
  }

  /** Returns whether one was due by `atMs`. */
  deleteFirstDue(atMs?: number): boolean {
    const timer: Address = this.store.timers.firstDue(TimerKind.Answer, atMs);
    if (timer !== NIL) this.end(timer);
    return timer !== NIL;
  }

  private find(key: string): Address {
    const { indexes, elements, timers } = this.store;
    this.store.key.loadAny(key);
    const node: Address = indexes.find(INDEX);
    return node === NIL ? NIL : timers.find(elements.ofHashNode(node), TimerKind.Answer);
  }

  private end(timer: Address): void {
    const { memory, indexes, elements, timers } = this.store;
    const element: ElementAddress = timers.elementOf(timer);
    memory.add(ROOT, Root.AnswerBytes, -this.bytesOf(timer));
    indexes.remove(elements.hashNodeOf(element));
    elements.freeIfUnheld(element);
  }

  private bytesOf(timer: Address): number {
    const { elements, blobs, timers } = this.store;
    const keyBytes: number = elements.slotBytesOf(timers.elementOf(timer));
    return OVERHEAD_BYTES + keyBytes + blobs.lengthOf(timers.blobOf(timer));
  }
}
