import { ArenaError, type ArenaErrorReason, type Layout } from '..';

export interface Kind {
  name: string;
  links: string[];
  linkage: 'doubly' | 'singly';
}

export interface Item {
  handle: bigint;
  value: string;
  version: bigint;
  kind: Kind;
  /** By link. */
  lists: (ModelList | undefined)[];
  table?: ModelTable;
  key?: string;
  references?: number;
}

export interface ModelList {
  name: string;
  kind: Kind;
  link: number;
  layout: Layout;
  circular: boolean;
  items: Item[];
}

export interface ModelTable {
  name: string;
  kind: Kind;
  layout: Layout;
  entries: Map<string, Item>;
}

export interface ModelCursor {
  id: bigint;
  list: ModelList;
  /** Without one, `after` is the front and `before` the back. */
  anchor: Item | undefined;
  side: 'before' | 'after';
  open: boolean;
}

export type Gap =
  | 'front'
  | 'back'
  | { before: Item }
  | { after: Item }
  | { index: number }
  | { cursor: ModelCursor };

export function demand(holds: boolean, reason: ArenaErrorReason) {
  if (!holds) throw new ArenaError(reason, 'the model refuses');
}

export function isAlive(item: Item) {
  return (
    Boolean(item.references) ||
    item.table !== undefined ||
    item.lists.some((list) => list !== undefined)
  );
}

export function elementOf({ handle, value, version, table, key }: Item) {
  return { handle, value, version, table: table?.name, key: table && key };
}

export function sizeOf({ value, table, key }: Item) {
  return Buffer.byteLength(table ? `${value}${table.name}${key}` : value);
}

export function indexOf(list: ModelList, item: Item) {
  demand(isAlive(item), 'ELEMENT_NOT_FOUND');
  demand(item.lists[list.link] === list, 'NOT_IN_LIST');
  return list.items.indexOf(item);
}

export function demandSuitable(list: ModelList, item: Item) {
  demand(isAlive(item), 'ELEMENT_NOT_FOUND');
  demand(item.kind === list.kind, 'CLASS_MISMATCH');
}

export function demandSameKind(a: ModelList, b: ModelList) {
  demand(a.kind === b.kind && a.link === b.link, 'CLASS_MISMATCH');
}

export function cursorIndex({ list, anchor, side, open }: ModelCursor) {
  demand(open, 'CURSOR_NOT_FOUND');
  if (anchor === undefined) return side === 'after' ? 0 : list.items.length;
  return list.items.indexOf(anchor) + (side === 'after' ? 1 : 0);
}

/** How many items come before `gap`. */
export function resolve(list: ModelList, gap: Gap) {
  const { length } = list.items;
  if (typeof gap === 'string') return gap === 'front' ? 0 : length;
  if ('before' in gap) return indexOf(list, gap.before);
  if ('after' in gap) return indexOf(list, gap.after) + 1;
  if ('index' in gap) {
    demand(gap.index >= -length && gap.index <= length, 'OUT_OF_RANGE');
    return gap.index < 0 ? length + gap.index : gap.index;
  }
  const index = cursorIndex(gap.cursor);
  demand(gap.cursor.list === list, 'NOT_IN_LIST');
  return index;
}

export function resolveSpan(list: ModelList, start: Gap, stop: Gap) {
  const [low, high] = [resolve(list, start), resolve(list, stop)];
  demand(low <= high, 'INVALID_ARGUMENT');
  return [low, high];
}

/** What an arena should hold, in plain arrays. Every edit of a list is a `cut` or a `paste`. */
export class Model {
  readonly lists: ModelList[] = [];
  readonly tables: ModelTable[] = [];
  /** The dead and the closed stay, to be asked for. */
  readonly items: Item[] = [];
  readonly cursors: ModelCursor[] = [];

  cut(list: ModelList, low: number, high: number) {
    const items = list.items.splice(low, high - low);
    for (const item of items) item.lists[list.link] = undefined;
    for (const cursor of this.cursors) {
      if (cursor.list !== list || !cursor.anchor || cursor.anchor.lists[list.link]) continue;
      cursor.anchor = list.items[cursor.side === 'after' ? low - 1 : low];
    }
    return items;
  }

  paste(list: ModelList, index: number, items: Item[]) {
    list.items = list.items.slice(0, index).concat(items, list.items.slice(index));
    for (const item of items) item.lists[list.link] = list;
  }

  splice(from: ModelList, low: number, high: number, to: ModelList, index: number) {
    if (from === to && (index === low || index === high)) return;
    demand(from !== to || index < low || index > high, 'INVALID_ARGUMENT');
    const shift = from === to && index > high ? high - low : 0;
    this.paste(to, index - shift, this.cut(from, low, high));
  }

  unlink(item: Item, link: number) {
    const list = item.lists[link];
    if (list === undefined) return;
    const index = list.items.indexOf(item);
    this.cut(list, index, index + 1);
  }

  destroy(item: Item) {
    item.lists.forEach((_, link) => this.unlink(item, link));
    item.table?.entries.delete(item.key!);
    item.table = undefined;
  }
}
