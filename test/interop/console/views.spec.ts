import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { type Api, overHttp, valuesOf } from '../../support/api';
import { run, type Server, startServer, until } from '../../support/server';
import { claim, poison, times } from './scene';
import { button, card, openTab, shows, valuesOn } from './tab';

let server: Server;
beforeAll(async () => (server = await startServer()));

let namespace: string;
let api: Api;
let count = 0;
beforeEach(async () => {
  namespace = `test-${++count}`;
  api = overHttp(server, { 'pinlist-namespace': namespace });
  await api.createNamespace({ name: namespace });
});

const urlOf = (view: string, params = {}) =>
  `${server.http}/#/${view}?${new URLSearchParams({ ns: namespace, ...params })}`;
const open = (view: string, params = {}) => openTab(urlOf(view, params));
const dialogOf = (page: Page) => page.getByRole('dialog');
const rowsOf = (page: Page) => page.locator('tbody tr');

test.each(['server', 'namespace'])(
  'an empty %s shows how to make the first list',
  async (empty) => {
    const page = await (empty === 'server' ? openTab(server.http) : open(''));
    expect((await run('sh', ['-c', await page.locator('pre').innerText()])).code).toBe(0);
    await page.getByRole('link', { name: 'Lists' }).click();
    await page.getByRole('link', { name: 'songs' }).click();
    await shows(valuesOn(page), ['intro', 'solo', 'encore']);
    await page.reload();
    await shows(valuesOn(page), ['intro', 'solo', 'encore']);
    await page.goBack();
    await shows(rowsOf(page), ['songs 3']);
  },
);

test('lists are searched and paged, and a queue has its stages even from another page', async () => {
  await poison(api, 'mail', ['a', 'b'], 'no');
  await api.insert({ list: 'mail', values: times(9, String) });
  await api.insert({ list: 'mail', values: times(3, String), delayMs: 3_600_000 });
  await claim(api, 'mail', 4);
  // These sort between `mail` and `mail:dead`.
  await api.batch({
    ops: times(5000, (index) => ({ createList: { list: `mail-${10_000 + index}` } })),
  });

  const page = await open('lists');
  await shows(rowsOf(page).first(), ['mail 3 attempts 5 4 3 2']);
  await button(page, 'Next page').click();
  await shows(rowsOf(page).first(), ['mail-10049 0']);
  await page.keyboard.press('/');
  await page.keyboard.type('mail-1432');
  await shows(
    page.getByRole('rowheader'),
    times(10, (index) => `mail-1432${index}`),
  );
  expect(page.url()).toContain('prefix=mail-1432');
  expect((await api.getActivity()).refusals).toEqual([]);
});

test('a list is live, and is paged and entered at an index', async () => {
  await api.insert({ list: 'long', values: times(10_000, (index) => `v${index}`) });
  const page = await open('list', { name: 'long' });
  const from = (first: number) => times(50, (index) => `v${first + index}`);
  await shows(valuesOn(page), from(0));
  await api.pop({ list: 'long', count: 3 });
  await shows(valuesOn(page), from(3));
  await button(page, 'Next page').click();
  await shows(valuesOn(page), from(53));
  await page.getByLabel('Go to index').fill('7000');
  await page.keyboard.press('Enter');
  await shows(valuesOn(page), from(7003));
  await page.reload();
  await shows(valuesOn(page), from(7003));
});

test('elements are inserted, edited, dragged and removed, and what destroys asks first', async () => {
  const { handles } = await api.insert({ list: 'l', values: ['a', 'b', 'c'] });
  const page = await open('list', { name: 'l' });
  const dialog = dialogOf(page);
  await button(page, 'Insert').click();
  await dialog.getByLabel('Value').fill('new');
  await dialog.getByLabel('Index').fill('9');
  await button(dialog, 'Insert').click();
  await shows(dialog.getByRole('alert'), [expect.stringContaining('OUT_OF_RANGE')]);
  await dialog.getByLabel('Index').fill('1');
  await button(dialog, 'Insert').click();
  await shows(valuesOn(page), ['a', 'new', 'b', 'c']);

  const edit = async (meanwhile?: () => Promise<unknown>) => {
    await valuesOn(page).first().click();
    await button(dialog, 'Edit').click();
    await dialog.getByLabel('Value').fill('mine');
    await meanwhile?.();
    await button(dialog, 'Save').click();
  };
  await edit(() => api.update({ handle: handles[0], value: 'theirs' }));
  await shows(dialog.getByRole('alert'), [expect.stringContaining('VERSION_MISMATCH')]);
  await button(dialog, 'Cancel').click();
  await edit();
  await shows(valuesOn(page), ['mine', 'new', 'b', 'c']);

  const targetPosition = { x: 200, y: 34 };
  await button(page, 'Move element 0').dragTo(rowsOf(page).nth(2), { targetPosition });
  await shows(valuesOn(page), ['new', 'b', 'mine', 'c']);

  for (const name of ['Remove element 1', 'Clear', 'Delete']) {
    await button(page, name).click();
    await dialog.waitFor();
    await page.keyboard.press('Enter');
    await dialog.waitFor({ state: 'hidden' });
  }
  expect(await valuesOf(api, 'l')).toEqual(['new', 'b', 'mine', 'c']);
  await button(page, 'Remove element 1').click();
  await button(dialog, 'Remove').click();
  await shows(valuesOn(page), ['new', 'mine', 'c']);
  await button(page, 'Clear').click();
  await button(dialog, 'Clear').click();
  await shows(valuesOn(page), []);
  await button(page, 'Delete').click();
  await button(dialog, 'Delete').click();
  await page.getByText('There are no lists yet').waitFor();
});

