import { Client } from 'pg';
import { Arena } from '@pinlist/arena';
import { firstSnapshot, PostgresStorage } from '@pinlist/journal';
import { overHttp } from '../../support/api';
import { Postgres } from '../../support/postgres';
import { startServer, until } from '../../support/server';
import { evictionsIn, newCluster } from './nodes';

let postgres: Postgres;
beforeAll(async () => (postgres = await Postgres.create()));

test('a node renews its lease while it loads', async () => {
  const { url, flags, sql, renewals } = await newCluster(postgres);
  await (await startServer(flags)).stop();
  const blocker = new Client(url);
  await blocker.connect();
  await blocker.query('BEGIN; LOCK pinlist_journal');
  const starting = startServer(flags);
  const { address } = await until(async () => (await sql('SELECT address FROM pinlist_nodes'))[0]);
  await Promise.race([
    renewals({ grpc: address } as any, 3),
    starting.then(() => Promise.reject(new Error('it gave up loading before it renewed'))),
  ]);
  await blocker.end();
  await (await starting).stop();
});

test('two nodes that start together share 1,000 namespaces, and evict nobody', async () => {
  const { flags, sql } = await newCluster(postgres);
  await (await startServer(flags)).stop();
  // A snapshot names its namespace, but a node goes by the row.
  await sql(`
    INSERT INTO pinlist_namespaces SELECT 'n' || n, history, NULL, 0, 0, snapshot, format
    FROM pinlist_namespaces, generate_series(2, 1000) AS n;
    INSERT INTO pinlist_snapshots SELECT 'n' || n, history, snapshot, chunk, data, written_at, format
    FROM pinlist_snapshots, generate_series(2, 1000) AS n`);
  const start = () => startServer([...flags, '--node-lease', '10s']);
  const nodes = await Promise.all([start(), start()]);
  await until(async () => {
    const infos = (await overHttp(nodes[0]).getCluster()).nodes;
    return infos.every(({ namespaces }: any) => namespaces.length === 500);
  }, 90_000);
  expect(evictionsIn(...nodes)).toEqual([]);
  await Promise.all(nodes.map((node) => node.stop('SIGKILL')));
}, 300_000);

test('a node with a long lease leaves at once', async () => {
  const { flags, sql } = await newCluster(postgres);
  const node = await startServer([...flags, '--node-lease', '2m']);
  expect([await node.stop(), await sql('SELECT FROM pinlist_nodes')]).toEqual([0, []]);
});

test('what a crash left of a new namespace is swept after an hour of the steady clock', async () => {
  const { url, sql } = await newCluster(postgres);
  const storage = await PostgresStorage.connect(url, () => ({ node: null }));
  for (const name of ['kept', 'lost']) {
    await storage.create(name, firstSnapshot(name, new Arena()), false);
  }
  await sql(`DELETE FROM pinlist_namespaces WHERE name = 'lost';
    UPDATE pinlist_snapshots SET written_at = now() - interval '1 day'`);
  const left = async () => {
    await storage.sweep();
    const rows = await sql('SELECT DISTINCT namespace FROM pinlist_snapshots ORDER BY 1');
    return rows.map(({ namespace }) => namespace);
  };
  expect(await left()).toEqual(['kept', 'lost']);
  const clock = jest.spyOn(performance, 'now').mockReturnValue(performance.now() + 3_601_000);
  expect(await left()).toEqual(['kept']);
  clock.mockRestore();
  await storage.close();
});
