import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import type { Page } from 'playwright-core';
import { launchBrowser } from '../support/browser';
import { ROOT, scratch, startServer, until } from '../support/server';
import { restarted } from '../support/watch';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
};
const MARKUP = '<img src=x onerror=alert(1)> & <b>bold</b>';

/** Serves the example's files, and returns their origin. */
async function serveBoard() {
  const files = createServer(({ url = '' }, response) => {
    const { pathname } = new URL(url, 'http://localhost');
    readFile(join(ROOT, 'examples/board', pathname)).then(
      (bytes) => response.writeHead(200, { 'content-type': TYPES[extname(pathname)] }).end(bytes),
      () => response.writeHead(404).end(),
    );
  });
  await once(files.unref().listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(files.address() as AddressInfo).port}`;
}

const COLUMNS = `[...document.querySelectorAll('ol')].map((column) =>
  [...column.querySelectorAll('span')].map((title) => title.textContent))`;

/** From now on, the page notes its cards after every change to it. */
const NOTE_CARDS = `window.noted = [];
  new MutationObserver(() => noted.push(${COLUMNS}.flat().sort()))
    .observe(document.querySelector('main'), { childList: true, subtree: true })`;

const card = (page: Page, title: string) => page.locator('li', { hasText: title });

test('two pages show one board, through drags and a restart', async () => {
  const origin = await serveBoard();
  const flags = ['--data-dir', scratch(), '--allowed-origins', origin];
  const server = await startServer(flags);
  const browser = await launchBrowser();
  try {
    const pages = [await browser.newPage(), await browser.newPage()];
    const [one, two] = pages;
    const errors: string[] = [];
    const bothShow = async (...columns: string[][]) => {
      const wanted = JSON.stringify(columns);
      for (const page of pages) {
        await until(async () => JSON.stringify(await page.evaluate(COLUMNS)) === wanted);
      }
    };
    const bothAre = (state: string) =>
      Promise.all(pages.map((page) => page.getByText(state, { exact: true }).waitFor()));
    for (const page of pages) {
      page.on('pageerror', ({ message }) => errors.push(message)).setDefaultTimeout(100_000);
      await page.goto(`${origin}/index.html?server=${server.http}`);
    }

    const titles = ['Plan', 'Build', MARKUP];
    for (const title of titles) {
      await one.getByLabel('Title').fill(title);
      await one.getByRole('button', { name: 'Add' }).click();
      await until(async () => (await one.getByLabel('Title').inputValue()) === '');
    }
    await bothShow(titles, [], []);
    expect(await two.locator('main img, main b').count()).toBe(0);

    for (const page of pages) await page.evaluate(NOTE_CARDS);
    await card(one, 'Plan').dragTo(one.locator('#doing'));
    await bothShow(['Build', MARKUP], ['Plan'], []);
    await card(two, 'bold').dragTo(card(two, 'Build'), { targetPosition: { x: 20, y: 4 } });
    await bothShow([MARKUP, 'Build'], ['Plan'], []);

    await server.stop();
    await bothAre('Reconnecting');
    await restarted(server, flags);
    await bothAre('Live');
    await card(two, 'Plan').dragTo(two.locator('#done'));
    await bothShow([MARKUP, 'Build'], [], ['Plan']);
    for (const page of pages) {
      const noted = await page.evaluate<string[][]>('noted');
      expect(new Set(noted.map(String))).toEqual(new Set([String(titles.toSorted())]));
    }

    await card(one, 'Build').getByLabel('Delete').click();
    await bothShow([MARKUP], [], ['Plan']);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
