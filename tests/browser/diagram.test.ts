// Most tests use `slanted-boundary`: a level that rises by 1 until s, up to 6, and then falls by 1.
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  colourAt,
  frameOf,
  legendColour,
  painted,
  pixelOf,
  pointAt,
  tableOf,
  visitModel,
} from './diagram-support';
import { expectAccessible, exported, screenshots, setParameter, SIZES, visit } from './harness';

const ONE_TANK = '#example=slanted-boundary';

const TIE = `title "A tie"
place choosing = 1
place fast
place slow
place open = 1
tank water
immediate go_fast: choosing -> fast { weight 1 }
immediate go_slow: choosing -> slow { weight 3 }
flow tap: -> water { rate 2 * fast + slow, when open }
random close: open -> { after uniform(min = 0, max = 8) }
horizon 10
check enough: P=? [ water >= 4 ] { at 10 }`;

const TWO_DELAYS = `title "Two delays"
place open = 1
place plugged = 1
tank water
flow tap: -> water { rate 1, when open }
flow drain: water -> { rate 1, when !plugged & !open }
random close: open -> { after uniform(min = 0, max = 10) }
random unplug: plugged -> { after uniform(min = 0, max = 10) }
horizon 10
check wet: P=? [ water > 0 ] { at 10 }`;

// With this outlet √V falls by 1/2 in each unit of time, so the tank is empty at t = s + 8.
const OUTLET = `title "An outlet"
place plugged = 1
tank water = 16 { area 19.62 }
outlet hole: water -> { area 1, when !plugged }
random unplug: plugged -> { after uniform(min = 0, max = 10) }
horizon 20
check deep: P=? [ water > 4 ] { at 7 }`;

function largeModel(): string {
  const tanks = Array.from(
    { length: 30 },
    (_, i) => `tank t${i}\nflow f${i}: -> t${i} { rate 1 + ${i} * day + up }`,
  );
  return `title "Large"
place day = 1
place night
place up = 1
timed dusk: day -> night { after 1 }
timed dawn: night -> day { after 1 }
random breaks: up -> { after uniform(min = 0, max = 150) }
${tanks.join('\n')}
horizon 142
check much: P=? [ t0 > 200 ] { at 142 }`;
}

async function total(page: Page): Promise<number> {
  return Number(await page.locator('.diagram-sum [data-total]').getAttribute('data-total'));
}

test('the sewage plant opens on its diagram, and the shaded sum is its answer', async () => {
  const page = await visit('#example=sewage-rain');
  expect(await total(page)).toBeCloseTo(0.62150946, 7);
  expect(await page.locator('.diagram-shade').count()).toBe(1);
  const sheet = await page.locator('.diagram-sheet').textContent();
  expect(sheet).toContain('Time t (h)');
  expect(sheet).toContain('Delay s of rain_stops (h)');
  await screenshots(page, 'diagram');
  await expectAccessible(page);
});

test('regions have the colour that the legend gives, in each colouring', async () => {
  const page = await visit(ONE_TANK);
  await page.getByRole('radio', { name: 'Marking' }).check();
  expect(await colourAt(page, 12, 3)).toBe(await legendColour(page, 'open'));
  expect(await colourAt(page, 1, 12)).toBe(await legendColour(page, 'no tokens'));

  await page.getByRole('radio', { name: 'Level' }).check();
  expect(await colourAt(page, 12, 3.5)).toBe(await legendColour(page, '3–4'));
  expect(await colourAt(page, 5, 8.5)).toBe(await legendColour(page, '1–2'));
  expect(await colourAt(page, 14, 10)).toBe(await legendColour(page, 'full'));
  expect(await colourAt(page, 1, 12)).toBe(await legendColour(page, 'water is empty'));
  await screenshots(page, 'diagram-level');

  await page.getByRole('radio', { name: 'Formula' }).check();
  expect(await colourAt(page, 5, 9)).toBe(await legendColour(page, 'holds'));
  expect(await colourAt(page, 5, 11)).toBe(await legendColour(page, 'does not hold'));
  await setParameter(page, 'tap_rate', 3);
  await expect.poll(() => colourAt(page, 2.5, 6)).toBe(await legendColour(page, 'holds'));
});

test('pointing at a region shows its marking, levels, drifts and edges', async () => {
  const page = await visit(ONE_TANK);
  const details = await (await pointAt(page, 4, 6)).innerText();
  expect(details).toMatch(/Marking\s+no tokens/);
  expect(details).toMatch(/Begins\s+close_tap fires/);
  expect(details).toMatch(/Ends\s+water runs empty at t = 2s/);
  expect(details).toMatch(/water\s+2s − t\s+2\s+−1/);
});

test('the sum follows the distribution', async () => {
  const page = await visit(ONE_TANK);
  expect(await total(page)).toBeCloseTo(Math.exp(-1), 10);
  expect(await page.locator('.diagram-words').innerText()).toMatch(/holds for s\s>\s4\./);
  await setParameter(page, 'patience', 8);
  await expect.poll(() => total(page)).toBeCloseTo(Math.exp(-0.5), 10);
});

