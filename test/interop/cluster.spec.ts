import { join } from 'node:path';
import { Client } from '@pinlist/client';
import {
  overGrpc,
  overHttp,
  overPipeline,
  refuses,
  TRANSPORTS,
  valuesIn,
  valuesOf,
} from '../support/api';
import { watchHealth } from '../support/health';
import { Postgres } from '../support/postgres';
import { startProxy } from '../support/proxy';
import { buildRelease, RELEASED_CLIENT } from '../support/released-build';
import {
  metric,
  pinlist,
  run,
  scratch,
  type Server,
  startServer,
  until,
  waitersAre,
} from '../support/server';
import { bearer, makeCertificate, writeTokens } from '../support/tokens';
import { inSpan } from '../support/traced-app';
import { startReceiver } from '../support/traces';
import { firstOf, stallWatcher, watchersAre, WATCHES } from '../support/watch';

let postgres: Postgres;
beforeAll(async () => (postgres = await Postgres.create()));

const newUrl = async () => postgres.url(await postgres.newDatabase());
const startNodes = (count: number, url: string, ...flags: string[]) =>
  Promise.all(Array.from({ length: count }, () => startServer(['--database-url', url, ...flags])));
const stopAll = (nodes: Server[]) => Promise.all(nodes.map((node) => node.stop()));

/** The owner of `default` first. */
async function byOwnership(nodes: Server[], headers = {}) {
  const { nodes: infos } = await overHttp(nodes[0], headers).getCluster();
  const { address } = infos.find(({ namespaces }: any) => namespaces.includes('default'));
  return nodes.toSorted((a, b) => Number(b.grpc === address) - Number(a.grpc === address));
}

test("any node tells of the owner's activity and slow requests", async () => {
  const nodes = await byOwnership(await startNodes(2, await newUrl(), '--slow-request', '0ms'));
  const other = overHttp(nodes[1]);
  await other.insert({ list: 'jobs', values: ['a', 'b'] });
  await overHttp(nodes[0]).pop({ list: 'jobs' });
  expect(await other.getCaller()).toMatchObject({ namespaces: ['default'], tokensInUse: false });
  expect(await other.getActivity()).toMatchObject({
    requests: [
      { operation: 'insert', count: 1 },
      { operation: 'pop', count: 1 },
    ],
    queues: [{ list: 'jobs', length: 1 }],
  });
  expect((await other.listSlowRequests()).requests).toMatchObject([
    { operation: 'pop' },
    { operation: 'insert' },
  ]);
  await stopAll(nodes);
});

test('a Watch and a waiting cursor work through any node, and the client follows a new owner', async () => {
  const [owner, other] = await byOwnership(
    await startNodes(2, await newUrl(), '--node-lease', '20s'),
  );
  const api = overGrpc(other);
  for (const [list, watch] of Object.entries(WATCHES)) {
    await refuses(firstOf(watch(other, { lists: [] })), 'INVALID_ARGUMENT', 'at least one');
    const catchUp = await stallWatcher(other, watch, list);
    // The other node keeps no stream open for a watcher who has stalled.
    await watchersAre(owner, 0);
    expect(await catchUp()).toBeLessThan(60);
    await api.deleteList({ list });
    await watchersAre(owner, 0);
  }

  const client = new Client({ address: other.grpc, timeoutMs: 100_000 });
  const log = client.list('log');
  await log.create();
  const views = log.watch();
  expect((await views.next()).value).toMatchObject({ length: 0 });
  const reading = (await log.openCursor()).read({ waitMs: 600_000 });
  await waitersAre(owner, 1);
  await owner.stop();
  await log.insert('a');
  expect(await reading).toMatchObject([{ value: 'a' }]);
  await until(async () => (await views.next()).value?.length === 1);
  await views.return();
  await client.close();
  await other.stop();
});

test('a forwarded watcher who stalls while the owner leaves is told to open a new stream', async () => {
  const [owner, other] = await byOwnership(
    await startNodes(2, await newUrl(), '--node-lease', '20s'),
  );
  const catchUp = await stallWatcher(other, WATCHES.gRPC, 'slow');
  await watchersAre(owner, 0);
  await owner.stop();
  await overGrpc(other).getList({ list: 'slow' });
  await expect(catchUp()).rejects.toMatchObject({
    reason: 'NO_OWNER',
    message: expect.stringMatching(/has left|has no connection/),
  });
  await other.stop();
});

