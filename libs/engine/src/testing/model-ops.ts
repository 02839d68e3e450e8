import { type Item, type ModelList, type ModelState, Refusal } from './model-state';

/** Takes a request in JSON, and says what the answer must have. New handles come from the real answer. */
type ModelOp = (state: ModelState, request: any, real: any) => object;

const viewOf = ({ handle, value, key }: Item) => ({ handle, value, key });

function refuseIf(isRefused: boolean, reason: string) {
  if (isRefused) throw new Refusal(reason);
}

function setExpiry(state: ModelState, item: Item, ttlMs: number | undefined) {
  if (ttlMs !== undefined) item.expiresAtMs = state.after(ttlMs);
}

function admit(state: ModelState, list: ModelList, added: number) {
  refuseIf(!state.drops(list) && added > 0 && state.excessOf(list) > 0, 'LIST_FULL');
  return state.dropExcess(list, added);
}

/** What Insert, Move and Put share. */
function place(state: ModelState, items: Item[], request: any) {
  const { delayMs, ttlMs } = request;
  const { end = 'back' } = request.at ?? request.to ?? {};
  const list = state.ensure(request.list);
  const on = delayMs ? state.ensure(`${list.name}:delayed`) : list;
  const notOn = (...lists: ModelList[]) =>
    items.filter((item) => !lists.includes(state.listOf(item)!)).length;
  const [added, addedToBoth] = [notOn(on), notOn(on, list)];
  for (const [index, item] of items.entries()) {
    setExpiry(state, item, ttlMs);
    state.move(item, on, end === 'front' && !delayMs ? index : undefined);
    if (delayMs) {
      state.schedule(item, { kind: 'delay', on, to: list.name, end, atMs: state.after(delayMs) });
    }
  }
  if (delayMs && addedToBoth > 0 && !state.drops(list)) {
    refuseIf(state.excessOf(list, on.handles.length) > 0, 'LIST_FULL');
  }
  return { dropped: admit(state, on, added), length: list.handles.length };
}

/** The first must be on the list. Keys are looked up before the list is, and handles after it. */
function membersOf(state: ModelState, name: string, refs: any[]) {
  for (const ref of refs) if ('key' in ref) state.find(ref);
  const list = state.get(name);
  refuseIf(state.listOf(state.find(refs[0])) !== list, 'NOT_IN_LIST');
  return refs.map((ref) => state.find(ref));
}

function leaseOf(state: ModelState, item: Item) {
  const lease = state.dueOf(item);
  refuseIf(lease?.kind !== 'lease', 'NOT_LEASED');
  return lease!;
}

function claim(state: ModelState, item: Item, source: ModelList, request: any) {
  const { leaseMs, end, countAttempts } = request;
  const on = state.ensure(request.into);
  state.move(item, on);
  state.cancel(item);
  if (leaseMs === undefined) return { ...viewOf(item), attempts: undefined };
  const isCounted = countAttempts === true || Boolean(source.rules.maxAttempts);
  const atMs = state.after(leaseMs);
  state.schedule(
    item,
    { kind: 'lease', on, to: source.name, end: 'front', atMs, isCounted },
    end === 'back',
  );
  item.edition++;
  if (isCounted) item.attempts++;
  return { ...viewOf(item), attempts: item.attempts || undefined, lastError: item.lastError };
}

export function detailsOf(state: ModelState, item: Item) {
  const list = state.listOf(item);
  const left = (atMs?: number) => atMs && Math.max(0, atMs - state.nowMs);
  return {
    element: viewOf(item),
    lists: list === undefined ? [] : [{ list: list.name }],
    expiresInMs: left(item.expiresAtMs),
    dueInMs: left(state.dueOf(item)?.atMs),
    attempts: item.attempts || undefined,
    lastError: item.lastError,
  };
}

export function infoOf({ name, handles, rules }: ModelList) {
  return {
    name,
    length: handles.length,
    maxLength: rules.maxLength || undefined,
    maxAttempts: rules.maxAttempts || undefined,
    deleteDropped: rules.deleteDropped || undefined,
    paused: rules.paused || undefined,
    ...(rules.maxLength ? { overflow: rules.overflow ?? 'refuse' } : {}),
    ...(rules.deadList ? { deadList: rules.deadList } : {}),
  };
}

