import { join } from 'node:path';
import { overGrpc } from '../../support/api';
import { fill, inside, MIB } from '../../support/fill';
import { metric, pinlist, scratch, type Server, startServer, until } from '../../support/server';

const residentBytes = (server: Server) => metric(server, 'process_resident_memory_bytes');

test.concurrent(
  'emptied room goes to other namespaces and to the system, also after a restart or a restore',
  async () => {
    const [dataDir, restored, backup] = [scratch(), scratch(), join(scratch(), 'backup')];
    const start = (path: string) => startServer(['--max-memory', '16MiB', '--data-dir', path]);
    const first = await start(dataDir);
    const api = overGrpc(first);
    await api.createList({ list: 'kept' });
    const last = (await fill(api, 'large', 10_000)).at(-1);
    await api.move({ list: 'kept', element: { handle: last } });
    await api.deleteList({ list: 'large' });
    await until(async () => (await metric(first, 'pinlist_arena_reserved_bytes')) < MIB);
    await api.createNamespace({ name: 'other' });
    expect((await pinlist(['backup', backup, '--address', first.grpc])).code).toBe(0);
    expect((await pinlist(['restore', backup, '--data-dir', restored])).code).toBe(0);
    await first.stop('SIGKILL');

    for (const path of [dataDir, restored]) {
      const server = await start(path);
      expect((await fill(inside(server, 'other'), 'l', 10_000)).length).toBeGreaterThan(1400);
      const { element } = await overGrpc(server).getElement({ element: { handle: last } });
      expect(element.value).toBe('x'.repeat(10_000));
      await server.stop('SIGKILL');
    }
  },
);

test.concurrent('the resident memory falls by most of what was emptied', async () => {
  const server = await startServer(['--max-memory', '100MiB', '--durability', 'memory']);
  const api = overGrpc(server);
  await fill(api, 'large', 100_000);
  const fullBytes = await residentBytes(server);
  await api.deleteList({ list: 'large' });
  await until(async () => (await residentBytes(server)) < fullBytes - 75 * MIB);
  await api.insert({ list: 'large', values: ['x'.repeat(100_000)] });
  expect((await api.pop({ list: 'large' })).elements[0].value).toBe('x'.repeat(100_000));
});
