import { randomInt } from 'node:crypto';
import { ArenaError } from '@pinlist/arena';
import { Grace, READERS } from './grace';
import { type Geometry, LINE_WORDS, Slots, wordsOf } from './slots';

export interface SharedArenaOptions {
  /** How many elements its lists can hold together. */
  readonly capacity: number;
  /** The largest value. Each element takes this much, and 24 bytes. */
  readonly valueBytes: number;
  /** How long a call waits for a lock or a grace period before it throws. 10 s by default. */
  readonly timeoutMs?: number;
}

/** Hand it to a worker in `workerData` or a message, and `open` it there. */
export interface SharedList<Kind extends string> {
  readonly kind: Kind;
  /** @internal */
  readonly arena: ArenaParts;
  /** @internal Its first line. */
  readonly head: number;
  /** @internal */
  readonly lines: number;
}

/** @internal */
export interface ArenaParts {
  /**
   * It starts on a page boundary, which a SharedArrayBuffer does not, so our lines are the
   * processor's cache lines.
   */
  readonly memory: WebAssembly.Memory;
  readonly geometry: Geometry;
  readonly key: number;
  readonly timeoutMs: number;
}

/** The start of the memory, in cache lines. Line 0 counts the lines that lists have taken. */
const enum Head {
  Grace = 1,
  End = 4096,
}

const PAGE_WORDS: number = 16_384;
const MOST_WORDS: number = 2 ** 29;

/** Memory that threads share, off the JavaScript heap, for any mix of lists. It does not grow. */
export class SharedArena {
  private readonly parts: ArenaParts;
  private readonly slots: Slots;

  constructor({ capacity, valueBytes, timeoutMs = 10_000 }: SharedArenaOptions) {
    requireWhole(capacity, 1, 'capacity');
    requireWhole(valueBytes, 0, 'valueBytes');
    if (timeoutMs !== Infinity) requireWhole(timeoutMs, 0, 'timeoutMs');
    const geometry: Geometry = { capacity, valueBytes, headWords: Head.End * LINE_WORDS };
    if (wordsOf(geometry) > MOST_WORDS) {
      throw new ArenaError('TOO_LARGE', 'a shared arena can have 2 GiB');
    }
    const pages: number = Math.ceil(wordsOf(geometry) / PAGE_WORDS);
    const memory: WebAssembly.Memory = new WebAssembly.Memory({
      initial: pages,
      maximum: pages,
      shared: true,
    });
    this.parts = { memory, geometry, key: randomInt(2 ** 32), timeoutMs };
    this.slots = slotsIn(this.parts);
    this.slots.format();
  }

  /** Call once that worker has exited: if it was reading an RCU list, no grace period could end. */
  forgetThread(threadId: number): void {
    if (threadId === -1) {
      const cause: string = "a worker's threadId is -1 once it has exited, so note it before";
      throw new ArenaError('INVALID_ARGUMENT', `threadId must not be -1: ${cause}`);
    }
    requireWhole(threadId, 0, 'threadId');
    graceIn(this.parts, this.slots).forget(threadId);
  }

  /** @internal Cache lines for a new list, which it keeps for good. */
  place<Kind extends string>(kind: Kind, lines: number): SharedList<Kind> {
    const { words } = this.slots;
    const line: number = Head.Grace + 1 + READERS + words[0];
    if (line + lines > Head.End) {
      throw new ArenaError('TOO_MANY', 'the shared arena has no room for another list');
    }
    words[0] += lines;
    return { kind, arena: this.parts, head: line * LINE_WORDS, lines };
  }
}

/** @internal */
export function slotsIn({ memory, geometry, key }: ArenaParts): Slots {
  return new Slots(memory.buffer, geometry, key);
}

/** @internal */
export function graceIn({ timeoutMs }: ArenaParts, slots: Slots): Grace {
  return new Grace(slots, Head.Grace * LINE_WORDS, timeoutMs);
}

/** @internal */
export function requireWhole(value: number, least: number, name: string): void {
  if (Number.isInteger(value) && value >= least) return;
  throw new ArenaError('INVALID_ARGUMENT', `${name} must be a whole number, ${least} or more`);
}
