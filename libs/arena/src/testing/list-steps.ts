import {
  demand,
  demandSameKind,
  demandSuitable,
  elementOf,
  type Gap,
  indexOf,
  type Item,
  type ModelList,
  resolve,
  resolveSpan,
} from './model';
import type { World } from './world';

export function insertValues(w: World, list: ModelList, values: string[], at: Gap) {
  w.agree(
    () => w.real(list).insertAll(values, w.position(at)),
    (handles) => {
      const index = resolve(list, at);
      const items = values.map((value, each) => w.adopt(handles[each], value, list.kind));
      w.model.paste(list, index, items);
      return handles;
    },
    true,
  );
}

export function insert(w: World) {
  const list = w.anyList();
  const length = w.random.pick([0, 1, 1, 1, 2, 5, 40, 70]);
  const values = Array.from({ length }, () => w.anyValue());
  insertValues(w, list, values, w.anyGap(list));
}

export function remove(w: World) {
  const list = w.anyList();
  const item = w.anyItem(list);
  w.agree(
    () => w.real(list).remove(item.handle),
    () => {
      const index = indexOf(list, item);
      return elementOf(w.model.cut(list, index, index + 1)[0]);
    },
  );
}

export function pop(w: World) {
  const list = w.anyList();
  const end = w.random.pick(['front', 'back']);
  const item = list.items.at(end === 'front' ? 0 : -1);
  w.agree(
    () => w.real(list).pop(end),
    () => item && (w.model.unlink(item, list.link), elementOf(item)),
  );
}

export function take(w: World) {
  const list = w.anyList();
  const count = w.random.pick([-1, 0, 1, 3, 30]);
  const end = w.random.pick(['front', 'back']);
  const everywhere = w.random.oneIn(2);
  const { admit, admitted } = w.anyBudget();
  w.agree(
    () => w.real(list).take(count, { end, delete: everywhere, admit }),
    () => {
      demand(count >= 0, 'INVALID_ARGUMENT');
      const items = admitted(
        (end === 'front' ? list.items : list.items.toReversed()).slice(0, count),
      );
      const taken = items.map(elementOf);
      for (const item of items) {
        if (everywhere) w.model.destroy(item);
        else w.model.unlink(item, list.link);
      }
      return taken;
    },
  );
}

export function move(w: World) {
  const [list, source] = [w.anyList(), w.anyList()];
  const item = w.anyItem(source);
  const to = w.anyGap(list);
  const from = w.random.oneIn(4) ? source : undefined;
  const ifUnlinked = w.random.oneIn(6);
  w.agree(
    () =>
      w.real(list).move(item.handle, w.position(to), { from: from && w.real(from), ifUnlinked }),
    () => {
      demandSuitable(list, item);
      if (from) {
        demandSameKind(list, from);
        indexOf(from, item);
      }
      const holder = item.lists[list.link];
      demand(!ifUnlinked || !holder, 'ALREADY_LINKED');
      const index = resolve(list, to);
      if (!holder) return w.model.paste(list, index, [item]);
      const low = indexOf(holder, item);
      w.model.splice(holder, low, low + 1, list, index);
    },
  );
}

/** Mostly one whose start does not come after its stop; it may be short. */
function anySpan(w: World, list: ModelList): [Gap, Gap] {
  const { random } = w;
  if (random.oneIn(2)) return [w.anyGap(list), w.anyGap(list)];
  const low = random.between(0, list.items.length);
  const most = Math.min(list.items.length - low, random.pick([3, 40, 1000, Infinity]));
  return [{ index: low }, { index: low + random.between(0, most) }];
}

export function splice(w: World) {
  const [list, from] = [w.anyList(), w.anyList()];
  const [start, stop] = anySpan(w, from);
  const to = w.anyGap(list);
  const options = { start: w.position(start), stop: w.position(stop), to: w.position(to) };
  w.agree(
    () => w.real(list).splice(w.real(from), options),
    () => {
      demandSameKind(list, from);
      const [low, high] = resolveSpan(from, start, stop);
      w.model.splice(from, low, high, list, resolve(list, to));
      return high - low;
    },
  );
}

