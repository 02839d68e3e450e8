import { threadId } from 'node:worker_threads';
import { ArenaError } from '@pinlist/arena';
import { LOCK_WORDS, Locks } from './lock';
import { isOutOfMemory, LINE_WORDS, NIL, Slot, type Slots } from './slots';
import { StalledError } from './stalled-error';

/** How many reads can be under way at once. Each has a cache line. */
export const READERS: number = 128;

/**
 * The cache line before the readers' lines. It ends with the writers' lock, which also guards the
 * retired slots.
 */
const enum Domain {
  /** Goes up by two, and is read with its low bit set, so that no reader's epoch is zero. */
  Epoch = 0,
  OldestRetired = 1,
  NewestRetired = 2,
}

const enum Reader {
  /** The reading thread's id plus one, or zero while the line is free. */
  Thread = 0,
  /** The epoch in which its read began, or zero while no read is under way. */
  Epoch = 1,
}

/** A retired slot keeps its `Next` and its value for the readers that are on it. */
const enum Retired {
  Later = Slot.Prev,
  /** An epoch is odd and a list's head is even, so no list takes a retired slot for its own. */
  Epoch = Slot.Owner,
}

/**
 * Grace periods for all RCU lists of an arena. A slot that left in one epoch is freed once no read
 * that began in that epoch, or earlier, is under way.
 */
export class Grace {
  private readonly words: Int32Array;
  private readonly locks: Locks;
  private readonly lock: number;
  private readonly readers: number[];

  constructor(
    private readonly slots: Slots,
    private readonly domain: number,
    private readonly timeoutMs: number,
  ) {
    this.words = slots.words;
    this.locks = new Locks(this.words, timeoutMs);
    this.lock = domain + LINE_WORDS - LOCK_WORDS;
    this.readers = Array.from(
      { length: READERS },
      (_, index) => domain + (1 + ((threadId + index) % READERS)) * LINE_WORDS,
    );
  }

  /** Never waits. Returns what `endRead` needs. */
  beginRead(): number {
    const { words } = this;
    const reader: number | undefined = this.readers.find(
      (line) => Atomics.compareExchange(words, line + Reader.Thread, 0, threadId + 1) === 0,
    );
    if (reader === undefined) {
      throw new ArenaError('TOO_MANY', `${READERS} reads are under way already`);
    }
    Atomics.store(
      words,
      reader + Reader.Epoch,
      Atomics.load(words, this.domain + Domain.Epoch) | 1,
    );
    return reader;
  }

  endRead(reader: number): void {
    Atomics.store(this.words, reader + Reader.Epoch, 0);
    Atomics.store(this.words, reader + Reader.Thread, 0);
  }

  forget(deadThread: number): void {
    for (const reader of this.readers) {
      if (this.threadOf(reader) === deadThread) this.endRead(reader);
    }
  }

  write<Result>(work: () => Result): Result {
    this.locks.acquire(this.lock);
    try {
      return work();
    } finally {
      this.locks.release(this.lock);
    }
  }

  /** Whether any slot waits to be freed. */
  get hasRetired(): boolean {
    return Atomics.load(this.words, this.domain + Domain.OldestRetired) !== NIL;
  }

  /**
   * As `write`, for `work` that takes slots, and changes nothing if it finds too few. Retired slots are
   * room too: it frees them, waits for their readers if it must, and tries again.
   */
  writeWithRoom<Result>(work: () => Result): Result {
    for (let giveUpAtMs: number | undefined; ; giveUpAtMs ??= performance.now() + this.timeoutMs) {
      let epoch: number;
      this.locks.acquire(this.lock);
      try {
        return work();
      } catch (error: unknown) {
        if (!isOutOfMemory(error) || !this.hasRetired) throw error;
        if (giveUpAtMs !== undefined && performance.now() > giveUpAtMs) throw error;
        epoch = this.words[this.words[this.domain + Domain.OldestRetired] + Retired.Epoch];
        if (this.isReadingSince(epoch)) throw error;
      } finally {
        this.locks.release(this.lock);
      }
      this.awaitReadsSince(epoch);
      this.write(() => this.reclaim());
    }
  }

  /** Call inside `write`, once no new reader can reach the slot. */
  retire(slot: number): void {
    const { words, domain } = this;
    this.slots.kill(slot);
    words[slot + Retired.Epoch] = this.endEpoch();
    words[slot + Retired.Later] = NIL;
    const isFirst: boolean = words[domain + Domain.OldestRetired] === NIL;
    words[
      isFirst ? domain + Domain.OldestRetired : words[domain + Domain.NewestRetired] + Retired.Later
    ] = slot;
    words[domain + Domain.NewestRetired] = slot;
  }

  /** Call inside `write`. Frees the retired slots that no reader can be on. */
  reclaim(): void {
    const { words } = this;
    const oldest: number = this.domain + Domain.OldestRetired;
    const earliest: number = this.earliestRead().epoch;
    for (
      let slot: number;
      (slot = words[oldest]) !== NIL && isBefore(words[slot + Retired.Epoch], earliest);
    ) {
      words[oldest] = words[slot + Retired.Later];
      this.slots.free(slot);
    }
  }

  /** Blocks until every read that is under way now has ended. */
  synchronize(): void {
    this.awaitReadsSince(this.endEpoch());
  }

  requireNoRead(): void {
    if (!this.readers.some((reader) => this.threadOf(reader) === threadId)) return;
    throw new ArenaError(
      'INVALID_ARGUMENT',
      'a thread that is reading cannot wait for a grace period',
    );
  }

  /** Blocks until the reads that began in `epoch`, which has ended, or earlier are over. */
  private awaitReadsSince(epoch: number): void {
    for (const giveUpAtMs: number = performance.now() + this.timeoutMs; ;) {
      const earliest: { epoch: number; reader: number } = this.earliestRead();
      if (isBefore(epoch, earliest.epoch)) return;
      if (performance.now() > giveUpAtMs) {
        throw new StalledError(this.threadOf(earliest.reader), 'been reading', this.timeoutMs);
      }
      // No reader calls `notify`. This is a short sleep, which is skipped if that read is over.
      Atomics.wait(this.words, earliest.reader + Reader.Epoch, earliest.epoch, 0.1);
    }
  }

  /** Whether this thread has such a read under way. It cannot wait for itself. */
  private isReadingSince(epoch: number): boolean {
    return this.readers.some(
      (reader) =>
        this.threadOf(reader) === threadId &&
        !isBefore(epoch, Atomics.load(this.words, reader + Reader.Epoch)),
    );
  }

  private threadOf(reader: number): number {
    return Atomics.load(this.words, reader + Reader.Thread) - 1;
  }

  /** Returns the epoch that has ended. */
  private endEpoch(): number {
    return Atomics.add(this.words, this.domain + Domain.Epoch, 2) | 1;
  }

  /** With no reader, the current epoch. */
  private earliestRead(): { epoch: number; reader: number } {
    let earliest: { epoch: number; reader: number } = {
      epoch: Atomics.load(this.words, this.domain + Domain.Epoch) | 1,
      reader: NIL,
    };
    for (const reader of this.readers) {
      const epoch: number = Atomics.load(this.words, reader + Reader.Epoch);
      if (epoch !== 0 && isBefore(epoch, earliest.epoch)) earliest = { epoch, reader };
    }
    return earliest;
  }
}

/** Epochs wrap around. */
function isBefore(a: number, b: number): boolean {
  return ((a - b) | 0) < 0;
}
