// `npm run screenshot` writes docs/console.png, from a real server under made-up traffic. With
// PINLIST_SCREENSHOTS set to a folder, it also writes every view there: light, dark and narrow.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { type Api, overHttp } from '../../support/api';
import { ROOT, startServer } from '../../support/server';
import { bulkImport, claim, flow, keepDoing, poison, stall, times } from './scene';
import { card, openTab } from './tab';

const NAMES = ['ada', 'grace', 'alan', 'edsger', 'barbara', 'donald', 'radia', 'ken'];
const WIDE = { width: 1180, height: 760 };

const mail = (index: number) =>
  JSON.stringify({
    to: `${NAMES[index % 8]}@example.com`,
    template: index % 3 ? 'receipt' : 'welcome',
    order: 4100 + index,
  });

async function furnish(api: Api) {
  await poison(api, 'mail', times(3, mail), '550 the mailbox does not exist');
  await poison(
    api,
    'webhooks',
    ['{"url":"https://example.com/hook"}'],
    'the certificate has expired',
  );
  await api.insert({ list: 'mail', values: times(240, mail) });
  await api.updateList({ list: 'mail', maxLength: 10_000 });
  for (const { handle } of (await claim(api, 'mail', 12)).slice(4)) {
    await api.requeue({ handle, delayMs: 900_000, error: '421 try again later' });
  }
  await stall(
    api,
    'invoices',
    times(1840, (index) => `{"invoice":${90_000 + index}}`),
  );
  await api.updateList({ list: 'recent-pages', maxLength: 500, overflow: 'dropFront' });
  await api.updateList({ list: 'thumbnails', maxLength: 200 });
  await api.insert({
    list: 'thumbnails',
    values: times(200, () => ({ base64: randomBytes(900).toString('base64') })),
  });
  await api.insert({
    list: 'scores',
    values: times(5000, (index) => `player-${100_000 + index}:42`),
  });
  for (let index = 0; index < 24; index++) {
    const value = JSON.stringify({ user: NAMES[index % 8], cart: index % 5 });
    const key = `session:${randomBytes(4).toString('hex')}`;
    await api.put({
      table: 'sessions',
      key,
      value,
      list: 'sessions-by-use',
      ttlMs: 600_000 * (index + 1),
    });
  }
  await api.createNamespace({ name: 'staging', maxMemoryBytes: 2 ** 22 });
}

function traffic(api: Api) {
  let step = 0;
  return keepDoing(async () => {
    const swell = 1 + 0.35 * Math.sin(++step / 45) + 0.15 * Math.sin(step / 11);
    const lists = { 'page-views': 420, 'search-index': 130, notifications: 70, 'audit-log': 30 };
    for (const [list, count] of Object.entries(lists)) {
      await api.batch({ ops: flow(list, Math.round(count * swell)) });
    }
    await api.insert({ list: 'recent-pages', values: [`/products/${step}`] });
    await api.insert({ list: 'events', values: times(40, mail) });
    await api.range({ list: 'scores', limit: 20 });
    await api.pop({ list: 'mail', into: 'mail' });
    if (step % 5 === 0) {
      await api.batch({ ops: [{ insert: { list: 'thumbnails', values: ['x'] } }] });
    }
    if (step === 100) await stall(api, 'exports', times(12, String));
  });
}

const VIEWS = {
  overview: '',
  lists: 'lists',
  list: 'list?name=mail',
  delayed: 'list?name=mail:delayed',
  dead: 'list?name=mail:dead',
  binary: 'list?name=thumbnails',
  layout: 'layout?name=scores',
  tables: 'tables',
  table: 'table?name=sessions',
  cluster: 'cluster',
  empty: 'lists?ns=staging',
};

const DIALOGS = { rules: 'button:text-is("Rules")', element: 'button.value' };

async function shootEveryView(page: Page, origin: string, folder: string) {
  for (const [name, view] of Object.entries(VIEWS)) {
    await page.goto(`${origin}/#/${view}`);
    for (const look of ['light', 'dark', 'narrow']) {
      await page.emulateMedia({ colorScheme: look === 'dark' ? 'dark' : 'light' });
      await page.setViewportSize(look === 'narrow' ? { width: 380, height: 760 } : WIDE);
      await page.waitForTimeout(1200);
      const fullPage = name === 'overview' || name === 'layout';
      await page.screenshot({ path: join(folder, `${name}-${look}.png`), fullPage, scale: 'css' });
    }
  }
  await page.setViewportSize(WIDE);
  await page.goto(`${origin}/#/${VIEWS.dead}`);
  for (const [name, opener] of Object.entries(DIALOGS)) {
    await page.locator(opener).first().click();
    await page.getByRole('dialog').waitFor();
    await page.screenshot({ path: join(folder, `${name}.png`), scale: 'css' });
    await page.keyboard.press('Escape');
  }
}

test('the console is photographed', async () => {
  const server = await startServer(['--slow-request', '100ms']);
  const api = overHttp(server);
  await furnish(api);
  const traceparent = `00-${randomBytes(16).toString('hex')}-${randomBytes(8).toString('hex')}-01`;
  await overHttp(server, { traceparent }).batch({ ops: bulkImport('catalog') });
  const stop = traffic(api);
  const page = await openTab(server.http, { viewport: WIDE, deviceScaleFactor: 1.25 });
  // The charts are a minute wide.
  await card(page, 'Hot lists').waitFor();
  await page.waitForTimeout(63_000);
  await page.screenshot({
    path: join(ROOT, 'docs/console.png'),
    clip: { x: 0, y: 0, ...WIDE, height: 656 },
  });
  const folder = process.env.PINLIST_SCREENSHOTS;
  if (folder !== undefined) await shootEveryView(page, server.http, folder);
  await stop();
});
