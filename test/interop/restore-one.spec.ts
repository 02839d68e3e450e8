import { join } from 'node:path';
import { overHttp, valuesOf } from '../support/api';
import { Postgres } from '../support/postgres';
import { pinlist, scratch, type Server, startServer, until } from '../support/server';

const NAMES = ['default', 'hurt'];
const apiOf = (server: Server, name: string) => overHttp(server, { 'pinlist-namespace': name });

test('in a database, a damaged namespace is left out of a backup and restored alone', async () => {
  const postgres = await Postgres.create();
  const url = postgres.url(await postgres.newDatabase());
  const flags = ['--database-url', url];
  const [old, fresh] = ['old', 'fresh'].map((name) => join(scratch(), name));
  const first = await startServer(flags);
  await overHttp(first).createNamespace({ name: 'hurt' });
  for (const name of NAMES) await apiOf(first, name).insert({ list: 'l', values: ['early'] });
  await pinlist(['backup', old, '--address', first.grpc]);
  for (const name of NAMES) await apiOf(first, name).insert({ list: 'l', values: ['late'] });
  await first.stop();
  await postgres.query("DELETE FROM pinlist_snapshots WHERE namespace = 'hurt'", url);

  const second = await startServer(flags);
  await until(() => valuesOf(apiOf(second, 'default'), 'l').catch(() => undefined));
  expect(await pinlist(['backup', fresh, '--address', second.grpc])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('wrote default to'),
    stderr: expect.stringContaining('namespace hurt is not backed up'),
  });
  await second.stop();
  expect((await pinlist(['restore', old, '-n', 'hurt', '--overwrite', ...flags])).code).toBe(0);
  const third = await startServer(flags);
  expect(await Promise.all(NAMES.map((name) => valuesOf(apiOf(third, name), 'l')))).toEqual([
    ['early', 'late'],
    ['early'],
  ]);
});
