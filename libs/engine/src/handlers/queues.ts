import type { Clearing, History, List } from '@pinlist/arena';
import {
  type Element,
  type EncodedMessages,
  type End,
  invalid,
  type PopRequest,
  refusal,
  tooManyItems,
} from '@pinlist/protocol';
import { Bytes, textBytes } from '../answer-budget';
import { checkVersion, countOf, durationOf, required, within } from '../arguments';
import type { AnsweredElements, Context, Handlers, Sparse } from '../context';
import { type Claim, errorText } from '../leases';
import { EngineLimit } from '../limits';
import { inMargin, Margin } from '../margin';
import { valueCodec } from '../value-codec';

/** What a Pop can take now. */
interface Offer {
  readonly source: List;
  readonly count: number;
  /** More expired elements are in the way than one request may delete. */
  readonly isCutShort: boolean;
}

function checkPop({ arena }: Context, request: PopRequest): void {
  countOf(request.count, 1, 'count');
  within(request.waitMs, 0, EngineLimit.WaitMs, 'waitMs');
  if (request.into === undefined && request.leaseMs !== undefined) {
    throw invalid('leaseMs needs into');
  }
  if (request.into !== undefined && request.delete) {
    throw invalid('into and delete exclude each other');
  }
  if (request.countAttempts && request.leaseMs === undefined) {
    throw invalid('countAttempts needs leaseMs');
  }
  if (request.orLists.length > EngineLimit.OrLists) {
    throw tooManyItems('the number of orLists', EngineLimit.OrLists);
  }
  // Refuses a bad name now, and not once there is an element.
  if (request.into !== undefined) arena.lists.find(request.into);
  for (const name of request.orLists) arena.lists.find(name);
}

/** Up to `count` elements at one end of a list, after deleting the expired ones that are in the way. */
export function offerOf(
  { arena, host, workBudget }: Context,
  name: string,
  end: End,
  count: number,
): Offer | undefined {
  const source: List | undefined = arena.lists.find(name);
  if (source === undefined || source.length === 0 || host.rules.of(source).paused) return undefined;
  if (!host.expiries.mayBeOverdue) {
    return { source, count: Math.min(count, source.length), isCutShort: false };
  }
  const { live, deleted, isCutShort }: Clearing = host.expiries.clearEnd(
    source,
    end,
    count,
    workBudget.expiredLeft,
  );
  workBudget.expiredLeft -= deleted;
  return source.length === 0 ? undefined : { source, count: live, isCutShort };
}

/** How many of `count` elements from `source` fit `into`. */
export function roomFor(
  { arena, caps }: Context,
  source: string,
  into: string | undefined,
  count: number,
): number {
  return into === undefined || into === source ? count : caps.roomIn(arena.lists.find(into), count);
}

/** Checks a Pop, and finds the first of its lists that it can take from. */
export function offerFor(context: Context, request: PopRequest): Offer | undefined {
  checkPop(context, request);
  const { end = 'front', count = 1, orLists } = request;
  let offer: Offer | undefined = offerOf(context, request.list, end, count);
  for (let index: number = 0; offer === undefined && index < orLists.length; index++) {
    offer = offerOf(context, orLists[index], end, count);
  }
  if (offer === undefined) return undefined;
  const room: number = roomFor(context, offer.source.name, request.into, offer.count);
  return room === offer.count ? offer : { source: offer.source, count: room, isCutShort: false };
}

function take(
  { answerElements }: Context,
  { source, count }: Offer,
  request: PopRequest,
): EncodedMessages {
  const { omitValues, end = 'front' } = request;
  source.takeInto(answerElements.begin(omitValues), count, end, request.delete);
  return answerElements.finish();
}

function claim(
  context: Context,
  { source, count }: Offer,
  name: string,
  request: PopRequest,
): Sparse<Element>[] {
  const { arena, host, answerBudget, workBudget } = context;
  const { end = 'front', leaseMs } = request;
  const elements: Sparse<Element>[] = source
    .as(valueCodec(request.omitValues))
    .range({ limit: count, reverse: end === 'back', admit: answerBudget.admit });
  if (elements.length === 0) return elements;
  const into: List = context.destinations.findOrCreateLike(name, source);
  into.access.requireSameKind(source.access, 'into');
  for (const { handle } of elements) {
    workBudget.require();
    into.move(handle);
    if (leaseMs === undefined) host.moves.abandonOn(into, handle);
  }
  if (leaseMs === undefined) return elements;
  const countsAttempts: boolean = request.countAttempts || host.rules.of(source).maxAttempts > 0;
  const terms: Claim = { source, end, into, leaseMs, countsAttempts };
  return inMargin(arena, Margin.Draining, () =>
    elements.map((element) => lease(context, element, terms)),
  );
}

function lease(
  { arena, host, answerBudget, leases }: Context,
  element: Sparse<Element>,
  terms: Claim,
): Sparse<Element> {
  const { handle, value, table, key } = element;
  leases.start(handle, terms);
  const history: History = host.attempts.of(handle, terms.into.linkIndex);
  const text: string | undefined = errorText(history.lastError);
  return {
    handle,
    value,
    version: arena.elements.touch(handle),
    table,
    key,
    attempts: history.attempts || undefined,
    // A job is not held back for an error that does not fit the answer.
    lastError:
      text !== undefined && answerBudget.takeIfSpare(Bytes.Text + Buffer.byteLength(text))
        ? text
        : undefined,
  };
}

export const queueHandlers = {
  pop(context, request) {
    const { answerBudget } = context;
    const offer: Offer | undefined = offerFor(context, request);
    const list: string = offer?.source.name ?? request.list;
    answerBudget.take(textBytes(list));
    if (offer === undefined) return { list, elements: [], truncated: false };
    const elements: AnsweredElements =
      request.into === undefined
        ? take(context, offer, request)
        : claim(context, offer, request.into, request);
    return {
      list,
      elements,
      truncated: answerBudget.wasTruncated(elements.length) || offer.isCutShort,
    };
  },

  renew(context, request) {
    const handle: bigint = required(request.handle, 'handle');
    const leaseMs: number = required(request.leaseMs, 'leaseMs');
    checkVersion(context.arena, handle, request.ifVersion, 'handle');
    const element: EncodedMessages = context.read(handle, request.omitValues);
    context.leases.renew(handle, leaseMs);
    return { element };
  },

  requeue({ arena, answerBudget, leases }, { error, unstarted, dead, ...request }) {
    const handle: bigint = required(request.handle, 'handle');
    const delayMs: number = durationOf(request.delayMs ?? 0, 0, 'delayMs');
    if (error !== undefined && Buffer.byteLength(error) > EngineLimit.ErrorBytes) {
      throw refusal('TOO_LARGE', `error is longer than ${EngineLimit.ErrorBytes} bytes of UTF-8`);
    }
    checkVersion(arena, handle, request.ifVersion, 'handle');
    const list: string = inMargin(arena, Margin.Draining, () =>
      leases.requeue(handle, { delayMs, error, unstarted, dead }),
    );
    answerBudget.take(textBytes(list));
    return { list };
  },
} satisfies Partial<Handlers>;
