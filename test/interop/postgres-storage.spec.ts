import { Database, load, PostgresStorage } from '@pinlist/journal';
import { openJournal } from '../../libs/journal/src/testing/sessions';
import { storageSuite } from '../../libs/journal/src/testing/storage-suite';
import { Postgres } from '../support/postgres';
import { startProxy } from '../support/proxy';

const COMMIT = 'INSERT INTO pinlist_journal';

let postgres: Postgres;
beforeAll(async () => (postgres = await Postgres.create()));

const connect = (url: string) => PostgresStorage.connect(url, () => ({ node: null }));

describe('what every storage must do', () => {
  storageSuite(async () => connect(postgres.url(await postgres.newDatabase())));
});

/** An open namespace, behind a proxy. */
async function opened() {
  const database = await postgres.newDatabase();
  const proxy = await startProxy(postgres.address);
  const [storage, direct] = await Promise.all(
    [proxy.address, postgres.address].map((address) => connect(postgres.url(database, address))),
  );
  const sql = (text: string) => postgres.query(text, postgres.url(database));
  const listsStored = async () => (await load(direct.open('n'))).arena.lists.names();
  const close = () => Promise.all([storage.close(), direct.close()]);
  return {
    ...(await openJournal(storage, { snapshotThreshold: 0 })),
    storage,
    proxy,
    sql,
    listsStored,
    close,
    url: postgres.url(database),
  };
}

test('a store whose epoch is past can append nothing', async () => {
  const { arena, journal, listsStored, close } = await opened();
  await listsStored();
  arena.lists.create('late');
  await expect(journal.settled()).rejects.toMatchObject({ reason: 'NO_OWNER' });
  expect(await listsStored()).toEqual([]);
  await close();
});

test('a commit whose answer is lost is asked for again, and stored once', async () => {
  const { arena, journal, proxy, sql, listsStored, close } = await opened();
  const lose = jest.fn(() => Object.assign(proxy, { passes: () => true }).cut());
  proxy.loseAnswerTo(COMMIT, lose);
  arena.lists.create('once');
  await journal.settled();
  expect(lose).toHaveBeenCalledTimes(1);
  await journal.close();
  expect([await sql('SELECT sequence FROM pinlist_journal'), await listsStored()]).toEqual([
    [{ sequence: '1' }],
    ['once'],
  ]);
  await close();
});

test('a commit whose outcome cannot be learnt is reported as just that', async () => {
  const { arena, journal, proxy, listsStored, close } = await opened();
  proxy.loseAnswerTo(COMMIT, () => Object.assign(proxy, { isDown: true }).cut());
  arena.lists.create('committed');
  await expect(journal.settled()).rejects.toMatchObject({ reason: 'OUTCOME_UNKNOWN' });
  expect(await listsStored()).toEqual(['committed']);
  await close();
});

test('a snapshot that is published late does not replace a newer one', async () => {
  const { arena, journal, events, listsStored, close } = await opened();
  const query = jest.spyOn(Database.prototype, 'query');
  const table = arena.tables.create('t');
  arena.lists.create('kept');
  while (events.snapshots < 2) {
    table.put('k', Buffer.alloc(100_000));
    await journal.settled();
  }
  await journal.close();
  const first = query.mock.calls.findIndex(([text]) => text.includes('SET snapshot'));
  const [database, statement] = [query.mock.contexts[first] as Database, query.mock.calls[first]];
  query.mockRestore();
  await database.query(...statement);
  expect(await listsStored()).toEqual(['kept']);
  await close();
});

test('a namespace that another node has taken is not removed', async () => {
  const { storage, journal, sql, close } = await opened();
  await journal.close();
  await sql(`UPDATE pinlist_namespaces SET owner = 'another', epoch = epoch + 1`);
  await expect(storage.remove('n')).rejects.toMatchObject({ reason: 'NO_OWNER' });
  expect(await storage.names()).toEqual(['n']);
  await close();
});

test.each([
  ['pinlist_namespaces', 'OUTCOME_UNKNOWN'],
  ['pinlist_journal', 'removed'],
])('a removal that loses the answer about %s ends as %s', async (table, outcome) => {
  const { storage, journal, proxy, close } = await opened();
  await journal.close();
  proxy.loseAnswerTo(`DELETE FROM ${table}`, proxy.cut);
  const ending = storage.remove('n').then(
    () => 'removed',
    ({ reason }) => reason,
  );
  expect(await ending).toBe(outcome);
  await close();
});

test('old rows are trimmed, and damage and a newer format are refused', async () => {
  const { arena, journal, events, sql, listsStored, close, url } = await opened();
  const table = arena.tables.create('t');
  while (events.snapshots < 3) {
    table.put('k', Buffer.alloc(100_000));
    await journal.settled();
  }
  for (const name of ['a', 'b', 'c']) {
    arena.lists.create(name);
    await journal.settled();
  }
  await journal.close();
  const [{ first, last }] = await sql(
    'SELECT min(sequence)::int AS first, max(sequence)::int AS last FROM pinlist_journal',
  );
  expect(first).toBeGreaterThan(6);
  expect(await sql('SELECT DISTINCT snapshot FROM pinlist_snapshots')).toHaveLength(1);

  await sql(`DELETE FROM pinlist_journal WHERE sequence = ${last}`);
  await expect(listsStored()).rejects.toThrow(`record ${last} is missing`);
  await sql(
    `UPDATE pinlist_journal SET data = set_byte(data, 40, get_byte(data, 40) # 1) WHERE sequence = ${last - 1}`,
  );
  await expect(listsStored()).rejects.toThrow(
    `row ${last - 1} of n in pinlist_journal is damaged at offset 0`,
  );
  await sql('UPDATE pinlist_schema SET format = 3');
  await expect(connect(url)).rejects.toThrow('the database has format 3');
  await close();
});
