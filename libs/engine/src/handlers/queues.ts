import type { Arena, List } from '@pinlist/arena';
import { type Element, invalid, type PopRequest, tooManyItems } from '@pinlist/protocol';
import { textBytes } from '../answer-budget';
import { checkVersion, countOf, required, within } from '../arguments';
import type { Context, Handlers } from '../context';
import { EngineLimit } from '../limits';
import { valueCodec } from '../views';

/** Checks a Pop. Returns the first of its lists that has an element. */
export function sourceOf({ lists }: Arena, request: PopRequest): List | undefined {
  countOf(request.count, 1, 'count');
  within(request.waitMs, 0, EngineLimit.WaitMs, 'waitMs');
  if (request.into === undefined) {
    if (request.leaseMs !== undefined) throw invalid('leaseMs needs into');
  } else {
    if (request.delete) throw invalid('into and delete exclude each other');
    // Refuses a bad name now, and not once there is an element.
    lists.find(request.into);
  }
  const first: List | undefined = lists.find(request.list);
  if (request.orLists.length === 0) return hasElements(first) ? first : undefined;
  if (request.orLists.length > EngineLimit.OrLists) {
    throw tooManyItems('the number of orLists', EngineLimit.OrLists);
  }
  return [first, ...request.orLists.map((name) => lists.find(name))].find(hasElements);
}

function hasElements(list: List | undefined): boolean {
  return list !== undefined && list.length > 0;
}

function take(context: Context, source: List, request: PopRequest): Element[] {
  const { budget, leases } = context;
  const elements: Element[] = source
    .as(valueCodec(request.omitValues))
    .take(request.count ?? 1, { end: request.end, delete: request.delete, admit: budget.admit });
  if (request.delete) leases.endEverywhere(elements);
  else leases.endOn(source, elements);
  return elements;
}

function claim(context: Context, source: List, into: string, request: PopRequest): Element[] {
  const { arena, budget, leases } = context;
  const { count: limit = 1, end = 'front', leaseMs } = request;
  const elements: Element[] = source
    .as(valueCodec(request.omitValues))
    .range({ limit, reverse: end === 'back', admit: budget.admit });
  if (elements.length === 0) return elements;
  const holder: List = context.destinations.like(into, source);
  holder.access.requireSameKind(source.access, 'into');
  const handles: bigint[] = elements.map(({ handle }) => handle);
  for (const handle of handles) {
    context.effort.require();
    holder.move(handle);
  }
  if (leaseMs === undefined) {
    leases.endOn(source, elements);
    return elements;
  }
  leases.start(handles, holder, { from: source.name, end, into }, context.nowMs + leaseMs);
  return elements.map((element) => ({ ...element, version: arena.elements.touch(element.handle) }));
}

export const queueHandlers = {
  pop(context, request) {
    const { budget } = context;
    const source: List | undefined = sourceOf(context.arena, request);
    const list: string = source?.name ?? request.list;
    budget.take(textBytes(list));
    if (source === undefined) return { list, elements: [], truncated: false };
    const elements: Element[] =
      request.into === undefined
        ? take(context, source, request)
        : claim(context, source, request.into, request);
    return { list, elements, truncated: budget.wasTruncated(elements.length) };
  },

  renew(context, request) {
    const handle: bigint = required(request.handle, 'handle');
    const leaseMs: number = required(request.leaseMs, 'leaseMs');
    checkVersion(context.arena, handle, request.ifVersion, 'handle');
    const element: Element = context.read(handle, request.omitValues);
    context.leases.renew(handle, context.nowMs + leaseMs);
    return { element };
  },
} satisfies Partial<Handlers>;
