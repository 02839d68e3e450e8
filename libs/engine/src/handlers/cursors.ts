import type { Cursor, Position } from '@pinlist/arena';
import type { Element } from '@pinlist/protocol';
import { countOf, gapOf, required, within } from '../arguments';
import type { Context, Handlers } from '../context';
import { Default, EngineLimit } from '../limits';
import { inMargin, Margin } from '../margin';
import { valueCodec } from '../views';

function use({ arena, idleCursors, nowMs }: Context, id: bigint): Cursor {
  const cursor: Cursor = arena.cursor(id);
  idleCursors.touch(id, nowMs);
  return cursor;
}

export const cursorHandlers = {
  openCursor({ arena, idleCursors, nowMs }, { list, at, idleSeconds = Default.IdleSeconds }) {
    within(idleSeconds, 1, EngineLimit.IdleSeconds, 'idleSeconds');
    const gap: Position | undefined = gapOf(arena, at, 'at');
    return inMargin(arena, Margin.Cursors, () => {
      const { id }: Cursor = arena.lists.get(list).openCursor(gap);
      idleCursors.add(id, idleSeconds, nowMs);
      return { cursor: id };
    });
  },

  readCursor(context, request) {
    const { budget } = context;
    const { reverse, peek, remove } = request;
    const count: number = countOf(request.count, 1, 'count');
    const cursor: Cursor = use(context, request.cursor);
    const elements: Element[] = cursor
      .as(valueCodec(request.omitValues))
      .read({ count, reverse, peek, remove, admit: budget.admit });
    if (remove) context.leases.endOn(context.arena.lists.get(cursor.list), elements);
    return { elements, index: cursor.index, truncated: budget.wasTruncated(elements.length) };
  },

  seekCursor(context, request) {
    const cursor: Cursor = use(context, request.cursor);
    cursor.seek(required(gapOf(context.arena, request.to, 'to'), 'to'));
    return { index: cursor.index };
  },

  closeCursor({ arena, idleCursors }, { cursor }) {
    arena.cursor(cursor).close();
    idleCursors.forget(cursor);
    return {};
  },
} satisfies Partial<Handlers>;
