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
import { countLikeOps, fuse, type Fusion } from './fusion';
import { HANDLERS } from './handlers';
import type { Meter } from './meter';
import { prefetch } from './prefetch';
import type { RunOptions } from './run-options';
import { isOutOfMemory, type Outcome, Shortage } from './shortage';

/** Ops are prefetched for and fused in groups of this many, as what they touch fits the cache. */
const GROUP_OPS: number = 128;
/** Fusing fewer ops than this gains nothing. */
const LEAST_FUSED_OPS: number = 4;

type AnyHandler = (context: Context, request: unknown) => unknown;

/** Runs a batch's ops, each alone or all as one. */
export class BatchRunner {
  private readonly shortage: Shortage;

  constructor(private readonly context: Context) {
    this.shortage = new Shortage(context, (op) => this.runOp(op));
  }

  run({ ops, atomic }: BatchRequest, { meter, answerRoom }: RunOptions): BatchResponse {
    const { arena, answerBudget, workBudget } = this.context;
    answerBudget.startBatch(ops.length, answerRoom);
    workBudget.startBatch();
    this.shortage.startBatch();
    const results: Result[] = [];
    const mark: number = atomic ? arena.transactions.begin() : 0;
    try {
      while (results.length < ops.length) {
        const end: number = Math.min(ops.length, results.length + GROUP_OPS);
        const failure: PinlistError | undefined = this.runGroup(ops, end, results, atomic, meter);
        if (failure === undefined) continue;
        arena.transactions.undo(mark);
        const detail: string = `ops[${results.length}]: ${failure.message}`;
        return { results: [], error: { ...failureOf(failure), detail } };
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

  /** Adds the results of the ops before `end`. In an atomic batch it stops at a failure, and returns that. */
  private runGroup(
    ops: readonly Op[],
    end: number,
    results: Result[],
    atomic: boolean,
    meter: Meter,
  ): PinlistError | undefined {
    prefetch(this.context.arena, ops, results.length, end);
    while (results.length < end) {
      const likeOps: number = countLikeOps(ops, results.length, end);
      const likeEnd: number = results.length + Math.max(1, likeOps);
      if (likeOps >= LEAST_FUSED_OPS) {
        results.push(...this.runFused(ops.slice(results.length, likeEnd), meter));
      }
      while (results.length < likeEnd) {
        const outcome: Outcome = this.runSingly(ops[results.length], meter);
        if (!(outcome instanceof Error)) results.push(outcome);
        else if (atomic) return outcome;
        else results.push(this.resultOf(outcome));
      }
    }
    return undefined;
  }

  private runSingly(op: Op, meter: Meter): Outcome {
    meter.start(op);
    let outcome: Outcome = this.runOp(op);
    if (isOutOfMemory(outcome)) outcome = this.shortage.retry(op, outcome);
    meter.finish(outcome instanceof Error ? outcome : undefined);
    return outcome;
  }

  /** Runs like ops as one. Returns a result for each op that this has served, which may be none. */
  private runFused(ops: readonly Op[], meter: Meter): Result[] {
    const { answerBudget } = this.context;
    const fusion: Fusion | undefined = fuse(this.context, ops);
    if (fusion === undefined || !answerBudget.takeIfSpare((ops.length - 1) * fusion.extraBytes)) {
      return [];
    }
    meter.start(ops[0]);
    const outcome: Outcome = this.runOp(fusion.op);
    const results: Result[] = outcome instanceof Error ? [] : fusion.deal(outcome.value as object);
    const hasFailed: boolean = outcome instanceof Error;
    answerBudget.left += (ops.length - (hasFailed ? 1 : results.length)) * fusion.extraBytes;
    meter.finishMany(results.length);
    return results;
  }

  /** An op that fails has changed nothing, and has taken nothing from the answer's budget. */
  private runOp(op: Op): Outcome {
    if (op.case === undefined) return invalid('the op is empty, or unknown to this server');
    const { context } = this;
    const { arena, answerBudget } = context;
    const bytesLeft: number = answerBudget.startOp();
    const mark: number = arena.transactions.begin();
    try {
      context.workBudget.require();
      return {
        case: op.case,
        value: (HANDLERS[op.case] as AnyHandler)(context, op.value),
      } as Result;
    } catch (thrown: unknown) {
      arena.transactions.undo(mark);
      answerBudget.left = bytesLeft;
      const error: unknown = refusalFor(thrown);
      if (error instanceof PinlistError) return error;
      throw error;
    } finally {
      arena.transactions.end();
    }
  }

  private resultOf(failure: PinlistError): Result {
    const fits: boolean = this.context.answerBudget.takeIfSpare(textBytes(failure.message));
    return { case: 'error', value: { ...failureOf(failure), detail: fits ? failure.message : '' } };
  }
}

/** An arena's refusal as the protocol's. Any other error stays as it is. */
export function refusalFor(error: unknown): unknown {
  return error instanceof ArenaError ? refusal(error.reason, error.message) : error;
}
