import { createRequire } from 'node:module';
import { Client } from 'pg';
import { overHttp, valuesOf } from '../../support/api';
import { Postgres } from '../../support/postgres';
import { startProxy } from '../../support/proxy';
import {
  buildRelease,
  RELEASED_JOURNAL,
  RELEASED_MAIN,
  startReleasedServer,
} from '../../support/released-build';
import {
  ANY_PORTS,
  launch,
  MAIN,
  pinlist,
  run,
  startServer,
  until,
  whenLogged,
} from '../../support/server';
import { backupOf, newCluster } from './nodes';

const WAITING = 'waiting to upgrade the database';

let postgres: Postgres;
beforeAll(async () => ([postgres] = await Promise.all([Postgres.create(), buildRelease()])));

/** A database of format 1, with `a` in the list `l`, and the released node that serves it. */
async function releasedCluster() {
  const cluster = await newCluster(postgres);
  const proxy = await startProxy(postgres.address);
  const old = await startReleasedServer([
    '--database-url',
    postgres.url(cluster.name, proxy.address),
  ]);
  await overHttp(old).insert({ list: 'l', values: ['a'] });
  const format = async () => (await cluster.sql('SELECT format FROM pinlist_schema'))[0].format;
  // Newer versions of pg_dump put a random key on lines that start with a backslash.
  const dump = () => String(postgres.tool('pg_dump', cluster.url)).replace(/^\\\w+ .*/gm, '');
  return { ...cluster, proxy, old, format, dump };
}

async function startWaiting(flags: string[]) {
  const child = launch(process.execPath, [MAIN, 'serve', ...ANY_PORTS, ...flags]);
  const logs = await whenLogged(child, WAITING);
  const line = (message: string) => logs.find(({ msg }) => msg === message);
  const node = { child, logs, http: `http://${line('listening').http}` } as any;
  return { node, reason: line(WAITING).reason, isReady: () => line('ready') !== undefined };
}

test('new nodes wait for the last released one, and then upgrade the database', async () => {
  const { flags, old, format, renewals } = await releasedCluster();
  const waiting = await Promise.all([startWaiting(flags), startWaiting(flags)]);
  await renewals(old, 12);
  await overHttp(old).insert({ list: 'l', values: ['b'] });
  for (const { node, reason } of waiting) {
    expect(reason).toContain(`older pinlist use the database (${old.grpc})`);
    const probes = await Promise.all(
      ['healthz', 'readyz'].map((path) => fetch(`${node.http}/${path}`)),
    );
    expect(probes.map(({ status }) => status)).toEqual([200, 503]);
  }
  expect(await format()).toBe(1);

  await old.stop();
  for (const { node, isReady } of waiting) {
    await until(isReady);
    expect(await valuesOf(overHttp(node), 'l')).toEqual(['a', 'b']);
    node.child.kill('SIGKILL');
  }
  const { code, stderr } = await run(process.execPath, [
    RELEASED_MAIN,
    'serve',
    ...ANY_PORTS,
    ...flags,
  ]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('the database has format 2')]);
});

test('a released node that returns from a pause changes nothing, and answers nothing', async () => {
  const { flags, old, proxy, dump } = await releasedCluster();
  // Its commit is on the way when it is paused, and arrives after the upgrade.
  const held = new Promise<void>((resolve) => {
    const commits: (() => void)[] = [];
    proxy.passes = (isAnswer, chunk, client) => {
      if (isAnswer || !chunk.includes('INSERT INTO pinlist_journal')) return true;
      old.child.kill('SIGSTOP');
      commits.push(() => client.emit('data', chunk));
      deliver = () => commits.forEach((commit) => commit());
      resolve();
      return false;
    };
  });
  let deliver = () => {};
  const late = overHttp(old)
    .insert({ list: 'l', values: ['late'] })
    .then(
      () => 'stored',
      ({ reason }) => reason,
    );
  await held;
  const node = await startServer(flags);
  expect(await valuesOf(overHttp(node), 'l')).toEqual(['a']);
  await node.stop();

  const before = dump();
  proxy.passes = () => true;
  deliver();
  old.child.kill('SIGCONT');
  const [outcome, ...calls] = await Promise.all([
    late,
    ...[valuesOf(overHttp(old), 'l'), overHttp(old).createNamespace({ name: 'new' })].map((call) =>
      call.then(
        () => 'answered',
        ({ reason }) => reason,
      ),
    ),
  ]);
  expect(['NO_OWNER', 'OUTCOME_UNKNOWN']).toContain(outcome);
  expect(calls).toEqual(['NO_OWNER', 'STORAGE_FAILED']);
  expect(dump()).toBe(before);
  await old.stop('SIGKILL');
});

test('what the release decided before the upgrade fails after it', async () => {
  const { url, flags, old, dump } = await releasedCluster();
  await old.stop();
  const require = createRequire(RELEASED_JOURNAL);
  const { Database, PostgresStorage, firstSnapshot } = require('.');
  const { Lease } = require('../../cluster/src/lease');
  const { readView, transfer } = require('../../cluster/src/view');
  const database = new Database(url, { connections: 1, timeoutMs: 60_000 });
  const restorer = await PostgresStorage.connect(url, () => ({ node: null }));
  const namespace = (await readView(database)).namespaces.get('default');
  await (await startServer(flags)).stop('SIGKILL');

  const before = dump();
  const snapshot = firstSnapshot('default', new (require('../../arena/src').Arena)());
  await expect(restorer.create('default', snapshot, true)).rejects.toThrow('"format"');
  await expect(new Lease(database, 3000).join('old:7471')).rejects.toThrow('lease_ms');
  await expect(readView(database)).rejects.toThrow('expires_at');
  await transfer(database, [{ namespace, to: { id: 'old' } }]);
  expect(dump()).toBe(before);
  await Promise.all([database.close(), restorer.close()]);
});

test('verify and a refused restore leave format 1 as it is, and a restore upgrades it', async () => {
  const { flags, old, format, dump } = await releasedCluster();
  const backup = await backupOf('restored');
  const restore = (...more: string[]) => pinlist(['restore', backup, ...flags, ...more]);
  expect((await restore('--overwrite')).stderr).toContain('nodes of an older pinlist');
  await old.stop('SIGKILL');
  const before = dump();
  expect((await pinlist(['verify', ...flags])).stdout).toContain('default: ok');
  expect((await restore()).stderr).toContain('already');
  expect([await format(), dump()]).toEqual([1, before]);

  expect((await restore('--overwrite')).stdout).toContain('default: restored');
  expect(await format()).toBe(2);
  expect((await pinlist(['verify', ...flags])).stdout).toContain('default: ok');
});

test('an upgrade waits for a long transaction, and has changed nothing until then', async () => {
  const { url, flags, old, dump } = await releasedCluster();
  await old.stop();
  const before = dump();
  const reader = new Client(url);
  await reader.connect();
  await reader.query('BEGIN; SELECT FROM pinlist_snapshots');
  const { node, reason, isReady } = await startWaiting(flags);
  expect([reason, dump()]).toEqual([expect.stringContaining('a long transaction'), before]);
  await reader.end();
  await until(isReady);
  expect(await valuesOf(overHttp(node), 'l')).toEqual(['a']);
});
