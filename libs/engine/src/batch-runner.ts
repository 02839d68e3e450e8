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
import type { Occasion } from './occasion';
import { prefetch, PREFETCH_OPS } from './prefetch';
import { isOutOfMemory, type Outcome, Shortage } from './shortage';

type AnyHandler = (context: Context, request: unknown) => unknown;

/** Runs a batch's ops, each alone or all as one. */
export class BatchRunner {
  private readonly shortage: Shortage;

  constructor(private readonly context: Context) {
    this.shortage = new Shortage(context, (op) => this.runOp(op));
  }

  run({ ops, atomic }: BatchRequest, { meter, answerRoom }: Occasion): BatchResponse {
    const { arena, budget, effort } = this.context;
    budget.startBatch(ops.length, answerRoom);
    effort.startBatch();
    this.shortage.startBatch();
    const results: Result[] = new Array<Result>(ops.length);
    const mark: number = atomic ? arena.transactions.begin() : 0;
    try {
      for (let index: number = 0; index < ops.length; index++) {
        if (index % PREFETCH_OPS === 0) prefetch(arena, ops, index);
        const op: Op = ops[index];
        meter.start(op);
        let outcome: Outcome = this.runOp(op);
        if (isOutOfMemory(outcome)) outcome = this.shortage.retry(op, outcome);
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
  private runOp(op: Op): Outcome {
    if (op.case === undefined) return invalid('the op is empty, or unknown to this server');
    const { context } = this;
    const { arena, budget } = context;
    const room: number = budget.startOp();
    const mark: number = arena.transactions.begin();
    try {
      context.effort.require();
      return {
        case: op.case,
        value: (HANDLERS[op.case] as AnyHandler)(context, op.value),
      } as Result;
    } catch (thrown: unknown) {
      arena.transactions.undo(mark);
      budget.left = room;
      const error: unknown = refusalFor(thrown);
      if (error instanceof PinlistError) return error;
      throw error;
    } finally {
      arena.transactions.end();
    }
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
