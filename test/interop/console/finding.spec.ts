import { overHttp, valuesOf } from '../../support/api';
import { startServer } from '../../support/server';
import { bulkImport, flow, keepDoing, poison, stall, times } from './scene';
import { button, card, openTab, shows, valuesOn } from './tab';

const TRACE_ID = '4bf92f3577b34da6a3ce929d0e0e4736';

test('a hot list, a stuck queue, a poison job and a slow request are found among noise', async () => {
  const server = await startServer(['--slow-request', '20ms']);
  const api = overHttp(server);
  await stall(api, 'noise-150-stuck', ['a', 'b', 'c']);
  await poison(api, 'noise-200-poisoned', ['the poison'], 'cannot parse it');
  await api.updateList({ list: 'full', maxLength: 1 });
  await api.batch({ ops: [{ insert: { list: 'full', values: ['a', 'b'] } }] });
  // All of the noise is longer than the planted lists, and it flows.
  const noise = times(300, (index) => `noise-${index}`);
  await api.batch({ ops: noise.map((list) => ({ insert: { list, values: times(100, String) } })) });
  const stop = keepDoing(() =>
    api.batch({ ops: [...noise.flatMap((list) => flow(list, 1)), ...flow('noise-77-hot', 200)] }),
  );
  const page = await openTab(server.http);
  const firstIn = (name: string) => card(page, name).getByRole('link').first();

  await shows(firstIn('Hot lists'), ['noise-77-hot']);
  await shows(card(page, 'Stuck queues').getByRole('link'), ['noise-150-stuck']);
  await shows(card(page, 'Refusals').getByRole('rowheader'), ['LIST_FULL']);
  await shows(card(page, 'Operations').locator('strong'), [expect.stringMatching(/^[1-9]/)]);
  const pops = card(page, 'Latency by operation').getByRole('row', { name: /^pop/ });
  await shows(pops, [expect.stringMatching(/^pop [1-9]\S* [\d.]+ (µs|ms)/)]);
  await stop();

  const traceparent = `00-${TRACE_ID}-00f067aa0ba902b7-01`;
  const ops = [{ getList: { list: 'noise-0' } }, ...bulkImport('noise-9-slow')];
  await overHttp(server, { traceparent }).batch({ ops });
  const slow = card(page, 'Slow requests');
  const more = slow.getByRole('button', { name: 'Show all' });
  const planted = slow.getByRole('row', { name: TRACE_ID });
  await planted.or(more).first().waitFor();
  if (await more.isVisible()) await more.click();
  await shows(planted, [expect.stringContaining('insert in a batch of 21 noise-9-slow')]);

  await firstIn('Dead jobs').click();
  await shows(page.locator('tbody tr'), [expect.stringContaining('the poison cannot parse it')]);
  await button(page, 'Retry all').click();
  await shows(page.getByRole('status'), ['Retried 1 job.']);
  await shows(valuesOn(page), []);
  expect(await valuesOf(api, 'noise-200-poisoned')).toEqual(['the poison']);
});
