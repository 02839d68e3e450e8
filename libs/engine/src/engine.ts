import type { Arena } from '@pinlist/arena';
import {
  accessOf,
  type BatchRequest,
  type BatchResponse,
  type Failure,
  PinlistError,
  type PopRequest,
} from '@pinlist/protocol';
import { BatchRunner, refusalFor } from './batch-runner';
import { Context } from './context';
import { Counter } from './counter';
import { sourceOf } from './handlers/queues';
import { type Attempt, attemptOf, checkedKey, Idempotency } from './idempotency';
import type { Occasion } from './occasion';

/** Each is a few milliseconds of work at most, and ten times that before V8 has compiled it. */
const enum Step {
  Reclaim = 2500,
  Cursors = 1000,
  Answers = 500,
}

export interface EngineCounts {
  readonly cursors: number;
  readonly leases: number;
  /** Since the engine started. */
  readonly expiredLeases: number;
  /** Kept for idempotency keys. */
  readonly answerBytes: number;
}

/** One namespace as a state machine: a batch and the time go in, an answer comes out. */
export class Engine {
  /** The namespace's own memory limit, which the host applies. */
  readonly quota: Counter;
  private readonly context: Context;
  private readonly runner: BatchRunner;
  private readonly idempotency: Idempotency;

  /** `mayGrow` is told of each list that an element may have been added to. */
  constructor(
    readonly arena: Arena,
    mayGrow: (list: string) => void = () => undefined,
  ) {
    arena.upgrade();
    this.context = new Context(arena, mayGrow);
    this.quota = new Counter(arena, 'quota', Infinity);
    this.runner = new BatchRunner(this.context);
    this.idempotency = new Idempotency(arena);
  }

  get counts(): EngineCounts {
    const { idleCursors, leases } = this.context;
    return {
      cursors: idleCursors.deadlines.size,
      leases: leases.deadlines.size,
      expiredLeases: leases.expired,
      answerBytes: this.idempotency.bytes,
    };
  }

  /** When `returnLeases` next has work. */
  get leaseDueAtMs(): number {
    return this.context.leases.deadlines.earliestMs;
  }

  /** When `tidy` next has work. */
  get tidyDueAtMs(): number {
    if (this.arena.hasGarbage) return 0;
    const { idleCursors } = this.context;
    return Math.min(idleCursors.deadlines.earliestMs, this.idempotency.deadlines.earliestMs);
  }

  /** A batch that fails as a whole either throws or answers with `error`. */
  execute(batch: BatchRequest, occasion: Occasion): BatchResponse {
    const { idempotency, runner } = this;
    const { nowMs, answerRoom } = occasion;
    for (const key of batch.forgetKeys) idempotency.forget(checkedKey(key));
    if (batch.idempotencyKey === undefined) return runner.run(batch, occasion);
    const attempt: Attempt = attemptOf(batch.idempotencyKey, batch);
    if (accessOf(batch.ops) === 'read') return runner.run(batch, occasion);
    return (
      idempotency.recall(attempt, answerRoom) ??
      this.atomically(() => {
        idempotency.requireRoom(nowMs);
        const response: BatchResponse = runner.run(batch, occasion);
        if (!lackedRoom(response)) idempotency.remember(attempt, response, nowMs);
        return response;
      })
    );
  }

  /** Whether `batch`, which is just `pop`, has nothing to answer yet. If so, it now holds its key. */
  startWaiting(batch: BatchRequest, pop: PopRequest, nowMs: number): boolean {
    const { idempotency } = this;
    try {
      return this.atomically(() => {
        if (sourceOf(this.arena, pop) !== undefined || pop.count === 0) return false;
        if (batch.idempotencyKey === undefined) return true;
        const attempt: Attempt = attemptOf(batch.idempotencyKey, batch);
        if (idempotency.recall(attempt, Infinity) !== undefined) return false;
        idempotency.requireRoom(nowMs);
        idempotency.remember(attempt, undefined, nowMs + pop.waitMs);
        return true;
      });
    } catch (error: unknown) {
      // `execute` gives the same refusal.
      if (error instanceof PinlistError) return false;
      throw error;
    }
  }

  /** One bounded step. */
  returnLeases(nowMs: number): void {
    this.atomically(() => this.context.leases.returnDue(nowMs));
  }

  /** One bounded step of the work that no client waits for. */
  tidy(nowMs: number): void {
    this.context.idleCursors.closeDue(nowMs, Step.Cursors);
    for (let left: number = Step.Answers; left > 0 && this.idempotency.forgetOneDue(nowMs);) left--;
    this.arena.reclaim(Step.Reclaim);
  }

  private atomically<Result>(work: () => Result): Result {
    try {
      return this.arena.atomically(work);
    } catch (error: unknown) {
      throw refusalFor(error);
    }
  }
}

/** A request that only lacked room has changed nothing, and its retry should really run. */
function lackedRoom({ error, results }: BatchResponse): boolean {
  const isShortage = ({ reason }: Failure): boolean =>
    reason === 'OUT_OF_MEMORY' || reason === 'TOO_MANY';
  return error === undefined
    ? results.every((result) => result.case === 'error' && isShortage(result.value))
    : isShortage(error);
}
