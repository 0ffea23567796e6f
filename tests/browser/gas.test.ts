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
  SIZES,
  visit,
} from './harness';

const EXAMPLE = '#example=gas-maintenance';
const GAS = 'gas natural { density 0.68, viscosity 1.1e-5 }';
const SIZE = 'length 100, diameter 0.1, roughness 1e-5';

const reference = JSON.parse(readFileSync('tests/reference/gas.json', 'utf8'));
const at = (t: number): Record<string, number> =>
  reference.maintenance.values.find((values: { t: number }) => values.t === t);

async function figure(page: Page, title: string): Promise<void> {
  await page.getByRole('radio', { name: new RegExp(`^${title}`) }).check();
  await settled(page);
}

async function csv(page: Page, title: string): Promise<string[][]> {
  const lines = (await exported(page, `${title} as CSV`)).toString().trim().split('\n');
  return lines.map((line) =>
    line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((cell) => cell.replaceAll('"', '')),
  );
}

async function clickPipe(page: Page, name: string): Promise<void> {
  await page.locator(`[data-pipe="${name}"] > path`).last().click();
}

/** The cursor moves in steps of 0.1 h in the example. */
async function setTime(page: Page, hours: number): Promise<void> {
  await page.getByRole('slider', { name: 'Time', exact: true }).fill(String(hours * 10));
}

const marked = (page: Page, status: string): Promise<(string | undefined)[]> =>
  page
    .locator(`[data-status="${status}"]`)
    .evaluateAll((nodes) => nodes.map((node) => node.dataset.node));

async function risks(page: Page): Promise<number> {
  const all = page.locator('[data-risk]');
  return all.evaluateAll((nodes) =>
    nodes.reduce((sum, node) => sum + Number(node.dataset.risk), 0),
  );
}

test('the map opens on the worst moment, and the cursor shows each risk', async () => {
  const page = await visit(EXAMPLE);
  await screenshots(page, 'gas');
  const panel = page.locator('.gas-panel');
  expect(await panel.textContent()).toContain('8 h (18:00)');
  expect(await panel.textContent()).toContain('High load68.9 mbar');
  expect(await risks(page)).toBeCloseTo(at(8).nodes_not_served!, 5);

  await setTime(page, 4);
  expect(await risks(page)).toBeCloseTo(at(4).nodes_not_served!, 5);
  expect(await marked(page, 'short')).toEqual(['B', 'C', 'D', 'G']);
  expect(await page.locator('[data-pipe="R12"] [data-mark="shut"]').count()).toBe(1);
  expect(await page.locator('[data-pipe="R23"]').getAttribute('aria-label')).toContain(
    '150 Sm³/h from j3 to j2',
  );

  await page.getByRole('radio', { name: /^All open/ }).check();
  expect(await marked(page, 'short')).toEqual([]);
  expect(await page.locator('[data-node="D"]').textContent()).toContain('28.8 mbar');
  await expectAccessible(page);
});

test('a click on a pipe makes it the failed one, and the address carries it', async () => {
  const page = await visit(EXAMPLE);
  await clickPipe(page, 'SD');
  await expect.poll(() => marked(page, 'offline')).toEqual(['D']);
  expect(Math.abs((await result(page, 'gas_not_sold')) - 1498.27)).toBeLessThan(1.19);
  await screenshots(page, 'gas-offline');

  const other = await visit(new URL(await sharedLink(page)).hash);
  expect(await other.locator('[data-pipe][aria-pressed="true"]').getAttribute('data-pipe')).toBe(
    'SD',
  );
});

