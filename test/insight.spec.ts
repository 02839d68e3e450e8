import { overGrpc, overHttp, overPipeline, refuses } from './support/api';
import { metric, pinlist, type Server, startServer, until } from './support/server';
import { bearer, writeTokens } from './support/tokens';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';

let server: Server & { headers: Record<string, string> };
let namespaces = 0;

beforeAll(async () => {
  const tokens = writeTokens({ root: ['admin', '*'], guest: ['read', 'n1', 'unmade'] });
  // Every request counts as slow, so no test depends on a speed.
  const started = await startServer(['--tokens-file', tokens, '--slow-request', '0ms']);
  server = { ...started, headers: bearer('root') };
});

async function inNewNamespace() {
  const name = `n${++namespaces}`;
  await overHttp(server, server.headers).createNamespace({ name });
  const headers = { ...server.headers, 'pinlist-namespace': name };
  return { name, headers, api: overHttp(server, headers) };
}

const push = (list: string, count = 1) => ({ insert: { list, values: Array(count).fill('x') } });

test('a token learns its own rights, and sees the figures of its own namespaces only', async () => {
  const [own, foreign] = [await inNewNamespace(), await inNewNamespace()];
  await own.api.insert({ list: 'ours', values: ['a'] });
  await foreign.api.insert({ list: 'theirs', values: ['a', 'b'] });
  expect(await overGrpc(server, bearer('guest')).getCaller()).toEqual({
    role: 'read',
    namespaces: ['n1'],
    allNamespaces: false,
    tokensInUse: true,
    name: 'guest',
  });
  expect(await own.api.getCaller()).toMatchObject({ role: 'admin', allNamespaces: true });

  const guestIn = (name: string) =>
    overHttp(server, { ...bearer('guest'), 'pinlist-namespace': name });
  expect(await guestIn(own.name).getActivity()).toMatchObject({
    requests: [{ operation: 'insert', count: 1 }],
    hotLists: [{ list: 'ours', length: 1 }],
  });
  expect((await guestIn(own.name).listSlowRequests()).requests).toMatchObject([{ list: 'ours' }]);
  await refuses(guestIn(foreign.name).getActivity(), 'PERMISSION_DENIED');
  await refuses(guestIn(foreign.name).listSlowRequests(), 'PERMISSION_DENIED');
});

test('ops and refusals are counted once, over all transports', async () => {
  const { name, headers, api } = await inNewNamespace();
  await api.updateList({ list: 'capped', maxLength: 1 });
  await overPipeline(server, headers).batch({ ops: Array(3).fill(push('capped')) });
  await refuses(api.insert({ list: 'capped', values: ['x'] }), 'LIST_FULL');
  await refuses(overHttp(server, { 'pinlist-namespace': name }).listLists(), 'UNAUTHENTICATED');
  const activity = await api.getActivity();
  expect(activity).toMatchObject({
    operations: [
      { operation: 'insert', count: 4, refused: 3 },
      { operation: 'updateList', count: 1, refused: 0, latencies: [{ count: 1 }] },
    ],
    refusals: [
      { reason: 'LIST_FULL', count: 3 },
      { reason: 'UNAUTHENTICATED', count: 1 },
    ],
    lists: 1,
  });
  expect(activity.requests.map(({ operation, refused }: any) => [operation, refused])).toEqual([
    ['insert', 1],
    ['listLists', 1],
    ['pipeline', 0],
    ['updateList', 0],
  ]);

  const total = await metric(server, 'pinlist_operations_total');
  await api.deleteNamespace({ name });
  expect(await metric(server, 'pinlist_operations_total')).toBe(total);
});

