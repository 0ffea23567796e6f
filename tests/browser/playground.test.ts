import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  expectAccessible,
  newPage,
  result,
  screenshots,
  setModel,
  setParameter,
  settled,
  sharedLink,
  site,
  SIZES,
  visit,
} from './harness';
import { basin, basinFills, SEWAGE_RAIN } from './models';
import { serveSite } from './server';

const EXAMPLES = readdirSync(new URL('../../models', import.meta.url))
  .filter((file) => file.endsWith('.polder'))
  .map((file) => file.replace('.polder', ''));

function picture(page: Page): Promise<string> {
  return page
    .locator('#panel canvas')
    .first()
    .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
}

test('the first screen is a solved example, and follows a slider', async () => {
  const page = await visit();
  expect(await page.getByRole('heading', { level: 1 }).textContent()).toContain('heavy rain');
  expect(await result(page, 'survives')).toBeCloseTo(SEWAGE_RAIN, 8);
  const answer = await page.getByRole('region', { name: 'Answer' }).textContent();
  expect(answer).toContain('How likely is it that street stays below 0.01 until dry holds');
  expect(answer).toContain('62.15%');
  expect(answer).toContain('Exact, by region analysis: 0.62150946');
  await expectAccessible(page);
  await screenshots(page, 'first');

  const before = await picture(page);
  await page.getByRole('slider', { name: 'Sewer capacity' }).fill('10');
  expect(await result(page, 'survives')).toBeLessThan(0.2);
  await expect.poll(() => picture(page)).not.toBe(before);
  await page.getByRole('button', { name: 'Reset the parameters' }).click();
  expect(await result(page, 'survives')).toBeCloseTo(SEWAGE_RAIN, 8);
});

test('an answer that rounds to 0 or 1 does not read as a certainty', async () => {
  const page = await visit();
  const net = 'place up = 1\nrandom fail: up -> { after exponential(rate = 1) }\n';
  const answer = () => page.getByRole('region', { name: 'Answer' }).textContent();
  await setModel(page, `${net}check near: P=? [ F[0, 33] !up ]`);
  await expect.poll(answer).toContain(`1 − ${Math.exp(-33).toExponential(1)}`);
  await expect.poll(() => page.locator('.diagram-sum').textContent()).toMatch(/≈ 1$/);
  await screenshots(page, 'near');
  await setModel(page, `${net}check ever: P>0 [ G[0, 900] up ]`);
  await expect.poll(answer).toMatch(/Holds.*not quite 0/);
  await screenshots(page, 'ever');
});

test('a link to a mean or a loop of rates gets its answer, which the small edition lacks', async () => {
  const mean = basin().replace(/check .*/, 'check fills: E=? [ running ] { at 4 }');
  const loop = `${basin()}tank copy\nflow echo: -> copy { rate rate(pump) }`.replace(
    'basin >= 8',
    'copy >= 8',
  );
  for (const text of [mean, loop]) {
    const author = await visit();
    await setModel(author, text);
    await result(author, 'fills');
    const page = await visit(await sharedLink(author));
    expect(await result(page, 'fills')).toBeCloseTo(Math.exp(-1), 10);
    expect(await page.locator('#panel canvas').count()).toBeGreaterThan(0);
    expect(await page.locator('body').textContent()).not.toContain('whole core');
    await screenshots(page, text === mean ? 'mean' : 'loop');
  }
});

test('the first result with its pictures takes at most 500 kB, gzipped', async () => {
  const page = await newPage();
  await page.addInitScript(() => {
    // The page's patience with a slow model would run out on a busy machine.
    const wait = window.setTimeout;
    Object.assign(window, { setTimeout: (act: () => void, ms = 0) => ms < 2000 && wait(act, ms) });
  });
  // The editor is never served. It may only be asked for once the result is there.
  const asked = new Promise((resolve) => void page.route('**/assets/editor-*', resolve));
  site.served.length = 0;
  await page.goto(site.url);
  await asked;
  expect(await page.locator('output[data-value]').count()).toBe(1);
  expect(await page.locator('#panel canvas').count()).toBeGreaterThan(0);
  expect(await result(page, 'survives')).toBeCloseTo(SEWAGE_RAIN, 8);
  // A real host lets the browser keep a file that several workers ask for.
  const files = new Map(site.served.map(({ path, body }) => [path, gzipSync(body).length]));
  const total = [...files.values()].reduce((sum, size) => sum + size);
  console.info(`The first result takes ${total} bytes, gzipped.`);
  expect([...files.keys()].filter((path) => path.endsWith('.wasm'))).toHaveLength(1);
  expect(total).toBeLessThanOrEqual(500_000);
});

