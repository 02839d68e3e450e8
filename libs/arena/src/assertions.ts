/*
 * A mutator asserts what it needs of its caller, in one of two forms:
 *
 *   if (run === NIL) throw broken('…');                 cheap, and always on
 *   if (assertions.areCostlyOn) this.assertOn(…);       walks or climbs, and is on in tests only
 *
 * Neither makes a call while all is well, as V8 inlines only so much into one hot function. The
 * message says what should have been true. A failure is a bug, and is no `ArenaError`. It may come
 * after some writes, so a host that stores the arena makes every change inside a transaction.
 */

export const assertions: { areCostlyOn: boolean } = { areCostlyOn: false };

export function broken(rule: string): Error {
  return new Error(`arena invariant broken: ${rule}`);
}

/** For `verify` and for costly assertions, where a call does not matter. */
export function invariant(holds: boolean, rule: string): asserts holds {
  if (!holds) throw broken(rule);
}
