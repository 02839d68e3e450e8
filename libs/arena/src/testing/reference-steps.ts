import { demand, isAlive } from './model';
import type { Step, World } from './world';

/** Mostly one that has references. */
function anyRetained(w: World) {
  const retained = w.model.items.filter(({ references }) => references);
  return retained.length === 0 || w.random.oneIn(5) ? w.anyItem() : w.random.pick(retained);
}

export const createUnlinked: Step = (w) => {
  const [{ kind, layout }, value] = [w.anyList(), w.anyValue()];
  w.agree(
    () => w.elements.create(value, { class: w.arena.classes.get(kind.name), layout }),
    (handle) => {
      w.adopt(handle, value, kind).references = 1;
      return handle;
    },
    true,
  );
};

export const retain: Step = (w) => {
  const item = w.random.oneIn(4) ? anyRetained(w) : w.anyItem();
  w.agree(
    () => w.elements.retain(item.handle),
    () => {
      demand(isAlive(item), 'ELEMENT_NOT_FOUND');
      return (item.references = (item.references ?? 0) + 1);
    },
    true,
  );
};

export const release: Step = (w) => {
  const item = anyRetained(w);
  w.agree(
    () => w.elements.release(item.handle),
    () => {
      demand(isAlive(item), 'ELEMENT_NOT_FOUND');
      demand(Boolean(item.references), 'INVALID_ARGUMENT');
      return --item.references!;
    },
  );
};

/** Links a retained element whose link is free, which random moves seldom do. */
export const relink: Step = (w) => {
  const [list, item] = [w.anyList(), anyRetained(w)];
  if (!item.references || item.kind !== list.kind || item.lists[list.link]) return;
  w.real(list).move(item.handle, 'front', { ifUnlinked: true });
  w.model.paste(list, 0, [item]);
};
