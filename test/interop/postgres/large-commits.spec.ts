import { constants } from 'node:buffer';
import { createRequire } from 'node:module';
import { Arena } from '@pinlist/arena';
import { Database, firstSnapshot, load, PostgresStorage, type Storage } from '@pinlist/journal';
import { deleteRows } from '../../../libs/journal/src/postgres/delete-rows';
import { openJournal } from '../../../libs/journal/src/testing/sessions';
import { Postgres } from '../../support/postgres';
import { startProxy } from '../../support/proxy';
import { buildRelease, RELEASED_JOURNAL } from '../../support/released-build';
import { pinlist, startServer } from '../../support/server';
import { newCluster } from './nodes';

const MEGABYTE = 1_000_000;
/** The driver reads a row as hex digits, in one string. */
const TOO_MANY = Math.ceil(constants.MAX_STRING_LENGTH / 2 / MEGABYTE);

let postgres: Postgres;
beforeAll(async () => (postgres = await Postgres.create()));

const connect = (url: string) => PostgresStorage.connect(url, () => ({ node: null }));
const megabyte = (index: number) => Buffer.alloc(MEGABYTE, `${index},`);

function putMegabytes(arena: Arena, count: number, name = 't') {
  const table = arena.tables.create(name);
  for (let index = 0; index < count; index++) table.put(`${index}`, megabyte(index));
}

/** For each table, how many of its values are right. */
async function stored(storage: Storage) {
  const { tables } = (await load(storage.open('n'))).arena;
  const countIn = (name: string) => {
    let count = 0;
    const valueAt = (index: number) => tables.get(name).get(`${index}`)?.value ?? Buffer.alloc(0);
    while (megabyte(count).equals(valueAt(count))) count++;
    return count;
  };
  return Object.fromEntries(tables.names().map((name) => [name, countIn(name)]));
}

test('a commit that no string can hold is stored in bounded rows, and read back', async () => {
  const { url, sql } = await newCluster(postgres);
  const storage = await connect(url);
  const { arena, journal } = await openJournal(storage);
  putMegabytes(arena, TOO_MANY);
  await journal.close();
  const [{ most }] = await sql(`SELECT max(length(data)) AS most
    FROM (SELECT data FROM pinlist_journal UNION ALL SELECT data FROM pinlist_overflow) AS rows`);
  expect([most, await stored(storage)]).toEqual([4 * 2 ** 20, { t: TOO_MANY }]);
  await storage.remove('n');
  expect(await sql('SELECT FROM pinlist_overflow')).toEqual([]);
  await storage.close();
});

test('such a row of the last release is read, before the upgrade and after it', async () => {
  const { url, flags, sql } = await newCluster(postgres);
  await buildRelease();
  const require = createRequire(RELEASED_JOURNAL);
  const [released, { Arena: OldArena }] = [require('.'), require('../../arena/src')];
  const [old, arena] = [
    await released.PostgresStorage.connect(url, () => ({ node: null })),
    new OldArena(),
  ];
  await old.create('n', released.firstSnapshot('n', arena), false);
  const store = old.open('n');
  const loaded = (await released.load(store)).arena;
  const changes = loaded.image.watch();
  putMegabytes(loaded, TOO_MANY);
  // On a busy machine, the release gives up on so large a statement before the database does.
  await store.append(1, [changes.takePatch()]).catch(() => undefined);
  await old.close();
  await sql('BEGIN; LOCK pinlist_journal; COMMIT');

  expect((await pinlist(['verify', ...flags])).stdout).toContain('n: ok');
  await (await startServer(flags)).stop();
  const storage = await PostgresStorage.connect(url, () => 'inspector');
  expect(await stored(storage)).toEqual({ t: TOO_MANY });
  await storage.close();
});

test('a large commit that is cut off half way is absent, and its parts are not mistaken later', async () => {
  const { name, url, sql } = await newCluster(postgres);
  const proxy = await startProxy(postgres.address);
  const [storage, direct] = [await connect(postgres.url(name, proxy.address)), await connect(url)];
  const cut = await openJournal(storage);
  let parts = 0;
  proxy.passes = (_, chunk) => {
    if (chunk.includes('INTO pinlist_overflow') && ++parts === 2) {
      Object.assign(proxy, { isDown: true }).cut();
    }
    return true;
  };
  putMegabytes(cut.arena, 15, 'refused');
  const error = await cut.journal.settled()!.catch((thrown) => thrown);
  expect([error.reason, error.message]).toEqual([undefined, expect.stringContaining('failed')]);
  expect(await sql('SELECT part FROM pinlist_overflow')).toEqual([{ part: 0 }]);
  expect(await stored(direct)).toEqual({});

  const { arena, journal } = await openJournal(direct);
  putMegabytes(arena, 10, 'kept');
  await journal.close();
  expect(await stored(direct)).toEqual({ kept: 10 });

  const store = direct.open('n');
  const loaded = await load(store);
  await sql('DELETE FROM pinlist_overflow WHERE part = 1');
  const inspector = await PostgresStorage.connect(url, () => 'inspector');
  await expect(stored(inspector)).rejects.toThrow('row 1 of n in pinlist_journal is damaged');
  await store.replaceSnapshot(firstSnapshot('n', loaded.arena), loaded.sequence);
  expect(await sql('SELECT FROM pinlist_overflow')).toEqual([]);
  await Promise.all([storage, direct, inspector].map((each) => each.close()));
});

test.each([
  ['many', 25_000, 1],
  ['large', 40, 4 * MEGABYTE],
])('%s rows are deleted in steps, to the last', async (_, count, bytes) => {
  const { url, sql } = await newCluster(postgres);
  await sql(`CREATE TABLE rows AS
    SELECT key, repeat('x', ${bytes})::bytea AS data FROM generate_series(0, ${count}) AS key`);
  const database = new Database(url, { connections: 1, timeoutMs: 60_000 });
  const query = jest.spyOn(database, 'query');
  await deleteRows(database, 'rows', 'key > $1', [0]);
  expect([query.mock.calls.length, await sql('SELECT key FROM rows')]).toEqual([3, [{ key: 0 }]]);
  await database.close();
});
