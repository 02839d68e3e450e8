import { overHttp, valuesOf } from '../../support/api';
import { startPrefixProxy } from '../../support/browser';
import { Postgres } from '../../support/postgres';
import { scratch, startServer } from '../../support/server';
import { bearer, writeTokens } from '../../support/tokens';
import { newCluster } from '../postgres/nodes';
import { poison } from './scene';
import { button, card, openTab, shows, signIn, valuesOn } from './tab';

test('a token is asked for, stays out of URLs, and sees and may do only what it should', async () => {
  const grants = {
    root: ['admin', '*'],
    'secret-reader': ['read', 'shop'],
    writer: ['write', 'shop'],
  };
  const tokens = writeTokens(grants);
  const server = await startServer(['--tokens-file', tokens]);
  const root = overHttp(server, bearer('root'));
  await root.insert({ list: 'private', values: ['x'] });
  await root.createNamespace({ name: 'shop' });
  await poison(
    overHttp(server, { ...bearer('root'), 'pinlist-namespace': 'shop' }),
    'orders',
    ['o1'],
    'no',
  );

  const page = await openTab(server.http);
  const urls: string[] = [];
  page.on('request', (request) => urls.push(request.url()));
  page.on('framenavigated', (frame) => urls.push(frame.url()));
  const menu = page.getByRole('navigation', { name: 'Views' }).getByRole('link');
  await signIn(page, 'wrong');
  await shows(page.getByRole('alert'), ['The token is unknown or revoked.']);

  await signIn(page, 'secret-reader');
  await shows(menu, ['Overview', 'Lists', 'Tables', 'API']);
  await shows(page.locator('option'), ['shop']);
  await card(page, 'Dead jobs').getByRole('link').click();
  await shows(page.locator('main button:enabled'), ['o1']);
  await valuesOn(page).click();
  await shows(page.getByRole('dialog').getByRole('button'), ['Download', 'Close']);
  await page.reload();
  await shows(valuesOn(page), ['o1']);
  await page.goto(`${server.http}/#/list?ns=default&name=private`);
  await shows(page.getByRole('main'), [expect.stringContaining('your token is not for it')]);
  await page.goto(`${server.http}/#/cluster`);
  await shows(page.getByRole('main'), [expect.stringContaining('your token may not see it')]);
  expect(urls.filter((url) => url.includes('secret'))).toEqual([]);

  await page.getByRole('button', { name: 'Sign out' }).click();
  await signIn(page, 'root');
  await shows(page.getByRole('rowheader'), ['default', 'shop']);
  await page.getByRole('button', { name: 'Sign out' }).click();
  await signIn(page, 'writer');
  await page.goto(`${server.http}/#/list?name=orders:dead`);
  await button(page, 'Retry all').waitFor();

  writeTokens({ root: grants.root }, tokens);
  await shows(page.getByRole('alert'), ['The token is unknown or revoked.']);
  await shows(valuesOn(page), []);
});

test.each(['', '/a/prefix'])(
  'at "%s/" it says that the server is away, and recovers',
  async (prefix) => {
    const flags = ['--data-dir', scratch()];
    const server = await startServer(flags);
    const api = overHttp(server);
    await api.insert({ list: 'l', values: ['before'] });
    const origin = prefix === '' ? server.http : await startPrefixProxy(server.http, prefix);
    const page = await openTab(`${origin}${prefix}/#/list?name=l`);
    await shows(valuesOn(page), ['before']);
    expect(await page.getByRole('link', { name: 'API' }).getAttribute('href')).toBe(
      `${origin}${prefix}/docs`,
    );

    await server.stop(prefix === '' ? 'SIGKILL' : 'SIGTERM');
    await shows(page.getByRole('alert'), [expect.stringContaining('The server is not answering')]);
    await startServer([...flags, '--http-port', new URL(server.http).port]);
    await shows(page.getByRole('alert'), []);
    await button(page, 'Insert').click();
    await page.getByLabel('Value').fill('after');
    await button(page.getByRole('dialog'), 'Insert').click();
    await shows(valuesOn(page), ['before', 'after']);
  },
);

test('no page can frame it, not even one of its own origin', async () => {
  const server = await startServer();
  // The browser reports the refusal as an error, which `openTab` would take for a fault.
  const page = await (await openTab(server.http)).context().newPage();
  await page.goto(`${server.http}/healthz`);
  const [refusal] = await Promise.all([
    page.waitForEvent('console', (message) => message.text().includes('frame-ancestors')),
    page.evaluate(
      "document.body.append(Object.assign(document.createElement('iframe'), { src: '/' }))",
    ),
  ]);
  expect(refusal.type()).toBe('error');
});

test('through a node that does not own the namespace, it shows the cluster and edits a list', async () => {
  const { flags } = await newCluster(await Postgres.create());
  const owner = await startServer(flags);
  const api = overHttp(owner);
  await poison(api, 'l', ['a'], 'no');
  const other = await startServer(flags);

  const page = await openTab(`${other.http}/#/cluster`);
  await shows(card(page, owner.grpc).getByRole('rowheader'), ['default']);
  await card(page, other.grpc).getByText('It owns no namespace').waitFor();
  await page.getByRole('link', { name: 'default' }).click();
  await card(page, 'Dead jobs').getByRole('link').click();
  await shows(valuesOn(page), ['a']);
  await button(page, 'Retry all').click();
  await shows(valuesOn(page), []);
  expect(await valuesOf(api, 'l')).toEqual(['a']);
});

test('the nodes’ columns line up, and a long namespace name leaves the top bar one row', async () => {
  const { flags } = await newCluster(await Postgres.create());
  const [node] = await Promise.all([startServer(flags), startServer(flags)]);
  const name = 'search-indexing-production-europe-west';
  await overHttp(node).createNamespace({ name, maxMemoryBytes: 2 ** 28 });
  const page = await openTab(`${node.http}/#/cluster`, { viewport: { width: 860, height: 600 } });
  const used = page.getByRole('columnheader', { name: 'Used' });
  await shows(used, ['Used', 'Used']);
  await page.getByRole('option', { name }).waitFor({ state: 'attached' });
  expect((await page.locator('.top-bar').boundingBox())!.height).toBeLessThan(60);
  for (const width of [1200, 380]) {
    await page.setViewportSize({ width, height: 600 });
    const [first, second] = await Promise.all(
      [used.first(), used.last()].map((cell) => cell.boundingBox()),
    );
    expect(first!.x).toBe(second!.x);
  }
});
