import { type Arena, ArenaError } from '@pinlist/arena';
import {
  type BatchRequest,
  type BatchResponse,
  type Code,
  failureOf,
  invalid,
  type Op,
  type OpName,
  PinlistError,
  refusal,
  type Result,
} from '@pinlist/protocol';
import { textBytes } from './answer-budget';
import { Context } from './context';
import { HANDLERS } from './handlers';

/** Is told of each op. It owns the clock that times them; the engine never reads one. */
export interface Meter {
  start(name: OpName): void;
  finish(code: Code): void;
}

/** Each is a few milliseconds of work. */
const enum Step {
  Reclaim = 20_000,
  Cursors = 1000,
}

type AnyHandler = (context: Context, request: unknown) => unknown;

/** One namespace as a state machine: a batch and the time go in, an answer comes out. */
export class Engine {
  private readonly context: Context;

  constructor(readonly arena: Arena) {
    this.context = new Context(arena);
  }

  /** When `maintain` next has work. */
  get dueAtMs(): number {
    return this.arena.hasGarbage ? 0 : this.context.idleCursors.deadlines.earliestMs;
  }

  execute({ ops }: BatchRequest, nowMs: number, meter: Meter): BatchResponse {
    this.context.nowMs = nowMs;
    this.context.budget.startBatch(ops.length);
    return { results: ops.map((op) => this.runAlone(op, meter)), error: undefined };
  }

  /** One bounded step of background work. */
  maintain(nowMs: number): void {
    this.context.idleCursors.closeDue(nowMs, Step.Cursors);
    this.arena.reclaim(Step.Reclaim);
  }

  private runAlone(op: Op, meter: Meter): Result {
    const { budget } = this.context;
    const room: number = budget.left;
    try {
      return this.arena.atomically(() => this.run(op, meter));
    } catch (error: unknown) {
      if (!(error instanceof PinlistError)) throw error;
      budget.left = room;
      budget.startOp();
      const detail: string = budget.tryTake(textBytes(error.message)) ? error.message : '';
      return { case: 'error', value: { ...failureOf(error), detail } };
    }
  }

  private run(op: Op, meter: Meter): Result {
    if (op.case === undefined) throw invalid('the op is empty, or unknown to this server');
    this.context.budget.startOp();
    meter.start(op.case);
    try {
      const value: unknown = (HANDLERS[op.case] as AnyHandler)(this.context, op.value);
      meter.finish('OK');
      return { case: op.case, value } as Result;
    } catch (thrown: unknown) {
      const error: unknown =
        thrown instanceof ArenaError ? refusal(thrown.reason, thrown.message) : thrown;
      meter.finish(error instanceof PinlistError ? error.code : 'INTERNAL');
      throw error;
    }
  }
}
