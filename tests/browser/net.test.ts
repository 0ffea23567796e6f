import type { Locator, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { painted, tableOf, visitModel } from './diagram-support';
import { expectAccessible, exported, screenshots, SIZES, visit } from './harness';

const EVERY_SYMBOL = `title "Every symbol"
place idle = 2
place busy
tank upper = 5 { capacity 10 }
tank lower { area 2 }
immediate start: 2*idle -> busy { when upper >= 8 }
timed rest: busy -> { after 3, set idle = 2 }
random hiccup: busy -> idle { after exponential(mean = 9) }
flow feed: -> upper { rate 2, when !busy }
flow follower: upper[priority 2] -> lower { rate rate(feed) / 2 }
overflow spill: upper -> lower
outlet hole: lower -> { area 0.1 }
horizon 12`;

function node(page: Page, name: string): Locator {
  return page.locator(`.net-node[data-name="${name}"]`);
}

async function amount(page: Page, name: string): Promise<number> {
  return Number(await node(page, name).getAttribute('data-amount'));
}

test('each kind of element and arc has its symbol and its entry in the legend', async () => {
  const page = await visitModel(EVERY_SYMBOL, 'net');
  const symbols = await page
    .locator('.net-node')
    .evaluateAll((all) => all.map(({ dataset }) => `${dataset.name} ${dataset.symbol}`).join(', '));
  expect(symbols).toBe(
    'idle place, busy place, upper tank, lower tank, start immediate, rest timed, ' +
      'hiccup random, feed flow, follower dynamic, spill overflow, hole outlet',
  );
  expect(await page.locator('.net-arc[data-kind="guard"]').count()).toBe(2);
  expect(await page.locator('.net-arc[data-kind="fluid"]').count()).toBe(6);
  expect(await page.locator('.net-legend li').count()).toBe(13);
  for (const label of ['≥ 8', '= 0', 'set 2', 'priority 2'])
    await page.locator('.net-picture').getByText(label, { exact: true }).waitFor();
  await screenshots(page, 'net-symbols');
});

test('the sewage plant can be read at every size', async () => {
  const page = await visit('#example=sewage-rain&view=net');
  for (const size of Object.values(SIZES)) {
    await page.setViewportSize(size);
    await painted(page);
    const boxes = await page
      .locator('.net-node > text:not(:empty)')
      .evaluateAll((all) => all.map((text) => text.getBoundingClientRect().toJSON() as DOMRect));
    expect(boxes.length).toBeGreaterThan(31);
    expect(Math.min(...boxes.map(({ height }) => height))).toBeGreaterThanOrEqual(9);
    const overlapping = boxes.filter((a) =>
      boxes.some(
        (b) =>
          a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom,
      ),
    );
    expect(overlapping).toEqual([]);
  }
  await page.setViewportSize(SIZES.desktop);
  await screenshots(page, 'net');
  await expectAccessible(page);
});

test('the time cursor moves tokens and water, from event to event and by itself', async () => {
  const page = await visit('#example=slanted-boundary&view=net');
  await page.getByLabel('s =').fill('4');
  await painted(page);
  expect([await amount(page, 'open'), await amount(page, 'water')]).toEqual([1, 0]);
  await page.getByRole('button', { name: 'Next event' }).click();
  expect([await amount(page, 'open'), await amount(page, 'water')]).toEqual([0, 4]);
  await page.keyboard.press('ArrowRight');
  await page.getByText('At 8 min: water runs empty; leak stops.').first().waitFor();
  await page.getByRole('slider', { name: 'Time', exact: true }).fill('2.5');
  expect(await amount(page, 'water')).toBe(2.5);
  await page.getByRole('button', { name: 'Play' }).click();
  await expect.poll(() => amount(page, 'open')).toBe(0);
});

test('a click or Enter goes to the declaration', async () => {
  const page = await visit('#example=slanted-boundary&view=net');
  const caretLine = (): Promise<string> =>
    page.evaluate(
      () => getSelection()?.anchorNode?.parentElement?.closest('.cm-line')?.textContent ?? '',
    );
  await node(page, 'leak').click();
  await expect.poll(caretLine).toContain('flow leak');
  await node(page, 'open').focus();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Enter');
  await expect.poll(caretLine).toContain('tank water');
});

test('a net with several delays shows sampled runs', async () => {
  const page = await visit('#example=water-tower&view=net');
  const run = async (): Promise<string> => String(await exported(page, 'Levels as CSV'));
  const first = await run();
  expect(first).toContain('3600,fail_1 fires; pump_1 stops');
  await page.getByRole('button', { name: 'Random run' }).click();
  await expect.poll(run).not.toBe(first);
});

test('the net has a table, and exports on white', async () => {
  const page = await visit('#example=slanted-boundary&view=net', { colorScheme: 'dark' });
  expect(await tableOf(page, 'The net')).toContainEqual([
    'tap',
    'Flow',
    'rate 2',
    'open (guard)',
    'water',
  ]);
  const picture = String(await exported(page, 'Net as SVG'));
  expect(picture).toContain('>close_tap<');
  expect(picture).toContain('stroke="#15232e"');
});
