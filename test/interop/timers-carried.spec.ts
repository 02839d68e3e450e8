import { join } from 'node:path';
import { populate, readAll } from '../released/stored-features';
import { overHttp, valuesOf } from '../support/api';
import { Postgres } from '../support/postgres';
import { metric, pinlist, scratch, startServer, until } from '../support/server';

test('a failover and then a backup carry all rules, timers and attempts', async () => {
  const flags = [
    '--snapshot-threshold',
    '64KiB',
    '--database-url',
    (await Postgres.create()).url(),
  ];
  const first = await startServer(flags);
  const cursor = await populate(first);
  const seen = await readAll(first, cursor);
  const second = await startServer(flags);
  await overHttp(first).insert({ list: 'timed soon', values: ['due'], delayMs: 1000 });
  await first.stop('SIGKILL');

  const api = overHttp(second);
  await until(async () => (await valuesOf(api, 'timed soon').catch(() => [])).length === 1);
  for (const list of ['timed soon', 'timed soon:delayed']) await api.deleteList({ list });
  await until(async () => (await metric(second, 'pinlist_cluster_owned_namespaces')) === 3);
  expect(await readAll(second, cursor)).toEqual(seen);

  const [backup, dataDir] = [join(scratch(), 'backup'), scratch()];
  expect((await pinlist(['backup', backup, '--address', second.grpc])).code).toBe(0);
  expect((await pinlist(['restore', backup, '--data-dir', dataDir])).code).toBe(0);
  expect(await readAll(await startServer(['--data-dir', dataDir]), cursor)).toEqual(seen);
});