test('the keyboard alone opens a list, reorders it and inserts', async () => {
  await api.insert({ list: 'l', values: ['a', 'b', 'c'] });
  const page = await open('');
  const { keyboard } = page;
  const tabTo = async (role: 'link' | 'button', name: string) => {
    const target = page.getByRole(role, { name, exact: true }).first();
    await target.waitFor();
    for (let presses = 0; (await target.and(page.locator(':focus')).count()) === 0; presses++) {
      expect(presses).toBeLessThan(50);
      await keyboard.press('Tab');
    }
  };
  await tabTo('link', 'Lists');
  await keyboard.press('Enter');
  await page.getByRole('searchbox').waitFor();
  await tabTo('link', 'l');
  await keyboard.press('Enter');
  await tabTo('button', 'Move element 0');
  for (const [key, order] of [
    ['ArrowDown', 'bac'],
    ['ArrowDown', 'bca'],
    ['ArrowUp', 'bac'],
  ]) {
    await keyboard.press(key);
    await shows(valuesOn(page), order.split(''));
  }
  await tabTo('button', 'Insert');
  await keyboard.press('Enter');
  await keyboard.press('Escape');
  await shows(page.locator(':focus'), ['Insert']);
  await keyboard.press('Enter');
  await keyboard.type('d');
  await keyboard.press('Tab');
  await keyboard.press('Tab');
  await keyboard.press('Enter');
  await shows(valuesOn(page), ['b', 'a', 'c', 'd']);
});

test('rules and pause are set, and a cap that would drop elements asks first', async () => {
  await api.insert({ list: 'l', values: times(5, String) });
  const page = await open('list', { name: 'l' });
  await button(page, 'Pause').click();
  await button(page, 'Resume').waitFor();
  await button(page, 'Rules').click();
  await page.getByLabel('Cap on the length').fill('2');
  await page.getByLabel('When it is full').selectOption('dropFront');
  await page.getByLabel('Attempts for each job').fill('4');
  await button(page, 'Save').click();
  await page.getByLabel('Drop 3 elements now').check();
  expect(await valuesOf(api, 'l')).toHaveLength(5);
  await button(page, 'Save').click();
  await shows(valuesOn(page), ['3', '4']);
  await shows(page.locator('.facts .tag'), ['paused', 'cap 2', 'drops front', '4 attempts']);
  await button(page, 'Resume').click();
  await until(async () => (await api.getList({ list: 'l' })).paused === undefined);
});

test('"Retry all" says how many did not fit the cap, also from a dead list of another name', async () => {
  await api.updateList({ list: 'jobs', deadList: 'graveyard' });
  await poison(api, 'jobs', times(5, String), 'boom');
  await api.updateList({ list: 'jobs', maxLength: 3 });
  await api.insert({ list: 'jobs', values: ['sound'] });
  const page = await open('list', { name: 'jobs' });
  await page.getByRole('link', { name: 'Dead 5' }).click();
  await shows(
    page.locator('td.error'),
    times(5, () => 'boom'),
  );
  await button(page, 'Retry all').click();
  await shows(page.getByRole('status'), ["Retried 2 jobs. 3 did not fit the queue's cap."]);
  await button(page, 'Retry all').click();
  await shows(page.getByRole('status'), ["Retried 0 jobs. 3 did not fit the queue's cap."]);
  expect([await valuesOf(api, 'jobs'), await valuesOf(api, 'graveyard')]).toMatchObject([
    { length: 3 },
    { length: 3 },
  ]);
});

test('the layout marks the slots that straddle, and has the cost of each layout', async () => {
  await api.insert({ list: 'l', values: times(32, () => 'x'.repeat(16)) });
  const { slots, comparison } = await api.getLayout({ list: 'l', slots: 32, compare: true });
  const straddlers = times(32, (index) => index).filter(
    (index) => slots[index].bytes > 64 - slots[index].offset,
  );
  expect(straddlers).not.toEqual([]);
  const page = await open('layout', { name: 'l' });
  await shows(
    card(page, 'What each layout would cost').locator('tbody td:nth-of-type(1)'),
    comparison.layouts.map(({ bytesPerElement }: any) => bytesPerElement.toFixed(1)),
  );
  const pieces = await page.locator('.piece.straddles').all();
  const titles = await Promise.all(pieces.map((piece) => piece.getAttribute('title')));
  expect(titles.map((title) => Number(/\d+/.exec(title!))).sort((a, b) => a - b)).toEqual(
    straddlers.flatMap((index) => [index, index]),
  );
});