test('the gallery has a sentence and a picture for every example, and opens one', async () => {
  const page = await visit();
  await page.getByRole('button', { name: 'Examples' }).click();
  for (const name of EXAMPLES) {
    const card = page.locator(`dialog a[href="#example=${name}"]`);
    expect(await card.locator('.muted').textContent(), name).toMatch(/\w.*[.?]$/);
    await card.locator('.thumbnail svg').waitFor();
  }
  await expectAccessible(page);
  await screenshots(page, 'gallery');
  await page.getByRole('link', { name: 'A pump that breaks' }).click();
  // The reservoir is full at time 7.5, if the pump lasts that long.
  expect(await result(page, 'fills_up')).toBeCloseTo(Math.exp(-0.75), 10);
  await expect.poll(() => page.url()).toBe(`${site.url}#example=reservoir`);
});

test.for(EXAMPLES)('%s answers all its checks and fits a phone', async (name) => {
  const page = await visit(`#example=${name}`, { viewport: SIZES.phone, hasTouch: true });
  expect(await page.locator('output[name][data-value]').count()).toBeGreaterThan(0);
  expect(await page.locator('[data-stale], .note.bad:visible').allTextContents()).toEqual([]);
  expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(
    0,
  );
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(SIZES.phone.width);
});

test('each check has one output, with its verdict', async () => {
  const page = await visit();
  await setModel(
    page,
    `${basin()}check sure: P>=0.9 [ F[0, 20] basin >= 8 ]\ncheck level: E=? [ basin ] { at 2 }`,
  );
  expect(await result(page, 'level')).toBeCloseTo(8 * (1 - Math.exp(-0.5)), 8);
  await page.getByRole('button', { name: /^Sure/ }).click();
  expect(await page.locator('.answer output').getAttribute('name')).toBe('sure');
  await page.locator('.answer').getByText('Fails').waitFor();
  const names = await page
    .locator('output[name]')
    .evaluateAll((all) => all.map((each) => each.getAttribute('name')));
  expect(names.sort()).toEqual(['fills', 'level', 'sure']);
});

test('a sampled answer says how sure it is, and new runs change it', async () => {
  const page = await visit('#example=water-tower&view=net');
  const first = await result(page, 'enough_pressure');
  const answer = page.getByRole('region', { name: 'Answer' });
  expect(await answer.textContent()).toMatch(
    /[\d,]+ simulated runs: between .* with 99% confidence/,
  );
  await answer.getByText('Why not exact?').click();
  await answer.getByText('regions does not apply').waitFor();
  const second = await visit(await sharedLink(page));
  expect(await result(second, 'enough_pressure')).toBe(first);
  // The next seed is fixed, since two random ones could give the same count.
  await page.evaluate(() => (crypto.getRandomValues = (array) => Object.assign(array, [2])));
  await answer.getByRole('button', { name: 'Draw new runs' }).click();
  const redrawn = await result(page, 'enough_pressure');
  expect(redrawn).not.toBe(first);
  expect(await result(await visit(await sharedLink(page)), 'enough_pressure')).toBe(redrawn);
});

test('a choice, a typed number and a new default all reach the answer', async () => {
  const page = await visit();
  const model = `${basin().replace('when running', 'when running & mode = on')}param mode = on { among on | off }`;
  await setModel(page, model);
  await setParameter(page, 'inflow', 5);
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(5), 10);
  await setModel(page, model.replace('inflow = 2', 'inflow = 3'));
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(3), 10);
  await setParameter(page, 'inflow', '2,5');
  const field = page.getByRole('textbox', { name: 'Inflow' });
  expect(await field.evaluate((input: HTMLInputElement) => input.validationMessage)).toContain(
    'decimal comma',
  );
  await setParameter(page, 'mode', 'off');
  expect(await result(page, 'fills')).toBe(0);
});

