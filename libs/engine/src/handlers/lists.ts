import type { List, Position } from '@pinlist/arena';
import { type Element, invalid } from '@pinlist/protocol';
import { Bytes, textBytes } from '../answer-budget';
import { countOf, gapOf, handleOf } from '../arguments';
import type { Handlers } from '../context';
import { listForElement, listForNewElements, listLike } from '../destinations';
import { Default } from '../limits';
import { valueCodec } from '../views';

/** Refs are resolved before lists are looked at, so `ifVersion` is checked before membership. */
export const listHandlers = {
  insert({ arena, budget }, { list: name, values, at }) {
    if (values.length === 0) throw invalid('values must have at least one value');
    budget.take(values.length * Bytes.Handle);
    const gap: Position | undefined = gapOf(arena, at, 'at');
    const list: List = listForNewElements(arena, name);
    return { handles: list.insertAll(values, gap), length: list.length };
  },

  pop({ arena, budget }, request) {
    const count: number = countOf(request.count, 1, 'count');
    budget.take(textBytes(request.list));
    const elements: Element[] =
      arena.lists
        .find(request.list)
        ?.as(valueCodec(request.omitValues))
        .take(count, { end: request.end, delete: request.delete, admit: budget.admit }) ?? [];
    return { list: request.list, elements, truncated: budget.wasTruncated(elements.length) };
  },

  remove(context, { list: name, elements: refs, omitValues }) {
    const { arena } = context;
    if (refs.length === 0) throw invalid('elements must have at least one Ref');
    const handles: bigint[] = refs.map((ref, index) => handleOf(arena, ref, `elements[${index}]`));
    if (handles.length > 1 && new Set(handles).size < handles.length) {
      throw invalid('elements names one element twice');
    }
    const list: List<Uint8Array | undefined> = arena.lists.get(name).as(valueCodec(omitValues));
    const elements: Element[] = handles.map((handle) => context.charge(list.remove(handle)));
    return { elements, length: list.length };
  },

  move({ arena }, request) {
    const handle: bigint = handleOf(arena, request.element, 'element');
    const gap: Position | undefined = gapOf(arena, request.to, 'to');
    const from: List | undefined =
      request.from === undefined ? undefined : arena.lists.get(request.from);
    const list: List =
      from === undefined
        ? listForElement(arena, request.list, handle)
        : listLike(arena, request.list, from);
    list.move(handle, gap, { from, ifUnlinked: request.ifUnlinked });
    return { length: list.length };
  },

  splice({ arena }, request) {
    if (request.from === '') throw invalid('from is required');
    const start: Position | undefined = gapOf(arena, request.start, 'start');
    const stop: Position | undefined = gapOf(arena, request.stop, 'stop');
    const to: Position | undefined = gapOf(arena, request.to, 'to');
    const from: List = arena.lists.get(request.from);
    const list: List = listLike(arena, request.list, from);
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

  swap({ arena }, request) {
    if (request.with === '') throw invalid('with is required');
    const existing: List = arena.lists.find(request.with) ?? arena.lists.get(request.list);
    const list: List = listLike(arena, request.list, existing);
    list.swap(listLike(arena, request.with, existing));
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

  getLayout: ({ arena }, { list }) => arena.lists.get(list).layoutReport(),
} satisfies Partial<Handlers>;
