import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { launchBrowser } from '../../support/browser';
import { until } from '../../support/server';

let browser: Browser;
/** What a page must never do: throw, break its policy, open an alert, or ask another origin. */
let faults: string[] = [];

beforeAll(async () => (browser = await launchBrowser()));
afterAll(() => browser.close());
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  const found = faults;
  faults = [];
  expect(found).toEqual([]);
});

export async function openTab(url: string, options: BrowserContextOptions = {}) {
  const page = await (await browser.newContext(options)).newPage();
  page.setDefaultTimeout(60_000);
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on('dialog', (dialog) => faults.push(`alert: ${dialog.message()}`));
  page.on('console', (message) => {
    const isRefusal = /^Failed to load resource/.test(message.text());
    if (message.type() === 'error' && !isRefusal) faults.push(message.text());
  });
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  await page.goto(url);
  return page;
}

export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });

export const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

/** Waits until the texts of what `locator` finds are these. */
export async function shows(locator: Locator, expected: unknown[]) {
  const check = async () => {
    const texts = await locator.allInnerTexts();
    expect(texts.map((text) => text.replace(/\s+/g, ' ').trim())).toEqual(expected);
    return true;
  };
  await until(() => check().catch(() => false), 60_000).catch(check);
}

export const valuesOn = (page: Page) => page.locator('button.value');

export async function signIn(page: Page, token: string) {
  await page.getByLabel('Token').fill(token);
  await page.keyboard.press('Enter');
}
