import { overGrpc, overHttp, overPipeline, refuses } from './support/api';
import { metric, type Server, startServer, until } from './support/server';

let server: Server;
beforeAll(async () => (server = await startServer()));

test('ops in batches count as themselves, exactly, by result', async () => {
  const ops = [
    ...Array(200).fill({ insert: { list: 'a', values: ['x'] } }),
    { rotate: { list: 'none' } },
  ];
  await overPipeline(server).batch({ ops });
  await refuses(overHttp(server).rotate({ list: 'none' }), 'LIST_NOT_FOUND');
  const count = (...labels: string[]) => metric(server, 'pinlist_operations_total', ...labels);
  expect(await count('operation="insert"', 'transport="grpc"', 'code="OK"')).toBe(200);
  expect(await count('operation="rotate"', 'code="NOT_FOUND"')).toBe(2);
  // They ran as two fused groups, and each gave one sample.
  expect(await metric(server, 'pinlist_operation_duration_seconds_count', '"insert"')).toBe(2);
  expect(await metric(server, 'pinlist_journal_sync_duration_seconds_count')).toBe(1);
  expect(await metric(server, 'pinlist_journal_written_bytes_total')).toBeGreaterThan(200 * 24);
});

test('a Pop that waits counts once, and without its wait', async () => {
  await overGrpc(server).pop({ list: 'empty', waitMs: 1100 });
  expect(await metric(server, 'pinlist_operations_total', '"pop"')).toBe(1);
  expect(await metric(server, 'pinlist_request_duration_seconds_sum', '"pop"')).toBeLessThan(1.1);
});

test('the gauges agree with the operations', async () => {
  const api = overHttp(server);
  await api.createNamespace({ name: 'n', maxMemoryBytes: '9000000' });
  const inside = overHttp(server, { 'pinlist-namespace': 'n' });
  const list = 'a "quoted" \\ name';
  await inside.createList({ list, layout: 'split' });
  await inside.insert({ list, values: Array(1600).fill('x') });
  await inside.openCursor({ list });
  await inside.put({ table: 't', key: 'k', value: '' });
  for (const leaseMs of [0, 600_000]) await inside.pop({ list, into: 'out', leaseMs, count: 2 });
  const { straddlingRatio } = await inside.getLayout({ list });
  const { usedBytes } = await api.getNamespace({ name: 'n' });
  const figures = {
    arena_used_bytes: Number(usedBytes),
    arena_allowed_bytes: 9_000_000,
    namespace_writable: 1,
    lists: 2,
    cursors: 1,
    leases: 2,
    lease_expiries_total: 2,
    table_entries: 1,
    table_buckets: 1,
  };
  for (const [name, value] of Object.entries(figures)) {
    expect([name, await metric(server, `pinlist_${name}`, 'namespace="n"')]).toEqual([name, value]);
  }
  expect(await metric(server, 'pinlist_list_length', `list=${JSON.stringify(list)}`)).toBe(1598);
  expect(await metric(server, 'pinlist_elements', '"split"')).toBe(1600);
  expect((await metric(server, 'pinlist_straddling_elements', '"split"')) / 1600).toBeCloseTo(
    straddlingRatio,
  );
  await api.deleteNamespace({ name: 'n' });
  expect(await (await fetch(`${server.http}/metrics`)).text()).not.toContain('namespace="n"');
});

test('many lists make no more series, and the longest is found among them', async () => {
  const api = overGrpc(server);
  for (const group of ['x', 'y', 'z']) {
    const ops = Array.from({ length: 10_000 }, (_, n) => ({
      createList: { list: `${group}${n}` },
    }));
    await api.batch({ ops });
  }
  await api.insert({ list: 'z5000', values: Array(5000).fill('') });
  await until(async () => (await metric(server, 'pinlist_list_length', '"z5000"')) === 5000);
  expect(await metric(server, 'pinlist_lists_by_length', 'length="0"')).toBe(29_999);
  const text = await (await fetch(`${server.http}/metrics`)).text();
  expect(text.match(/^pinlist_list_length/gm)).toHaveLength(20);
});
