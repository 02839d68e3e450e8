import { overHttp, valuesOf } from '../support/api';
import { launchBrowser, startPrefixProxy } from '../support/browser';
import { startServer } from '../support/server';

test.each(['', '/pinlist'])(
  '%s/docs loads nothing from elsewhere, and "Try it out" works',
  async (prefix) => {
    const server = await startServer();
    const origin = prefix === '' ? server.http : await startPrefixProxy(server.http, prefix);
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage();
      const origins = new Set<string>();
      const errors: string[] = [];
      page.on('request', (request) => origins.add(new URL(request.url()).origin));
      page.on('pageerror', ({ message }) => errors.push(message));
      // A request that the page's policy blocks shows only here.
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));

      await page.goto(`${origin}${prefix}/docs`);
      const insert = page.locator('.opblock', {
        has: page.locator('[data-path="/v1/lists/{list}/insert"]'),
      });
      await insert.locator('.opblock-summary-control').click();
      await insert.getByRole('button', { name: 'Try it out' }).click();
      await insert.getByPlaceholder('list', { exact: true }).fill('tried');
      // The body stays as the page suggests it, since that is what a visitor sends first.
      const { values } = JSON.parse(await insert.locator('textarea').inputValue());
      await insert.getByRole('button', { name: 'Execute' }).click();

      const answer = await insert.locator('.live-responses-table tbody').innerText();
      expect(answer).toMatch(/^\s*200\b[^]*"handles"/);
      expect(await valuesOf(overHttp(server), 'tried')).toEqual(values);
      expect({ origins: [...origins], errors }).toEqual({ origins: [origin], errors: [] });
    } finally {
      await browser.close();
    }
  },
);
