import { ArenaError } from '@pinlist/arena';
import {
  type BatchRequest,
  type BatchResponse,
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
import type { Occasion } from './occasion';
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
    const { arena, budget, effort } = this.context;
    this.context.nowMs = nowMs;
    budget.startBatch(ops.length, answerRoom);
    effort.startBatch();
    this.triesLeft = Reclaim.Tries;
    const results: Result[] = new Array<Result>(ops.length);
    const mark: number = atomic ? arena.transactions.begin() : 0;
    try {
      for (let index: number = 0; index < ops.length; index++) {
        if (index % PREFETCH_OPS === 0) prefetch(arena, ops, index);
        const op: Op = ops[index];
        meter.start(op.case ?? 'other');
        const outcome: Result | PinlistError = this.runOp(op);
        const failure: PinlistError | undefined =
          outcome instanceof PinlistError ? outcome : undefined;
        meter.finish(failure);
        if (failure !== undefined && atomic) {
          arena.transactions.undo(mark);
          const detail: string = `ops[${index}]: ${failure.message}`;
          return { results: [], error: { ...failureOf(failure), detail } };
        }
        results[index] = failure === undefined ? (outcome as Result) : this.resultOf(failure);
      }
      return { results, error: undefined };
    } catch (bug: unknown) {
      if (atomic) arena.transactions.undo(mark);
      meter.finish(refusal('INTERNAL', 'the op failed unexpectedly'));
      throw bug;
    } finally {
      if (atomic) arena.transactions.end();
    }
  }

  /** An op that fails has changed nothing, and has taken no room in the answer. */
  private runOp(op: Op, isOnCredit: boolean = false): Result | PinlistError {
    if (op.case === undefined) return invalid('the op is empty, or unknown to this server');
    const { context } = this;
    const { arena, budget } = context;
    const room: number = budget.startOp();
    const mark: number = arena.transactions.begin();
    let error: unknown;
    try {
      context.effort.require();
      return {
        case: op.case,
        value: (HANDLERS[op.case] as AnyHandler)(context, op.value),
      } as Result;
    } catch (thrown: unknown) {
      arena.transactions.undo(mark);
      budget.left = room;
      error = refusalFor(thrown);
    } finally {
      arena.transactions.end();
    }
    if (!(error instanceof PinlistError)) throw error;
    if (error.reason !== 'OUT_OF_MEMORY' || !arena.hasGarbage) return error;
    if (!isOnCredit) return this.retryWithRoom(op);
    return refusal('OUT_OF_MEMORY', `${error.message}; deleted elements are still being freed`);
  }

  /** Frees garbage. After that it lends the op the room that the rest will give back. */
  private retryWithRoom(op: Op): Result | PinlistError {
    const { arena } = this.context;
    if (this.triesLeft-- > 0) {
      arena.reclaim(Reclaim.Steps);
      return this.runOp(op);
    }
    const creditBytes: number = Math.min(arena.garbageBytes, Reclaim.CreditBytes);
    return arena.pastLimit(
      () => this.runOp(op, true),
      marginBytes(arena, Margin.Cursors) + creditBytes,
    );
  }

  private resultOf(failure: PinlistError): Result {
    const fits: boolean = this.context.budget.takeIfSpare(textBytes(failure.message));
    return { case: 'error', value: { ...failureOf(failure), detail: fits ? failure.message : '' } };
  }
}

/** An arena's refusal as the protocol's. Any other error stays as it is. */
export function refusalFor(error: unknown): unknown {
  return error instanceof ArenaError ? refusal(error.reason, error.message) : error;
}
