import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '@pinlist/client';
import { SEED } from '../libs/arena/src/testing/fixtures';
import { Random } from '../libs/arena/src/testing/random';
import { type Api, overHttp, overPipeline } from './support/api';
import { scratch, startServer, until } from './support/server';
import { restarted, type Views, viewsIn, watchOverGrpc, watchOverHttp } from './support/watch';

/*
 * Each batch makes random edits, adds an element to the list `clock`, and reads all lists. Watchers
 * also watch `clock`, so its length says which of the recorded states each of their views must equal.
 */

const LINKS = { a: 'first', b: 'first', other: 'second' };
const LISTS = Object.keys(LINKS);
const DAY_MS = 86_400_000;
const ROUNDS_BETWEEN_RESTARTS = 70;

const TICK = { insert: { list: 'clock', values: [''] } };
const READ_ALL = [...LISTS, 'clock'].map((list) => ({
  range: { list, limit: list === 'clock' ? 1 : 10_000 },
}));
/** Whatever the last batch has deleted comes back with its class. */
const CREATE_ALL = [
  { createClass: { class: 'c', links: ['first', 'second'] } },
  { createTable: { table: 't', class: 'c' } },
  ...Object.entries(LINKS).map(([list, link]) => ({ createList: { list, class: 'c', link } })),
];

function randomOps(random: Random, state: Views, cursor: string): object[] {
  const [list, other] = [random.pick(LISTS), random.pick(['a', 'b'])];
  const refIn = (name: string) => ({ handle: random.pick(state[name].elements)?.handle ?? '1' });
  const gapIn = (name: string) => ({ index: random.below(state[name].length + 1) });
  // Large values fill the windows of a reader that pauses.
  const value = `${random.below(1000)}`.padEnd(random.oneIn(12) ? 10_000 : 0, '.');
  const entry = { table: 't', key: `k${random.below(8)}` };
  return [
    ...Array(5).fill({ insert: { list, values: [value, 'next'], at: gapIn(list) } }),
    ...Array(2).fill({ put: { ...entry, value, list } }),
    { put: { ...entry, value } },
    { move: { list, element: refIn(other), to: gapIn(list) } },
    { move: { list, element: refIn(list), to: gapIn(list) } },
    { move: { list, element: refIn(list), delayMs: DAY_MS } },
    { remove: { list, elements: [refIn(list)] } },
    { pop: { list, delete: random.oneIn(2), end: random.pick(['front', 'back']) } },
    { pop: { list: 'a', into: 'b', count: 3, leaseMs: DAY_MS } },
    { requeue: refIn('b') },
    { update: { ...refIn(list), value } },
    { deleteElement: { element: refIn(list) } },
    { splice: { list, from: other, start: gapIn(other), to: gapIn(list) } },
    { rotate: { list, by: random.between(-3, 3) } },
    { exchange: { list, a: refIn(list), b: refIn(list) } },
    { swap: { list: 'a', with: 'b' } },
    { readCursor: { cursor, remove: true } },
    { updateList: { list, maxLength: random.pick([0, 6, 20]), overflow: 'dropFront' } },
    { clear: { list, start: gapIn(list) } },
    random.pick([
      { deleteList: { list: random.pick(['b', 'other']) } },
      { deleteTable: { table: 't' } },
    ]),
  ];
}

interface Window {
  limit: number;
  offset?: number;
  reverse?: boolean;
  omitValues?: boolean;
}

function through({ limit, offset = 0, reverse, omitValues }: Window, { elements, length }: any) {
  const shown = (reverse ? elements.toReversed() : elements).slice(offset, offset + limit);
  return {
    length,
    elements: shown.map((each: any) => ({ ...each, ...(omitValues && { value: undefined }) })),
  };
}

const digits = (_: string, value: unknown) => (typeof value === 'bigint' ? String(value) : value);

const stop = new AbortController();
afterAll(() => stop.abort());

