import { demand, type ModelList } from './model';
import { KINDS, LAYOUTS, type World } from './world';

/** In the byte order of their UTF-8, which is not that of `sort`. */
const NAMES = ['a', 'ab', 'b', 'ba', '\uffee', '😀'];

function anyOptions({ random, kind, layout }: World) {
  return {
    name: random.pick(NAMES),
    kind: random.oneIn(6) ? random.pick(KINDS) : kind,
    layout: random.oneIn(4) ? random.pick(LAYOUTS) : layout,
  };
}

export function addList(w: World, wanted: Omit<ModelList, 'items'>) {
  const { name, kind, layout, link, circular } = wanted;
  const options = {
    class: w.arena.classes.get(kind.name),
    link: kind.links[link],
    layout,
    circular,
  };
  w.agree(
    () => w.arena.lists.create(name, options).name,
    () => {
      const old = w.model.lists.find((list) => list.name === name);
      if (old === undefined) w.model.lists.push({ ...wanted, items: [] });
      const same =
        !old ||
        (old.kind === kind &&
          old.layout === layout &&
          old.link === link &&
          old.circular === circular);
      demand(same, 'ALREADY_EXISTS');
      return name;
    },
    true,
  );
}

export function createList(w: World) {
  const options = anyOptions(w);
  const link = w.random.oneIn(2) ? w.random.below(options.kind.links.length) : 0;
  addList(w, { ...options, link, circular: w.random.oneIn(2) });
}

export function deleteList(w: World) {
  const { lists, cursors } = w.model;
  const name = w.random.pick(NAMES);
  const list = lists.find((each) => each.name === name);
  if (list && lists.length === 1) return;
  w.agree(
    () => w.arena.lists.delete(name),
    () => {
      demand(list !== undefined, 'LIST_NOT_FOUND');
      lists.splice(lists.indexOf(list!), 1);
      for (const cursor of cursors) cursor.open &&= cursor.list !== list;
      return w.model.cut(list!, 0, list!.items.length).length;
    },
  );
}

export function createTable(w: World) {
  const { name, kind, layout } = anyOptions(w);
  w.agree(
    () => w.arena.tables.create(name, { class: w.arena.classes.get(kind.name), layout }).name,
    () => {
      const old = w.model.tables.find((table) => table.name === name);
      if (old) demand(old.kind === kind && old.layout === layout, 'ALREADY_EXISTS');
      else w.model.tables.push({ name, kind, layout, entries: new Map() });
      return name;
    },
    true,
  );
}

export function deleteTable(w: World) {
  const { tables } = w.model;
  const name = w.random.pick(NAMES);
  w.agree(
    () => w.arena.tables.delete(name),
    () => {
      const index = tables.findIndex((table) => table.name === name);
      demand(index >= 0, 'TABLE_NOT_FOUND');
      const [{ entries }] = tables.splice(index, 1);
      for (const item of entries.values()) item.table = undefined;
      return entries.size;
    },
  );
}

export function listNames(w: World) {
  const catalog = w.random.pick(['lists', 'tables']);
  const prefix = w.random.pick(['', '', ...NAMES]);
  const [start, limit] = [w.random.below(NAMES.length), w.random.below(5)];
  const exists = (name: string) => w.model[catalog].some((each) => each.name === name);
  const real = w.arena[catalog];
  w.agree(
    () => [
      real.size,
      NAMES.map((name) => !!real.find(name)),
      real.names({ prefix, after: NAMES[start - 1], limit }),
    ],
    () => [
      w.model[catalog].length,
      NAMES.map(exists),
      NAMES.slice(start)
        .filter((name) => exists(name) && name.startsWith(prefix))
        .slice(0, limit),
    ],
  );
}
