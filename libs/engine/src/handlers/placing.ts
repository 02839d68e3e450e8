import type { List, MoveOptions, Position } from '@pinlist/arena';
import { type End, invalid } from '@pinlist/protocol';
import { durationOf } from '../arguments';
import type { Context } from '../context';

/* What Insert, Move and Put share: an element goes to a gap now, or to an end after a delay. */

export interface Placing {
  readonly list: List;
  readonly gap: Position | undefined;
  /** 0 for none. */
  readonly delayMs: number;
}

/** `field` is the name of the request's position. */
export function delayOf(
  delayMs: number | undefined,
  gap: Position | undefined,
  field: string,
): number {
  if (delayMs === undefined || durationOf(delayMs, 0, 'delayMs') === 0) return 0;
  if (typeof gap === 'object') {
    throw invalid(`with delayMs, ${field} must be the front or the back`);
  }
  return delayMs;
}

/** Undefined without `ttlMs`. */
export function expiryOf({ host }: Context, ttlMs: number | undefined): number | undefined {
  return ttlMs === undefined ? undefined : host.nowMs + durationOf(ttlMs, 1, 'ttlMs');
}

/** Returns how many elements a cap has dropped, if any. The element may be among them. */
export function place(
  context: Context,
  handle: bigint,
  placing: Placing,
  options?: MoveOptions<string, string>,
): number | undefined {
  const { list, gap, delayMs } = placing;
  const before: number = list.length;
  if (delayMs === 0) {
    list.move(handle, gap, options);
    return context.caps.enforce(list, list.length - before);
  }
  const delayed: List = context.delays.delayedListOf(list);
  const delayedBefore: number = delayed.length;
  delayed.move(handle, 'back', options);
  const added: number = delayed.length - delayedBefore;
  return startDelays(context, [handle], placing, added, added + list.length - before);
}

/** The elements are on the delayed list, which has gained `added`. Both lists together gained `addedInAll`. */
export function startDelays(
  { delays, caps }: Context,
  handles: readonly bigint[],
  { list, gap = 'back', delayMs }: Placing,
  added: number,
  addedInAll: number = added,
): number | undefined {
  const delayed: List = delays.delayedListOf(list);
  for (const handle of handles) delays.start(handle, delayed, list, gap as End, delayMs);
  if (addedInAll > 0) caps.refuseDelayedExcess(list, delayed);
  return caps.enforce(delayed, added);
}
