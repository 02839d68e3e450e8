import { overHttp, refuses } from '../../support/api';
import { Postgres } from '../../support/postgres';
import { type Server, startServer, until } from '../../support/server';
import {
  alerts,
  dashboards,
  expectCleanMetrics,
  expectData,
  expectMetricsExist,
  panels,
  type View,
  viewOf,
} from './monitoring';
import { instanceOf, type Prometheus, startPrometheus } from './prometheus';
import { prepare, roundsOn } from './workload';

let postgres: Postgres;
let prometheus: Prometheus;
/** The owner of `default` first. */
let survivors: Server[];
let view: View;

const has = async (...queries: string[]) =>
  (await prometheus.query(queries.join(' and on () '))).length > 0;
const valuesIn = async (title: string) => (await view.panel(title)).map(({ value }) => value);

async function byOwnership(nodes: Server[]) {
  const { nodes: infos } = await overHttp(nodes[0]).getCluster();
  const { address } = infos.find(({ namespaces }: any) => namespaces.includes('default'));
  return nodes.toSorted((a, b) => Number(b.grpc === address) - Number(a.grpc === address));
}

/** The node that forwarded the Pop cannot tell whether it took effect, and so refuses it as unavailable. */
async function killDuringWrite(owner: Server, other: Server) {
  const waiters = `pinlist_waiters{instance="${instanceOf(owner)}", namespace="default"} > 0`;
  const refused = refuses(
    overHttp(other).pop({ list: 'never', waitMs: 60_000 }),
    'OUTCOME_UNKNOWN',
  );
  await until(() => has(waiters));
  await owner.stop('SIGKILL');
  await refused;
}

beforeAll(async () => {
  postgres = await Postgres.create();
  const flags = ['--database-url', postgres.url(), '--snapshot-threshold', '64KiB'];
  // As in Compose, a single server shares the job.
  const [single, ...nodes] = await Promise.all(
    [[], flags, flags, flags].map((each) => startServer(each)),
  );
  await prepare(nodes[0]);
  prometheus = await startPrometheus(single, ...nodes);
  await until(() => has('count(count_over_time(pinlist_cluster_nodes[5m]) >= 2) == 3'));

  const [owner, ...others] = await byOwnership(nodes);
  await killDuringWrite(owner, others[0]);
  await overHttp(others[0]).listLists();
  survivors = await byOwnership(others);
  view = viewOf(prometheus, survivors[0]);

  const round = roundsOn(survivors[1]);
  const heir = `instance="${instanceOf(survivors[0])}"`;
  await until(async () => {
    await round();
    return has(
      `count_over_time(pinlist_list_length{${heir}, list="working"}[5m]) >= 4`,
      `increase(pinlist_snapshot_duration_seconds_count{${heir}}[5m]) > 0`,
      'ALERTS{alertname="PinlistFailover"}',
    );
  }, 60_000);
});

describe('after the owner of a namespace has died', () => {
  test.each([0, 1])('promtool check metrics is clean for node %i', (index) =>
    expectCleanMetrics(survivors[index], 'pinlist_cluster_events_total{'),
  );

  test('the ownership dashboard offers the job in its menu', async () => {
    const dashboard = dashboards.find(({ uid }) => uid === 'pinlist-cluster');
    expect(await view.menu(dashboard)).toEqual(['pinlist']);
  });

  // The new owner need have no alert of its own.
  test.each(panels.filter(({ title }) => title !== 'Alerts'))(
    '$uid: $title has data, under legends that differ',
    (panel) => expectData(view, panel),
  );

  test.each(alerts)('$alert evaluates, on metrics that exist', (alert) =>
    expectMetricsExist(prometheus, alert),
  );

  test('the panels show one failover, and all served again', async () => {
    const titles = ['Failovers', 'Nodes', 'Nodes without a lease', 'Namespaces without an owner'];
    expect(await Promise.all(titles.map(valuesIn))).toEqual([[1], [2], [0], [0]]);
    expect(await valuesIn('Namespaces by node')).toEqual([1, 1]);
  });

  test('each namespace has one owner, which is neither the dead node nor the single server', async () => {
    const owners = (await view.panel('Owners of the largest namespaces')).map(({ labels }) => [
      labels.namespace,
      labels.instance,
    ]);
    expect(owners.sort()).toEqual([
      ['default', instanceOf(survivors[0])],
      ['full', instanceOf(survivors[1])],
    ]);
  });
});

test('without the database, the nodes are reported, and no longer shown as owners', async () => {
  await postgres.crash();
  await until(() => has('count(ALERTS{alertname="PinlistNodeWithoutLease"}) == 2'));
  expect(await valuesIn('Nodes without a lease')).toEqual([2]);
  expect(await valuesIn('Namespaces by node')).toEqual([]);
});