test('a click picks s and t for the curves and the net', async () => {
  const page = await visit(ONE_TANK);
  await page.mouse.click(...(await pixelOf(page, 5, 7)));
  const level = async (): Promise<number> =>
    Number(await page.locator('[data-level="water"]').textContent());
  await expect.poll(level).toBeCloseTo(3, 1);
  const tank = page.locator('.net-node[data-name="water"]');
  expect(Number(await tank.getAttribute('data-amount'))).toBeCloseTo(3, 1);
});

test('diagram, curves, net and source highlight the same element', async () => {
  const page = await visit(ONE_TANK);
  await pointAt(page, 4, 7.95);
  await page.locator('.net-node.lit[data-name="water"]').waitFor();
  await page.locator('.net-strip.lit[data-name="water"]').waitFor();
  expect(await page.locator('.source-highlight').textContent()).toContain('tank water');

  await page.mouse.move(0, 0);
  const before = await colourAt(page, 1, 12);
  await page.locator('.net-node[data-name="open"]').focus();
  await page.getByText('where open has a token').waitFor();
  expect(await colourAt(page, 1, 12)).not.toBe(before);
});

test('the wheel zooms about the pointer, a drag pans, and a reload keeps the viewport', async () => {
  const page = await visit(ONE_TANK);
  const home = await frameOf(page);
  const [x, y] = await pixelOf(page, 8, 4);
  await page.mouse.move(x, y);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -240);
  await page.keyboard.up('Control');
  await expect.poll(async () => (await frameOf(page))[1]).toBeCloseTo(12, 0);
  expect((await frameOf(page))[0]).toBeCloseTo(4, 0);

  await page.mouse.down();
  await page.mouse.move(x - home[6] / 4, y, { steps: 4 });
  await page.mouse.up();
  await expect.poll(async () => (await frameOf(page))[0]).toBeCloseTo(6, 0);

  await page.waitForURL((url) => !url.hash.includes('example='));
  await expect
    .poll(async () => {
      await page.reload();
      await painted(page);
      return (await frameOf(page))[0];
    })
    .toBeGreaterThan(3);
  await page.getByRole('button', { name: 'Reset the zoom' }).click();
  await expect.poll(async () => (await frameOf(page)).slice(0, 4)).toEqual(home.slice(0, 4));
});

test('the keyboard moves the cursor, reads the region out and zooms', async () => {
  const page = await visit(ONE_TANK);
  const delay = page.getByLabel('s =');
  const before = Number(await delay.inputValue());
  await page.locator('.diagram-plot').focus();
  await page.keyboard.press('ArrowRight');
  await expect.poll(async () => Number(await delay.inputValue())).toBeGreaterThan(before);
  expect(await page.locator('.diagram-plot [aria-live]').textContent()).toContain('no tokens');
  await page.keyboard.press('+');
  await expect.poll(() => frameOf(page).then(([from, to]) => to - from)).toBeCloseTo(10, 6);
});

test('on a phone a finger drags s, two fingers zoom, and the canvas is crisp', async () => {
  const page = await visit(ONE_TANK, {
    viewport: SIZES.phone,
    hasTouch: true,
    deviceScaleFactor: 3,
  });
  const canvas = page.locator('.diagram-plot canvas');
  expect(await canvas.evaluate((it: HTMLCanvasElement) => it.width / it.clientWidth)).toBe(3);
  const session = await page.context().newCDPSession(page);
  async function touch(...moments: [number, number][][]): Promise<void> {
    for (const [index, fingers] of moments.entries()) {
      const touchPoints = fingers.map(([x, y], id) => ({ x, y, id }));
      const type = index === 0 ? 'touchStart' : 'touchMove';
      await session.send('Input.dispatchTouchEvent', { type, touchPoints });
    }
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  }
  const at = (s: number): Promise<[number, number]> => pixelOf(page, s, 8);
  await touch([await at(3)], [await at(6)], [await at(10)]);
  await expect
    .poll(async () => Number(await page.getByLabel('s =').inputValue()))
    .toBeCloseTo(10, 0);
  await touch(
    [await at(6), await at(10)],
    [await at(5), await at(11)],
    [await at(4), await at(12)],
  );
  await expect.poll(() => frameOf(page).then(([from, to]) => to - from)).toBeCloseTo(8, 0);
});

test('a weighted tie shows one branch at a time, and sums over both', async () => {
  const page = await visitModel(TIE);
  expect(await total(page)).toBeCloseTo(0.25 * 0.75 + 0.75 * 0.5, 10);
  const selector = page.getByLabel('Branch');
  const options = await selector.locator('option').allTextContents();
  for (const [share, name, level] of [
    ['25%', 'go_fast', '2s'],
    ['75%', 'go_slow', 's'],
  ]) {
    const label = options.find((option) => option.startsWith(share) && option.includes(name))!;
    await selector.selectOption({ label });
    await painted(page);
    const cells = (await pointAt(page, 1, 8)).locator('td');
    expect(await cells.nth(1).textContent()).toBe(level);
  }
  await screenshots(page, 'diagram-tie');
});

