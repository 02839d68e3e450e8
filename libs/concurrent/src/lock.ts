import { threadId } from 'node:worker_threads';
import { StalledError } from './stalled-error';

const enum State {
  Free = 0,
  Held = 1,
  /** Held, and someone may be asleep on it. */
  Contended = 2,
}

/** A lock takes two words: its state, and its holder's thread id. */
export const LOCK_WORDS: number = 2;

/** Nothing holds a lock for long, so a short spin usually saves the sleep. */
const SPINS: number = 100;

/** No caller's code ever runs under a lock, so only a thread that is killed can leave one held. */
export class Locks {
  constructor(
    private readonly words: Int32Array,
    private readonly timeoutMs: number,
  ) {}

  acquire(lock: number): void {
    if (Atomics.compareExchange(this.words, lock, State.Free, State.Held) !== State.Free) {
      this.contend(lock);
    }
    this.words[lock + 1] = threadId;
  }

  release(lock: number): void {
    if (Atomics.exchange(this.words, lock, State.Free) === State.Contended) {
      Atomics.notify(this.words, lock, 1);
    }
  }

  private contend(lock: number): void {
    const { words } = this;
    for (let spin: number = 0; spin < SPINS; spin++) {
      if (Atomics.load(words, lock) !== State.Free) continue;
      if (Atomics.compareExchange(words, lock, State.Free, State.Held) === State.Free) return;
    }
    while (Atomics.exchange(words, lock, State.Contended) !== State.Free) {
      if (Atomics.wait(words, lock, State.Contended, this.timeoutMs) !== 'timed-out') continue;
      throw new StalledError(words[lock + 1], 'held a lock', this.timeoutMs);
    }
  }
}
