import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  expectAccessible,
  exported,
  result,
  screenshots,
  setModel,
  setParameter,
  settled,
  SIZES,
  visit,
} from './harness';

interface Case {
  check: string;
  set: { policy?: string; crews?: number };
  value: number;
}

const CASES = JSON.parse(readFileSync('tests/reference/water-treatment.json', 'utf8')) as Case[];
const POLICIES = {
  DED: ['dedicated', 1],
  'FRF-1': ['fastest_repair', 1],
  'FRF-2': ['fastest_repair', 2],
  'FFF-1': ['fastest_failure', 1],
  'FFF-2': ['fastest_failure', 2],
} as const;
const CODES = Object.keys(POLICIES) as (keyof typeof POLICIES)[];

function reference(check: string, code: keyof typeof POLICIES): number {
  const [policy, crews] = POLICIES[code];
  const found = CASES.find(
    (each) => each.check === check && each.set.policy === policy && each.set.crews === crews,
  );
  if (!found) throw new Error(`No reference case for ${check} under ${code}.`);
  return found.value;
}

async function cell(page: Page, code: string, column: string): Promise<number> {
  const found = `[data-strategy="${code}"] [data-column="${column}"]:not([data-stale])`;
  return Number(await page.locator(found).getAttribute('data-value'));
}

async function level(page: Page, name: string): Promise<number> {
  await settled(page);
  return Number(await page.locator(`.repair-gate[data-name="${name}"]`).getAttribute('data-level'));
}

async function press(page: Page, name: string): Promise<void> {
  await page.getByRole('button', { name, exact: true }).click();
  await settled(page);
}

/** The exported curves, as a value for each name and time. */
async function curves(page: Page): Promise<(name: string, time: number) => number> {
  const text = (await exported(page, 'Curves as CSV')).toString();
  const rows = text.split(/\r?\n/).map((line) => line.split(','));
  return (name, time) => Number(rows.find(([of, x]) => of === name && Number(x) === time)?.[2]);
}

test('the strategies stand side by side, and follow the slider', async () => {
  const page = await visit('#example=water-treatment');
  await screenshots(page, 'repair');
  for (const code of CODES)
    expect(await cell(page, code, 'availability')).toBeCloseTo(reference('available_1', code), 8);
  expect(await cell(page, 'DED', 'states')).toBe(160);
  expect(await cell(page, 'FRF-1', 'states')).toBe(449);
  expect(await cell(page, 'FRF-2', 'states')).toBe(727);
  expect(await page.locator('[data-strategy="FRF-1"]').innerText()).toContain('in the model');

  await page.getByLabel('Disaster', { exact: true }).selectOption('line_2_hit');
  await page.getByLabel('System', { exact: true }).selectOption('line_2');
  await settled(page);
  const levels = page.getByLabel('Back to level');
  expect(await levels.locator('option').allInnerTexts()).toEqual(['1/3', '1/2', '2/3', '1']);
  await levels.selectOption({ label: '1/3' });
  await setParameter(page, 'deadline', 20);
  await page.getByRole('columnheader', { name: 'level 1/3 within 20' }).waitFor();
  await settled(page);
  for (const code of CODES) {
    expect(await cell(page, code, 'recovery')).toBeCloseTo(reference('line_2_recovers', code), 8);
    expect(await cell(page, code, 'total_cost')).toBeCloseTo(reference('cost_total', code), 5);
  }
  // FRF-2 is the cheapest here, and only dedicated repair recovers sooner.
  const unbeaten = page.locator('tr:has(.badge.good:visible) th b');
  expect(await unbeaten.allInnerTexts()).toEqual(['DED', 'FRF-2']);
  await expectAccessible(page);
});

