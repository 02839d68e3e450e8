import { type Api, overHttp } from '../support/api';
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

/** Uses every stored feature: some of it in a snapshot, and some in the journal after that. */
export async function populate(server: Server) {
  const [api, other] = apisOf(server);
  await api.createNamespace({ name: 'other', maxMemoryBytes: '50000000' });
  await fill(api, 'before ');
  await api.insert({ list: 'jobs', values: ['first', 'second', 'third'] });
  await api.batch({ ops: [CLAIM], idempotencyKey: 'claim' });
  const { cursor } = await api.openCursor({ list: 'ring', at: { index: 1 }, idleSeconds: 600_000 });
  await until(async () => {
    await api.put({ table: 'churn', key: 'k', value: 'x'.repeat(20_000), omitValues: true });
    return server.logs.some(({ msg }) => msg === 'wrote a snapshot');
  });
  await api.deleteTable({ table: 'churn' });
  await fill(api, 'after ');
  await other.insert({ list: 'l', values: ['elsewhere'] });
  return cursor as string;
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
  };
}

/** The data was written in the year 2100, so that none of its deadlines has passed when it is read. */
export const FUTURE_CLOCK = {
  NODE_OPTIONS:
    '--import=data:text/javascript,Date.now=()=>Math.round(Date.UTC(2100,0)+performance.now())',
};
