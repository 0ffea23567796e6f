import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  expectAccessible,
  exported,
  result,
  screenshots,
  sharedLink,
  setModel,
  setParameter,
  settled,
  visit,
} from './harness';

/** The study's CSV, once it is worked out in full. */
async function numbers(page: Page): Promise<{ header: string; rows: string[][] }> {
  await settled(page);
  const [header = '', ...lines] = String(await exported(page, 'Study as CSV'))
    .trim()
    .split('\n');
  return { header, rows: lines.map((line) => line.split(',')) };
}

function valueAt(rows: string[][], ...place: (string | number)[]): number {
  const row = rows.find((cells) => place.every((wanted, index) => cells[index] === String(wanted)));
  return Number(row?.[place.length]);
}

async function choose(page: Page, field: string, label: string): Promise<void> {
  await page.getByLabel(field, { exact: true }).selectOption({ label });
  await settled(page);
}

function canvas(page: Page): ReturnType<Page['getByRole']> {
  return page.getByRole('img', { name: 'Study', exact: true });
}

test('each figure of the sewage paper is one click, and passes through the example’s answer', async () => {
  const page = await visit('#example=sewage-rain&view=studies');
  await screenshots(page, 'studies-heat');
  await expectAccessible(page);
  for (const [figure, label, present] of [
    ['10a', 'Sewer capacity', 20],
    ['10b', 'Fresh sludge pump', null],
    ['10c', 'Cleaning pumps', 4],
    ['10d', 'Surplus sludge pump', 1],
  ] as const) {
    await page.getByRole('button', { name: `Figure ${figure}` }).click();
    const { header, rows } = await numbers(page);
    expect(header).toMatch(new RegExp(`^Mean length of the rain \\(h\\),${label}`));
    expect(rows.length).toBeGreaterThan(1000);
    if (present) expect(valueAt(rows, 3, present)).toBeCloseTo(0.62150946, 8);
    if (figure === '10b') await screenshots(page, 'studies-surface');
  }

  await page.goto(page.url().replace(/#.*/, '#example=sewage-failure&view=studies'));
  // The sewer takes the inflow less 5.25 until the failure, and all of it after.
  const survives = 1 - Math.exp(-(20.01 - 2.75 * 2) / 8 / 2);
  await page.getByRole('button', { name: 'Figure 11' }).click();
  expect(valueAt((await numbers(page)).rows, 8, 2)).toBeCloseTo(survives, 9);
  await page.getByRole('button', { name: 'Figure 12' }).click();
  const { rows } = await numbers(page);
  expect(new Set(rows.map(([curve]) => curve)).size).toBe(8);
  expect(valueAt(rows, 'inflow = 8', 2)).toBeCloseTo(survives, 9);
  await screenshots(page, 'studies-curves');
});

test('a click or the keyboard loads a point’s parameters', async () => {
  const page = await visit('#example=sewage-rain&view=studies');
  const { rows } = await numbers(page);
  const value = (name: string): Promise<string> =>
    page.locator(`[data-parameter="${name}"] input[type=text]`).inputValue();
  await canvas(page).click({ position: { x: 300, y: 300 } });
  await settled(page);
  expect(await value('mu')).not.toBe('3');
  expect(await result(page, 'survives')).toBeCloseTo(
    valueAt(rows, await value('mu'), await value('buffer')),
    12,
  );

  await page.mouse.move(0, 0);
  await canvas(page).focus();
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowUp']) await page.keyboard.press(key);
  expect(await page.locator('.chart .tooltip').textContent()).toContain('(h)0.2');
  await page.keyboard.press('Enter');
  await settled(page);
  expect([await value('mu'), await value('buffer')]).toEqual(['0.2', '5.5']);
});

test('curves run over time or a parameter, and a pinned one stays for comparison', async () => {
  const page = await visit('#example=reservoir&view=studies');
  expect(valueAt((await numbers(page)).rows, 8)).toBeCloseTo(Math.exp(-0.25), 9);
  await choose(page, 'Over', 'Mean time until the pump breaks');
  await page.getByRole('button', { name: 'Pin', exact: true }).click();
  await setParameter(page, 'demand_ends', 4);
  const { rows } = await numbers(page);
  expect(valueAt(rows, 'Now', 5)).toBeCloseTo(Math.exp(-2 / 5), 9);
  expect(valueAt(rows, 'Pinned', 5)).toBeCloseTo(Math.exp(-2.5 / 5), 9);
  await screenshots(page, 'studies-pinned');

  const again = await visit(new URL(await sharedLink(page)).hash);
  expect((await numbers(again)).rows).toEqual(rows);
});

test('choices are axes', async () => {
  const page = await visit('#example=water-treatment&view=studies');
  await choose(page, 'Over', 'Policy');
  expect(valueAt((await numbers(page)).rows, 'None')).toBe(0);
  await screenshots(page, 'studies-bars');
  await choose(page, 'and', 'Crews for each line');
  await page.getByRole('radio', { name: 'Heat map' }).check();
  const { rows } = await numbers(page);
  expect(rows.length).toBe(15);
  expect(valueAt(rows, 'Dedicated', 1)).toBeCloseTo(0.7442018, 7);
  await screenshots(page, 'studies-cells');
});

test('a slow study shows a rough picture with progress, and can be stopped', async () => {
  const page = await visit('#example=water-tower&view=studies');
  // A ticking clock makes the runs so long that no machine ends the study before it is stopped.
  const tower = readFileSync(new URL('../../models/water-tower.polder', import.meta.url), 'utf8');
  await setModel(page, `${tower}timed tick: -> { after 60 }\n`);
  await page.getByLabel('Over', { exact: true }).selectOption({ label: 'Longest repair (s)' });
  await page
    .getByLabel('and', { exact: true })
    .selectOption({ label: 'Time between failures (s)' });
  const study = page.locator('.studies-result');
  await page.locator('.studies-result[data-detail=rough] progress[value]').waitFor();
  await study.getByRole('button', { name: 'Stop' }).click();
  await study.getByText('Stopped before the end.').waitFor();
  expect(await study.textContent()).toContain('simulated, within ±');
});

test('points without an answer leave a gap, and a model’s text stays text', async () => {
  const page = await visit('#example=reservoir&view=studies');
  const markup = '<img src=x onerror=alert(1)>';
  await setModel(
    page,
    `title "${markup}"\nparam size = 5 { range 0..10, label "${markup}" }\ntank t = 4 { capacity size }\ncheck room: E=? [ size - t ]`,
  );
  await page.getByText('Some points have no answer').waitFor();
  const { rows } = await numbers(page);
  expect([rows.find(([size]) => size === '3')?.[1], valueAt(rows, 7)]).toEqual(['', 3]);
  await canvas(page).hover();
  expect(await page.locator('img[src=x]').count()).toBe(0);
  expect(String(await exported(page, 'Study as SVG'))).toContain('&lt;img src=x');
});
