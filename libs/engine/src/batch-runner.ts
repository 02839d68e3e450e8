import { ArenaError } from '@pinlist/arena';
import {
  type BatchRequest,
  type BatchResponse,
  errorOf,
  failureOf,
  invalid,
  type Op,
  PinlistError,
  refusal,
  type Result,
} from '@pinlist/protocol';
import { textBytes } from './answer-budget';
import type { Context } from './context';
import { HANDLERS } from './handlers';
import { Margin, marginBytes } from './margin';
import type { Meter, Occasion } from './occasion';
import { prefetch, PREFETCH_OPS } from './prefetch';

/** What one batch may free, beside the background, when it finds no room. */
const enum Reclaim {
  Tries = 4,
  Steps = 20_000,
  /** More than the elements of any one request take. */
  CreditBytes = 64 * 1024 * 1024,
}

type AnyHandler = (context: Context, request: unknown) => unknown;

/** Runs a batch's ops, each alone or all as one. */
export class BatchRunner {
  private triesLeft: number = 0;

  constructor(private readonly context: Context) {}

  run({ ops, atomic }: BatchRequest, { nowMs, meter, answerRoom }: Occasion): BatchResponse {
    this.context.nowMs = nowMs;
    const { arena, budget, effort } = this.context;
    budget.startBatch(ops.length, answerRoom);
    effort.startBatch();
    this.triesLeft = Reclaim.Tries;
    const runAll = (): Result[] =>
      ops.map((op, index) => {
        if (index % PREFETCH_OPS === 0) prefetch(arena, ops, index);
        return atomic ? this.runOrAbort(op, index, meter) : this.runAlone(op, meter);
      });
    if (!atomic) return { results: runAll(), error: undefined };
    try {
      return { results: arena.atomically(runAll), error: undefined };
    } catch (error: unknown) {
      if (!(error instanceof PinlistError)) throw error;
      return { results: [], error: failureOf(error) };
    }
  }

  private runAlone(op: Op, meter: Meter): Result {
    try {
      return this.runMetered(op, meter);
    } catch (error: unknown) {
      if (!(error instanceof PinlistError)) throw error;
      const { budget } = this.context;
      const detail: string = budget.takeIfSpare(textBytes(error.message)) ? error.message : '';
      return { case: 'error', value: { ...failureOf(error), detail } };
    }
  }

  private runOrAbort(op: Op, index: number, meter: Meter): Result {
    try {
      return this.runMetered(op, meter);
    } catch (error: unknown) {
      if (!(error instanceof PinlistError)) throw error;
      throw errorOf({ ...failureOf(error), detail: `ops[${index}]: ${error.message}` });
    }
  }

  private runMetered(op: Op, meter: Meter): Result {
    this.context.budget.startOp();
    if (op.case === undefined) throw invalid('the op is empty, or unknown to this server');
    meter.start(op.case);
    try {
      const value: unknown = this.attempt(HANDLERS[op.case] as AnyHandler, op.value);
      meter.finish('OK');
      return { case: op.case, value } as Result;
    } catch (error: unknown) {
      meter.finish(error instanceof PinlistError ? error.code : 'INTERNAL');
      throw error;
    }
  }

  /** If it throws, the op has changed nothing and taken no room in the answer. */
  private attempt(handler: AnyHandler, request: unknown): unknown {
    const { context } = this;
    const { arena, budget } = context;
    const room: number = budget.left;
    context.effort.require();
    try {
      return arena.atomically(() => handler(context, request));
    } catch (error: unknown) {
      budget.left = room;
      budget.startOp();
      if (!(error instanceof ArenaError)) throw error;
      if (error.reason !== 'OUT_OF_MEMORY' || !arena.hasGarbage) throw refusalFor(error);
      if (this.triesLeft === 0) return this.attemptOnCredit(handler, request);
      this.triesLeft--;
      arena.reclaim(Reclaim.Steps);
      return this.attempt(handler, request);
    }
  }

  /** Lends the op the room that the garbage will give back, as an atomic batch cannot wait for it. */
  private attemptOnCredit(handler: AnyHandler, request: unknown): unknown {
    const { arena, budget } = this.context;
    const room: number = budget.left;
    const creditBytes: number = Math.min(arena.garbageBytes, Reclaim.CreditBytes);
    const work = (): unknown => arena.atomically(() => handler(this.context, request));
    try {
      return arena.pastLimit(work, marginBytes(arena, Margin.Cursors) + creditBytes);
    } catch (error: unknown) {
      budget.left = room;
      if (!(error instanceof ArenaError) || error.reason !== 'OUT_OF_MEMORY') {
        throw refusalFor(error);
      }
      throw refusal(error.reason, `${error.message}; deleted elements are still being freed`);
    }
  }
}

/** An arena's refusal as the protocol's. Any other error stays as it is. */
export function refusalFor(error: unknown): unknown {
  return error instanceof ArenaError ? refusal(error.reason, error.message) : error;
}