test('each view is a state that the namespace had, and none goes back', async () => {
  const random = new Random(SEED);
  const flags = ['--data-dir', scratch()];
  let server = await startServer(flags);
  const client = new Client({ address: server.grpc });
  const states = new Map<number, Views>();
  const succeeded = new Set<string>();
  let latest!: Views;

  const run = async (api: Api, ops: object[]) => {
    const { results } = await api.batch({ ops: [...ops, ...READ_ALL] });
    for (const result of results) succeeded.add(Object.keys(result)[0]);
    const ranges = results
      .slice(ops.length)
      .map(({ range = { elements: [], length: 0 } }) => range);
    latest = Object.fromEntries([...LISTS, 'clock'].map((list, at) => [list, ranges[at]]));
    states.set(latest.clock.length, latest);
  };
  await run(overHttp(server), CREATE_ALL);
  const { cursor } = await overHttp(server).openCursor({ list: 'a' });
  const edits = () =>
    Array.from({ length: random.between(1, 3) }, () =>
      random.pick(randomOps(random, latest, cursor)),
    );

  async function* overClient({ lists, ...window }: any) {
    for await (const views of client.watch(lists, { ...window, signal: stop.signal })) {
      const entries = views.map(({ list, elements, length }) => [list, { elements, length }]);
      yield JSON.parse(JSON.stringify(Object.fromEntries(entries), digits)) as Views;
    }
  }
  const overRaw = (watch: typeof watchOverHttp) =>
    async function* (request: object) {
      for (; !stop.signal.aborted; await sleep(50)) {
        try {
          yield* viewsIn(watch(server, request));
        } catch (error: any) {
          // Only an outage is expected.
          if (error.reason !== undefined && error.code !== 'UNAVAILABLE') throw error;
        }
      }
    };
  const watchers = [overClient, overRaw(watchOverHttp), overRaw(watchOverGrpc)].flatMap((watch) =>
    [0, 40].map((pauseMs) => {
      const window: Window =
        pauseMs > 0
          ? { limit: 100 }
          : {
              limit: random.between(3, 12),
              offset: random.below(3),
              reverse: random.oneIn(2),
              omitValues: random.oneIn(3),
            };
      const seen: Views[] = [];
      const follow = async () => {
        for await (const views of watch({ lists: [...LISTS, 'clock'], ...window })) {
          if (seen.push(views) % 4 === 0 && pauseMs > 0) await sleep(pauseMs);
        }
      };
      return { window, seen, ended: follow() };
    }),
  );
  const allCatchUp = () =>
    until(() => watchers.every(({ seen }) => seen.at(-1)?.clock.length === latest.clock.length));

  for (const signal of ['SIGKILL', 'SIGTERM', undefined] as const) {
    const api = overPipeline(server);
    await run(api, [TICK]);
    await allCatchUp();
    for (let round = 0; round < ROUNDS_BETWEEN_RESTARTS; round++) {
      const step = () => {
        if (!random.oneIn(5)) return run(api, [...CREATE_ALL, ...edits(), TICK]);
        const ops = [TICK, ...edits(), { rotate: { list: 'missing' } }];
        return expect(api.batch({ atomic: true, ops })).rejects.toHaveProperty('reason');
      };
      await Promise.all(Array.from({ length: random.between(1, 3) }, step));
    }
    if (signal === undefined) break;
    // This batch may or may not survive. A watcher may show it only if it does.
    const last = run(api, [...edits(), TICK]).catch(() => undefined);
    await sleep(1);
    await Promise.all([server.stop(signal), last]);
    server = await restarted(server, flags);
    await run(overHttp(server), []);
  }
  await allCatchUp();
  stop.abort();
  await Promise.all([server.stop(), client.close(), ...watchers.map(({ ended }) => ended)]);

  for (const { window, seen } of watchers) {
    const times = seen.map(({ clock }) => clock.length);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    for (const views of seen) {
      const state = states.get(views.clock.length)!;
      expect(LISTS.map((list) => views[list])).toEqual(
        LISTS.map((list) => through(window, state[list])),
      );
    }
  }
  expect(succeeded.size).toBeGreaterThan(18);
});
