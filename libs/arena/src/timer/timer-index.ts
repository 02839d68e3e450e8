import { maskFor, splitBit } from '../hash/linear-hashing';
import { type Address, NIL, offset } from '../memory/address';
import type { Memory } from '../memory/memory';
import { ROOT, Root } from '../memory/roots';
import { scatter, Slab, slabOf } from '../memory/slab';
import { WordArray, type WordArrays } from '../memory/word-arrays';
import { Timer } from './records';

export const TIMER_BUCKETS: Address = offset(ROOT, Root.TimerBuckets);

/** It does not shrink below this, so that a queue with few leases never resizes it. */
const RESTING_BUCKETS: number = 128;

/**
 * Finds the timers of a slot. Each slab counts the timers of its slots, so that a slot whose slab
 * has none costs no lookup.
 */
export class TimerIndex {
  constructor(
    private readonly memory: Memory,
    private readonly arrays: WordArrays,
  ) {}

  get bucketCount(): number {
    return this.memory.get(TIMER_BUCKETS, WordArray.Length);
  }

  /** NIL if `subject` has none. */
  first(subject: Address): Address {
    if (this.memory.get(slabOf(subject), Slab.Timers) === 0) return NIL;
    return this.after(this.headFor(subject), subject);
  }

  /** The next timer of `subject` after `place`, which is a timer or a bucket's head. */
  after(place: Address, subject: Address): Address {
    const { memory } = this;
    let timer: Address = memory.pointer(place, Timer.NextInBucket);
    while (timer !== NIL && memory.get(timer, Timer.Subject) !== subject) {
      timer = memory.pointer(timer, Timer.NextInBucket);
    }
    return timer;
  }

  add(timer: Address, subject: Address): void {
    const { memory } = this;
    memory.set(timer, Timer.Subject, subject);
    memory.add(slabOf(subject), Slab.Timers, 1);
    memory.add(ROOT, Root.TimerCount, 1);
    if (memory.get(ROOT, Root.TimerCount) > this.bucketCount) this.split();
    this.push(this.headFor(subject), timer);
  }

  remove(timer: Address): void {
    const { memory } = this;
    const subject: Address = memory.pointer(timer, Timer.Subject);
    let place: Address = this.headFor(subject);
    while (memory.get(place, Timer.NextInBucket) !== timer) {
      place = memory.pointer(place, Timer.NextInBucket);
    }
    memory.set(place, Timer.NextInBucket, memory.get(timer, Timer.NextInBucket));
    memory.add(slabOf(subject), Slab.Timers, -1);
    memory.add(ROOT, Root.TimerCount, -1);
    const most: number = 2 * memory.get(ROOT, Root.TimerCount) + RESTING_BUCKETS;
    while (this.bucketCount > most) this.merge();
  }

  headFor(subject: Address): Address {
    const hash: number = hashOf(subject);
    return this.arrays.addressOf(TIMER_BUCKETS, hash & maskFor(hash, this.bucketCount));
  }

  private push(head: Address, timer: Address): void {
    this.memory.set(timer, Timer.NextInBucket, this.memory.get(head, Timer.NextInBucket));
    this.memory.set(head, Timer.NextInBucket, timer);
  }

  private split(): void {
    const added: number = this.bucketCount;
    this.arrays.push(TIMER_BUCKETS);
    if (added > 0) this.moveTimers(added - splitBit(added), added, splitBit(added));
  }

  private merge(): void {
    const last: number = this.bucketCount - 1;
    this.moveTimers(last, last - splitBit(last), 0);
    this.arrays.pop(TIMER_BUCKETS);
  }

  /** Moves the timers whose hash has `bit`; all of them if that is 0. */
  private moveTimers(from: number, to: number, bit: number): void {
    const { memory, arrays } = this;
    let place: Address = arrays.addressOf(TIMER_BUCKETS, from);
    for (let timer: Address; (timer = memory.pointer(place, Timer.NextInBucket)) !== NIL;) {
      if ((hashOf(memory.pointer(timer, Timer.Subject)) & bit) === bit) {
        memory.set(place, Timer.NextInBucket, memory.get(timer, Timer.NextInBucket));
        this.push(arrays.addressOf(TIMER_BUCKETS, to), timer);
      } else {
        place = timer;
      }
    }
  }
}

/** Slots that lie together get buckets that lie together, which spares cache misses and the journal. */
function hashOf(subject: Address): number {
  return (scatter(subject >> 9) + (subject >> 3)) | 0;
}