test('a table shows its entries, looks up a key, and leads to the lists that it is on', async () => {
  const ops = times(120, (index) => ({
    put: { table: 't', key: `k${index}`, value: `v${index}`, list: 'l' },
  }));
  await api.batch({ ops });
  const page = await open('tables');
  await page.getByRole('link', { name: 't', exact: true }).click();
  await shows(rowsOf(page).first(), [expect.stringMatching(/^k(\d+) v\1 l at \1$/)]);
  await page.getByLabel('Look up a key').fill('nothing');
  await page.keyboard.press('Enter');
  await page.getByText('No entry has that key.').waitFor();
  await page.getByLabel('Look up a key').fill('k99');
  await page.keyboard.press('Enter');
  await shows(rowsOf(page), ['k99 v99 l at 99']);
  await page.getByRole('link', { name: 'l at 99' }).click();
  await shows(rowsOf(page).first(), [expect.stringMatching(/^99 k99 v99/)]);
});

test('markup and hidden characters in names, keys, values and errors stay text', async () => {
  const markup = '<img src=x onerror=alert(1)></script>&amp;#?%2F';
  await poison(api, markup, [markup], markup);
  await api.put({ table: markup, key: markup, value: markup, list: markup });
  await api.insert({ list: 'odd', values: ['a\u202eb\u001b[0m\r\n', ''] });
  const page = await open('');
  await card(page, 'Dead jobs').getByRole('link', { name: markup }).click();
  await shows(page.locator('h1, button.value, td.error'), [`${markup}:dead`, markup, markup]);
  await page.getByRole('link', { name: 'Tables' }).click();
  await page.getByRole('link', { name: markup }).click();
  await shows(rowsOf(page), [`${markup} ${markup} ${markup} at 0`]);
  await valuesOn(page).click();
  await shows(dialogOf(page).locator('h2, pre'), [markup, markup]);
  expect(await page.locator('img').count()).toBe(0);

  await page.goto(urlOf('list', { name: 'odd' }));
  await shows(valuesOn(page), ['a\\u202eb\\u001b[0m\\r\\n', 'empty']);
});

test('binary and large values are shown in part, and survive an edit and a download', async () => {
  const values = [{ base64: 'AP/+gA==' }, 'one\r\ntwo', 'x'.repeat(2 ** 20)];
  await api.insert({ list: 'l', values });
  const page = await open('list', { name: 'l' });
  const dialog = dialogOf(page);
  await shows(valuesOn(page), [
    'binary, 4 B 00 ff fe 80',
    'one\\r\\ntwo',
    `1 MiB ${'x'.repeat(200)}…`,
  ]);
  for (const index of [0, 1]) {
    await valuesOn(page).nth(index).click();
    await button(dialog, 'Edit').click();
    await button(dialog, 'Save').click();
    await dialog.waitFor({ state: 'hidden' });
  }
  expect(await valuesOf(api, 'l')).toEqual(values);

  // Together these are too large for one Watch.
  for (const letter of 'abcd') await api.insert({ list: 'l', values: [letter.repeat(2 ** 20)] });
  await shows(
    valuesOn(page),
    times(7, () => 'Open to see the value'),
  );
  await valuesOn(page).last().click();
  expect(await dialog.locator('pre').innerText()).toBe('d'.repeat(16_384));
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(dialog, 'Download').click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8') === 'd'.repeat(2 ** 20)).toBe(true);
});

test('each view fits a narrow window, and follows the dark scheme', async () => {
  const name = 'a-long-name-'.repeat(15);
  await poison(api, name, [name], name);
  await api.put({ table: name, key: name, value: name, list: name });
  const page = await openTab(server.http, {
    viewport: { width: 360, height: 700 },
    colorScheme: 'dark',
  });
  const views = [
    ['', ''],
    ['lists', ''],
    ['list', `${name}:dead`],
    ['layout', name],
    ['tables', ''],
    ['table', name],
    ['cluster', ''],
  ];
  for (const [view, subject] of views) {
    await page.goto(urlOf(view, { name: subject }));
    await page.reload();
    await rowsOf(page).first().waitFor();
    const tooWide = await page.evaluate(
      "[...document.querySelectorAll('html, .card')].filter((box) => box.scrollWidth > box.clientWidth).length",
    );
    expect({ view, tooWide }).toEqual({ view, tooWide: 0 });
  }
  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  expect(await background()).toMatch(/^rgb\(\d\d, \d\d, \d\d\)$/);
  await page.emulateMedia({ colorScheme: 'light' });
  expect(await background()).toMatch(/^rgb\(2\d\d, 2\d\d, 2\d\d\)$/);
});
