import { overHttp } from '../../support/api';
import { type Server, startServer, until } from '../../support/server';
import { alerts, type View, viewOf } from './monitoring';
import { type Prometheus, startPrometheus } from './prometheus';

const NOISE = Array.from({ length: 300 }, (_, index) => `flowing-${index}`);
const STUCK_SECONDS = 6;

let server: Server;
let prometheus: Prometheus;
let view: View;

const inside = (namespace: string) => overHttp(server, { 'pinlist-namespace': namespace });
const push = (list: string, count: number) => ({
  insert: { list, values: Array(count).fill('job') },
});

/** Hundreds of long queues flow, and one list with a single element is read again and again. */
function round() {
  const noise = NOISE.flatMap((list) => [push(list, 1), { pop: { list } }]);
  return inside('shop').batch({ ops: [...noise, ...Array(200).fill({ range: { list: 'hot' } })] });
}

/** Keeps the noise going until the probe has found something. */
const amidNoise = <Found>(probe: () => Promise<Found>) => until(() => round().then(probe));

async function worstOf(panel: string) {
  return (await view.panel(panel)).sort((a, b) => b.value - a.value).at(0);
}

async function namespacesOfAlert(alert: string) {
  const series = await prometheus.query(`ALERTS{alertname="${alert}"}`);
  return series.map(({ labels }) => labels.namespace);
}

beforeAll(async () => {
  server = await startServer(['--durability', 'memory', '--slow-request', '10ms']);
  for (const name of ['shop', 'mail', 'reports']) await overHttp(server).createNamespace({ name });
  await inside('shop').batch({ ops: [push('hot', 1), ...NOISE.map((list) => push(list, 200))] });
  await inside('shop').batch({ ops: [push('stuck', 3), { pop: { list: 'stuck' } }] });
  prometheus = await startPrometheus(server);
  view = viewOf(prometheus, server);
  await amidNoise(async () => (await prometheus.query('count_over_time(up[5m]) >= 3')).length);
});

test('the hot list tops its panel, though it is the shortest', async () => {
  expect((await worstOf('Busiest lists'))?.labels).toMatchObject({
    namespace: 'shop',
    list: 'hot',
  });
  expect((await view.panel('Longest lists')).map(({ labels }) => labels.list)).not.toContain('hot');
});

test('the stuck queue tops its panel, and is alone in its alert', async () => {
  // The rule is the shipped one, but for the five minutes.
  const { expr } = alerts.find(({ alert }) => alert === 'PinlistQueueStuck');
  const sooner = expr.replace('> 300', `> ${STUCK_SECONDS}`);
  const firing = await amidNoise(async () => {
    const series = await prometheus.query(sooner);
    return series.length === 1 && series;
  });
  expect(firing).toMatchObject([{ labels: { namespace: 'shop', list: 'stuck' } }]);
  expect((await worstOf('Oldest queue fronts'))?.labels.list).toBe('stuck');
});

test('a poison job raises its alert', async () => {
  const mail = inside('mail');
  expect(await namespacesOfAlert('PinlistJobsDying')).toEqual([]);
  await mail.updateList({ list: 'send', maxAttempts: 2 });
  await mail.insert({ list: 'send', values: ['poison'] });
  for (let attempt = 0; attempt < 2; attempt++) {
    const { elements } = await mail.pop({ list: 'send', into: 'send:working', leaseMs: 600_000 });
    await mail.requeue({ handle: elements[0].handle, error: 'no such address' });
  }
  await amidNoise(async () => (await namespacesOfAlert('PinlistJobsDying')).length);
  expect(await namespacesOfAlert('PinlistJobsDying')).toEqual(['mail']);
  expect((await worstOf('Dead jobs'))?.labels.namespace).toBe('mail');
});

test('a slow request raises its alert, and the slow log of that namespace explains it', async () => {
  const reports = inside('reports');
  await reports.batch({ ops: [push('small', 1), push('archive', 10_000)] });
  const survey = Array(20).fill({ getLayout: { list: 'archive' } });
  const isBlamed = ({ list, operation }: any) => list === 'archive' && operation === 'getLayout';
  // The batch grows until it is slow, however fast the machine is.
  const ops = [{ getList: { list: 'small' } }, ...survey];
  await until(async () => {
    await reports.batch({ ops });
    ops.push(...survey);
    return (await reports.listSlowRequests()).requests.some(isBlamed);
  });
  await amidNoise(async () =>
    (await namespacesOfAlert('PinlistSlowLogGrowing')).includes('reports'),
  );
  const rates = (await view.panel('Slow requests')).filter(({ value }) => value > 0);
  expect(rates.map(({ labels }) => labels.namespace)).toContain('reports');
  expect(rates.map(({ labels }) => labels.namespace)).not.toContain('default');
});
