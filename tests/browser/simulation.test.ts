import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  expectAccessible,
  exported,
  openTab,
  screenshots,
  setModel,
  setParameter,
  settled,
  visit,
} from './harness';

/** The reservoir has water at 8 if its pump lasts until 2.5. */
const HAS_WATER = Math.exp(-0.25);

async function estimate(page: Page): Promise<{ value: number; runs: number }> {
  const { estimate: value, runs } = await page
    .locator('[data-estimate]')
    .evaluate((element) => ({ ...element.dataset }));
  return { value: Number(value), runs: Number(runs) };
}

async function columns(page: Page, entry: string): Promise<string[][]> {
  const text = (await exported(page, `${entry} as CSV`)).toString();
  return text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
}

test('the water tower gets an estimate, a fan and a run in words', async () => {
  const page = await visit('#example=water-tower&view=simulation');
  expect(Math.abs((await estimate(page)).value - 0.95071)).toBeLessThan(0.005);
  expect(await page.getByLabel('Exact answer').isVisible()).toBe(false);
  const events = page.getByRole('list', { name: 'Events' }).getByRole('listitem');
  expect(await events.first().textContent()).toMatch(/^t = 3600 s.*fail_1/);
  await screenshots(page, 'simulation-tower');
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Next failing run' }).click();
  await settled(page);
  expect(await page.locator('.simulation-stepper .badge').textContent()).toBe('The check fails');
  expect((await events.allTextContents()).join()).toMatch(/tower.*300/);
  await page.getByText('Single runs').click();
  await screenshots(page, 'simulation-runs');

  const run = await page.getByLabel('Run', { exact: true }).inputValue();
  await page.reload();
  await settled(page);
  expect(await page.getByLabel('Run', { exact: true }).inputValue()).toBe(run);
});

test('a switch lays the estimate over the exact answer', async () => {
  const page = await visit('#example=reservoir&view=simulation');
  expect(Math.abs((await estimate(page)).value - HAS_WATER)).toBeLessThan(0.005);
  expect(await page.getByText(/The exact answer, 77\.(9|88)%, lies inside/).count()).toBe(1);
  expect((await columns(page, 'Estimate over time')).flat().join()).toContain('Exact');
  await screenshots(page, 'simulation-exact');
  await page.getByLabel('Exact answer').uncheck();
  expect((await columns(page, 'Estimate over time')).flat().join()).not.toContain('Exact');

  await setParameter(page, 'lifetime', 2.5);
  await expect.poll(async () => (await estimate(page)).value).toBeCloseTo(Math.exp(-1), 2);
});

test('the band tightens live until it is stopped', async () => {
  const page = await visit('#example=sewage-rain-and-failure&view=simulation');
  await page.getByLabel('Precision').selectOption({ label: '±0.02%' });
  const seen = new Set<number>();
  await expect.poll(async () => seen.add((await estimate(page)).runs).size).toBeGreaterThan(4);
  await page.getByRole('button', { name: 'Stop' }).click();
  await settled(page);
  const stopped = await estimate(page);
  await page.waitForTimeout(400);
  expect(await estimate(page)).toEqual(stopped);
  await screenshots(page, 'simulation-stopped');
});

test('a seed gives one result on any number of workers', async () => {
  const page = await visit('#example=reservoir&view=simulation');
  const first = await estimate(page);
  await page.addInitScript(() => {
    Object.defineProperty(navigator, 'hardwareConcurrency', { value: 5 });
  });
  await page.reload();
  await settled(page);
  expect(await estimate(page)).toEqual(first);
  expect(page.workers().length).toBeGreaterThanOrEqual(5);

  await page.getByRole('button', { name: 'New seed' }).click();
  await settled(page);
  expect(await estimate(page)).not.toEqual(first);
});

test('the long run of a repair model has an estimate and no curve', async () => {
  const page = await visit('#example=water-treatment');
  await setModel(
    page,
    'component pump { mttf 9, mttr 1 }\nrepair crew: pump { strategy dedicated }\ncheck up: S=? [ pump >= 1 ]',
  );
  await settled(page);
  await openTab(page, 'Simulation');
  expect((await estimate(page)).value).toBeCloseTo(0.9, 2);
  expect(await page.getByRole('img', { name: 'Estimate over time' }).isVisible()).toBe(false);
});

test('a net without a check or a tank still shows its runs, and names stay text', async () => {
  const page = await visit('#example=reservoir');
  await setModel(page, 'place `<b>&`\nrandom come: -> `<b>&` { after exponential(rate = 1) }');
  await settled(page);
  await openTab(page, 'Simulation');
  expect(await page.getByText('Add a check to the model to estimate').isVisible()).toBe(true);
  expect(await page.getByLabel('Show', { exact: true }).inputValue()).toBe('<b>&');
  expect((await exported(page, 'Runs as SVG')).toString()).toContain('&lt;b&gt;&amp;');
});
