import type { List, Position, PutResult, Table } from '@pinlist/arena';
import { type Element, invalid } from '@pinlist/protocol';
import { checkVersion, gapOf, handleOfKey, required } from '../arguments';
import type { Handlers } from '../context';
import { Longest, nameIn, pageSizeOf, tokenBytes, tokenFor } from '../pages';
import { valueCodec } from '../views';

export const tableHandlers = {
  put(context, request) {
    const { arena } = context;
    const { key, ifAbsent, ifVersion, list, omitValues } = request;
    const value: Uint8Array = required(request.value, 'value');
    if (list === undefined && request.at !== undefined) throw invalid('at needs list');
    if (ifVersion !== undefined) {
      if (ifAbsent) throw invalid('ifAbsent and ifVersion exclude each other');
      checkVersion(arena, handleOfKey(arena, request.table, key, 'key'), ifVersion, 'key');
    }
    const table: Table = arena.tables.find(request.table) ?? arena.tables.create(request.table);
    const existing: bigint | undefined = ifAbsent ? table.handleOf(key) : undefined;
    if (existing !== undefined) {
      return { element: context.read(existing, omitValues), created: false };
    }

    const gap: Position | undefined = gapOf(arena, request.at, 'at');
    const { element, created }: PutResult<Uint8Array, string> = table.put(key, value);
    if (list !== undefined) {
      const destination: List = context.destinations.forElement(list, element.handle);
      destination.move(element.handle, gap);
      context.leases.endUnlessOn(destination, element.handle);
    }
    return {
      element: context.charge(omitValues ? { ...element, value: undefined } : element),
      created,
    };
  },

  scanTable({ arena, budget }, request) {
    const limit: number = pageSizeOf(request.limit);
    const table: Table = arena.tables.get(request.table);
    budget.take(tokenBytes(Longest.Key));
    const elements: Element[] = table
      .as(valueCodec(request.omitValues))
      .scan({ after: nameIn(request.pageToken, Longest.Key), limit, admit: budget.admit });
    const truncated: boolean = budget.wasTruncated(elements.length);
    const after: string | undefined = elements.at(-1)?.key;
    const hasMore: boolean =
      after !== undefined && table.as(valueCodec(true)).scan({ after, limit: 1 }).length > 0;
    return { elements, nextPageToken: hasMore ? tokenFor(after ?? '') : '', truncated };
  },
} satisfies Partial<Handlers>;