test("the paper's table and figures are one click away", async () => {
  const page = await visit('#example=water-treatment');
  await press(page, 'Table 2');
  for (const code of CODES)
    for (const check of ['available_1', 'available_2', 'available'])
      expect(await cell(page, code, check)).toBeCloseTo(reference(check, code), 8);
  expect(await page.locator('[data-strategy="FFF-2"]').innerText()).toContain('0.8186662');
  await screenshots(page, 'repair-table-2');

  await press(page, 'Fig. 3');
  const chart = await page.getByRole('heading', { name: 'Over time' }).boundingBox();
  expect(chart?.y).toBeLessThan(SIZES.desktop.height / 2);
  expect((await curves(page))('line_2', 200)).toBeCloseTo(0.3581148969180793, 8);
  // One pump of the four takes one repair.
  await press(page, 'Fig. 4');
  expect((await curves(page))('FRF-2', 0.5)).toBeCloseTo(1 - Math.exp(-1), 3);
  await press(page, 'Fig. 5');
  expect((await curves(page))('FRF-1', 4)).toBeCloseTo(reference('line_1_recovers', 'FRF-1'), 8);
  // Four failed pumps at 3, and seven of eleven crews idle at 1.
  await press(page, 'Fig. 6');
  expect((await curves(page))('DED', 0)).toBeCloseTo(19, 9);
  await press(page, 'Fig. 7');
  expect((await curves(page))('FRF-1', 0.1)).toBeCloseTo(1.2 - 0.015, 2);
  await press(page, 'Fig. 8');
  const toOneThird = await curves(page);
  expect(toOneThird('FFF-1', 20)).toBeCloseTo(reference('line_2_recovers', 'FFF-1'), 8);
  await press(page, 'Fig. 9');
  expect((await curves(page))('FRF-1', 20)).toBeLessThan(toOneThird('FRF-1', 20) / 2);
  await press(page, 'Fig. 10');
  expect((await curves(page))('FFF-2', 20)).toBeCloseTo(reference('cost_rate', 'FFF-2'), 6);
  await press(page, 'Fig. 11');
  expect((await curves(page))('FRF-2', 20)).toBeCloseTo(reference('cost_total', 'FRF-2'), 5);
});

test('clicks set up a disaster, which a link carries and the model can keep', async () => {
  const page = await visit('#example=two-pumps');
  const second = 'pump, copy 2 has failed';
  expect(await level(page, 'station')).toBe(0);
  expect(await cell(page, 'FCFS-1', 'recovery')).toBeCloseTo(1 - Math.exp(-2), 10);
  expect(await cell(page, 'DED', 'recovery')).toBeCloseTo(1 - Math.exp(-4), 10);
  await screenshots(page, 'repair-two-pumps');

  await page.getByRole('checkbox', { name: 'pump, copy 1 has failed' }).click();
  await page.getByRole('checkbox', { name: 'copy 1 has failed', checked: false }).waitFor();
  expect(await level(page, 'station')).toBe(1);
  expect(await cell(page, 'FCFS-1', 'recovery')).toBe(1);

  await page.getByRole('button', { name: 'Share' }).click();
  const link = await page.getByRole('dialog').getByRole('textbox').first().inputValue();
  const colleague = await visit(link);
  expect(await colleague.getByRole('checkbox', { name: second }).isChecked()).toBe(true);
  expect(await level(colleague, 'station')).toBe(1);

  await press(colleague, 'Add to the model');
  const list = colleague.getByLabel('Disaster', { exact: true });
  await expect.poll(() => list.inputValue()).toBe('disaster_1');
});

test('the keyboard fails a copy, and keeps its place', async () => {
  const page = await visit('#example=two-pumps');
  const copy = page.getByRole('checkbox', { name: 'pump, copy 2 has failed' });
  await copy.focus();
  await page.keyboard.press('Space');
  await expect.poll(() => copy.isChecked()).toBe(false);
  await page.keyboard.press('Enter');
  await expect.poll(() => copy.isChecked()).toBe(true);
});

test('an own plant with odd names, many copies and no repair stays usable', async () => {
  const page = await visit('#example=two-pumps', { viewport: SIZES.phone });
  const name = '<img src=x onerror=alert(1)>';
  await setModel(
    page,
    `component \`${name}\` = 30 { mttf 10, need 20 }
     component valve { mttf 5 }
     system works { fails \`${name}\` & valve }
     check lasts: P=? [ G[0, 5] valve = 1 ]`,
  );
  expect(await result(page, 'lasts')).toBeCloseTo(Math.exp(-1), 10);
  const fail = page.getByRole('button', { name: `Fail a copy of ${name}` });
  for (let count = 1; count <= 12; count++) {
    await fail.click();
    await page.getByText(`${count} down`, { exact: true }).waitFor();
  }
  expect(await level(page, 'works')).toBeCloseTo((18 / 20 + 1) / 2, 12);
  expect(await page.locator('main img').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(SIZES.phone.width);
  const picture = (await exported(page, 'Block diagram as SVG')).toString();
  expect(picture).toContain('&lt;img src=x');
  expect(picture).not.toContain('var(--');
  await screenshots(page, 'repair-own');
});

test('choosing a check shows its scenario, also for the whole plant', async () => {
  const page = await visit('#example=water-treatment');
  await page.getByText('Plant recovers', { exact: true }).click();
  await expect.poll(() => page.getByLabel('System', { exact: true }).inputValue()).toBe('plant');
  await settled(page);
  for (const code of CODES)
    expect(await cell(page, code, 'recovery')).toBeCloseTo(reference('plant_recovers', code), 8);
});
