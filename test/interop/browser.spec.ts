import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { chromium } from 'playwright-core';
import { overHttp, valuesOf } from '../support/api';
import { startServer } from '../support/server';

/** The browser's own services stay off, and could reach no host but the server's anyway. */
const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-sync',
  '--no-pings',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Serves `target` under `prefix`, and nothing outside it. */
async function startPrefixProxy(target: string, prefix: string) {
  const proxy = createServer((request, response) => {
    const { url = '', method, headers } = request;
    if (!url.startsWith(`${prefix}/`)) return void response.writeHead(404).end();
    const upstream = forward(target + url.slice(prefix.length), { method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    );
    request.pipe(upstream);
  });
  await once(proxy.unref().listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
}

test.each(['', '/pinlist'])(
  '%s/docs loads nothing from elsewhere, and "Try it out" works',
  async (prefix) => {
    const server = await startServer();
    const origin = prefix === '' ? server.http : await startPrefixProxy(server.http, prefix);
    const browser = await chromium.launch({ executablePath: '/usr/bin/chromium', args: OFFLINE });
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