test('a short hot list and a short stuck queue show among hundreds of longer lists', async () => {
  const { name, api } = await inNewNamespace();
  const noise = Array.from({ length: 300 }, (_, index) => `noise${index}`);
  const pop = (list: string) => ({ pop: { list } });
  await api.batch({ ops: [push('stuck', 2), ...noise.map((list) => push(list, 10))] });
  await api.batch({ ops: [...noise.map(pop), pop('stuck')] });
  await api.batch({ ops: Array(2000).fill({ getList: { list: 'hot "one"' } }) });
  await api.getActivity();
  await api.batch({ ops: noise.map(pop) });
  const { hotLists, queues } = await api.getActivity();
  expect([hotLists[0].list, queues[0].list, queues[0].length]).toEqual(['hot "one"', 'stuck', 1]);
  expect(queues[0].frontAgeMs).toBeGreaterThan(queues[1].frontAgeMs);

  const of = (list: string) => `namespace="${name}",list=${JSON.stringify(list)}`;
  expect(await metric(server, 'pinlist_list_operations_total', of('hot "one"'))).toBe(2000);
  expect(await metric(server, 'pinlist_list_front_age_seconds', of('stuck'))).toBeGreaterThan(0);
  for (const list of noise.slice(0, 30)) await api.getList({ list });
  const page = await (await fetch(`${server.http}/metrics`, { headers: server.headers })).text();
  expect(page.match(/^pinlist_list_operations_total/gm)).toHaveLength(20);
  expect(page.match(/^pinlist_list_front_age_seconds/gm)).toHaveLength(20);
});

test('the slow log and the log line name the op that took the time, and no key or value', async () => {
  const { name, headers, api } = await inNewNamespace();
  const traced = overHttp(server, { ...headers, traceparent: `00-${TRACE}-00f067aa0ba902b7-01` });
  const put = { put: { table: 't', key: 'secret-key', value: 'secret-value' } };
  const bulk = [push('first'), put, ...Array(3).fill(push('bulk', 10_000)), push('last')];
  // The log has one such line a second, and a loaded machine may pause in any op.
  const line = await until(async () => {
    await traced.batch({ ops: bulk });
    return server.logs.find(({ namespace, list }) => namespace === name && list === 'bulk');
  });
  expect(line).toMatchObject({ msg: 'a slow request', op: 'insert', trace_id: TRACE });
  const { requests } = await api.listSlowRequests();
  const entry = requests.find(({ durationMs }: any) => durationMs === line.ms);
  expect(entry).toMatchObject({
    request: 'batch',
    ops: 6,
    operation: 'insert',
    list: 'bulk',
    traceId: TRACE,
    engineMs: line.engine_ms,
    journalMs: line.journal_ms,
  });
  expect(Math.min(entry.engineMs, entry.journalMs)).toBeGreaterThan(0);
  expect(entry.durationMs - entry.journalMs).toBeGreaterThanOrEqual(entry.engineMs);
  expect(JSON.stringify([requests, server.logs])).not.toMatch(/secret|Bearer/);
});

test('the slow log keeps the latest hundred', async () => {
  const { headers, api } = await inNewNamespace();
  const pipeline = overPipeline(server, headers);
  await Promise.all(Array.from({ length: 101 }, () => pipeline.batch({ ops: [push('old')] })));
  await refuses(api.getList({ list: 'new' }), 'LIST_NOT_FOUND');
  const { requests } = await api.listSlowRequests();
  expect(requests).toHaveLength(100);
  expect(requests[0]).toMatchObject({ list: 'new', reason: 'LIST_NOT_FOUND' });
  expect((await api.getActivity()).slowRequests).toBe(102);
});

test('pinlist top shows all three, with names as text', async () => {
  const { name, api } = await inNewNamespace();
  const list = 'jobs\u202e\u2028txt';
  await api.batch({ ops: [push(list, 3), { pop: { list } }] });
  await api.range({ list: 'none' }).catch(String);
  const flags = ['top', '--address', server.grpc, '--token', 'root', '-n', name];
  const { code, stdout } = await pinlist([...flags, '--interval', '100ms']);
  expect(code).toBe(0);
  const [summary, , busiest, fronts, slow] = stdout.split('\n\n');
  expect(summary).toContain('LIST_NOT_FOUND 1');
  for (const table of [busiest, fronts]) expect(table).toContain('2  jobs\\u202e\\u2028txt');
  expect(slow).toContain('range none LIST_NOT_FOUND');
  const { activity } = JSON.parse((await pinlist([...flags, '--json'])).stdout);
  expect(activity.queues).toMatchObject([{ list, length: 2 }]);
});
