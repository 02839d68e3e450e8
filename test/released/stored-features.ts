import { type Api, overHttp } from '../support/api';
import { preloading } from '../support/preload';
import { type Server, until } from '../support/server';

const LEASE_MS = 4_000_000_000;
const CLAIM = { pop: { list: 'jobs', into: 'working', count: 2, leaseMs: LEASE_MS } };

const apisOf = (server: Server) => [
  overHttp(server),
  overHttp(server, { 'pinlist-namespace': 'other' }),
];

async function fill(api: Api, tag: string) {
  const values = Array.from({ length: 70 }, (_, index) => `${tag}${index}`);
  for (const layout of ['packed', 'aligned', 'split']) {
    await api.createList({ list: layout, layout });
    await api.insert({
      list: layout,
      values: layout === 'packed' ? values : ['', { base64: '/wA=' }, 'é'.repeat(1100)],
    });
  }
  await api.createClass({ class: 'pair', links: ['state', 'owner'], linkage: 'singly' });
  await api.createTable({ table: 'pairs', class: 'pair', layout: 'aligned' });
  await api.createList({ list: 'ring', class: 'pair', link: 'state', circular: true });
  await api.createList({ list: 'owned', class: 'pair', link: 'owner' });
  for (const key of ['a', 'ключ', tag]) {
    await api.put({ table: 'pairs', key, value: tag, list: 'ring' });
    await api.move({ list: 'owned', element: { table: 'pairs', key }, to: { end: 'front' } });
  }
}

/** A little short, so that a deadline has passed when the next year begins. */
const YEAR_MS = 360 * 86_400_000;

/** Rules and each kind of timer. Format 1 had none of them. */
async function addTimers(api: Api, list: string) {
  const claim = async () =>
    (await api.pop({ list, into: `${list}:working`, leaseMs: LEASE_MS })).elements[0].handle;
  await api.insert({ list, values: ['lapsed', 'given up', 'backed off', 'claimed'] });
  await api.updateList({ list, maxAttempts: 1, deadList: `${list}:failed` });
  await api.renew({ handle: await claim(), leaseMs: 0 });
  await api.updateList({ list, maxAttempts: 2 });
  await api.requeue({ handle: await claim(), dead: true, error: 'é'.repeat(500) });
  await api.requeue({ handle: await claim(), delayMs: YEAR_MS, error: 'later' });
  await claim();
  await api.insert({ list, values: ['one', 'two'], at: { end: 'front' }, delayMs: 2 * YEAR_MS });
  await api.put({ table: list, key: 'k', value: 'brief', list, ttlMs: 3 * YEAR_MS });
  const drops = { overflow: 'dropBack', deleteDropped: true, dropForMemory: true };
  await api.updateList({ list, ...drops, maxLength: 9, paused: true });
  await api.insert({ list: `${list} deleted`, values: ['orphan'], delayMs: YEAR_MS });
  await api.deleteList({ list: `${list} deleted` });
}

/** A namespace at its quota, where values of other sizes lie in the free room of a slab. */
async function mixSlab(server: Server) {
  const [[api], tight] = [apisOf(server), overHttp(server, { 'pinlist-namespace': 'tight' })];
  await api.createNamespace({ name: 'tight' });
  await tight.insert({ list: 'l', values: Array(20).fill('x'.repeat(200)) });
  await tight.pop({ list: 'l', count: 18 });
  const { usedBytes } = await api.getNamespace({ name: 'tight' });
  await api.createNamespace({ name: 'tight', maxMemoryBytes: usedBytes });
  await tight.insert({ list: 'l', values: ['y'.repeat(130), 'z'.repeat(700)] });
  expect((await api.getNamespace({ name: 'tight' })).usedBytes).toBe(usedBytes);
}

/** Uses every stored feature: some of it in a snapshot, and some in the journal after that. */
export async function populate(server: Server) {
  const [api, other] = apisOf(server);
  await api.createNamespace({ name: 'other', maxMemoryBytes: '50000000' });
  await fill(api, 'before ');
  await api.insert({ list: 'jobs', values: ['first', 'second', 'third'] });
  await api.batch({ ops: [CLAIM], idempotencyKey: 'claim' });
  await addTimers(api, 'timed before');
  const { cursor } = await api.openCursor({ list: 'ring', at: { index: 1 }, idleSeconds: 600_000 });
  await until(async () => {
    await api.put({ table: 'churn', key: 'k', value: 'x'.repeat(20_000), omitValues: true });
    return server.logs.some(({ msg }) => msg === 'wrote a snapshot');
  });
  await api.deleteTable({ table: 'churn' });
  await fill(api, 'after ');
  await addTimers(api, 'timed after');
  await other.insert({ list: 'l', values: ['elsewhere'] });
  await mixSlab(server);
  return cursor as string;
}

/** What is left of a deadline depends on the reader's clock, so this says only that there is one. */
async function readTimers(api: Api) {
  const { lists } = await api.listLists({ prefix: 'timed' });
  const ranges = await Promise.all(lists.map(({ name }: any) => api.range({ list: name })));
  const details = ranges
    .flatMap(({ elements }) => elements)
    .map(({ handle }) => api.getElement({ element: { handle } }));
  return (await Promise.all(details)).map(({ expiresInMs, dueInMs, ...rest }) => ({
    ...rest,
    expires: expiresInMs > 0,
    isDue: dueInMs > 0,
  }));
}

/** All that a client can see, without changing it. */
export async function readAll(server: Server, cursor: string) {
  const [api, other] = apisOf(server);
  const { lists } = await api.listLists();
  return {
    lists,
    elements: await Promise.all(
      lists.map(({ name }: any) => api.range({ list: name, limit: 1000 })),
    ),
    classes: await api.listClasses(),
    tables: await api.listTables(),
    entries: await api.scanTable({ table: 'pairs' }),
    byKey: await api.getElement({ element: { table: 'pairs', key: 'ключ' } }),
    ahead: await api.readCursor({ cursor, count: 9, peek: true }),
    claim: await api.batch({ ops: [CLAIM], idempotencyKey: 'claim' }),
    quota: (await api.getNamespace({ name: 'other' })).maxMemoryBytes,
    other: await other.range({ list: 'l' }),
    timers: await readTimers(api),
    // Format 1's sample has no such namespace.
    tight: await overHttp(server, { 'pinlist-namespace': 'tight' })
      .range({ list: 'l' })
      .catch(({ reason }) => reason),
  };
}

/** The data was written in the year 2100, so that none of its deadlines has passed when it is read. */
export const FUTURE_CLOCK = clockIn(2100);

export function clockIn(year: number) {
  return preloading(`Date.now = () => Math.round(Date.UTC(${year}, 0) + performance.now())`);
}