export const MODEL_OPS: Record<string, ModelOp> = {
  insert(state, request, real) {
    const items = request.values.map((value: string, index: number) =>
      state.create(real.handles?.[index] ?? `refused ${index}`, value),
    );
    return place(state, items, request);
  },

  put(state, request, real) {
    const { key, value, ifAbsent, ttlMs, list } = request;
    const existing = state.withKey(key);
    const created = existing === undefined;
    if (existing && ifAbsent) return { element: viewOf(existing), created, dropped: undefined };
    const item = existing ?? state.create(real.element?.handle ?? 'refused', value, key);
    Object.assign(item, { value, edition: item.edition + 1 });
    setExpiry(state, item, ttlMs);
    const dropped = list && place(state, [item], request).dropped;
    return { element: viewOf(item), created, dropped };
  },

  move(state, request) {
    const item = state.find(request.element);
    const element = request.withValue ? viewOf(item) : undefined;
    return { ...place(state, [item], request), element };
  },

  update(state, { handle, value }) {
    const item = state.find({ handle });
    return { element: viewOf(Object.assign(item, { value, edition: item.edition + 1 })) };
  },

  expire(state, { element, ttlMs }) {
    state.find(element).expiresAtMs = ttlMs && state.after(ttlMs);
    return {};
  },

  getElement: (state, { element }) => detailsOf(state, state.find(element)),

  deleteElement(state, { element }) {
    const item = state.find(element);
    state.remove(item, true);
    return { element: viewOf(item) };
  },

  remove(state, { list, elements: [element] }) {
    const [item] = membersOf(state, list, [element]);
    state.remove(item);
    return { elements: [viewOf(item)], length: state.get(list).handles.length };
  },

  pop(state, request) {
    const { list, orLists = [], end, count, into } = request;
    const source = [list, ...orLists]
      .map((name) => state.lists.get(name))
      .find((each) => each?.handles.length && !each.rules.paused);
    if (source === undefined) return { list, elements: [], truncated: false };
    const target = into === source.name ? undefined : state.lists.get(into);
    const room = target?.rules.maxLength ? Math.max(0, -state.excessOf(target)) : Infinity;
    const items = state.itemsOf(source);
    const taken = (end === 'back' ? items.reverse() : items).slice(0, Math.min(count, room));
    const elements = taken.map((item) => {
      if (into !== undefined) return claim(state, item, source, request);
      state.remove(item, request.delete);
      return viewOf(item);
    });
    return { list: source.name, elements, truncated: false };
  },

  renew(state, { handle, leaseMs }) {
    const item = state.find({ handle });
    leaseOf(state, item).atMs = state.after(leaseMs);
    return { element: viewOf(item) };
  },

  requeue(state, { handle, delayMs, error, unstarted, dead }) {
    const item = state.find({ handle });
    const { to, isCounted } = leaseOf(state, item);
    item.due = undefined;
    item.edition++;
    item.lastError = error ?? item.lastError;
    if (unstarted && isCounted) item.attempts--;
    if (dead || state.hasHadItsAttempts(item, to)) {
      const cause = dead
        ? 'a worker gave it up'
        : `attempt ${item.attempts} failed, and was the last`;
      return { list: state.bury(item, to, error ?? cause).name };
    }
    const source = state.ensure(to);
    const on = delayMs ? state.ensure(`${to}:delayed`) : source;
    state.move(item, on, delayMs ? undefined : 0);
    if (on === source) return { list: to };
    state.schedule(item, { kind: 'delay', on, to, end: 'back', atMs: state.after(delayMs) });
    state.dropExcess(on, 1);
    return { list: on.name };
  },

  updateList(state, { list: name, ...rules }) {
    refuseIf(rules.deadList === name, 'INVALID_ARGUMENT');
    const list = state.ensure(name);
    Object.assign(list.rules, rules);
    if ('maxLength' in rules || 'overflow' in rules) state.dropExcess(list, Infinity);
    return infoOf(list);
  },

  createList: (state, { list }) => infoOf(state.ensure(list)),

  clear(state, { list }) {
    const items = state.itemsOf(state.get(list));
    for (const item of items) state.remove(item);
    return { removed: items.length };
  },

  deleteList(state, request, real) {
    const answer = MODEL_OPS.clear(state, request, real);
    state.lists.delete(request.list);
    return answer;
  },

  splice(state, request) {
    const [from, list] = [state.get(request.from), state.ensure(request.list)];
    const moved = from.handles.splice(0);
    list.handles.splice(request.to?.end === 'front' ? 0 : Infinity, 0, ...moved);
    refuseIf(from !== list && moved.length > 0 && state.excessOf(list) > 0, 'LIST_FULL');
    return { moved: moved.length, length: list.handles.length };
  },

  swap(state, request) {
    refuseIf(!state.lists.has(request.list) && !state.lists.has(request.with), 'LIST_NOT_FOUND');
    const [a, b] = [state.ensure(request.list), state.ensure(request.with)];
    [a.handles, b.handles] = [b.handles, a.handles];
    const gainer = a.handles.length > b.handles.length ? a : b;
    refuseIf(a.handles.length !== b.handles.length && state.excessOf(gainer) > 0, 'LIST_FULL');
    return { length: a.handles.length };
  },

  rotate(state, { list }) {
    const { handles } = state.get(list);
    handles.push(...handles.splice(0, 1));
    return { length: handles.length };
  },

  exchange(state, request) {
    const [a, b] = membersOf(state, request.list, [request.a, request.b]);
    const [listOfA, listOfB] = [state.get(request.list), state.listOf(b)];
    const [placeOfA, placeOfB] = [
      listOfA.handles.indexOf(a.handle),
      listOfB?.handles.indexOf(b.handle),
    ];
    listOfA.handles[placeOfA] = b.handle;
    if (listOfB !== undefined) listOfB.handles[placeOfB!] = a.handle;
    else if (a.key === undefined) state.items.delete(a.handle);
    return {};
  },
};
