import { run, type Server } from '../../support/server';
import { filesIn, readYaml } from './files';
import { instanceOf, type Prometheus } from './prometheus';

export const dashboards = filesIn('deploy/grafana/generated').map(readYaml);
export const panels = dashboards.flatMap(({ uid, panels }) =>
  panels.filter(({ type }: any) => type !== 'row').map((panel: any) => ({ ...panel, uid })),
);
export const alerts: any[] = readYaml('deploy/prometheus/alerts.yml').groups.flatMap(
  ({ name, rules }: any) => rules.map((rule: any) => ({ ...rule, group: name })),
);

/** What is left of PromQL without its labels, ranges, functions and keywords. */
function metricsIn(expression: string) {
  const bare = expression.replace(/\{.*?\}|\[.*?\]|\b(by|without|on|group_left) \(.*?\)/g, ' ');
  const words = bare.match(/\b[a-z_]\w*\b(?!\()/gi) ?? [];
  return words.filter((word) => !['and', 'or', 'unless', 'offset', 'sum', 'max'].includes(word));
}

/** What Grafana would be told, with that server picked in its menu. */
export function viewOf(prometheus: Prometheus, server: Server) {
  const ask = ({ expr }: any) =>
    prometheus.query(
      expr
        .replaceAll('$instance', instanceOf(server))
        .replaceAll('$job', 'pinlist')
        .replaceAll('$__rate_interval', '5m'),
    );

  const panel = (title: string) => ask(panels.find((each) => each.title === title).targets[0]);

  function menu({ templating }: any) {
    const { name, query } = templating.list.find(({ type }: any) => type === 'query');
    const [, metric] = new RegExp(`^label_values\\((\\w+), ${name}\\)$`).exec(query)!;
    return prometheus.get(`label/${name}/values`, { 'match[]': metric });
  }

  return { ask, panel, menu };
}

export type View = ReturnType<typeof viewOf>;

export async function expectData({ ask }: View, { targets }: any) {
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
}

export async function expectMetricsExist(prometheus: Prometheus, { expr }: any) {
  await prometheus.query(expr);
  const names = metricsIn(expr);
  expect(names).not.toEqual([]);
  expect(await prometheus.get('label/__name__/values')).toEqual(expect.arrayContaining(names));
}

/** `sample` shows that the page has the series that matter. */
export async function expectCleanMetrics(server: Server, sample: string) {
  const input = await (await fetch(`${server.http}/metrics`)).text();
  expect(input).toContain(sample);
  const result = await run('promtool', ['check', 'metrics'], { input });
  expect(result).toMatchObject({ code: 0, stdout: '', stderr: '' });
}
