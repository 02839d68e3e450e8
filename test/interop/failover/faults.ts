import { overHttp } from '../../support/api';
import { Postgres } from '../../support/postgres';
import { until } from '../../support/server';
import type { Member, Trio } from './trio';
import type { Workload } from './workload';

/** Returns once it was seen to take effect, and has been mended. */
export type Fault = (trio: Trio, load: Workload) => Promise<void>;

/** `mend` comes after the others have taken over and written. The node must then find that out. */
async function depose(trio: Trio, load: Workload, owner: Member, mend: () => void) {
  const { logs } = owner.server;
  const from = logs.length;
  await trio.owner(owner);
  await load.progress(owner);
  mend();
  await until(() => logs.slice(from).some(({ event }) => event === 'lost'));
}

/** Crashes the database, and waits until no node is ready. */
async function outage({ postgres, members }: Trio) {
  await postgres.crash();
  for (const { server } of members) {
    await until(async () => (await fetch(`${server.http}/readyz`)).status === 503);
  }
}

export const kill: Fault = async (trio, load) => {
  const owner = await trio.owner();
  await owner.server.stop('SIGKILL');
  await trio.owner(owner);
  await load.progress(owner);
  await trio.revive(owner);
};

export const drain: Fault = async (trio, load) => {
  const owner = await trio.owner();
  expect(await owner.server.stop()).toBe(0);
  await load.progress(owner);
  await trio.revive(owner);
};

export const pause: Fault = async (trio, load) => {
  const owner = await trio.owner();
  owner.server.child.kill('SIGSTOP');
  await depose(trio, load, owner, () => owner.server.child.kill('SIGCONT'));
};

/** The owner's commit is held up on its way, and arrives after those of the next owner. */
export const cutOffWhileWriting: Fault = async (trio, load) => {
  const owner = await trio.owner();
  owner.proxy.hold();
  await depose(trio, load, owner, owner.proxy.release);
};

/** With no commit to fail or to wait for, only its lease keeps the owner from answering reads. */
export const cutOffWhileReading: Fault = async (trio, load) => {
  await load.holdWrites();
  const owner = await trio.owner();
  Object.assign(owner.proxy, { isDown: true }).cut();
  await trio.owner(owner);
  // Asking renews a node's view. With the old one, it would forward a write to the former owner.
  const others = trio.members.filter((member) => member !== owner);
  await Promise.all(others.map(({ server }) => overHttp(server).getCluster({})));
  load.writesThrough = (member) => member !== undefined && member !== owner;
  await load.progress(owner);
  await depose(trio, load, owner, () => (owner.proxy.isDown = false));
  load.writesThrough = () => true;
};

export const restartDatabase: Fault = async (trio) => {
  await outage(trio);
  await trio.postgres.start();
};

export function promote(standby: Postgres): Fault {
  return async (trio) => {
    await outage(trio);
    expect(await standby.query('SELECT pg_promote() AS done')).toEqual([{ done: true }]);
    trio.retarget(standby);
  };
}

/** The old primary falls silent, as a machine does that loses power. Nobody tells the nodes. */
export function promoteUnannounced(standby: Postgres): Fault {
  return async (trio) => {
    for (const { proxy } of trio.members) proxy.hold();
    await trio.postgres.crash();
    expect(await standby.query('SELECT pg_promote() AS done')).toEqual([{ done: true }]);
    trio.postgres = standby;
  };
}

/** From now on, the primary commits nothing without it. */
export async function synchronousStandbyOf(primary: Postgres) {
  const standby = new Postgres();
  await primary.query(`ALTER SYSTEM SET wal_retrieve_retry_interval = '100ms'`);
  const flags = ['--write-recovery-conf', '--checkpoint=fast', '--no-sync'];
  primary.tool('pg_basebackup', '-d', primary.url(), '-D', standby.folder, ...flags);
  await standby.start();
  await primary.query(`ALTER SYSTEM SET synchronous_standby_names = '*'`);
  await primary.query('SELECT pg_reload_conf()');
  const synchronous = `SELECT FROM pg_stat_replication WHERE sync_state = 'sync'`;
  await until(async () => (await primary.query(synchronous)).length === 1);
  return standby;
}
