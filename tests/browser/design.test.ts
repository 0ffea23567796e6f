import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  expectAccessible,
  exported,
  result,
  screenshots,
  setModel,
  settled,
  visit,
} from './harness';

async function aimAt(page: Page, target: string): Promise<void> {
  await page.getByLabel('for', { exact: true }).fill(target);
  await page.keyboard.press('Enter');
  await settled(page);
}

async function solutions(page: Page): Promise<number[]> {
  const found = await page.locator('[data-solution]').all();
  return Promise.all(found.map(async (each) => Number(await each.getAttribute('data-solution'))));
}

test('solve says how large the buffer must be, or that its range will not do', async () => {
  const page = await visit('#example=sewage-rain&view=design');
  await screenshots(page, 'design');
  await aimAt(page, '99');
  expect(await page.locator('.design-verdict').textContent()).toContain('No crossing from 5 to 30');
  await page.getByRole('button', { name: 'Search further' }).click();
  await page.getByRole('button', { name: 'Use this value' }).click();
  await settled(page);
  expect(await result(page, 'survives')).toBeCloseTo(0.99, 7);
  expect(await result(page, 'survives')).toBeGreaterThanOrEqual(0.99);
});

test('solve reports each crossing', async () => {
  const page = await visit('#example=reservoir&view=design');
  await setModel(page, 'param x = 1 { range 0..4 }\ntank t = x * (4 - x)\ncheck level: E=? [ t ]');
  await page.getByRole('option', { name: 'X', exact: true }).waitFor({ state: 'attached' });
  await aimAt(page, '3');
  expect(await solutions(page)).toEqual([1, 3]);
});

test('the tornado ranks the parameters', async () => {
  const page = await visit('#example=sewage-rain&view=design');
  const lines = String(await exported(page, 'Sensitivity as CSV'))
    .trim()
    .split('\n')
    .slice(1);
  const rows = lines.map((line) => line.split(','));
  const swings = rows.map((cells) => Number(cells[3]) - Number(cells[1]));
  expect(swings).toEqual([...swings].sort((a, b) => b - a));
  expect([rows.length, rows[0]?.[0], rows.at(-1)?.[0], swings.at(-1)]).toEqual([
    6,
    'Sewer capacity (1000 m³)',
    'Surplus sludge pump (1000 m³/h)',
    0,
  ]);
});

test('one click tells a typical failing run, which the diagram can follow', async () => {
  const page = await visit('#example=sewage-rain&view=design');
  await page.getByRole('button', { name: 'Show a failing run' }).click();
  const story = page.getByRole('list', { name: 'Events of the run' });
  await story.waitFor();
  expect(await story.textContent()).toMatch(/rain_starts.*sewer.*full.*rain_stops/s);
  await story.scrollIntoViewIfNeeded();
  await screenshots(page, 'design-why');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Follow it in the diagram' }).click();
  await page.getByRole('tab', { name: 'Diagram', selected: true }).waitFor();
});

test('with several delays the failing run is a sampled one', async () => {
  const page = await visit('#example=reservoir&view=design');
  const model = `place on = 1
place off
tank sewer { capacity 1 }
flow fill: -> sewer { rate 1, when on }
random stops: on -> off { after exponential(mean = 0.3) }
random starts: off -> on { after exponential(mean = 1) }
check dry: P=? [ G[0, 3] sewer < 1 ]`;
  await setModel(page, model);
  await result(page, 'dry');
  await page.getByRole('button', { name: 'Show a failing run' }).click();
  await page.getByText(/sampled.*seed 1/).waitFor();
  expect(await page.getByRole('list', { name: 'Events of the run' }).textContent()).toMatch(
    /sewer.*full/s,
  );
});

test('a long story is folded, and the other outcome is a click away', async () => {
  const page = await visit('#example=reservoir&view=design');
  const model = `place up = 1
random fails: up -> { after uniform(min = 100, max = 600) }
timed tick: -> { after 1 }
check lost: P=? [ F[0, 200] !up ]`;
  await setModel(page, model);
  await result(page, 'lost');
  await page.getByRole('button', { name: 'Show a failing run' }).click();
  await page.getByText(/true is the less likely/).waitFor();
  const events = page.getByRole('list', { name: 'Events of the run' }).getByRole('listitem');
  expect(await events.count()).toBeLessThan(25);
  await page.getByRole('button', { name: 'Show all events' }).click();
  expect(await events.count()).toBeGreaterThan(150);
  await page.getByRole('button', { name: 'Show the other outcome' }).click();
  await page.getByText(/false is the more likely/).waitFor();
});
