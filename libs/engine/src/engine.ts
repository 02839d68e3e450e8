import { type Arena, ArenaError } from '@pinlist/arena';
import {
  accessOf,
  type BatchRequest,
  type BatchResponse,
  type End,
  type Failure,
  PinlistError,
  type ReadCursorRequest,
  type WaitingOp,
} from '@pinlist/protocol';
import { BatchRunner, refusalFor } from './batch-runner';
import { Context } from './context';
import { Counter } from './counter';
import { Counts, type EngineCounts } from './counts';
import { DueWork } from './due-work';
import { hasNothingToRead } from './handlers/cursors';
import { offerFor, offerOf, roomFor } from './handlers/queues';
import { Idempotency, type KeyedRequest, keyedRequestOf } from './idempotency';
import { reclaim } from './reclaim';
import type { RunOptions } from './run-options';
import { upgrade } from './upgrade';

/** A few milliseconds of work at most, and ten times that before V8 has compiled it. */
const RECLAIM_STEP: number = 2500;

/**
 * One namespace as a state machine: a batch and the time go in, an answer comes out. It makes every
 * change inside a transaction, so that an op or a step that throws leaves nothing for the journal.
 */
export class Engine {
  /** The namespace's own memory limit, which the host applies. */
  readonly quota: Counter;
  /** How far the time of its deadlines is ahead of the system's clock, which the host keeps true. */
  readonly clockSkew: Counter;
  private readonly context: Context;
  private readonly runner: BatchRunner;
  private readonly idempotency: Idempotency;
  private readonly dueWork: DueWork;
  private readonly metrics: Counts;

  constructor(readonly arena: Arena) {
    upgrade(arena);
    this.context = new Context(arena);
    this.quota = new Counter(arena, 'quota', Infinity);
    this.clockSkew = new Counter(arena, 'clock skew');
    this.runner = new BatchRunner(this.context);
    this.idempotency = new Idempotency(arena);
    this.dueWork = new DueWork(this.context);
    this.metrics = new Counts(this.context);
  }

  get counts(): EngineCounts {
    return this.metrics.read();
  }

  /** When `handleDue` next has work. */
  get dueAtMs(): number {
    return this.arena.host.dueAtMs;
  }

  /** A batch that fails as a whole either throws or answers with `error`. */
  execute(batch: BatchRequest, options: RunOptions): BatchResponse {
    const { idempotency, runner } = this;
    this.arena.host.nowMs = options.nowMs;
    for (const key of batch.forgetKeys) this.atomically(() => idempotency.forget(key));
    if (batch.idempotencyKey === undefined) return runner.run(batch, options);
    const request: KeyedRequest = keyedRequestOf(batch.idempotencyKey, batch);
    if (accessOf(batch.ops) === 'read') return runner.run(batch, options);
    return (
      idempotency.recall(request, options.answerRoom) ??
      this.atomically(() => {
        idempotency.requireRoom();
        const response: BatchResponse = runner.run(batch, options);
        if (!lackedRoom(response)) idempotency.remember(request, response);
        return response;
      })
    );
  }

  /** Whether `batch`, whose only op is `op`, must wait. If so, its idempotency key is now taken. */
  startWaiting(batch: BatchRequest, op: WaitingOp, nowMs: number): boolean {
    const { idempotency, arena } = this;
    const { waitMs } = op.value;
    this.startLooking(nowMs);
    try {
      return this.atomically(() => {
        if (!this.hasNothingFor(op)) return false;
        if (batch.idempotencyKey !== undefined) {
          const request: KeyedRequest = keyedRequestOf(batch.idempotencyKey, batch);
          if (idempotency.recall(request, Infinity) !== undefined) return false;
          idempotency.requireRoom();
          idempotency.remember(request, undefined, waitMs);
        }
        if (op.case === 'readCursor') {
          arena.host.idleCursors.hold(arena.cursor(op.value.cursor), waitMs);
        }
        return true;
      });
    } catch (error: unknown) {
      // `execute` gives the same refusal.
      if (error instanceof PinlistError) return false;
      throw error;
    }
  }

  /** Call with 1 when a read starts to wait on the cursor, and with -1 when it stops. */
  countCursorWait(cursor: bigint, change: 1 | -1): void {
    const { cursorWaits } = this.context;
    const count: number = (cursorWaits.get(cursor) ?? 0) + change;
    if (count === 0) cursorWaits.delete(cursor);
    else cursorWaits.set(cursor, count);
  }

  /** Whether a read that waits would answer now: with an element, or as its cursor is closed. */
  canRead(request: ReadCursorRequest): boolean {
    try {
      return !hasNothingToRead(this.context, request);
    } catch (error: unknown) {
      if (error instanceof ArenaError) return true;
      throw error;
    }
  }

  /** Call before `offers` and `hasRoom`. They delete expired elements, and share one work budget for that. */
  startLooking(nowMs: number): void {
    this.arena.host.nowMs = nowMs;
    this.context.workBudget.startBatch();
  }

  /** Whether a Pop would find an element at that end of the list. */
  offers(list: string, end: End): boolean {
    return this.atomically(() => offerOf(this.context, list, end, 1)?.count === 1);
  }

  /** Whether an element of `source` fits the cap of `into`. */
  hasRoom(source: string, into: string): boolean {
    return this.atomically(() => roomFor(this.context, source, into, 1) === 1);
  }

  /** One bounded step of what the timers say. */
  handleDue(nowMs: number): void {
    this.arena.host.nowMs = nowMs;
    this.dueWork.step();
  }

  /** One bounded step of freeing what was cleared or deleted. */
  reclaim(): void {
    reclaim(this.arena, RECLAIM_STEP);
  }

  private hasNothingFor(op: WaitingOp): boolean {
    if (op.case === 'readCursor') return hasNothingToRead(this.context, op.value);
    return (offerFor(this.context, op.value)?.count ?? 0) === 0 && op.value.count !== 0;
  }

  private atomically<Result>(work: () => Result): Result {
    try {
      return this.arena.transactions.atomically(work);
    } catch (error: unknown) {
      throw refusalFor(error);
    }
  }
}

/** A request that only lacked room has changed nothing, and its retry should really run. */
function lackedRoom({ error, results }: BatchResponse): boolean {
  const isShortage = ({ reason }: Failure): boolean =>
    reason === 'OUT_OF_MEMORY' || reason === 'TOO_MANY' || reason === 'LIST_FULL';
  return error === undefined
    ? results.every((result) => result.case === 'error' && isShortage(result.value))
    : isShortage(error);
}
