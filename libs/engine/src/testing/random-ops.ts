import type { Random } from '../../../arena/src/testing/random';
import type { Item, ModelState } from './model-state';

const SOURCES = ['a', 'a', 'b'];
const LISTS = [...SOURCES, 'w', 'w', 'a:delayed', 'a:dead'];

/** They act on a range, which may hold expired elements until those are swept. */
export const RANGE_OPS = ['splice', 'swap', 'clear', 'deleteList', 'rotate'];

/** An op in JSON, mostly about what exists. */
export function randomOp(random: Random, state: ModelState, gone: string[]): object {
  const maybe = (fields: object, odds = 3) => (random.oneIn(odds) ? fields : {});
  const oneOf = (items: Item[]) => random.pick(items) as Item | undefined;
  const items = [...state.items.values()];
  const item = oneOf(items);
  const key = `k${random.below(6)}`;
  const handle = (random.oneIn(8) ? random.pick(gone) : item?.handle) ?? '1';
  const leased = oneOf(items.filter(({ due }) => due?.kind === 'lease'))?.handle ?? handle;
  const ref = () => (random.oneIn(4) ? { table: 't', key } : { handle });
  const [source, list, other] = [random.pick(SOURCES), random.pick(LISTS), random.pick(LISTS)];
  const holder = (item && state.listOf(item)?.name) ?? list;
  const ms = () => random.pick([1, 10, 10, 20, 50, 3_000_000_000]);
  const end = random.pick(['front', 'back']);
  const value = `v${random.below(1000)}`;
  const ttl = maybe({ ttlMs: ms() }, 4);
  const timed = { ...ttl, ...maybe({ delayMs: random.pick([0, ms(), ms()]) }, 2) };
  const count = random.between(1, 4);
  const insert = {
    list: random.pick([source, source, list]),
    values: Array(count).fill(value),
    at: { end },
    ...timed,
  };
  const claim = {
    list: source,
    into: 'w',
    count,
    end,
    leaseMs: ms(),
    ...maybe({ countAttempts: true }),
  };
  const requeue = {
    handle: leased,
    ...maybe({ delayMs: ms() }),
    ...maybe({ error: value }),
    ...maybe({ unstarted: true }, 4),
    ...maybe({ dead: true }, 6),
  };
  const updateList = {
    list,
    ...maybe({ maxLength: random.pick([0, 2, 3, 8]) }),
    ...maybe({ overflow: random.pick(['refuse', 'dropFront', 'dropBack']) }),
    ...maybe({ deleteDropped: random.oneIn(2) }),
    ...maybe({ maxAttempts: random.below(4) }, 2),
    ...maybe({ deadList: random.pick(['', 'b']) }, 5),
    ...maybe({ paused: random.oneIn(4) }),
  };
  return random.pick<object>([
    ...Array(4).fill({ insert }),
    ...Array(4).fill({ pop: claim }),
    ...Array(2).fill({ requeue }),
    ...Array(2).fill({ updateList }),
    { pop: { ...claim, list, orLists: [source], into: other } },
    {
      pop: {
        list,
        orLists: [other],
        count,
        end,
        ...random.pick([{}, { delete: true }, { into: source }]),
      },
    },
    { put: { table: 't', key, value, list, at: { end }, ...timed, ...maybe({ ifAbsent: true }) } },
    { put: { table: 't', key, value, ...random.pick([ttl, { list: source, ...timed }]) } },
    { move: { list, element: ref(), to: { end }, ...timed, ...maybe({ withValue: true }) } },
    { renew: { handle: leased, leaseMs: random.pick([0, ms()]) } },
    { expire: { element: ref(), ...random.pick([{ ttlMs: ms() }, { never: true }]) } },
    { remove: { list: holder, elements: [ref()] } },
    random.pick([
      { getElement: { element: ref() } },
      { deleteElement: { element: ref() } },
      { update: { handle, value } },
    ]),
    { splice: { list, from: other, to: { end } } },
    random.pick([
      { swap: { list, with: other } },
      { exchange: { list: holder, a: ref(), b: { handle: leased } } },
    ]),
    random.pick([
      { clear: { list } },
      { deleteList: { list } },
      { rotate: { list } },
      { createList: { list } },
    ]),
  ]);
}
