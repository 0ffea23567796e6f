// Opens the built site in Chromium. Every test that uses `visit` also fails on a console error or
// warning, an uncaught exception, or a request that leaves the site.
import axe from 'axe-core';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { findBrowser } from '../../scripts/tools.mjs';
import { serveSite, type Site } from './server';

export const SIZES = {
  desktop: { width: 1440, height: 900 },
  tablet: { width: 1024, height: 768 },
  phone: { width: 380, height: 800 },
};

let browser: Browser;
export let site: Site;

beforeAll(async () => {
  site = await serveSite();
  browser = await chromium.launch({
    executablePath: findBrowser('CHROMIUM'),
    args: ['--disable-gpu', '--disable-quic'],
  });
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
});

/** A blank page in a fresh profile, which is closed when the test ends. It may log what is `expected`. */
export async function newPage(
  options: BrowserContextOptions = {},
  host = site,
  expected?: RegExp,
): Promise<Page> {
  const context = await browser.newContext({
    viewport: SIZES.desktop,
    reducedMotion: 'reduce',
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  context.setDefaultTimeout(60_000);
  const faults: string[] = [];
  context.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) faults.push(`console: ${message.text()}`);
  });
  context.on('weberror', (error) => faults.push(`uncaught: ${error.error().stack}`));
  context.on('request', (request) => {
    const url = request.url();
    if (!/^(blob|data):/.test(url) && !url.startsWith(host.url)) faults.push(`request: ${url}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults.filter((fault) => !expected?.test(fault))).toEqual([]);
  });
  return context.newPage();
}

/** Opens an address such as `#example=reservoir&view=net` in a fresh profile, and lets it settle. */
export async function visit(address = '', options: BrowserContextOptions = {}): Promise<Page> {
  const page = await newPage(options);
  await page.goto(new URL(address, site.url).href);
  await settled(page);
  return page;
}

/** Waits until nothing on the page is being worked out. */
export async function settled(page: Page): Promise<void> {
  await page.waitForFunction(() => document.documentElement.dataset.state === 'idle');
}

/** A check's result, once it is up to date. */
export async function result(page: Page, check: string): Promise<number> {
  const output = page.locator(`output[name="${check}"][data-value]:not([data-stale])`);
  return Number(await output.getAttribute('data-value'));
}

/** Replaces the editor's text. */
export async function setModel(page: Page, text: string): Promise<void> {
  const show = page.getByRole('button', { name: 'Model', exact: true, expanded: false });
  if (await show.isVisible()) await show.click();
  await page.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

/** The editor's text. The editor only draws what is in sight, so this is for short models. */
export async function modelText(page: Page): Promise<string> {
  await page.locator('.cm-line').first().waitFor();
  return (await page.locator('.cm-line').allTextContents()).join('\n');
}

/** The link that Share gives. */
export async function sharedLink(page: Page): Promise<string> {
  await page.getByRole('button', { name: 'Share', exact: true }).click();
  const link = await page.getByRole('textbox', { name: 'Link', exact: true }).inputValue();
  await page.keyboard.press('Escape');
  return link;
}

/** Gives a parameter a value, through its number field or its list of choices. */
export async function setParameter(
  page: Page,
  name: string,
  value: string | number,
): Promise<void> {
  const field = page.locator(`[data-parameter="${name}"] :is(input[type=text], select)`);
  if (await field.evaluate((element) => element instanceof HTMLSelectElement)) {
    await field.selectOption(String(value));
  } else {
    await field.fill(String(value));
    await field.press('Enter');
  }
}

export async function openTab(page: Page, title: string): Promise<void> {
  await page.getByRole('tab', { name: title, exact: true }).click();
  await settled(page);
}

/** The file that `act` makes the page save. */
export async function downloaded(
  page: Page,
  act: () => Promise<unknown>,
): Promise<{ name: string; body: Buffer }> {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return { name: download.suggestedFilename(), body: await readFile(await download.path()) };
}

/** Saves an entry of the Export menu, such as `Diagram as SVG`. */
export async function exported(page: Page, entry: string): Promise<Buffer> {
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  const item = page.getByRole('menuitem', { name: entry, exact: true });
  return (await downloaded(page, () => item.click())).body;
}

/** Fails on any serious or critical violation that axe-core finds, in either theme. */
export async function expectAccessible(page: Page): Promise<void> {
  await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light'] as const) {
    await setTheme(page, colorScheme);
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run()');
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
      );
    expect(serious, `in the ${colorScheme} theme`).toEqual([]);
  }
}

async function setTheme(page: Page, colorScheme: 'light' | 'dark'): Promise<void> {
  await page.emulateMedia({ colorScheme });
  // Media queries and resize observers report before the second frame.
  await page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
  );
  await settled(page);
}

/** The page scrolls inside its frame, which a screenshot would cut off. */
const UNROLLED = `body { height: auto; min-height: 100dvh } .editor { max-height: 90dvh }
  .parameters { position: static !important }`;

/** With SCREENSHOTS=FOLDER set, saves the page there at every size in both themes. */
export async function screenshots(page: Page, name: string): Promise<void> {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  const before = page.viewportSize() ?? SIZES.desktop;
  for (const [size, viewport] of Object.entries(SIZES)) {
    await page.setViewportSize(viewport);
    for (const theme of ['dark', 'light'] as const) {
      await setTheme(page, theme);
      const path = join(folder, `${name}-${size}-${theme}.png`);
      await page.screenshot({ path, fullPage: true, style: UNROLLED });
    }
  }
  await page.setViewportSize(before);
}
