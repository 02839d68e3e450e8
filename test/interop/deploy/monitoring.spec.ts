import { DASHBOARDS } from '../../../deploy/dashboards';
import { ROOT, run, type Server, startServer, until } from '../../support/server';
import { filesIn, readText, readYaml } from './files';
import { type Prometheus, startPrometheus } from './prometheus';
import { LAYOUTS, prepare, roundsOn } from './workload';

const dashboards = filesIn('deploy/grafana/generated').map(readYaml);
const panels = dashboards.flatMap(({ uid, panels }) =>
  panels.filter(({ type }: any) => type !== 'row').map((panel: any) => ({ ...panel, uid })),
);
const alerts = readYaml('deploy/prometheus/alerts.yml').groups.flatMap(
  ({ rules }: any) => rules,
) as any[];
const ruleTests = filesIn('deploy/prometheus/tests');

/** What is left of PromQL without its labels, ranges, functions and keywords. */
function metricsIn(expression: string) {
  const bare = expression.replace(/\{.*?\}|\[.*?\]|\b(by|without) \(.*?\)/g, ' ');
  const words = bare.match(/\b[a-z_]\w*\b(?!\()/gi) ?? [];
  return words.filter((word) => !['and', 'or', 'unless', 'offset', 'sum'].includes(word));
}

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

  const ask = ({ expr }: any) =>
    prometheus.query(
      expr.replaceAll('$instance', prometheus.instance).replaceAll('$__rate_interval', '5m'),
    );
  const panel = (title: string) => ask(panels.find((each) => each.title === title).targets[0]);

  async function byLayout(title: string) {
    return Object.fromEntries(
      (await panel(title)).map(({ labels, value }) => [labels.layout, value]),
    );
  }

  beforeAll(async () => {
    server = await startServer(['--snapshot-threshold', '64KiB']);
    await prepare(server);
    const round = roundsOn(server);
    await round();
    prometheus = await startPrometheus(server);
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

  test('promtool check metrics is clean', async () => {
    const input = await (await fetch(`${server.http}/metrics`)).text();
    expect(input).toContain('pinlist_requests_total{');
    const result = await run('promtool', ['check', 'metrics'], { input });
    expect(result).toMatchObject({ code: 0, stdout: '', stderr: '' });
  });

  test.each(dashboards)('$uid offers the server in its menu', async ({ templating }) => {
    const { query } = templating.list.find(({ name }: any) => name === 'instance');
    const [, metric, label] = /^label_values\((\w+), (\w+)\)$/.exec(query)!;
    const values = await prometheus.get(`label/${label}/values`, { 'match[]': metric });
    expect(values).toEqual([prometheus.instance]);
  });

  test.each(panels)('$uid: $title has data, under legends that differ', async ({ targets }) => {
    expect(targets).not.toEqual([]);
    for (const target of targets) {
      expect(target.expr).not.toMatch(/vector\(|absent/);
      const series = await ask(target);
      expect(series.filter(({ value }) => Number.isFinite(value))).not.toEqual([]);
      const legends = series.map(({ labels }) =>
        target.legendFormat.replace(/\{\{(\w+)\}\}/g, (_: string, name: string) => labels[name]),
      );
      expect(legends.join()).not.toContain('undefined');
      expect(legends).toEqual([...new Set(legends)]);
    }
  });

  test('the panels name the full namespace, and its alert', async () => {
    expect(await panel('Fullest namespace')).toMatchObject([{ labels: { namespace: 'full' } }]);
    const names = (await panel('Alerts')).map(({ labels }) => labels.alertname);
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
    const ages = (await panel('Snapshot age')).map(({ value }) => value);
    expect(Math.max(...ages)).toBeLessThan(process.uptime());
  });

  test.each(alerts)('$alert evaluates, on metrics that exist', async ({ expr }) => {
    await prometheus.query(expr);
    const names = metricsIn(expr);
    expect(names).not.toEqual([]);
    expect(await prometheus.get('label/__name__/values')).toEqual(expect.arrayContaining(names));
  });
});
