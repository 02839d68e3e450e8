import { codecs, type Cursor, type Position, TimerKind } from '@pinlist/arena';
import { type EncodedMessages, invalid, type ReadCursorRequest, refusal } from '@pinlist/protocol';
import { countOf, gapOf, required, within } from '../arguments';
import type { Context, Handlers } from '../context';
import { Default, EngineLimit } from '../limits';
import { inMargin, Margin } from '../margin';

function use({ arena, host, cursorWaits }: Context, id: bigint): Cursor {
  const cursor: Cursor = arena.cursor(id);
  if (!cursorWaits.has(id)) host.idleCursors.touch(cursor);
  return cursor;
}

function checkRead({ count, waitMs, peek, remove }: ReadCursorRequest): number {
  within(waitMs, 0, EngineLimit.WaitMs, 'waitMs');
  if (peek && remove) throw invalid('peek and remove exclude each other');
  return countOf(count, 1, 'count');
}

/** Checks a read, and says whether it would pass no element now though it asks for one. */
export function hasNothingToRead({ arena }: Context, request: ReadCursorRequest): boolean {
  const { cursor, reverse } = request;
  return (
    checkRead(request) > 0 &&
    arena.cursor(cursor).as(codecs.none).read({ reverse, peek: true }).length === 0
  );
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
    const { answerBudget, answerElements } = context;
    const { reverse, peek, remove } = request;
    const count: number = checkRead(request);
    const cursor: Cursor = use(context, request.cursor);
    cursor.readInto(answerElements.begin(request.omitValues), { count, reverse, peek, remove });
    const elements: EncodedMessages = answerElements.finish();
    return { elements, index: cursor.index, truncated: answerBudget.wasTruncated(elements.length) };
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
