import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { overGrpc, overHttp, refuses, valuesOf } from './support/api';
import { populate } from './support/populate';
import {
  ANY_PORTS,
  launch,
  MAIN,
  pinlist,
  scratch,
  startServer,
  until,
  whenReady,
} from './support/server';

test.each([
  ['fsync', 'SIGKILL'],
  ['interval', 'SIGKILL'],
  ['fsync', 'SIGTERM'],
] as const)('with %s, everything is back after %s', async (durability, signal) => {
  const flags = ['--data-dir', join(scratch(), 'not/yet'), '--durability', durability];
  const server = await startServer(flags);
  const readAll = await populate(overHttp(server));
  const before = await readAll(overHttp(server));
  await server.stop(signal);
  expect(JSON.stringify(before)).not.toContain('error');
  expect(await readAll(overGrpc(await startServer(flags)))).toEqual(before);
});

test('with memory, nothing is written', async () => {
  const cwd = scratch();
  await populate(overHttp(await startServer(['--durability', 'memory'], { cwd })));
  expect(readdirSync(cwd)).toEqual([]);
});

test('a write that does not fit on the disk is refused by name, and never read', async () => {
  const dataDir = scratch();
  const serve = [process.execPath, MAIN, 'serve', ...ANY_PORTS, '--data-dir', dataDir];
  const server = await whenReady(launch('sh', ['-c', 'ulimit -f 200; exec "$@"', 'sh', ...serve]));
  const api = overHttp(server);
  await api.insert({ list: 'a', values: ['kept'] });
  const failing = api.insert({ list: 'a', values: ['x'.repeat(300_000)] });
  const racing = Array.from({ length: 20 }, () => valuesOf(api, 'a').catch(() => ['kept']));
  await refuses(failing, 'STORAGE_FAILED', 'file too large');
  expect(await Promise.all(racing)).toEqual(Array(20).fill(['kept']));

  expect(await until(() => valuesOf(api, 'a').catch(() => undefined))).toEqual(['kept']);
  await refuses(api.pop({ list: 'a' }), 'STORAGE_FAILED', 'file too large');
  await server.stop('SIGKILL');
  expect(await valuesOf(overHttp(await startServer(['--data-dir', dataDir])), 'a')).toEqual([
    'kept',
  ]);
});

test('writes start again once the disk takes them', async () => {
  const dataDir = scratch();
  const serve = [process.execPath, MAIN, 'serve', ...ANY_PORTS, '--data-dir', dataDir];
  const server = await whenReady(launch('sh', ['-c', 'ulimit -f 2000; exec "$@"', 'sh', ...serve]));
  const api = overHttp(server);
  await refuses(
    api.insert({ list: 'a', values: Array(3).fill('x'.repeat(999_999)) }),
    'STORAGE_FAILED',
  );
  await until(() => api.insert({ list: 'a', values: ['fits'] }).catch(() => undefined));
  await server.stop('SIGKILL');
  expect(await valuesOf(overHttp(await startServer(['--data-dir', dataDir])), 'a')).toEqual([
    'fits',
  ]);
});

test.each([['serve'], ['verify'], ['restore', 'any.backup', '--overwrite']])(
  '%s refuses --data-dir beside a database URL',
  async (...command) => {
    const env = { PINLIST_DATABASE_URL: 'postgres://127.0.0.1:1/none' };
    expect(await pinlist([...command, '--data-dir', scratch()], { env })).toMatchObject({
      code: 1,
      stderr: 'error: --data-dir and PINLIST_DATABASE_URL name two storages; give one\n',
    });
  },
);
