import type { Position, Table } from '@pinlist/arena';
import { type Element, type EncodedMessages, invalid } from '@pinlist/protocol';
import { checkVersion, durationOf, gapOf, handleOfKey, required } from '../arguments';
import type { Handlers, Sparse } from '../context';
import { Longest, nameIn, pageSizeOf, tokenBytes, tokenFor } from '../pages';
import { valueCodec } from '../value-codec';
import { delayOf, expiryOf, place } from './placing';

export const tableHandlers = {
  put(context, request) {
    const { arena } = context;
    const { key, ifAbsent, ifVersion, list, omitValues } = request;
    const value: Uint8Array = required(request.value, 'value');
    if (list === undefined && request.at !== undefined) throw invalid('at needs list');
    if (durationOf(request.delayMs ?? 0, 0, 'delayMs') > 0 && list === undefined) {
      throw invalid('delayMs needs list');
    }
    const expiryMs: number | undefined = expiryOf(context, request.ttlMs);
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
    const delayMs: number = delayOf(request.delayMs, gap, 'at');
    const { handle, created } = table.write(key, value);
    const element: EncodedMessages = context.read(handle, omitValues);
    if (expiryMs !== undefined) context.host.expiries.set(handle, expiryMs);
    const dropped: number | undefined =
      list === undefined
        ? undefined
        : place(context, handle, {
            list: context.destinations.forElement(list, handle),
            gap,
            delayMs,
          });
    return {
      element,
      created,
      dropped,
    };
  },

  scanTable({ arena, answerBudget }, request) {
    const limit: number = pageSizeOf(request.limit);
    const table: Table = arena.tables.get(request.table);
    answerBudget.take(tokenBytes(Longest.Key));
    const elements: Sparse<Element>[] = table
      .as(valueCodec(request.omitValues))
      .scan({ after: nameIn(request.pageToken, Longest.Key), limit, admit: answerBudget.admit });
    const truncated: boolean = answerBudget.wasTruncated(elements.length);
    const after: string | undefined = elements.at(-1)?.key;
    const hasMore: boolean =
      after !== undefined && table.as(valueCodec(true)).scan({ after, limit: 1 }).length > 0;
    return { elements, nextPageToken: hasMore ? tokenFor(after ?? '') : '', truncated };
  },
} satisfies Partial<Handlers>;
