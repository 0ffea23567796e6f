// The service worker, with a host that fails, stalls or gets a new version of the site.
import { readFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import type { Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { newPage, openTab, result, screenshots } from './harness';
import { SEWAGE_RAIN } from './models';
import { builtFile, serveSite, type Site, SUB_PATH } from './server';

const NOT_FOUND = /status of 404/;

async function ownHost(paths: Record<string, RequestListener> = {}): Promise<Site> {
  const host = await serveSite(paths);
  onTestFinished(() => host.close());
  return host;
}

async function keptVisit(host: Site): Promise<Page> {
  const page = await newPage({}, host);
  await page.goto(host.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  return page;
}

/** Gives every hashed file another name, and takes the old ones away. */
function deploy(host: Site, version: string): void {
  const renamed = (text: string): string =>
    text
      .replaceAll(/-[\w-]{8}(?=\.(js|css|wasm|svg)\b)/g, `$&.${version}`)
      .replace("VERSION = '", `$&${version}`)
      .replace('<html', `$& data-version="${version}"`);
  host.files = async (path) => {
    const built = path.replace(`.${version}.`, '.');
    const body = path.startsWith('assets/') && built === path ? null : await builtFile(built);
    return !body || path.endsWith('.wasm') ? body : Buffer.from(renamed(body.toString()));
  };
}

async function expectNewVersionToWait(page: Page): Promise<void> {
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  const state = (): Promise<string | undefined> =>
    page.evaluate(async () => (await navigator.serviceWorker.ready).waiting?.state);
  await expect.poll(state).toBe('installed');
}

/** Uses files that a first screen has not loaded: other examples, a view, and new workers. */
async function expectTheRestToWork(page: Page): Promise<void> {
  await page.getByRole('button', { name: 'Examples' }).click();
  await page.locator('a[href="#example=water-tower"]').click();
  expect(await result(page, 'never_short')).toBeGreaterThan(0);
  await openTab(page, 'Step by step');
  await page.locator('#panel canvas').first().waitFor();
  expect(await page.locator('.note.bad:visible, .notice.bad').allTextContents()).toEqual([]);
}

const TROUBLES: Record<string, RequestListener> = {
  'answers 503': (_, response) => response.writeHead(503).end('Down for maintenance'),
  'never answers': () => null,
  'stalls after the headers': (_, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).write('<!doctype html>'),
};

test.for(Object.keys(TROUBLES))('the kept page opens where the host %s', async (trouble) => {
  const paths: Record<string, RequestListener> = {};
  const host = await ownHost(paths);
  const page = await keptVisit(host);
  let asked = 0;
  paths[SUB_PATH] = (...args) => void [asked++, TROUBLES[trouble](...args)];
  await page.reload();
  expect(await result(page, 'survives')).toBeCloseTo(SEWAGE_RAIN, 8);
  expect(asked).toBeGreaterThan(0);
});

test('an open tab keeps its version through a deployment, and a later visit has only the new one', async () => {
  const host = await ownHost();
  const page = await keptVisit(host);
  deploy(host, 'second');
  await expectNewVersionToWait(page);
  await expectTheRestToWork(page);
  const oldCores = host.served.filter(({ path }) => /-[\w-]{8}\.wasm$/.test(path));
  const lengths = await page.evaluate(
    (paths) => Promise.all(paths.map(async (path) => (await (await fetch(path)).blob()).size)),
    oldCores.map(({ path }) => path),
  );
  expect(new Set(lengths).size).toBe(2);
  expect(lengths).toEqual(oldCores.map(({ body }) => body.length));

  // The browser changes workers at a moment when no tab is open, which a quick return can miss.
  const cachesOnReturn = async (): Promise<string[]> => {
    await page.goto('about:blank');
    await page.goto(host.url);
    return page.evaluate(() => caches.keys());
  };
  await expect.poll(cachesOnReturn).toEqual([expect.stringContaining(' second')]);
  expect(await page.locator('html').getAttribute('data-version')).toBe('second');
});

test('a tab that was reloaded into the second version outlasts a third', async () => {
  const host = await ownHost();
  const page = await keptVisit(host);
  deploy(host, 'second');
  await page.reload();
  expect(await page.locator('html').getAttribute('data-version')).toBe('second');
  await expectNewVersionToWait(page);
  deploy(host, 'third');
  await expectTheRestToWork(page);
});

test('a tab that kept nothing before a deployment says to reload, which keeps the work', async () => {
  const host = await ownHost();
  // The service worker comes after the whole core, so without that nothing is kept.
  const whole = readFileSync(new URL('../../www/generated/polder_bg.wasm', import.meta.url));
  host.files = (path) => builtFile(path).then((body) => (body?.equals(whole) ? null : body));
  const page = await newPage({}, host, NOT_FOUND);
  await page.goto(`${host.url}#example=water-tower`);
  await page.locator('.answer').getByText('could not be loaded. Reload the page').waitFor();
  deploy(host, 'second');
  await page.getByRole('button', { name: 'Examples' }).click();
  await page.locator('.notice.bad').getByText('could not be loaded. Reload the page').waitFor();
  await screenshots(page, 'not-loaded');
  await page.reload();
  expect(await result(page, 'never_short')).toBeGreaterThan(0);
});