export function clear(w: World) {
  const list = w.anyList();
  const [start, stop] = anySpan(w, list);
  w.agree(
    () => w.real(list).clear({ start: w.position(start), stop: w.position(stop) }),
    () => {
      const [low, high] = resolveSpan(list, start, stop);
      return w.model.cut(list, low, high).length;
    },
  );
}

export function rotate(w: World) {
  const list = w.anyList();
  const { length } = list.items;
  const by = w.random.between(-2 * length - 1, 2 * length + 1);
  w.agree(
    () => w.real(list).rotate(by),
    () => {
      if (by % length > 0) w.model.splice(list, 0, by % length, list, length);
      if (by % length < 0) w.model.splice(list, length + (by % length), length, list, 0);
    },
  );
}

export function exchange(w: World) {
  const list = w.anyList();
  const a = w.anyItem(list);
  const near = list.items.at(list.items.indexOf(a) + w.random.between(-1, 1));
  const b = near && w.random.oneIn(3) ? near : w.anyItem();
  w.agree(
    () => w.real(list).exchange(a.handle, b.handle),
    () => {
      const places: [ModelList, number, Item][] = [[list, indexOf(list, a), b]];
      demandSuitable(list, b);
      if (a === b) return;
      const other = b.lists[list.link];
      if (other) places.push([other, indexOf(other, b), a]);
      w.model.unlink(a, list.link);
      w.model.unlink(b, list.link);
      places.sort((x, y) => x[1] - y[1]);
      for (const [to, index, item] of places) w.model.paste(to, index, [item]);
    },
  );
}

export function swap(w: World) {
  const [a, b] = [w.anyList(), w.anyList()];
  w.agree(
    () => w.real(a).swap(w.real(b)),
    () => {
      demandSameKind(a, b);
      if (a === b) return;
      const [ofA, ofB] = [a, b].map((list) => w.model.cut(list, 0, list.items.length));
      w.model.paste(a, 0, ofB);
      w.model.paste(b, 0, ofA);
    },
  );
}

export function lookUp(w: World) {
  const list = w.anyList();
  const { items, circular } = list;
  const real = w.real(list);
  const item = w.anyItem(list);
  const index = w.random.between(-items.length - 2, items.length + 1);
  const shown = (found: Item | undefined) => found && elementOf(found);
  const beside = (step: number) => {
    const at = indexOf(list, item) + step;
    return shown(items[circular ? (at + items.length) % items.length : at]);
  };
  w.agree(
    () => [real.first(), real.last(), real.at(index), real.has(item.handle)],
    () => [shown(items[0]), shown(items.at(-1)), shown(items.at(index)), items.includes(item)],
  );
  const { handle } = item;
  w.agree(
    () => [real.indexOf(handle), real.get(handle), real.next(handle), real.previous(handle)],
    () => [indexOf(list, item), shown(item), beside(1), beside(-1)],
  );
}

export function range(w: World) {
  const list = w.anyList();
  const from = w.anyGap(list);
  const reverse = w.random.oneIn(2);
  const limit = w.random.pick([0, 1, 5, 50]);
  const { admit, admitted } = w.anyBudget();
  const ahead = () => {
    const index = resolve(list, from);
    return (reverse ? list.items.slice(0, index).reverse() : list.items.slice(index)).slice(
      0,
      limit,
    );
  };
  w.agree(
    () => w.real(list).range({ from: w.position(from), reverse, limit, admit }),
    () => admitted(ahead()).map(elementOf),
  );
  w.agree(
    () => {
      const walked = [];
      for (const element of w.real(list).elements({ from: w.position(from), reverse })) {
        if (walked.length === limit) break;
        walked.push(element);
      }
      return walked;
    },
    () => ahead().map(elementOf),
  );
}
