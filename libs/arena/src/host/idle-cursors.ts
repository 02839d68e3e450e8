import type { Cursor } from '../api/cursor';
import { type Address, NIL } from '../memory/address';
import type { Store } from '../store/store';
import { Timer, TimerKind } from '../timer/records';

/** Deadlines are rounded up to this, so that a busy cursor seldom moves its timer. */
const GRAIN_MS: number = 250;

/** @internal Closes the cursors that nobody has used for their idle time. */
export class IdleCursors {
  constructor(private readonly store: Store) {}

  add(
    cursor: Cursor,
    idleSeconds: number,
    deadlineMs: number = this.deadlineFor(idleSeconds),
  ): void {
    const timer: Address = this.store.timers.set(cursor.record, TimerKind.Cursor, deadlineMs);
    this.store.memory.set(timer, Timer.Datum, idleSeconds);
  }

  touch(cursor: Cursor): void {
    const { memory, timers } = this.store;
    const timer: Address = timers.find(cursor.record, TimerKind.Cursor);
    timers.reschedule(timer, this.deadlineFor(memory.get(timer, Timer.Datum)));
  }

  /** The cursor is not idle for `waitMs`, also if the server restarts meanwhile. */
  hold(cursor: Cursor, waitMs: number): void {
    const { memory, timers } = this.store;
    const timer: Address = timers.find(cursor.record, TimerKind.Cursor);
    const deadlineMs: number = this.deadlineFor(memory.get(timer, Timer.Datum)) + waitMs;
    timers.reschedule(timer, Math.max(deadlineMs, timers.deadlineOf(timer)));
  }

  /** Returns whether one was due. */
  closeFirstDue(): boolean {
    const { timers, cursors } = this.store;
    const timer: Address = timers.firstDue(TimerKind.Cursor);
    if (timer !== NIL) cursors.close(timers.subjectOf(timer));
    return timer !== NIL;
  }

  private deadlineFor(idleSeconds: number): number {
    return Math.ceil(this.store.timers.nowMs / GRAIN_MS) * GRAIN_MS + idleSeconds * 1000;
  }
}
