import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Api, overGrpc, overHttp, refuses, valuesOf } from './support/api';
import { metric, scratch, type Server, startServer, until } from './support/server';

const inside = (server: Server, name: string, headers = {}) =>
  overHttp(server, { 'pinlist-namespace': name, ...headers });

/** Inserts until the memory limit. Returns how many values fitted. */
async function fillUp(api: Api, list = 'fill') {
  for (let count = 0; ; count++) {
    try {
      await api.insert({ list, values: ['x'.repeat(200_000)] });
    } catch (error) {
      expect(error).toMatchObject({ reason: 'OUT_OF_MEMORY' });
      return count;
    }
  }
}

test.each([overHttp, overGrpc])('namespaces are made, described and deleted (%p)', async (over) => {
  const server = await startServer();
  const admin = over(server);
  await refuses(inside(server, 'a').listLists(), 'NAMESPACE_NOT_FOUND');
  for (const name of ['A', '-a', 'a.b', 'a/../b', 'a'.repeat(64)]) {
    await refuses(admin.createNamespace({ name }), 'INVALID_ARGUMENT', 'no namespace name');
  }
  await Promise.all(
    [1, 2, 3].map(() => admin.createNamespace({ name: 'a', maxMemoryBytes: '9000000' })),
  );
  expect(await admin.createNamespace({ name: 'a' })).toMatchObject({ maxMemoryBytes: '9000000' });
  const { namespaces } = await admin.listNamespaces();
  expect(namespaces.map(({ name }: any) => name)).toEqual(['a', 'default']);

  const [mine, theirs] = ['a', 'default'].map((name) =>
    inside(server, name, { 'idempotency-key': 'k' }),
  );
  const [handle] = (await mine.insert({ list: 'l', values: ['mine'] })).handles;
  await theirs.insert({ list: 'l', values: ['theirs'] });
  const { cursor } = await inside(server, 'a').openCursor({ list: 'l' });
  await admin.openCursor({ list: 'l' });
  await refuses(admin.getElement({ element: { handle } }), 'ELEMENT_NOT_FOUND');
  await refuses(admin.readCursor({ cursor }), 'CURSOR_NOT_FOUND');

  const waiter = refuses(
    inside(server, 'a').pop({ list: 'w', waitMs: 60_000 }),
    'NAMESPACE_NOT_FOUND',
  );
  await until(() => metric(server, 'pinlist_waiters'));
  await admin.deleteNamespace({ name: 'a' });
  await waiter;
  await refuses(admin.getNamespace({ name: 'a' }), 'NAMESPACE_NOT_FOUND');
  await refuses(
    admin.deleteNamespace({ name: 'default' }),
    'INVALID_ARGUMENT',
    'cannot be deleted',
  );
  await admin.createNamespace({ name: 'a' });
  expect((await mine.listLists()).lists).toEqual([]);
});

test('a full namespace reads, pops and deletes, and room goes back to the server with it', async () => {
  const server = await startServer(['--max-memory', '8MB', '--durability', 'memory']);
  const admin = overHttp(server);
  await admin.createNamespace({ name: 'small', maxMemoryBytes: '2000000' });
  await admin.createNamespace({ name: 'large' });
  const [small, large] = ['small', 'large'].map((name) => inside(server, name));
  const fitted = await fillUp(small);
  expect(fitted).toBe(9);
  expect(await fillUp(large)).toBeGreaterThan(20);
  await refuses(admin.createNamespace({ name: 'third' }), 'OUT_OF_MEMORY');

  expect((await small.pop({ list: 'fill', count: 2 })).elements).toHaveLength(2);
  expect(await fillUp(small)).toBe(2);
  await small.deleteList({ list: 'fill' });
  expect(await fillUp(small)).toBe(fitted);
  expect(await fillUp(admin)).toBeLessThan(2);
  await admin.deleteNamespace({ name: 'large' });
  expect(await fillUp(admin)).toBeGreaterThan(20);
});

test('a damaged namespace stops no other, and quotas and deletions outlast a crash', async () => {
  const dataDir = scratch();
  const first = await startServer(['--data-dir', dataDir]);
  for (const name of ['sound', 'damaged', 'deleted']) {
    await overHttp(first).createNamespace({ name });
  }
  await overHttp(first).createNamespace({ name: 'sound', maxMemoryBytes: '5000000' });
  await inside(first, 'sound').insert({ list: 'l', values: ['a'] });
  await overHttp(first).deleteNamespace({ name: 'deleted' });
  await first.stop('SIGKILL');
  writeFileSync(join(dataDir, 'namespaces/damaged/snapshot'), 'garbage');

  const server = await startServer(['--data-dir', dataDir]);
  expect(await valuesOf(inside(server, 'sound'), 'l')).toEqual(['a']);
  await refuses(
    inside(server, 'damaged').listLists(),
    'STORAGE_FAILED',
    'snapshot is damaged at offset 0',
  );
  await refuses(overHttp(server).createNamespace({ name: 'damaged' }), 'STORAGE_FAILED');
  expect((await overHttp(server).listNamespaces()).namespaces).toMatchObject([
    { name: 'damaged', error: { reason: 'STORAGE_FAILED' } },
    { name: 'default' },
    { name: 'sound', maxMemoryBytes: '5000000' },
  ]);
  await overHttp(server).deleteNamespace({ name: 'damaged' });
  expect(readdirSync(join(dataDir, 'namespaces'))).toEqual(['default', 'sound']);
});
