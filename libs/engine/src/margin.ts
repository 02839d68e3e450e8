import type { Arena } from '@pinlist/arena';

/**
 * How far past its memory limit a namespace may go for each purpose, in shares. They all draw on
 * one margin, so each purpose leaves a share to those after it.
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
