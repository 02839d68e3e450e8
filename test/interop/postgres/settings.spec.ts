import { chmodSync, chownSync, copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { Database } from '@pinlist/journal';
import { overHttp, valuesOf } from '../../support/api';
import { Postgres } from '../../support/postgres';
import { ANY_PORTS, pinlist, startServer, until } from '../../support/server';
import { makeCertificate } from '../../support/tokens';
import { newCluster } from './nodes';

let postgres: Postgres;
beforeAll(async () => (postgres = await Postgres.create()));

async function queryOnce(url: string, text: string) {
  const database = new Database(url, { connections: 1, timeoutMs: 60_000 });
  return (await database.query(text).finally(() => database.close()))[0];
}

const isEncrypted = async (url: string) =>
  (await queryOnce(url, 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()')).ssl;

test('sslmode=prefer goes on without TLS, but no mode accepts a strange certificate unasked', async () => {
  const url = (settings: string) => `${postgres.url()}?${settings}`;
  expect(await isEncrypted(url('sslmode=prefer'))).toBe(false);
  await expect(isEncrypted(url('sslmode=require'))).rejects.toThrow('does not support SSL');

  const { cert, key } = await makeCertificate();
  const { uid, gid } = statSync(postgres.folder);
  for (const [name, file] of Object.entries({ 'server.crt': cert, 'server.key': key })) {
    const copy = join(postgres.folder, name);
    copyFileSync(file, copy);
    chownSync(copy, uid, gid);
    chmodSync(copy, 0o600);
  }
  await postgres.set('ssl', 'on');
  for (const mode of ['require', 'prefer']) {
    const { code, stderr } = await pinlist([
      'serve',
      ...ANY_PORTS,
      '--database-url',
      url(`sslmode=${mode}`),
    ]);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: .*sslrootcert=FILE.*no-verify.*\n$/),
    ]);
    expect(await isEncrypted(url(`sslmode=${mode}&sslrootcert=${cert}`))).toBe(true);
  }
  expect(await isEncrypted(url('sslmode=no-verify'))).toBe(true);
});

test('of several hosts, those that only read are passed over, and each is named if none is left', async () => {
  const other = await Postgres.create();
  const url = postgres.url('postgres', `${other.address},${postgres.address}`);
  expect(await queryOnce(url, 'SHOW port')).toEqual({ port: `${other.port}` });
  await other.set('default_transaction_read_only', 'on');
  expect(await queryOnce(url, 'SHOW port')).toEqual({ port: `${postgres.port}` });
  await expect(queryOnce(url.replace('postgres@', 'nobody@'), 'SHOW port')).rejects.toThrow(
    'role "nobody" does not exist; role "nobody" does not exist',
  );
  const twice = postgres.url('postgres', `${other.address},${other.address}`);
  await expect(queryOnce(twice, 'SHOW port')).rejects.toThrow(
    `${other.address} is not the primary`,
  );
});

test('nodes set a database up, serve it and fail over through PgBouncer in transaction mode', async () => {
  const url = postgres.url(await postgres.newDatabase(), await postgres.startPooler());
  const start = () => startServer(['--database-url', url]);
  const [owner, heir] = [await start(), await start()];
  const values = Array.from({ length: 50 }, (_, index) => `${index}`);
  await Promise.all(values.map((value) => overHttp(heir).insert({ list: 'l', values: [value] })));
  await owner.stop('SIGKILL');
  const kept = await until(() => valuesOf(overHttp(heir), 'l').catch(() => undefined));
  expect(kept.toSorted()).toEqual(values.toSorted());
  await heir.stop();
});

test.each(['repeatable read', 'serializable'])(
  'under a default of %s, a snapshot is published behind a commit that it waited for',
  async (level) => {
    const { name, url, flags, sql } = await newCluster(postgres);
    await sql(`ALTER DATABASE ${name} SET default_transaction_isolation = '${level}'`);
    const node = await startServer([...flags, '--snapshot-threshold', '64KiB']);
    // The publishing statement stops at this trigger, after it has begun to read.
    await sql(`CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
      CREATE TRIGGER hold BEFORE UPDATE OF snapshot ON pinlist_namespaces EXECUTE FUNCTION hold()`);
    const holder = new Client(url);
    await holder.connect();
    await holder.query('SELECT pg_advisory_lock(1)');
    const put = () =>
      overHttp(node).put({ table: 't', key: 'k', value: 'x'.repeat(100_000), omitValues: true });
    await until(async () => {
      await put();
      return (await sql(`SELECT FROM pg_stat_activity WHERE wait_event = 'advisory'`)).length > 0;
    });
    await put();
    await holder.end();
    await until(() => node.logs.some(({ msg }) => msg.includes('a snapshot')));
    expect(node.logs.find(({ msg }) => msg.includes('a snapshot')).msg).toBe('wrote a snapshot');
    await node.stop();
  },
);
