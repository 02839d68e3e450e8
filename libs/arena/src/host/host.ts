import { requireElement } from '../api/checks';
import type { Lists } from '../api/lists';
import { NIL } from '../memory/address';
import { ROOT, Root, type Tally } from '../memory/roots';
import type { ListListener } from '../store/list-changes';
import type { Store } from '../store/store';
import { TimerKind } from '../timer/records';
import { Answers } from './answers';
import { Attempts } from './attempts';
import { Expiries } from './expiries';
import { IdleCursors } from './idle-cursors';
import { ListRules } from './list-rules';
import { TimedMoves } from './timed-moves';

/** @internal What a server keeps in an arena beside its lists: timers, rules and counts. */
export class Host {
  readonly expiries: Expiries;
  readonly moves: TimedMoves;
  readonly attempts: Attempts;
  readonly idleCursors: IdleCursors;
  readonly answers: Answers;
  readonly rules: ListRules;

  constructor(
    private readonly store: Store,
    lists: Lists,
  ) {
    this.expiries = new Expiries(store);
    this.moves = new TimedMoves(store, lists);
    this.attempts = new Attempts(store);
    this.idleCursors = new IdleCursors(store);
    this.answers = new Answers(store);
    this.rules = new ListRules(store, lists);
  }

  /** The instant that every call sees, in whole milliseconds. */
  get nowMs(): number {
    return this.store.timers.nowMs;
  }

  set nowMs(nowMs: number) {
    this.store.timers.setNow(nowMs);
  }

  /** The earliest deadline of any timer. */
  get dueAtMs(): number {
    let atMs: number = Infinity;
    for (let kind: TimerKind = TimerKind.Expiry; kind < TimerKind.Timed; kind++) {
      atMs = Math.min(atMs, this.store.timers.earliestMs(kind));
    }
    return atMs;
  }

  /** Grows whenever a deadline is set. */
  get schedulings(): number {
    return this.store.timers.schedulings;
  }

  /** Whether the element has an expiry, a lease, a delay or attempts. */
  hasTimers(handle: bigint): boolean {
    const { timers, memory } = this.store;
    if (memory.get(ROOT, Root.TimerCount) === 0) return false;
    return timers.index.first(requireElement(this.store, handle, 'element')) !== NIL;
  }

  timerCount(kind: TimerKind): number {
    return this.store.timers.countOf(kind);
  }

  /** It is undone and stored with what it counts, and wraps at 2^32. */
  tallyOf(tally: Tally): number {
    return this.store.memory.get(ROOT, Root.Tallies + tally) >>> 0;
  }

  count(tally: Tally): void {
    this.store.memory.add(ROOT, Root.Tallies + tally, 1);
  }

  /** From now on, `listener` is told of each list that changes. */
  listen(listener: ListListener): void {
    this.store.changes.listen(listener);
  }

  unlisten(listener: ListListener): void {
    this.store.changes.unlisten(listener);
  }
}
