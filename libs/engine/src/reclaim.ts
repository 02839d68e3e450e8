import type { Arena } from '@pinlist/arena';

/** The undo log of so many steps stays in the cache. */
const STEPS_PER_TRANSACTION: number = 50;

/** As `arena.reclaim`, but in transactions, so that a step that fails half way is never stored. */
export function reclaim(arena: Arena, steps: number): void {
  for (let left: number = steps; left > 0 && arena.hasGarbage; left -= STEPS_PER_TRANSACTION) {
    arena.transactions.atomically(() => arena.reclaim(Math.min(left, STEPS_PER_TRANSACTION)));
  }
}