test('pipes can be picked by keyboard, and by touch on a phone', async () => {
  const page = await visit(EXAMPLE, { viewport: SIZES.phone, hasTouch: true });
  const chosen = (): Promise<string | null> =>
    page.locator('[aria-pressed="true"][data-pipe]').getAttribute('data-pipe');
  await page.getByRole('group', { name: 'Map of the network' }).focus();
  for (const key of ['ArrowRight', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await expect.poll(chosen).toBe('SB');
  await page.locator('[data-pipe="R45"] > path').last().tap();
  await expect.poll(chosen).toBe('R45');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(SIZES.phone.width);
});

test('Tables 2 and 3 are one click away', async () => {
  const page = await visit(EXAMPLE);
  const row = (label: string, name: string): Promise<string[]> =>
    page
      .getByRole('group', { name: label, exact: true })
      .locator(`tr:has(> th:text-is("${name}")) td`)
      .allTextContents();
  await figure(page, 'Pressures');
  expect(await row('Pressures', 'E')).toEqual([
    '28.1',
    '16.0 (unserved)',
    '22.1',
    '28.3',
    '34.4',
    '40.5',
  ]);
  await screenshots(page, 'gas-table-2');
  await expectAccessible(page);
  await page.getByLabel('Demand', { exact: true }).selectOption('low load');
  expect((await row('Pressures', 'B'))[1]).toBe('25.7');

  await figure(page, 'Unserved');
  const numbers = async (label: string, name: string): Promise<number[]> =>
    (await row(label, name)).map((text) => parseFloat(text));
  expect(await numbers('Nodes unserved', 'High load')).toEqual([0, 5, 4, 4, 2, 1]);
  expect(await numbers('Demand unserved (Sm³/h)', 'Medium load')).toEqual([0, 488, 300, 0, 0, 0]);
  await screenshots(page, 'gas-table-3');
});

test('Figure 3 and the availabilities are one click away', async () => {
  const page = await visit(EXAMPLE);
  const valuesAt = async (title: string, time: number): Promise<number[]> =>
    (await csv(page, title))
      .filter((cells) => Number(cells.at(-2)) === time)
      .map((cells) => Number(cells.at(-1)));
  expect((await valuesAt('Demand unserved', 10))[0]).toBeCloseTo(at(10).demand_not_served!, 3);

  await figure(page, 'Phases');
  const phases = await valuesAt('Phases', 10);
  [1, 2, 3].forEach((n) => expect(phases[n - 1]).toBeCloseTo(at(10)[`phase${n}_done`]!, 6));
  await screenshots(page, 'gas-phases');

  await figure(page, 'Shortages');
  const shortages = await valuesAt('Situations without full service', 10);
  const nodes = [5, 4, 4, 2, 4, 2].reduce((sum, reward, i) => sum + reward * shortages[i]!, 0);
  expect(nodes).toBeCloseTo(at(10).nodes_not_served!, 5);
  await screenshots(page, 'gas-shortages');

  await figure(page, 'Availability');
  const rows = (await csv(page, 'Availability of each node')).slice(1);
  expect(Math.abs(rows.reduce((sum, cells) => sum + Number(cells[3]), 0) - 3985.93)).toBeLessThan(
    1.73,
  );
  expect(rows.find(([name]) => name === 'F')![1]).toBe('1');
  await screenshots(page, 'gas-availability');
});

test('the pipes are ranked, and the hour of the report is swept', async () => {
  const page = await visit(EXAMPLE);
  await figure(page, 'Worst pipes');
  const pipes = (await csv(page, 'All pipes, ranked')).slice(1);
  expect(pipes).toHaveLength(15);
  expect(Math.abs(Number(pipes.find(([name]) => name === 'SD')![1]) - 1498.27)).toBeLessThan(1.19);
  await screenshots(page, 'gas-ranking');
  await page.getByRole('img', { name: 'Ranking of pipes' }).focus();
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect
    .poll(() => page.locator('[data-parameter="leaking"] select').inputValue())
    .toBe('SA');

  await setParameter(page, 'leaking', 'R12');
  await figure(page, 'Worst hour');
  const hours = await csv(page, 'Gas unsold over a parameter');
  expect(Math.abs(Number(hours.find(([hour]) => hour === '15')![1]) - 3637.13)).toBeLessThan(1.44);
  await screenshots(page, 'gas-sweep');
});

test('a failure without a steady state says so, and another pipe can still be picked', async () => {
  const page = await visit(EXAMPLE);
  await setModel(
    page,
    `${GAS}
    param leaking = main { among pipes() }
    outage works: leaking
    supply s { pressure 50 }
    node town { demand 60 }
    pipe main: s -> town { ${SIZE} }
    pipe thread: s -> town { length 5000, diameter 0.004, roughness 0 }`,
  );
  const error = page.locator('[data-view="gas"] .note.bad');
  await expect.poll(() => error.textContent()).toContain('no pressure is left at town');
  await screenshots(page, 'gas-error');
  await page.locator('[data-pipe="thread"] text').click();
  await expect.poll(() => marked(page, 'served')).toEqual(['town']);
  expect(await error.count()).toBe(0);
  await screenshots(page, 'gas-no-net');
});

test('names stay text on the map and in its export', async () => {
  const page = await visit(EXAMPLE, { colorScheme: 'dark' });
  await setModel(
    page,
    `${GAS}\nsupply s { pressure 50 }\nnode \`<b>&\` { demand 6 }\npipe p: s -> \`<b>&\` { ${SIZE} }`,
  );
  await expect.poll(() => marked(page, 'served')).toEqual(['<b>&']);
  const picture = (await exported(page, 'Map as SVG')).toString();
  expect(picture).toContain('>&lt;b&gt;&amp;</text>');
  expect(picture).toContain('fill="#15232e"');
});

test('a large network is drawn in outline, and in detail once zoomed in', async () => {
  const side = 14;
  const lines = [GAS, 'supply n0 { pressure 60 }'];
  for (let i = 1; i < side * side; i++) {
    lines.push(`node n${i} { demand 2, needs 20 }`);
    if (i % side > 0) lines.push(`pipe a${i}: n${i - 1} -> n${i} { ${SIZE} }`);
    if (i >= side) lines.push(`pipe b${i}: n${i - side} -> n${i} { ${SIZE} }`);
  }
  const page = await visit(EXAMPLE);
  await setModel(page, lines.join('\n'));
  await expect.poll(() => page.locator('.gas-panel h3').first().textContent()).toBe('Steady state');
  expect(await page.locator('[data-pipe]').count()).toBe(0);
  await screenshots(page, 'gas-large');
  for (let i = 0; i < 4; i++) await page.getByRole('button', { name: 'Zoom in' }).click();
  expect(await page.locator('[data-pipe]').count()).toBeGreaterThan(10);
  await screenshots(page, 'gas-zoomed');
});

test('a delay that state classes cannot take is simulated, and the page says why', async () => {
  const page = await visit(EXAMPLE);
  await setModel(
    page,
    `${GAS}
    horizon 4
    place down = 1
    random mend: down -> { after weibull(shape = 0.5, scale = 1) }
    supply s { pressure 50 }
    node town { demand 60 }
    pipe main: s -> town { ${SIZE}, when !down }`,
  );
  await expect
    .poll(() => page.locator('.gas-method').textContent())
    .toMatch(/simulated runs.*weibull/);
  await page.getByRole('slider', { name: 'Time', exact: true }).fill('100');
  expect(await page.locator('.gas-time').textContent()).toContain('1 h');
  // Three standard errors of 20,000 runs.
  expect(Math.abs((await risks(page)) - Math.exp(-1))).toBeLessThan(0.011);
});