test('any node takes any request, with the rights of its caller', async () => {
  const tokens = writeTokens({ root: ['admin', '*'], reader: ['read', '*'] });
  const root = bearer('root');
  const nodes = await byOwnership(
    await startNodes(2, await newUrl(), '--tokens-file', tokens),
    root,
  );
  const [owner, other] = nodes;
  const waiters = () => metric({ ...owner, headers: root }, 'pinlist_waiters');
  for (const [list, over] of Object.entries(TRANSPORTS)) {
    await over(other, root).insert({ list, values: ['a', { base64: '/w==' }] });
    expect(await valuesOf(over(other, bearer('reader')), list)).toEqual(['a', { base64: '/w==' }]);
    await refuses(over(other, bearer('reader')).pop({ list }), 'PERMISSION_DENIED');
    await refuses(
      over(other, root).getList({ list: 'none' }),
      'LIST_NOT_FOUND',
      'there is no list',
    );
    await refuses(
      over(other, { ...root, 'pinlist-namespace': 'none' }).listLists(),
      'NAMESPACE_NOT_FOUND',
    );
  }
  const pipeline = overPipeline(other, root);
  const lengths = await Promise.all(
    Array.from({ length: 500 }, () => pipeline.insert({ list: 'ordered', values: [''] })),
  );
  expect(lengths.map(({ length }) => length)).toEqual(lengths.map((_, index) => index + 1));

  for (const over of [overHttp, overGrpc]) {
    const leaving = new AbortController();
    over(other, root)
      .pop({ list: 'w', waitMs: 60_000 }, leaving.signal)
      .catch(() => undefined);
    await until(waiters);
    leaving.abort();
    await until(async () => (await waiters()) === 0);
  }
  const waiting = overHttp(other, root).pop({ list: 'w', waitMs: 60_000 });
  await until(waiters);
  expect(await owner.stop()).toBe(0);
  await overHttp(other, root).insert({ list: 'w', values: ['after the drain'] });
  expect(valuesIn(await waiting)).toEqual(['after the drain']);
  await other.stop();
});

test('namespaces spread over the nodes, and move when one joins or drains', async () => {
  const url = await newUrl();
  const [first] = await startNodes(1, url);
  const names = ['a', 'b', 'c', 'd', 'e'];
  const inside = (node: Server, name: string) => overHttp(node, { 'pinlist-namespace': name });
  for (const name of names) {
    await overHttp(first).createNamespace({ name, maxMemoryBytes: '9000000' });
    await inside(first, name).insert({ list: 'l', values: [name] });
  }
  const [second, third] = await startNodes(2, url);
  const counts = async () =>
    (await overHttp(third).getCluster()).nodes
      .map(({ namespaces }: any) => namespaces.length)
      .join();
  await until(async () => (await counts()) === '2,2,2');
  const { stdout } = await pinlist(['cluster', '--address', second.grpc]);
  expect(stdout).toMatch(new RegExp(`^${first.grpc}\\t\\w+ \\w+$`, 'm'));
  await first.stop();
  for (const name of names) expect(await valuesOf(inside(second, name), 'l')).toEqual([name]);
  expect(await counts()).toBe('3,3');

  await overHttp(second).createNamespace({ name: 'a', maxMemoryBytes: '8000000' });
  for (const name of names.slice(1)) await overHttp(second).deleteNamespace({ name });
  await refuses(inside(third, 'b').listLists(), 'NAMESPACE_NOT_FOUND');
  expect((await overHttp(third).listNamespaces()).namespaces).toMatchObject([
    { name: 'a', maxMemoryBytes: '8000000' },
    { name: 'default' },
  ]);
  expect(
    await postgres.query('SELECT DISTINCT namespace FROM pinlist_snapshots', url),
  ).toHaveLength(2);
  await stopAll([second, third]);
});

