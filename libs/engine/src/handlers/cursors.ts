import { type Cursor, type Position, TimerKind } from '@pinlist/arena';
import { type Element, refusal } from '@pinlist/protocol';
import { countOf, gapOf, required, within } from '../arguments';
import type { Context, Handlers, Sparse } from '../context';
import { Default, EngineLimit } from '../limits';
import { inMargin, Margin } from '../margin';
import { valueCodec } from '../views';

function use({ arena, host }: Context, id: bigint): Cursor {
  const cursor: Cursor = arena.cursor(id);
  host.idleCursors.touch(cursor);
  return cursor;
}

export const cursorHandlers = {
  openCursor({ arena, host }, { list, at, idleSeconds = Default.IdleSeconds }) {
    within(idleSeconds, 1, EngineLimit.IdleSeconds, 'idleSeconds');
    const gap: Position | undefined = gapOf(arena, at, 'at');
    return inMargin(arena, Margin.Conveniences, () => {
      const cursor: Cursor = arena.lists.get(list).openCursor(gap);
      if (host.timerCount(TimerKind.Cursor) >= EngineLimit.Cursors) {
        throw refusal('TOO_MANY', `a namespace can have ${EngineLimit.Cursors} open cursors`);
      }
      host.idleCursors.add(cursor, idleSeconds);
      return { cursor: cursor.id };
    });
  },

  readCursor(context, request) {
    const { budget } = context;
    const { reverse, peek, remove } = request;
    const count: number = countOf(request.count, 1, 'count');
    const cursor: Cursor = use(context, request.cursor);
    const elements: Sparse<Element>[] = cursor
      .as(valueCodec(request.omitValues))
      .read({ count, reverse, peek, remove, admit: budget.admit });
    return { elements, index: cursor.index, truncated: budget.wasTruncated(elements.length) };
  },

  seekCursor(context, request) {
    const cursor: Cursor = use(context, request.cursor);
    cursor.seek(required(gapOf(context.arena, request.to, 'to'), 'to'));
    return { index: cursor.index };
  },

  closeCursor({ arena }, { cursor }) {
    arena.cursor(cursor).close();
    return {};
  },
} satisfies Partial<Handlers>;
