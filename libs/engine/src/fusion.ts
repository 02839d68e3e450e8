import { ArenaError, type List } from '@pinlist/arena';
import {
  EncodedMessages,
  type InsertRequest,
  type InsertResponse,
  type Op,
  type PopRequest,
  type Result,
} from '@pinlist/protocol';
import { textBytes } from './answer-budget';
import type { AnsweredElements, Context } from './context';

/*
 * Busy producers and workers send the same op again and again. Such ops in a row run as one op for
 * many elements, through the usual handler, and its answer is dealt out among them:
 *
 *   Insert a, Insert b, Insert c  ──▶  Insert [a, b, c]  ──▶  three answers with a handle each
 *
 * A caller sees the same answers either way. If the fused op fails, it is undone. The ops that it has
 * not served then run singly.
 */

/** Several ops as one. */
export interface Fusion {
  readonly op: Op;
  /** What each op after the first adds to the answer, beyond what the fused op takes from the budget. */
  readonly extraBytes: number;
  /** The results of as many of the ops as were served. */
  deal(answer: object): Result[];
}

/** How many ops, from `start` on and before `end`, do what the first does. */
export function countLikeOps(ops: readonly Op[], start: number, end: number): number {
  const first: Op = ops[start];
  let next: number = start;
  for (; next < end; next++) {
    const op: Op = ops[next];
    if (op.case === 'insert' && first.case === 'insert') {
      if (!isLikePush(op.value, first.value)) break;
    } else if (op.case !== 'pop' || first.case !== 'pop' || !isLikePop(op.value, first.value)) {
      break;
    }
  }
  return next - start;
}

/** `ops` must be alike. Undefined if they would not do together what they do singly. */
export function fuse(context: Context, ops: readonly Op[]): Fusion | undefined {
  return ops[0].case === 'pop'
    ? fusePops(ops[0].value, ops.length)
    : fusePushes(
        context,
        ops.map(({ value }) => value as InsertRequest),
      );
}

function isLikePush(
  { list, values, at, ttlMs, delayMs }: InsertRequest,
  first: InsertRequest,
): boolean {
  const isToBack: boolean = at === undefined || at.value === 'back';
  return (
    list === first.list &&
    values.length === 1 &&
    isToBack &&
    ttlMs === first.ttlMs &&
    delayMs === undefined
  );
}

function isLikePop(pop: PopRequest, first: PopRequest): boolean {
  return (
    pop.list === first.list &&
    (pop.count ?? 1) === 1 &&
    pop.orLists.length === 0 &&
    pop.into !== pop.list &&
    pop.end === first.end &&
    pop.delete === first.delete &&
    pop.omitValues === first.omitValues &&
    pop.waitMs === first.waitMs &&
    pop.into === first.into &&
    pop.leaseMs === first.leaseMs &&
    pop.countAttempts === first.countAttempts
  );
}

/** Pushes to a capped list are not fused, as the cap acts after each. The ops report a bad name. */
function isCapped({ arena, host }: Context, name: string): boolean {
  try {
    const list: List | undefined = arena.lists.find(name);
    return list !== undefined && host.rules.of(list).maxLength > 0;
  } catch (error: unknown) {
    if (error instanceof ArenaError) return false;
    throw error;
  }
}

function fusePushes(context: Context, pushes: InsertRequest[]): Fusion | undefined {
  if (isCapped(context, pushes[0].list)) return undefined;
  return {
    op: { case: 'insert', value: { ...pushes[0], values: pushes.map(({ values }) => values[0]) } },
    extraBytes: 0,
    deal: ({ handles, length }: InsertResponse) =>
      handles.map((handle, index) => ({
        case: 'insert',
        value: {
          handles: [handle],
          length: length - handles.length + index + 1,
          dropped: undefined,
        },
      })),
  };
}

function fusePops(pop: PopRequest, count: number): Fusion {
  const { list } = pop;
  return {
    op: { case: 'pop', value: { ...pop, count } },
    extraBytes: textBytes(list),
    deal: ({ elements }: { elements: AnsweredElements }) =>
      (elements instanceof EncodedMessages
        ? elements.separate()
        : elements.map((each) => [each])
      ).map((one) => ({ case: 'pop', value: { list, elements: one, truncated: false } }) as Result),
  };
}