test('handles, cursors, leases and keys survive the death of the owner', async () => {
  const [owner, ...others] = await byOwnership(await startNodes(3, await newUrl()));
  const client = new Client({ address: [owner, ...others].map(({ grpc }) => grpc) });
  const jobs = client.list('jobs');
  const handles = await jobs.insertAll(['a', 'b', 'c']);
  const cursor = await jobs.openCursor({ at: { index: 2 } });
  const claim = () => jobs.pop({ into: 'working', leaseMs: 600_000, idempotencyKey: 'claim' });
  const claimed = await claim();
  await owner.stop('SIGKILL');

  expect(await claim()).toEqual(claimed);
  expect(await cursor.read()).toMatchObject([{ handle: handles[2] }]);
  await client.elements().renew(handles[0], 0, { ifVersion: claimed!.version });
  expect(await valuesOf(overHttp(others[0]), 'jobs')).toEqual(['a', 'b', 'c']);
  const evictions = await Promise.all(
    others.map((node) => metric(node, 'pinlist_cluster_events_total', 'evicted')),
  );
  expect(evictions.sort()).toEqual([0, 1]);
  await client.close();
  await stopAll(others);
});

test('a write in doubt stays so when its next try is refused, and the node drains', async () => {
  const proxy = await startProxy(postgres.address);
  const url = postgres.url(await postgres.newDatabase(), proxy.address);
  // The lease outlasts the commit's tries, so the write is run here once more.
  const [node] = await startNodes(1, url, '--node-lease', '20s');
  const api = overHttp(node, { 'idempotency-key': 'k' });
  proxy.passes = (_, chunk) => {
    if (chunk.includes('INSERT INTO pinlist_journal')) Object.assign(proxy, { isDown: true }).cut();
    return true;
  };
  await refuses(api.insert({ list: 'l', values: ['a'] }), 'OUTCOME_UNKNOWN');
  expect(await node.stop()).toBe(0);
});

test('a Pipeline counts on the node that forwards it, also when there is no owner', async () => {
  const proxy = await startProxy(postgres.address);
  const database = await postgres.newDatabase();
  const [owner] = await startNodes(1, postgres.url(database));
  const [other] = await startNodes(1, postgres.url(database, proxy.address));
  const batches = (node: Server, code: string) =>
    metric(node, 'pinlist_requests_total', 'operation="pipeline"', `code="${code}"`);
  const pipeline = overPipeline(other);
  await pipeline.insert({ list: 'l', values: ['a'] });
  expect([await batches(other, 'OK'), await batches(owner, 'OK')]).toEqual([1, 1]);
  expect(await metric(other, 'pinlist_operations_total')).toBe(0);

  // Without the database, it cannot learn that the owner has left.
  Object.assign(proxy, { isDown: true }).cut();
  await owner.stop();
  await refuses(overPipeline(other).listLists(), 'NO_OWNER');
  expect([await batches(other, 'OK'), await batches(other, 'UNAVAILABLE')]).toEqual([1, 1]);
  await other.stop('SIGKILL');
});

test('gRPC health agrees with /readyz while the database goes and comes back', async () => {
  const proxy = await startProxy(postgres.address);
  const [node] = await startNodes(1, postgres.url(await postgres.newDatabase(), proxy.address));
  const { seen, check } = watchHealth(node);
  const agree = (status: number, health: string) =>
    until(
      async () =>
        (await fetch(`${node.http}/readyz`)).status === status &&
        (await check()) === health &&
        seen.at(-1) === health,
    );
  await agree(200, 'SERVING');
  Object.assign(proxy, { isDown: true }).cut();
  await agree(503, 'NOT_SERVING');
  proxy.isDown = false;
  await agree(200, 'SERVING');
  await node.stop();
});

