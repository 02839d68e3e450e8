import { randomInt } from 'node:crypto';
import { ArenaError } from '@pinlist/arena';

/** The index of a word. No slot or line has the index 0. */
export const NIL: number = 0;
export const LINE_WORDS: number = 16;

export const enum Slot {
  Next = 0,
  Prev = 1,
  /** Odd while the element is alive. It is part of the handle, so a reused slot gets a new one. */
  Generation = 2,
  /** The head of the list or sublist that it is on. */
  Owner = 3,
  /** Only an llist counts here. It is a word of its own, as an llist may touch it after the slot is reused. */
  References = 4,
  Length = 5,
  Value = 6,
}

/** Stands in a freed slot's link and length, so that a use after free cannot pass unseen. */
const POISON: number = -0x21524111;
const LOOP_BYTES: number = 48;

export interface Geometry {
  readonly capacity: number;
  readonly valueBytes: number;
  /** The words before the bitmap. */
  readonly headWords: number;
}

export function isOutOfMemory(error: unknown): boolean {
  return error instanceof ArenaError && error.reason === 'OUT_OF_MEMORY';
}

function slotWordsOf({ valueBytes }: Geometry): number {
  return Slot.Value + Math.ceil(valueBytes / 4);
}

function firstSlotOf({ capacity, headWords }: Geometry): number {
  return headWords + Math.ceil(capacity / 32 / LINE_WORDS) * LINE_WORDS;
}

export function wordsOf(geometry: Geometry): number {
  return firstSlotOf(geometry) + geometry.capacity * slotWordsOf(geometry);
}

/**
 * One thread's view of equal slots in shared memory. A bitmap has a bit set for each slot in use:
 * unlike a free list it has no ABA problem, and no thread can hold others' free slots.
 */
export class Slots {
  readonly words: Int32Array;
  private readonly bytes: Uint8Array;
  private readonly slotWords: number;
  private readonly first: number;
  private readonly mapWords: number;
  /** Where this thread last found room. Threads start apart, to stay off each other's lines. */
  private rover: number;

  constructor(
    buffer: ArrayBufferLike,
    readonly geometry: Geometry,
    /** Random for each arena, so that a handle means nothing in another. */
    private readonly key: number,
  ) {
    this.words = new Int32Array(buffer);
    this.bytes = new Uint8Array(buffer);
    this.slotWords = slotWordsOf(geometry);
    this.first = firstSlotOf(geometry);
    this.mapWords = Math.ceil(geometry.capacity / 32);
    this.rover = randomInt(this.mapWords);
  }

  /** Marks the bitmap's last bits, which stand for no slot, as in use. */
  format(): void {
    const { capacity, headWords } = this.geometry;
    if (capacity % 32 !== 0) this.words[headWords + this.mapWords - 1] = -1 << (capacity % 32);
  }

  /** Slots that hold the values, in their order; or none, and an error. */
  createAll(values: readonly Uint8Array[]): number[] {
    const created: number[] = [];
    try {
      for (const value of values) created.push(this.create(value));
      return created;
    } catch (error: unknown) {
      for (const slot of created) this.free(slot);
      throw error;
    }
  }

  create(value: Uint8Array): number {
    const { words, bytes } = this;
    const { length } = value;
    if (length > this.geometry.valueBytes) {
      throw new ArenaError(
        'TOO_LARGE',
        `the value has ${length} bytes; valueBytes is ${this.geometry.valueBytes}`,
      );
    }
    const slot: number = this.allocate();
    const start: number = (slot + Slot.Value) * 4;
    if (length > LOOP_BYTES) bytes.set(value, start);
    else for (let at: number = 0; at < length; at++) bytes[start + at] = value[at];
    words[slot + Slot.Length] = length;
    words[slot + Slot.Generation]++;
    return slot;
  }

  /** A copy. */
  valueOf(slot: number): Buffer {
    const { bytes } = this;
    const length: number = this.words[slot + Slot.Length];
    if (length === POISON) throw new Error('a slot was read after it was freed');
    const value: Buffer = Buffer.allocUnsafe(length);
    const start: number = (slot + Slot.Value) * 4;
    if (length > LOOP_BYTES) value.set(bytes.subarray(start, start + length));
    else for (let at: number = 0; at < length; at++) value[at] = bytes[start + at];
    return value;
  }

  /** Ends its handle, and leaves the slot as it is. */
  kill(slot: number): void {
    Atomics.add(this.words, slot + Slot.Generation, 1);
  }

  free(slot: number): void {
    const { words } = this;
    const index: number = ((slot - this.first) / this.slotWords) | 0;
    words[slot + Slot.Generation] += words[slot + Slot.Generation] & 1;
    words[slot + Slot.Next] = words[slot + Slot.Length] = POISON;
    Atomics.and(words, this.geometry.headWords + (index >> 5), ~(1 << index));
  }

  /** Just after `kill`, it still returns the handle that the element had. */
  handleOf(slot: number): bigint {
    const generation: number = (this.words[slot + Slot.Generation] - 1) | 1;
    return (BigInt((generation ^ this.key) >>> 0) << 32n) | BigInt(slot);
  }

  /** The slot of a live element, or NIL. Unless the caller holds a lock, another thread may free it at once. */
  find(handle: bigint): number {
    const slot: number = Number(handle & 0xffffffffn);
    const index: number = (slot - this.first) / this.slotWords;
    if (!Number.isInteger(index) || index < 0 || index >= this.geometry.capacity) return NIL;
    const generation: number = Atomics.load(this.words, slot + Slot.Generation);
    return (generation & 1) === 1 && Number(handle >> 32n) === (generation ^ this.key) >>> 0
      ? slot
      : NIL;
  }

  private allocate(): number {
    const { words, mapWords } = this;
    for (let left: number = mapWords; left > 0; left--) {
      const at: number = this.geometry.headWords + this.rover;
      for (let used: number = Atomics.load(words, at); used !== -1;) {
        const bit: number = ~used & (used + 1);
        used = Atomics.or(words, at, bit);
        if ((used & bit) === 0) {
          return this.first + (this.rover * 32 + 31 - Math.clz32(bit)) * this.slotWords;
        }
      }
      this.rover = this.rover + 1 === mapWords ? 0 : this.rover + 1;
    }
    throw new ArenaError(
      'OUT_OF_MEMORY',
      `all ${this.geometry.capacity} slots of the shared arena are in use`,
    );
  }
}
