import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Client, codecs } from '@pinlist/client';
import { overHttp } from '../support/api';
import { pinlist, scratch, type Server, startServer, until } from '../support/server';

const GIB = 2 ** 30;
const LONG_MS = 900_000;
const BALLAST_BYTES = 1_000_000;
const BALLAST_COUNT = 2400;
/** Each size class, a value in pieces, and the empty one. */
const SIZES = [0, 1, 16, 100, 1000, 9000, 70_000];

/** Made from its number alone, so that 2 GiB of them need not be kept to be checked. */
const valueOf = (number: number, bytes: number) => Buffer.alloc(bytes, `${number},`);

async function withClient<Result>(server: Server, work: (client: Client) => Promise<Result>) {
  const client = new Client({ address: server.grpc, timeoutMs: LONG_MS });
  return work(client).finally(() => client.close());
}

async function call(...args: string[]) {
  expect(await pinlist(args)).toMatchObject({ code: 0, stderr: '' });
}

/** Uses each kind of record. It comes after the ballast, so all that it makes lies past 2 GiB. */
async function populate(server: Server, name: string) {
  const api = overHttp(server);
  await api.createClass({ class: name, links: ['state', 'owner'] });
  await api.createTable({ table: name, class: name, layout: 'split' });
  await api.createList({ list: `${name}-owned`, class: name, link: 'owner' });
  const values = SIZES.map((bytes, index) => String(valueOf(index, bytes)));
  for (const [index, value] of values.entries()) {
    await api.put({ table: name, key: `key${index}`, value, list: `${name}-owned` });
  }
  const many = Array.from({ length: 10_000 }, (_, index) => `${name} ${index}`);
  await api.insert({ list: name, values: many });
  const { handles } = await api.insert({ list: name, values });
  await api.move({ list: name, element: { handle: handles[3] }, to: { end: 'FRONT' } });
  await api.pop({ list: name, into: `${name}-claimed`, leaseMs: 3_600_000 });
  const { cursor } = await api.openCursor({ list: name, at: { index: 5000 }, idleSeconds: 3600 });

  return async (later: Server) => {
    const { getElement, readCursor, range, scanTable } = overHttp(later);
    for (const [index, value] of values.entries()) {
      for (const element of [{ handle: handles[index] }, { table: name, key: `key${index}` }]) {
        expect((await getElement({ element })).element.value).toBe(value);
      }
    }
    expect((await readCursor({ cursor, peek: true })).elements[0].value).toBe(many[5000]);
    expect((await range({ list: `${name}-claimed` })).elements).toMatchObject([
      { handle: handles[3] },
    ]);
    expect((await scanTable({ table: name })).elements).toHaveLength(values.length);
  };
}

test('a namespace past 2 GiB comes through a snapshot, a kill, a backup and a restore', async () => {
  const [dataDir, restored, backup] = [scratch(), scratch(), join(scratch(), 'backup')];
  const serve = (directory: string) =>
    startServer(['--data-dir', directory, '--max-memory', '4GiB']);
  const first = await serve(dataDir);
  const handles: bigint[] = [];
  await withClient(first, async (client) => {
    for (let number = 0; number < BALLAST_COUNT; number++) {
      handles.push(
        await client.list('ballast', codecs.bytes).insert(valueOf(number, BALLAST_BYTES)),
      );
    }
  });
  const checks = [await populate(first, 'in-snapshot')];

  // A snapshot is due once the journal has as many dead bytes as there are live ones.
  const numbers = handles.map((_, number) => number);
  const hasSnapshot = () => statSync(join(dataDir, 'namespaces/default/snapshot')).size > 2 * GIB;
  await withClient(first, async (client) => {
    const elements = client.elements(codecs.bytes);
    for (let number = BALLAST_COUNT; !hasSnapshot(); number++) {
      const index = BALLAST_COUNT - 1 - (number % 100);
      await elements.update(handles[index], valueOf((numbers[index] = number), BALLAST_BYTES));
    }
  });
  await until(() => readdirSync(join(dataDir, 'namespaces/default')).length < 500, LONG_MS);
  checks.push(await populate(first, 'in-journal'));
  await first.stop('SIGKILL');

  async function expectWhole(server: Server) {
    for (const check of checks) await check(server);
    await withClient(server, async (client) => {
      const elements = client.elements(codecs.bytes);
      for (const [index, handle] of handles.entries()) {
        const element = await elements.get(handle);
        expect(valueOf(numbers[index], BALLAST_BYTES).equals(element.value)).toBe(true);
      }
    });
  }

  const second = await serve(dataDir);
  await expectWhole(second);
  checks.push(await populate(second, 'after-restart'));
  await call('backup', backup, '--address', second.grpc);
  expect(await second.stop()).toBe(0);
  await call('verify', '--data-dir', dataDir);
  rmSync(dataDir, { recursive: true });

  expect(statSync(backup).size).toBeGreaterThan(2 * GIB);
  await call('verify', backup);
  await call('restore', backup, '--data-dir', restored);
  await expectWhole(await serve(restored));
});
