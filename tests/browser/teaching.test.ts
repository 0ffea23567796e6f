import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { colourAt, legendColour, painted, pixelOf } from './diagram-support';
import { expectAccessible, result, screenshots, setParameter, visit } from './harness';

async function next(page: Page, times = 1): Promise<void> {
  for (let turn = 0; turn < times; turn++) {
    await page.getByRole('button', { name: 'Next', exact: true }).click();
    await painted(page);
  }
}

async function words(page: Page): Promise<string> {
  return (await page.locator('.teaching-words').innerText()).replaceAll('\u00a0', ' ');
}

test('the diagram grows by one region a step, and says which event wins where', async () => {
  const page = await visit('#example=slanted-boundary&view=steps');
  const blank = await colourAt(page, 1, 14);
  expect(await colourAt(page, 4, 6)).toBe(blank);
  expect(await page.locator('.teaching-line').count()).toBe(2);
  expect(await words(page)).toMatch(/close_tap fires at t = s[^]*first for s < 6/);
  expect(await words(page)).toMatch(/water becomes full at t = 6[^]*first for s > 6/);
  await screenshots(page, 'steps');
  await expectAccessible(page);

  await next(page);
  expect(await colourAt(page, 4, 6)).toBe(await legendColour(page, 'no tokens'));
  expect(await words(page)).toMatch(/water runs empty at t = 2s\s+Its level here is 2s − t/);

  await page.keyboard.press('ArrowLeft');
  expect(await colourAt(page, 4, 6)).toBe(blank);
  await page.getByRole('slider', { name: 'Step' }).fill('6');
  expect(await words(page)).toContain('The diagram is complete');
});

test('a formula is evaluated from the inside out, then projected and integrated', async () => {
  const page = await visit('#example=nested-formula&view=formula');
  expect(await page.locator('.teaching-stages button').allInnerTexts()).toEqual([
    'level < 2',
    'level >= 4',
    'F[0, deadline] level >= 4',
    '(level < 2 => F[0, deadline] level >= 4)',
    'G[0, 12] (level < 2 => F[0, deadline] level >= 4)',
    'Project on s',
    'Integrate',
  ]);
  const holds = async (s: number, t: number): Promise<boolean> =>
    (await colourAt(page, s, t)) === (await legendColour(page, 'holds'));
  // With s = 8 the level falls from t = 1, is below 2 from 5 to 11, and is back at 4 at t = 13.
  const run = async (): Promise<boolean[]> => [
    await holds(8, 2),
    await holds(8, 6),
    await holds(8, 10),
  ];
  expect(await run()).toEqual([false, true, true]);
  await next(page);
  expect(await run()).toEqual([true, false, false]);
  await next(page);
  expect(await run()).toEqual([true, false, true]);
  expect(await words(page)).toContain('step 2 holds at some time from t to t + 4');
  await screenshots(page, 'formula');
  await next(page, 3);
  // The level passes 2 at t = 5 and is back at 4 at t = 2s − 1, which must be at most 9.
  expect(await words(page)).toMatch(/holds for s\s≤\s5\./);
  expect(await page.locator('.diagram-shade').count()).toBe(0);
  await next(page);
  const erlang = 1 - Math.exp(-4) * (1 + 4 + 8 + 32 / 3);
  const total = await page.locator('[data-total]').getAttribute('data-total');
  expect(Number(total)).toBeCloseTo(erlang, 10);
  expect(await result(page, 'recovers')).toBeCloseTo(erlang, 10);
  await screenshots(page, 'formula-integral');
  await expectAccessible(page);
});

test('every task of the lesson can be done, and none is done at the start', async () => {
  const page = await visit('#example=sewage-rain');
  await page.getByRole('button', { name: 'Lesson' }).click();
  const tasks: (() => Promise<unknown>)[] = [
    async () => {
      await page.getByRole('button', { name: 'Next event' }).click();
      await page.getByRole('button', { name: 'Next event' }).click();
    },
    async () => page.mouse.click(...(await pixelOf(page, 8, 7))),
    () => next(page, 5),
    () => setParameter(page, 'patience', 6),
    () => setParameter(page, 'weak_rate', 1.5),
    () => setParameter(page, 'warm_up', 1),
    () => next(page, 6),
    () => setParameter(page, 'buffer', 30),
  ];
  for (const [index, task] of tasks.entries()) {
    await page.getByText(`Lesson ${index + 1} of 8`).waitFor();
    await painted(page);
    expect(await page.locator('.teaching-task').innerText()).toMatch(/^Try it/);
    await screenshots(page, `lesson-${index + 1}`);
    if (index === 0) await expectAccessible(page);
    await task();
    await page.locator('.teaching-task.done').waitFor();
    await page.getByRole('button', { name: index < 7 ? 'Continue' : 'Finish' }).click();
  }
  await page.locator('.teaching-lesson').waitFor({ state: 'detached' });
});

test('a reload keeps the place in the lesson and the values tried', async () => {
  const page = await visit('#example=reservoir&guide=lesson');
  await page.getByRole('button', { name: 'Continue' }).click();
  await setParameter(page, 'patience', 8);
  await painted(page);
  await page.reload();
  await page.getByText('Lesson 2 of 8').waitFor();
  expect(await result(page, 'still_wet')).toBeCloseTo(Math.exp(-0.5), 10);
});