test('a net with two delays shows a slice, with a slider for the other delay', async () => {
  const page = await visitModel(TWO_DELAYS);
  await page.getByText('Slice', { exact: true }).waitFor();
  // Unplugged at u, the tank is wet at 10 where s > min(5, 10 − u).
  expect(await total(page)).toBeCloseTo(0.5, 9);
  await page.getByRole('slider', { name: 'unplug' }).fill('8');
  await expect.poll(() => total(page)).toBeCloseTo(0.8, 9);
  await page.getByLabel('s is the delay of').selectOption('unplug');
  await page.getByRole('slider', { name: 'close' }).waitFor();
  await screenshots(page, 'diagram-slice');
});

test('one delay with an outlet gives regions that are marked as sampled', async () => {
  const page = await visitModel(OUTLET);
  await page.getByText('Sampled', { exact: true }).waitFor();
  expect(await total(page)).toBeCloseTo(0.7, 4);
  const details = await (await pointAt(page, 4, 6)).innerText();
  expect(Number(/water\s+≈ ([\d.]+)/.exec(details)![1])).toBeCloseTo(9, 0);
  expect(await (await pointAt(page, 4, 13)).innerText()).toMatch(/Begins\s+water runs empty/);
  expect(String(await exported(page, 'Diagram as SVG'))).toContain('Sampled');
});

test('10,000 regions and 30 tanks can be pointed at and zoomed', async () => {
  const page = await visitModel(largeModel());
  const regions = Number(await page.locator('[data-regions]').getAttribute('data-regions'));
  expect(regions).toBeGreaterThan(10_000);
  await page.getByRole('radio', { name: 'Marking' }).check();
  await page.mouse.click(...(await pixelOf(page, 40.5, 100.5)));
  for (let turn = 0; turn < 6; turn++) await page.getByRole('button', { name: 'Zoom in' }).click();
  await painted(page);
  expect(await (await pointAt(page, 40.5, 100.5)).innerText()).toMatch(/t0\s+s \+ t\s/);
  expect(await colourAt(page, 40.5, 100.5)).toBe(await legendColour(page, 'day'));
  expect(await colourAt(page, 40.5, 101.5)).toBe(await legendColour(page, 'night'));
});

test('the table and the exports hold the regions', async () => {
  const page = await visit(ONE_TANK, { colorScheme: 'dark' });
  const rows = await tableOf(page, 'The regions');
  expect(rows).toHaveLength(6);
  expect(rows.map((row) => row.at(-1))).toContain('2s − t');

  const csv = String(await exported(page, 'Diagram as CSV'))
    .trim()
    .split('\n');
  expect(csv).toHaveLength(7);
  expect(csv[1]).toContain('(0 0) (16 0) (16 6) (6 6)');
  const picture = String(await exported(page, 'Diagram as SVG'));
  expect(picture).toContain('fill="#ffffff"');
  expect(picture).toContain('Shaded area: 36.79%');
  expect(picture).not.toContain('var(');
  expect((await exported(page, 'Diagram as PNG')).subarray(1, 4).toString()).toBe('PNG');
});

test('markup in a name stays text', async () => {
  const name = '<img src=x onerror=alert(1)> & co';
  const page = await visitModel(`title "Markup"
place \`${name}\` = 1
tank \`=1+1\`
flow tap: -> \`=1+1\` { rate 1, when \`${name}\` }
random \`</text>\`: \`${name}\` -> { after exponential(mean = 3) }
horizon 5`);
  expect(await (await pointAt(page, 4, 1)).innerText()).toContain(name);
  expect(await page.locator('.view img').count()).toBe(0);
  for (const entry of ['Diagram', 'Net', 'Levels']) {
    const picture = String(await exported(page, `${entry} as SVG`));
    const strangers = await page.evaluate((text) => {
      const parsed = new DOMParser().parseFromString(text, 'image/svg+xml');
      return parsed.querySelectorAll('parsererror, img').length;
    }, picture);
    expect(strangers).toBe(0);
  }
  expect(String(await exported(page, 'Levels as CSV'))).toContain(",'=1+1");
});

test('a net without a random delay has a diagram too', async () => {
  const page = await visitModel(`title "No delay"
tank water = 3
flow leak: water -> { rate 1 }
horizon 5
check left: E=? [ water ] { at 2 }`);
  expect(await (await pointAt(page, 2, 1)).innerText()).toMatch(/water\s+3 − t/);
  expect(await page.getByRole('radio', { name: 'Formula' }).count()).toBe(0);
  expect(await page.getByLabel('s =').isVisible()).toBe(false);
});
