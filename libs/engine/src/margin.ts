import type { Arena } from '@pinlist/arena';

/**
 * The margin is memory past a namespace's limit. It has three equal shares, and each purpose may go
 * on until so many are used, by whichever purpose. So the last share is kept for draining.
 */
export const enum Margin {
  Answers = 1,
  /** Cursors, and the timers and rules of what exists already. */
  Conveniences = 2,
  /** Leases, attempts, and the lists that elements are moved to. */
  Draining = 3,
}

const LEAST_SHARE_BYTES: number = 1024 * 1024;

export function marginBytes({ maxBytes }: Arena, shares: Margin): number {
  return shares * Math.max(LEAST_SHARE_BYTES, maxBytes / 8);
}

/** Runs `work`, which a full namespace must still be able to do. */
export function inMargin<Result>(arena: Arena, shares: Margin, work: () => Result): Result {
  return arena.pastLimit(work, marginBytes(arena, shares));
}
