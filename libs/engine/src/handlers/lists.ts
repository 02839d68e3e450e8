import type { LayoutReport, List, Position } from '@pinlist/arena';
import { type Element, invalid } from '@pinlist/protocol';
import { Bytes } from '../answer-budget';
import { countOf, gapOf, handleOf, within } from '../arguments';
import type { Handlers } from '../context';
import { Default, EngineLimit } from '../limits';
import { valueCodec } from '../views';

/** Refs are resolved before lists are looked at, so `ifVersion` is checked before membership. */
export const listHandlers = {
  insert({ arena, budget, destinations }, { list: name, values, at }) {
    if (values.length === 0) throw invalid('values must have at least one value');
    budget.take(values.length * Bytes.Handle);
    const gap: Position | undefined = gapOf(arena, at, 'at');
    const list: List = destinations.forNewElements(name);
    return { handles: list.insertAll(values, gap), length: list.length };
  },

  remove(context, { list: name, elements: refs, omitValues }) {
    const { arena } = context;
    if (refs.length === 0) throw invalid('elements must have at least one Ref');
    const handles: bigint[] = refs.map((ref, index) => handleOf(arena, ref, `elements[${index}]`));
    if (handles.length > 1 && new Set(handles).size < handles.length) {
      throw invalid('elements names one element twice');
    }
    const list: List<Uint8Array | undefined> = arena.lists.get(name).as(valueCodec(omitValues));
    const elements: Element[] = handles.map((handle) => {
      context.effort.require();
      return context.charge(list.remove(handle));
    });
    context.leases.endOn(list, elements);
    return { elements, length: list.length };
  },

  move({ arena, destinations, leases }, request) {
    const handle: bigint = handleOf(arena, request.element, 'element');
    const gap: Position | undefined = gapOf(arena, request.to, 'to');
    const from: List | undefined =
      request.from === undefined ? undefined : arena.lists.get(request.from);
    const list: List =
      from === undefined
        ? destinations.forElement(request.list, handle)
        : destinations.like(request.list, from);
    list.move(handle, gap, { from, ifUnlinked: request.ifUnlinked });
    leases.endUnlessOn(list, handle);
    return { length: list.length };
  },

  splice({ arena, destinations }, request) {
    if (request.from === '') throw invalid('from is required');
    const start: Position | undefined = gapOf(arena, request.start, 'start');
    const stop: Position | undefined = gapOf(arena, request.stop, 'stop');
    const to: Position | undefined = gapOf(arena, request.to, 'to');
    const from: List = arena.lists.get(request.from);
    const list: List = destinations.like(request.list, from);
    return { moved: list.splice(from, { start, stop, to }), length: list.length };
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

  swap({ arena, destinations }, request) {
    if (request.with === '') throw invalid('with is required');
    const existing: List = arena.lists.find(request.with) ?? arena.lists.get(request.list);
    const list: List = destinations.like(request.list, existing);
    list.swap(destinations.like(request.with, existing));
    return { length: list.length };
  },

  range({ arena, budget }, request) {
    const limit: number = countOf(request.limit, Default.PageSize, 'limit');
    const from: Position | undefined = gapOf(arena, request.from, 'from');
    const list: List = arena.lists.get(request.list);
    const elements: Element[] = list
      .as(valueCodec(request.omitValues))
      .range({ from, limit, reverse: request.reverse, admit: budget.admit });
    return { elements, length: list.length, truncated: budget.wasTruncated(elements.length) };
  },

  getLayout({ arena, budget, effort }, request) {
    budget.take(within(request.slots, 0, EngineLimit.Slots, 'slots') * Bytes.Slot);
    const list: List = arena.lists.get(request.list);
    const report: LayoutReport = list.layoutReport();
    effort.addSamples(report.sampled);
    return { ...report, slots: list.firstSlots(request.slots) };
  },
} satisfies Partial<Handlers>;
