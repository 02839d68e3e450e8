import { demand, elementOf, isAlive, type ModelTable, sizeOf } from './model';
import type { Step, World } from './world';

function withKey(step: (w: World, table: ModelTable, key: string) => void): Step {
  return (w) => {
    const id = w.random.below(25);
    const key = id === 0 ? '' : `${id}ü`.repeat(id % 8 === 0 ? 10 * id : 1);
    if (w.model.tables.length > 0) step(w, w.random.pick(w.model.tables), key);
  };
}

export const put = withKey((w, table, key) => {
  const value = w.anyValue();
  w.agree(
    () => w.realTable(table).put(key, value),
    (result) => {
      demand(key !== '', 'INVALID_ARGUMENT');
      const existing = table.entries.get(key);
      if (existing) w.revise(existing, value);
      const item = existing ?? w.adopt(result.element.handle, value, table.kind);
      table.entries.set(key, Object.assign(item, { table, key }));
      return { element: elementOf(item), created: !existing };
    },
    true,
  );
});

export const getKey = withKey((w, table, key) => {
  const item = table.entries.get(key);
  w.agree(
    () => [w.realTable(table).get(key), w.realTable(table).handleOf(key)],
    () => {
      demand(key !== '', 'INVALID_ARGUMENT');
      return [item && elementOf(item), item?.handle];
    },
  );
});

export const deleteKey = withKey((w, table, key) => {
  const item = table.entries.get(key);
  w.agree(
    () => w.realTable(table).delete(key),
    () => {
      demand(key !== '', 'INVALID_ARGUMENT');
      const deleted = item && elementOf(item);
      if (item) w.model.destroy(item);
      return deleted;
    },
  );
});

export const scan = withKey((w, table) => {
  const all = [...w.realTable(table)];
  const keys = all.map(({ key }) => key!);
  w.agree(
    () => [keys.toSorted(), all],
    () => [[...table.entries.keys()].sort(), keys.map((key) => elementOf(table.entries.get(key)!))],
  );
  const [start, limit] = [w.random.between(0, keys.length), w.random.below(6)];
  const { admit, admitted } = w.anyBudget();
  const page = keys.slice(start, start + limit).map((key) => table.entries.get(key)!);
  w.agree(
    () => w.realTable(table).scan({ after: keys[start - 1], limit, admit }),
    () => admitted(page).map(elementOf),
  );
});

/** Puts an element of a table on a list, which random moves seldom do. */
export const enlist = withKey((w, table) => {
  const list = w.anyList();
  for (const item of table.entries.values()) {
    if (list.kind !== table.kind || item.lists[list.link]) continue;
    w.real(list).move(item.handle, 'front');
    w.model.paste(list, 0, [item]);
  }
});

export function describeElement(w: World) {
  const item = w.anyItem();
  const { elements } = w;
  const { handle, kind } = item;
  const places = item.lists.flatMap((list, link) =>
    list ? [{ list: list.name, link: kind.links[link], index: list.items.indexOf(item) }] : [],
  );
  w.agree(
    () => [
      elements.get(handle),
      elements.sizeOf(handle),
      elements.classOf(handle),
      elements.placesOf(handle),
    ],
    () => {
      demand(isAlive(item), 'ELEMENT_NOT_FOUND');
      return [elementOf(item), sizeOf(item), kind.name, places];
    },
  );
}

export function update(w: World) {
  const [item, value] = [w.anyItem(), w.anyValue()];
  w.agree(
    () => w.elements.update(item.handle, value),
    () => {
      demand(isAlive(item), 'ELEMENT_NOT_FOUND');
      w.revise(item, value);
    },
    true,
  );
}

export function deleteElement(w: World) {
  const item = w.anyItem();
  w.agree(
    () => w.elements.delete(item.handle),
    () => {
      demand(isAlive(item), 'ELEMENT_NOT_FOUND');
      const deleted = elementOf(item);
      w.model.destroy(item);
      return deleted;
    },
  );
}

export function reclaim(w: World) {
  w.arena.reclaim(w.random.pick([1, 20, Infinity]));
}
