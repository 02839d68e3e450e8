import { once } from 'node:events';
import { cpSync, rmSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import { REAL_DISK } from '@pinlist/journal';
import { releasedFile } from '../released/expect-whole';
import { type Api, overGrpc, refuses, valuesOf } from '../support/api';
import { launch, metric, pinlist, scratch, startServer, until } from '../support/server';

const DISK_BYTES = 32 * 1024 * 1024;

/** Mounts in a namespace of its own, which needs no root and ends with the test file. */
async function mount(options: string, directory = scratch()) {
  const script = `mount ${options} "$0" "$0" && echo mounted && exec cat`;
  const holder = launch('unshare', ['--map-root-user', '--mount', 'sh', '-c', script, directory]);
  const [said] = await Promise.race([once(holder.stdout, 'data'), once(holder.stderr, 'data')]);
  expect(String(said)).toBe('mounted\n');
  return `/proc/${holder.pid}/root${directory}`;
}

async function serverOnSmallDisk() {
  const disk = await mount(`-t tmpfs -o size=${DISK_BYTES}`);
  const server = await startServer(['--data-dir', disk]);
  await overGrpc(server).createNamespace({ name: 'other' });
  const freeShare = () => statfsSync(disk).bavail / statfsSync(disk).blocks;
  const other = overGrpc(server, { 'pinlist-namespace': 'other' });
  return { disk, server, api: overGrpc(server), other, freeShare };
}

/** Inserts into the lists in turn, until that is refused. Returns how many values went in. */
async function fill(api: Api, lists: string[], valueBytes: number) {
  const values = Array(Math.floor(100_000 / valueBytes)).fill('x'.repeat(valueBytes));
  let count = 0;
  const insertForEver = async () => {
    for (let turn = 0; ; turn++, count += values.length) {
      await api.insert({ list: lists[turn % lists.length], values });
    }
  };
  await Promise.all([1, 2, 3].map(() => refuses(insertForEver(), 'STORAGE_FAILED', 'no space')));
  return count;
}

describe('a disk that the journal has filled', () => {
  async function popAll(api: Api) {
    while ((await api.pop({ list: 'a', count: 2000 })).elements?.length > 0);
  }

  test.each<[string, number, (api: Api) => Promise<unknown>]>([
    ['DeleteList', 10_000, (api) => api.deleteList({ list: 'a' })],
    ['Clear', 16, (api) => api.clear({ list: 'a' })],
    ['Pop', 16, popAll],
  ])('takes %s, and the space comes back', async (_, valueBytes, empty) => {
    const { disk, server, api, freeShare } = await serverOnSmallDisk();
    const count = await fill(api, ['a'], valueBytes);
    expect((await api.getList({ list: 'a' })).length).toBe(count);
    expect(await metric(server, 'pinlist_namespace_writable', '"default"')).toBe(0);
    await empty(api);
    await until(() => freeShare() > 0.7);
    await until(async () => (await metric(server, 'pinlist_namespace_writable')) === 2);
    await api.insert({ list: 'b', values: Array(3).fill('x'.repeat(1_000_000)) });
    expect(server.logs.filter(({ level }) => level === 'error')).toEqual([]);
    await server.stop('SIGKILL');
    const restarted = overGrpc(await startServer(['--data-dir', disk]));
    expect(await valuesOf(restarted, 'b')).toHaveLength(3);
  });

  test('gives back the space of a part of the data, also after a restart', async () => {
    const { disk, server, api } = await serverOnSmallDisk();
    await fill(api, ['a', 'b', 'b', 'b'], 10_000);
    await server.stop('SIGKILL');
    const restarted = overGrpc(await startServer(['--data-dir', disk]));
    await restarted.deleteList({ list: 'a' });
    const values = Array(200).fill('x'.repeat(10_000));
    await until(() => restarted.insert({ list: 'c', values }).catch(() => undefined));
  });

  test('lets another namespace drain, and takes DeleteNamespace', async () => {
    const { api, other, freeShare } = await serverOnSmallDisk();
    await api.insert({ list: 'a', values: ['job'] });
    await fill(other, ['a'], 10_000);
    const { elements } = await api.pop({ list: 'a', into: 'working', leaseMs: 60_000 });
    expect(elements).toMatchObject([{ value: 'job' }]);
    await api.deleteNamespace({ name: 'other' });
    expect(freeShare()).toBeGreaterThan(0.9);
    await api.insert({ list: 'b', values: Array(3).fill('x'.repeat(1_000_000)) });
  });

  test('takes changes that add nothing, at many times its size', async () => {
    const { server, api } = await serverOnSmallDisk();
    const { handles } = await api.insert({ list: 'a', values: Array(8).fill('x'.repeat(200_000)) });
    await fill(api, ['a'], 10_000);
    await api.pop({ list: 'a', end: 'BACK', count: 100 });
    const rewrite = async (handle: string) => {
      for (let round = 0; round < 50; round++) {
        await api.update({ handle, value: `${round % 10}`.repeat(200_000) });
      }
    };
    await Promise.all(handles.map(rewrite));
    expect(server.logs.filter(({ level }) => level === 'error')).toEqual([]);
  });
});

test.each(['with', 'without'])('verify reads a read-only mount %s a lock file', async (lock) => {
  const dataDir = scratch();
  cpSync(releasedFile('format-1', 'data'), dataDir, { recursive: true });
  await (await startServer(['--data-dir', dataDir])).stop();
  if (lock === 'without') rmSync(join(dataDir, 'lock'));
  const readOnly = await mount('--bind -o ro', dataDir);
  expect(await pinlist(['verify', '--data-dir', readOnly])).toMatchObject({ code: 0, stderr: '' });
  await startServer(['--data-dir', dataDir]);
  expect((await pinlist(['verify', '--data-dir', readOnly])).stderr).toContain('in use');
});

test('a file system that cannot sync a directory is no failure, but a missing directory is', async () => {
  await expect(REAL_DISK.syncDirectory('/proc')).resolves.toBeUndefined();
  await expect(REAL_DISK.syncDirectory(join(scratch(), 'none'))).rejects.toThrow('ENOENT');
});
