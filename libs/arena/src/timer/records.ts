/*
 * A timer says "at this time, do that to this slot". The slot is its subject: an element, a cursor
 * or a list. Slots have no room for a pointer to their timers, so an index finds them.
 *
 *   index: subject's address ──▶ timer ─▶ timer         a hash table of singly linked buckets
 *   a chain for each kind:       timer ⇄ timer ⇄ …      in the order of their deadlines
 */
import { Link } from '../chain/records';
import type { Address, LinkAddress } from '../memory/address';

export const enum TimerKind {
  /** Deletes an element. */
  Expiry = 0,
  /** These two are timed moves. A link has at most one of either. */
  Lease = 1,
  Delay = 2,
  /** Closes a cursor. */
  Cursor = 3,
  /** Forgets an idempotency key, which is an element of the host. */
  Answer = 4,
  /** Drops a list's elements down to its cap. */
  Trim = 5,
  /** How many kinds have a deadline, and so a chain. */
  Timed = 6,
  /** What a link's leases have come to. It never falls due, but ends with its element as timers do. */
  Attempts = Timed,
  /** The library's references to an element; see `store/references.ts`. It never falls due either. */
  References = 7,
}

/**
 * Invariants:
 * - Its subject is allocated, and has at most one timer for each kind and link.
 * - It is in its subject's bucket, and is counted by the subject's slab.
 * - If its kind has deadlines, it is on the chain of that kind, which is sorted by deadline.
 */
export const enum Timer {
  NextInBucket = 0,
  Subject = 1,
  Tag = 2,
  Place = 3,
  /** In milliseconds. The high bits are in the tag. */
  DeadlineLow = Place + Link.DoublyWords,
  /** A cursor's idle seconds, or the blob of an answer. */
  Datum = DeadlineLow + 1,
}

export const enum TimedMove {
  /** The list on which the element waits. Both lists are pinned. */
  On = Timer.Datum,
  To = On + 1,
  /** Orders the moves that share a deadline. */
  Rank = To + 1,
}

export const enum AttemptsField {
  Count = Timer.Place,
  /** NIL, a blob of text, or minus the number of the attempt whose lease ran out. */
  LastError = Count + 1,
}

export const enum ReferencesField {
  /** At least 1. */
  Count = Timer.Place,
}

export const enum TimerTag {
  KindMask = 7,
  LinkShift = 3,
  LinkMask = 3,
  /** A delay that ends at the back of its list. */
  ToBack = 1 << 5,
  /** A lease that counted as an attempt. */
  Counted = 1 << 6,
  DeadlineShift = 8,
}

/** By kind. */
export const TIMER_WORDS: readonly number[] = [
  Timer.Datum,
  TimedMove.Rank + 1,
  TimedMove.Rank + 1,
  Timer.Datum + 1,
  Timer.Datum + 1,
  Timer.Datum,
  AttemptsField.LastError + 1,
  ReferencesField.Count + 1,
];

/** The link by which a timer is on the chain of its kind. */
export function linkOfTimer(timer: Address): LinkAddress {
  return (timer + Timer.Place) as LinkAddress;
}

export function isTimedMove(kind: TimerKind): boolean {
  return kind === TimerKind.Lease || kind === TimerKind.Delay;
}
