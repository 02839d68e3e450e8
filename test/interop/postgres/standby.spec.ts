import { Database } from '@pinlist/journal';
import { overHttp, refuses } from '../../support/api';
import { Postgres } from '../../support/postgres';
import { metric, type Server, startServer, until } from '../../support/server';
import { newCluster } from './nodes';

const WAITING = `FROM pg_stat_activity WHERE wait_event = 'SyncRep'`;

let postgres: Postgres;
beforeAll(async () => {
  postgres = await Postgres.create();
  // The warning is the only sign of a cancelled wait, and this setting would hide it.
  await postgres.set('client_min_messages', 'error');
});
afterEach(() => postgres.set('synchronous_standby_names', ''));

/** Commits wait only once the checkpointer has read the setting too, which a probe shows. */
async function loseStandby() {
  await postgres.set('synchronous_standby_names', 'absent');
  await until(() =>
    whileCancelling(
      postgres.query(`CREATE TABLE IF NOT EXISTS probe (); INSERT INTO probe DEFAULT VALUES`),
    ).then(({ cancels }) => cancels.includes('postgres')),
  );
}

/** Cancels every wait for the standby until `work` has settled. Returns in which databases. */
async function whileCancelling(work: Promise<unknown>) {
  const cancels: string[] = [];
  let isSettled = false;
  const done = work.finally(() => (isSettled = true));
  const cancelling = until(async () => {
    const rows = await postgres.query(`SELECT datname, pg_cancel_backend(pid) ${WAITING}`);
    cancels.push(...rows.map(({ datname }) => datname));
    return isSettled;
  });
  await Promise.all([done, cancelling]);
  return { cancels };
}

test.each<[string, (node: Server) => Promise<unknown>]>([
  ['an Insert', (node) => overHttp(node).insert({ list: 'l', values: ['a'] })],
  ['CreateNamespace', (node) => overHttp(node).createNamespace({ name: 'new' })],
  ['DeleteNamespace', (node) => overHttp(node).deleteNamespace({ name: 'old' })],
])('%s whose wait for the standby is cancelled has an unknown outcome', async (_, write) => {
  const { flags, sql } = await newCluster(postgres);
  const node = await startServer([...flags, '--node-lease', '10m']);
  await overHttp(node).createNamespace({ name: 'old' });
  // A new namespace's snapshot decides nothing. This lets it pass, so that its row is reached.
  await sql(`CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN SET LOCAL synchronous_commit = local; RETURN NULL; END';
    CREATE TRIGGER pass AFTER INSERT ON pinlist_snapshots EXECUTE FUNCTION pass()`);
  await loseStandby();
  await whileCancelling(refuses(write(node), 'OUTCOME_UNKNOWN', 'standby'));
  await node.stop('SIGKILL');
});

test('a renewal whose wait is cancelled does not extend the lease', async () => {
  const node = await startServer((await newCluster(postgres)).flags);
  const isHeld = async () => (await metric(node, 'pinlist_cluster_lease_held')) === 1;
  await loseStandby();
  await whileCancelling(until(async () => !(await isHeld())));
  // A deletion that the standby lacks would look the same, and could be undone.
  await whileCancelling(refuses(overHttp(node).getNamespace({ name: 'none' }), 'NO_OWNER'));
  await postgres.set('synchronous_standby_names', '');
  await until(isHeld);
  await node.stop();
});

test.each(['directly', 'through PgBouncer'])(
  'statements that time out %s leave no backends waiting',
  async (way) => {
    const { name, sql } = await newCluster(postgres);
    const url = postgres.url(name, way === 'directly' ? undefined : await postgres.startPooler());
    await sql('CREATE TABLE rows ()');
    await loseStandby();
    const database = new Database(url, { connections: 2, timeoutMs: 500 });
    for (let count = 0; count < 6; count++) {
      await expect(database.query('INSERT INTO rows DEFAULT VALUES')).rejects.toMatchObject({
        mayHaveCommitted: true,
      });
    }
    await until(async () => (await postgres.query(`SELECT ${WAITING}`)).length <= 2);
    await database.close();
  },
);
