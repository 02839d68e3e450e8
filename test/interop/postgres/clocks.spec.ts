import { overHttp, valuesOf } from '../../support/api';
import { Postgres } from '../../support/postgres';
import { startProxy } from '../../support/proxy';
import { metric, pinlist, startServer, until } from '../../support/server';
import { backupOf, evictionsIn, newCluster } from './nodes';
import { fakeWallClock } from './wall-clock';

const HOUR = 3600;
const clock = fakeWallClock();

let postgres: Postgres;
beforeAll(async () => (postgres = await Postgres.create(clock.env)));
afterEach(() => clock.setOffset(0));

async function setDatabaseClock(seconds: number) {
  clock.setOffset(seconds);
  const [{ now }] = await postgres.query('SELECT now()');
  expect((now - Date.now()) / 1000 / HOUR).toBeCloseTo(seconds / HOUR, 1);
}

test("no step of the database's clock, or a node's, evicts a healthy node", async () => {
  const { flags, renewals } = await newCluster(postgres);
  const own = fakeWallClock();
  const start = (env = {}) => startServer([...flags, '--node-lease', '8s'], { env });
  const nodes = [await start(), await start(own.env)];
  // A node evicts nobody in the first half of a lease.
  await renewals(nodes[1], 5);
  for (const seconds of [HOUR, -HOUR, 2 * HOUR]) {
    await setDatabaseClock(seconds);
    own.setOffset(-seconds);
    for (const node of nodes) {
      await renewals(node, 1);
      const leases = (await overHttp(node).getCluster()).nodes.map(({ leaseMs }: any) => leaseMs);
      expect(leases.map((ms: number) => ms > 0 && ms <= 8000)).toEqual([true, true]);
    }
  }
  expect(evictionsIn(...nodes)).toEqual([]);
  await Promise.all(nodes.map((node) => node.stop()));
});

test('a failover does not wait for clocks that went back', async () => {
  const { flags } = await newCluster(postgres);
  const own = fakeWallClock();
  const [owner, heir] = [await startServer(flags), await startServer(flags, own)];
  await overHttp(heir).insert({ list: 'l', values: ['a'] });
  await setDatabaseClock(-HOUR);
  own.setOffset(-HOUR);
  await owner.stop('SIGKILL');
  expect(await until(() => valuesOf(overHttp(heir), 'l').catch(() => undefined))).toEqual(['a']);
  await heir.stop();
});

test('a node is given its own lease, not that of the one who would evict it', async () => {
  const { flags, renewals } = await newCluster(postgres);
  const patient = await startServer([...flags, '--node-lease', '10m']);
  const hasty = await startServer([...flags, '--node-lease', '2s']);
  patient.child.kill('SIGSTOP');
  await renewals(hasty, 16);
  expect(evictionsIn(hasty)).toEqual([]);
  await Promise.all([patient.stop('SIGKILL'), hasty.stop()]);
});

test('a holder distrusts its lease when only its wall clock says that it is over', async () => {
  const { name } = await newCluster(postgres);
  const [proxy, own] = [await startProxy(postgres.address), fakeWallClock()];
  const url = postgres.url(name, proxy.address);
  const node = await startServer(['--database-url', url, '--node-lease', '10m'], own);
  proxy.hold();
  expect(await metric(node, 'pinlist_cluster_lease_held')).toBe(1);
  own.setOffset(HOUR);
  expect(await metric(node, 'pinlist_cluster_lease_held')).toBe(0);
  // Nor does a silent database hold up the shutdown.
  expect(await node.stop()).toBe(0);
});

test('restore --overwrite tells a living owner from a dead one, whatever the clock says', async () => {
  const { flags } = await newCluster(postgres);
  const backup = await backupOf('restored');
  const restore = () => pinlist(['restore', backup, ...flags, '--overwrite']);
  const paused = await startServer([...flags, '--node-lease', '10m']);
  paused.child.kill('SIGSTOP');
  await setDatabaseClock(HOUR);
  const refused = restore();
  const watchers = `SELECT FROM pg_stat_activity WHERE backend_start > now() - interval '30 minutes'
    AND application_name = 'pinlist'`;
  await Promise.race([refused, until(async () => (await postgres.query(watchers)).length > 0)]);
  paused.child.kill('SIGCONT');
  expect((await refused).stderr).toContain('a running node owns');
  await paused.stop();

  await (await startServer(flags)).stop('SIGKILL');
  await setDatabaseClock(-HOUR);
  expect((await restore()).stdout).toContain('default: restored');
});
