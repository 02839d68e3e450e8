import { DASHBOARDS } from '../../../deploy/dashboards';
import { ROOT, run, type Server, startServer, until } from '../../support/server';
import { filesIn, readText } from './files';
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
import { LAYOUTS, prepare, roundsOn } from './workload';

const ruleTests = filesIn('deploy/prometheus/tests');

const fitsOneServer = ({ uid, group }: any) => (uid ?? group) !== 'pinlist-cluster';

test('the generated dashboards are those of the code', () => {
  const expected = JSON.parse(JSON.stringify(Object.values(DASHBOARDS)));
  expect(new Set(dashboards)).toEqual(new Set(expected));
});

test.each([
  ['check', 'config', '--lint-fatal', 'deploy/prometheus/prometheus.yml'],
  ['test', 'rules', ...ruleTests],
])('promtool %s %s passes', async (...args) => {
  expect(await run('promtool', args, { cwd: ROOT })).toMatchObject({ code: 0, stderr: '' });
});

test.each(alerts)('$alert has a test, and says what to do', ({ alert, annotations }) => {
  expect(ruleTests.map(readText).join()).toContain(`alertname="${alert}"`);
  expect(annotations).toEqual({ summary: expect.any(String), action: expect.any(String) });
});

describe('with Prometheus scraping a loaded server', () => {
  let server: Server;
  let prometheus: Prometheus;
  let view: View;

  async function byLayout(title: string) {
    return Object.fromEntries(
      (await view.panel(title)).map(({ labels, value }) => [labels.layout, value]),
    );
  }

  beforeAll(async () => {
    server = await startServer(['--snapshot-threshold', '64KiB']);
    await prepare(server);
    const round = roundsOn(server);
    await round();
    prometheus = await startPrometheus(server);
    view = viewOf(prometheus, server);
    const seen = [
      'count_over_time(up[5m]) >= 4',
      'increase(pinlist_snapshot_duration_seconds_count[5m]) > 0',
      'ALERTS{alertname="PinlistMemoryNearlyFull"}',
    ].join(' and on () ');
    await until(async () => {
      await round();
      return (await prometheus.query(seen)).length > 0;
    }, 90_000);
  });

  test('promtool check metrics is clean', () =>
    expectCleanMetrics(server, 'pinlist_requests_total{'));

  test.each(dashboards.filter(fitsOneServer))(
    '$uid offers the server in its menu',
    async (dashboard) => {
      expect(await view.menu(dashboard)).toEqual([instanceOf(server)]);
    },
  );

  test.each(panels.filter(fitsOneServer))(
    '$uid: $title has data, under legends that differ',
    (panel) => expectData(view, panel),
  );

  test('the panels name the full namespace, and its alert', async () => {
    expect(await view.panel('Fullest namespace')).toMatchObject([
      { labels: { namespace: 'full' } },
    ]);
    const names = (await view.panel('Alerts')).map(({ labels }) => labels.alertname);
    expect(names).toContain('PinlistMemoryNearlyFull');
  });

  test('the panels show what alignment buys', async () => {
    const straddling = await byLayout('Elements that straddle cache lines');
    expect(Object.keys(straddling).sort()).toEqual(LAYOUTS);
    expect(straddling.aligned).toBe(0);
    expect(straddling.packed).toBeGreaterThan(0);
    expect((await byLayout('Slab bytes for each element')).aligned).toBeGreaterThanOrEqual(64);
  });

  test('no snapshot is older than the server', async () => {
    const ages = (await view.panel('Snapshot age')).map(({ value }) => value);
    expect(Math.max(...ages)).toBeLessThan(process.uptime());
  });

  test.each(alerts.filter(fitsOneServer))('$alert evaluates, on metrics that exist', (alert) =>
    expectMetricsExist(prometheus, alert),
  );
});
