import type { LayoutCost, LayoutReport, List, MoveOptions, Position } from '@pinlist/arena';
import { type EncodedMessages, invalid, type LayoutComparison } from '@pinlist/protocol';
import { answerTooLarge, Bytes } from '../answer-budget';
import { countOf, gapOf, handleOf, within } from '../arguments';
import type { Handlers } from '../context';
import { Default, EngineLimit } from '../limits';
import { inMargin, Margin } from '../margin';
import { delayOf, expiryOf, place, type Placing, startDelays } from './placing';

/** Refs are resolved before lists are looked at, so `ifVersion` is checked before membership. */
export const listHandlers = {
  insert(context, { list: name, values, at, ttlMs, delayMs: askedMs }) {
    const { arena, host, answerBudget, destinations, delays, caps } = context;
    if (values.length === 0) throw invalid('values must have at least one value');
    answerBudget.take(values.length * Bytes.Handle);
    const gap: Position | undefined = gapOf(arena, at, 'at');
    const expiryMs: number | undefined = expiryOf(context, ttlMs);
    const delayMs: number = delayOf(askedMs, gap, 'at');
    const list: List = destinations.forNewElements(name);
    const handles: bigint[] =
      delayMs === 0 ? list.insertAll(values, gap) : delays.delayedListOf(list).insertAll(values);
    if (expiryMs !== undefined) for (const handle of handles) host.expiries.set(handle, expiryMs);
    const dropped: number | undefined =
      delayMs === 0
        ? caps.enforce(list, handles.length)
        : startDelays(context, handles, { list, gap, delayMs }, handles.length);
    return { handles, length: list.length, dropped };
  },

  remove({ arena, workBudget, answerElements }, { list: name, elements: refs, omitValues }) {
    if (refs.length === 0) throw invalid('elements must have at least one Ref');
    const handles: bigint[] = refs.map((ref, index) =>
      handleOf(arena, ref, index === 0 ? 'elements[0]' : `elements[${index}]`),
    );
    if (handles.length > 1 && new Set(handles).size < handles.length) {
      throw invalid('elements names one element twice');
    }
    const list: List = arena.lists.get(name);
    answerElements.begin(omitValues);
    for (const handle of handles) {
      workBudget.require();
      if (!list.removeInto(answerElements, handle)) throw answerTooLarge();
    }
    return { elements: answerElements.finish(), length: list.length };
  },

  move(context, request) {
    const { arena, host, destinations } = context;
    const handle: bigint = handleOf(arena, request.element, 'element');
    const gap: Position | undefined = gapOf(arena, request.to, 'to');
    const expiryMs: number | undefined = expiryOf(context, request.ttlMs);
    const delayMs: number = delayOf(request.delayMs, gap, 'to');
    const from: List | undefined =
      request.from === undefined ? undefined : arena.lists.get(request.from);
    const list: List =
      from === undefined
        ? destinations.forElement(request.list, handle)
        : destinations.findOrCreateLike(request.list, from);
    const element: EncodedMessages | undefined = request.withValue
      ? context.read(handle, false)
      : undefined;
    const placing: Placing = { list, gap, delayMs };
    const options: MoveOptions<string, string> = { from, ifUnlinked: request.ifUnlinked };
    const dropped: number | undefined =
      expiryMs === undefined && delayMs === 0
        ? place(context, handle, placing, options)
        : inMargin(arena, Margin.Conveniences, () => {
            if (expiryMs !== undefined) host.expiries.set(handle, expiryMs);
            return place(context, handle, placing, options);
          });
    return { length: list.length, dropped, element };
  },

  splice({ arena, destinations, caps }, request) {
    if (request.from === '') throw invalid('from is required');
    const start: Position | undefined = gapOf(arena, request.start, 'start');
    const stop: Position | undefined = gapOf(arena, request.stop, 'stop');
    const to: Position | undefined = gapOf(arena, request.to, 'to');
    const from: List = arena.lists.get(request.from);
    const list: List = destinations.findOrCreateLike(request.list, from);
    const before: number = list.length;
    const moved: number = list.splice(from, { start, stop, to });
    caps.refuseExcess(list, list.length - before);
    return { moved, length: list.length };
  },

  clear({ arena }, request) {
    const start: Position | undefined = gapOf(arena, request.start, 'start');
    const stop: Position | undefined = gapOf(arena, request.stop, 'stop');
    const list: List = arena.lists.get(request.list);
    return { removed: list.clear({ start, stop }), length: list.length };
  },

  rotate({ arena }, request) {
    const list: List = arena.lists.get(request.list);
    list.rotate(request.by);
    return { length: list.length };
  },

  exchange({ arena }, request) {
    const a: bigint = handleOf(arena, request.a, 'a');
    const b: bigint = handleOf(arena, request.b, 'b');
    arena.lists.get(request.list).exchange(a, b);
    return {};
  },

  swap({ arena, destinations, caps }, request) {
    if (request.with === '') throw invalid('with is required');
    const existing: List = arena.lists.find(request.with) ?? arena.lists.get(request.list);
    const list: List = destinations.findOrCreateLike(request.list, existing);
    const other: List = destinations.findOrCreateLike(request.with, existing);
    list.swap(other);
    const gained: number = list.length - other.length;
    caps.refuseExcess(list, gained);
    caps.refuseExcess(other, -gained);
    return { length: list.length };
  },

  range({ arena, answerBudget, answerElements }, request) {
    const limit: number = countOf(request.limit, Default.PageSize, 'limit');
    const from: Position | undefined = gapOf(arena, request.from, 'from');
    const list: List = arena.lists.get(request.list);
    list.rangeInto(answerElements.begin(request.omitValues), {
      from,
      limit,
      reverse: request.reverse,
    });
    const elements: EncodedMessages = answerElements.finish();
    return { elements, length: list.length, truncated: answerBudget.wasTruncated(elements.length) };
  },

  getLayout({ arena, answerBudget, workBudget }, request) {
    answerBudget.take(within(request.slots, 0, EngineLimit.Slots, 'slots') * Bytes.Slot);
    const list: List = arena.lists.get(request.list);
    const report: LayoutReport = list.layoutReport();
    const layouts: LayoutCost[] = request.compare ? list.layoutComparison() : [];
    answerBudget.take(layouts.length * Bytes.Result);
    workBudget.addSamples(report.sampled * (1 + layouts.length));
    const comparison: LayoutComparison | undefined = request.compare ? { layouts } : undefined;
    return { ...report, slots: list.firstSlots(request.slots), comparison };
  },
} satisfies Partial<Handlers>;