test('Pops of the released client wait with a far deadline, here and forwarded', async () => {
  await buildRelease();
  const nodes = await byOwnership(await startNodes(2, await newUrl()));
  const script = `const { Client } = require(${JSON.stringify(RELEASED_CLIENT)});
    const client = new Client({ address: process.argv[1] });
    const pops = [2 ** 31 - 60_001, 2 ** 31 - 1, 3e9].map((timeoutMs) =>
      client.list('far').pop({ waitMs: 60_000, timeoutMs }));
    Promise.all(pops)
      .then((jobs) => console.log(jobs.map(({ value }) => value).sort().join()))
      .finally(() => client.close());`;
  for (const { grpc } of nodes) {
    const popped = run(process.execPath, ['-e', script, grpc]);
    await Promise.race([waitersAre(nodes[0], 3), popped]);
    await overHttp(nodes[0]).insert({ list: 'far', values: ['a', 'b', 'c'] });
    expect(await popped).toMatchObject({ stdout: 'a,b,c\n', stderr: '' });
  }
  await stopAll(nodes);
});

test('nodes forward over TLS', async () => {
  const { ca, flags } = await makeCertificate();
  const nodes = await startNodes(2, await newUrl(), ...flags);
  for (const { grpc } of nodes) {
    const client = new Client({ address: grpc.replace('127.0.0.1', 'localhost'), tls: { ca } });
    await client.list('l').insert('a');
    expect(await client.namespaces()).toMatchObject([{ name: 'default', error: undefined }]);
    await client.close();
  }
  await stopAll(nodes);
});

test('a backup moves data from a single node into a cluster, and back', async () => {
  const [url, there, back, dataDir] = [
    await newUrl(),
    join(scratch(), 'a'),
    join(scratch(), 'b'),
    scratch(),
  ];
  const single = await startServer();
  await overHttp(single).insert({ list: 'l', values: ['a', 'x'.repeat(1_000_000)] });
  const elements = await overHttp(single).range({ list: 'l' });
  await pinlist(['backup', there, '--address', single.grpc]);
  expect((await pinlist(['restore', there, '--database-url', url])).stdout).toContain(
    'default: restored',
  );

  const nodes = await byOwnership(await startNodes(2, url));
  expect(await overHttp(nodes[1]).range({ list: 'l' })).toEqual(elements);
  expect(
    (await pinlist(['restore', there, '--database-url', url, '--overwrite'])).stderr,
  ).toContain('a running node owns');
  await pinlist(['backup', back, '--address', nodes[1].grpc]);
  await stopAll(nodes);
  expect((await pinlist(['verify', '--database-url', url])).stdout).toContain('default: ok');
  await pinlist(['restore', back, '--data-dir', dataDir]);
  expect(await overHttp(await startServer(['--data-dir', dataDir])).range({ list: 'l' })).toEqual(
    elements,
  );
});

test.each([
  [(url: string) => [url.replace('postgres@', 'nobody:secret@')], 'role "nobody" does not exist'],
  [() => ['mysql://nobody:secret@localhost'], 'postgres://'],
  [(url: string) => [url, '--durability', 'memory'], '--durability'],
])('a bad setting (%#) is one line, without the password', async (flags, cause) => {
  const { code, stderr } = await pinlist(['serve', '--database-url', ...flags(postgres.url())]);
  expect([code, stderr.split('\n')]).toEqual([1, [expect.stringContaining(cause), '']]);
  expect(stderr).not.toContain('secret');
});

test('an app’s span is the parent of the forwarding node’s, and that of the owner’s', async () => {
  const { env, spans } = await startReceiver();
  const flags = ['--database-url', await newUrl()];
  const nodes = await byOwnership(await Promise.all([0, 1].map(() => startServer(flags, { env }))));
  const client = new Client({ address: nodes[1].grpc });
  const calls = await Promise.all([
    inSpan(() => client.list('a').insert('x')),
    inSpan(() => client.list('b').insert('x')),
    inSpan(() => client.list('c').pop({ waitMs: 1 })),
  ]);
  await client.close();
  await stopAll(nodes);
  const SERVER_KIND = 2;
  const childrenOf = (parent: string) =>
    spans().filter(({ parentSpanId, kind }) => parentSpanId === parent && kind === SERVER_KIND);
  for (const { child } of calls) {
    const forwarding = childrenOf(child.parentSpanId);
    expect(forwarding).toMatchObject([child]);
    expect(childrenOf(forwarding[0].spanId)).toMatchObject([{ traceId: child.traceId }]);
  }
});
