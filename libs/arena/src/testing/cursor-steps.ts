import { cursorIndex, demand, elementOf, type ModelCursor, resolve } from './model';
import type { Step, World } from './world';

/** A step on some cursor, mostly an open one. */
function withCursor(step: (w: World, cursor: ModelCursor) => void): Step {
  return (w) => {
    const cursors = w.model.cursors.filter((cursor) => cursor.open || w.random.oneIn(8));
    if (cursors.length > 0) step(w, w.random.pick(cursors));
  };
}

export function openCursor(w: World) {
  const list = w.anyList();
  const at = w.anyGap(list);
  w.agree(
    () => w.real(list).openCursor(w.position(at)).id,
    (id) => {
      const anchor = list.items[resolve(list, at) - 1];
      w.model.cursors.push({ id, list, anchor, side: 'after', open: true });
      return id;
    },
    true,
  );
}

export const readCursor = withCursor((w, cursor) => {
  const { random } = w;
  const { list } = cursor;
  const [reverse, peek, remove] = [random.oneIn(2), random.oneIn(4), random.oneIn(4)];
  const count = random.pick([0, 1, 1, 2, 9, 60]);
  const wrap = random.pick([undefined, undefined, true, false]);
  const { admit, admitted } = w.anyBudget();
  w.agree(
    () => {
      const real = w.realCursor(cursor);
      return [real.read({ count, reverse, peek, remove, wrap, admit }), real.index, real.list];
    },
    () => {
      const index = cursorIndex(cursor);
      demand(!(peek && remove), 'INVALID_ARGUMENT');
      const [before, after] = [list.items.slice(0, index), list.items.slice(index)];
      const [ahead, behind] = reverse ? [before.reverse(), after.reverse()] : [after, before];
      const items = admitted(
        ((wrap ?? list.circular) ? ahead.concat(behind) : ahead).slice(0, count),
      );
      if (items.length > 0 && !peek) {
        cursor.anchor = items.at(-1);
        cursor.side = reverse ? 'before' : 'after';
      }
      if (remove) for (const item of items) w.model.unlink(item, list.link);
      return [items.map(elementOf), cursorIndex(cursor), list.name];
    },
  );
});

export const seekCursor = withCursor((w, cursor) => {
  const to = w.anyGap(cursor.list);
  w.agree(
    () => w.realCursor(cursor).seek(w.position(to)),
    () => {
      demand(cursor.open, 'CURSOR_NOT_FOUND');
      cursor.anchor = cursor.list.items[resolve(cursor.list, to) - 1];
      cursor.side = 'after';
    },
  );
});

export const closeCursor = withCursor((w, cursor) => {
  w.agree(
    () => w.realCursor(cursor).close(),
    () => {
      demand(cursor.open, 'CURSOR_NOT_FOUND');
      cursor.open = false;
    },
  );
});