test('a pinned result is compared with the next, and can be restored', async () => {
  const page = await visit();
  await setModel(page, basin());
  await result(page, 'fills');
  await page.getByRole('button', { name: 'Pin this result' }).click();
  await setParameter(page, 'inflow', 4);
  await result(page, 'fills');
  // exp(−1/2) − exp(−1) = 0.2387
  expect(await page.locator('.comparison').textContent()).toContain(
    'Up 23.9 points from the pinned 36.79%inflow 2 → 4',
  );
  await page.getByRole('button', { name: 'Restore' }).click();
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(2), 10);
});

test('tabs, sliders and menus work by keyboard', async () => {
  const page = await visit('#example=reservoir');
  const tabs = page.getByRole('tab');
  await tabs.first().focus();
  await page.keyboard.press('ArrowRight');
  expect(await tabs.nth(1).getAttribute('aria-selected')).toBe('true');
  await page.keyboard.press('End');
  expect(await tabs.last().getAttribute('aria-selected')).toBe('true');

  await page.getByRole('slider', { name: 'Mean time until' }).press('End');
  expect(await result(page, 'fills_up')).toBeCloseTo(Math.exp(-7.5 / 30), 10);

  const focused = (): Promise<string | null> => page.locator(':focus').textContent();
  await page.getByRole('button', { name: 'Export' }).press('Enter');
  await page.keyboard.press('End');
  expect(await focused()).toBe('Model as Graphviz DOT');
  await page.keyboard.press('Escape');
  expect(await focused()).toBe('Export');
  await page.locator('.cm-content').press('Tab');
  expect(await focused()).toBe('Language reference');
});

test('presenting enlarges the type, and a remote control turns the tabs', async () => {
  const page = await visit('#example=reservoir');
  const size = (): Promise<number> =>
    page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));
  const usual = await size();
  await page.getByRole('button', { name: 'Present' }).click();
  expect(await size()).toBeGreaterThan(1.3 * usual);
  expect(await page.locator('.cm-editor').isVisible()).toBe(false);
  await screenshots(page, 'presenting');
  await page.getByRole('tab').last().click();
  await settled(page);
  await page.keyboard.press('PageUp');
  expect(await page.getByRole('tab').nth(-2).getAttribute('aria-selected')).toBe('true');
  await page.keyboard.press('Escape');
  expect(await size()).toBe(usual);
});

test('?embed shows one view with its sliders, and links to the whole page', async () => {
  const page = await visit('?embed#example=reservoir&view=net');
  expect(await page.locator('[data-view=net]').isVisible()).toBe(true);
  expect(await page.locator('.bar, .cm-editor, [role=tab]').filter({ visible: true }).count()).toBe(
    0,
  );
  await setParameter(page, 'lifetime', 15);
  await settled(page);
  await expectAccessible(page);
  await screenshots(page, 'embedded');
  const whole = await visit(
    await page
      .getByRole('link', { name: 'Open in Polder' })
      .evaluate((link: HTMLAnchorElement) => link.href),
  );
  expect(await result(whole, 'fills_up')).toBeCloseTo(Math.exp(-0.5), 10);
  expect(await whole.getByRole('tab', { selected: true }).textContent()).toBe('Net');
});

test('the theme follows the system', async () => {
  const page = await visit('#example=reservoir');
  const lightness = (): Promise<number> =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  const light = await picture(page);
  expect(await lightness()).toBeGreaterThan(200);
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await lightness()).toBeLessThan(50);
  await expect.poll(() => picture(page)).not.toBe(light);
});

test('after one visit everything works without the server', async () => {
  const own = await serveSite();
  const page = await newPage({}, own);
  await page.goto(own.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  await own.close();
  await page.goto('about:blank');
  await page.goto(`${own.url}#example=water-tower`);
  expect(await result(page, 'never_short')).toBeGreaterThan(0);
  await page.locator('#panel canvas').first().waitFor();
  await page.locator('.source-keyword').first().waitFor();
});
