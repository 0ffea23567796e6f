import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  expectAccessible,
  modelText,
  newPage,
  result,
  screenshots,
  setModel,
  settled,
  site,
  visit,
} from './harness';
import { basin, basinFills } from './models';

async function editing(text: string): Promise<Page> {
  const page = await visit('#example=reservoir');
  await setModel(page, text);
  await settled(page);
  return page;
}

test('errors are marked in place, all at once, and a click mends one', async () => {
  // The title's characters take two, three and four bytes.
  const clean = basin('é → 💧');
  const page = await editing(
    clean.replace('-> basin', '-> basn').replace('mean = 4', 'mean = four'),
  );
  expect(await page.locator('.cm-lintRange-error').allTextContents()).toEqual(['basn', 'four']);
  const errors = page.getByRole('list', { name: 'Errors' }).getByRole('listitem');
  expect(await errors.first().textContent()).toContain('Line 5: No tank basn. Did you mean basin?');
  await screenshots(page, 'errors');
  await errors.first().locator('.toolbar button').click();
  expect(await modelText(page)).toBe(clean.replace('mean = 4', 'mean = four'));
  await expect.poll(() => errors.count()).toBe(1);
});

test('the text is coloured', async () => {
  const page = await editing(`# ½ 💧\n${basin()}`);
  expect(await page.locator('.source-comment').allTextContents()).toEqual(['# ½ 💧']);
  expect(await page.locator('.source-declared').allTextContents()).toEqual([
    'inflow',
    'running',
    'basin',
    'pump',
    'stops',
    'fills',
  ]);
});

test('kinds, options and names are completed', async () => {
  const page = await editing(basin());
  // The list is disabled while it is about an earlier part of the word.
  const labels = page.locator(
    '.cm-tooltip:not(.cm-tooltip-autocomplete-disabled) .cm-completionLabel',
  );
  const offered = (): Promise<string[]> => labels.allTextContents();
  async function accept(typed: string, label: string): Promise<void> {
    await page.keyboard.type(typed);
    await expect.poll(async () => (await offered())[0]).toBe(label);
    await labels.first().click();
  }
  await accept('overf', 'overflow');
  await page.keyboard.type('spill');
  await page.keyboard.press('Tab');
  await accept('bas', 'basin');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Delete');
  await accept('{ wh', 'when');
  await accept('runn', 'running');
  expect(await modelText(page)).toContain('overflow spill: basin -> { when running}');
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(2), 10);
});

test('what is typed while the whole core loads is completed once it is there', async () => {
  const page = await newPage();
  let release!: () => void;
  const typed = new Promise<void>((resolve) => (release = resolve));
  let requests = 0;
  await page.route('**/*.wasm', async (route) => {
    // The first is the small edition.
    if (++requests > 1) await typed;
    await route.continue();
  });
  await page.goto(`${site.url}#example=reservoir`);
  await setModel(page, basin());
  await result(page, 'fills');
  await page.keyboard.type('overf');
  release();
  await page.locator('.cm-completionLabel', { hasText: 'overflow' }).waitFor();
});

test('pointing at a word explains it, and so does F1', async () => {
  const page = await editing(basin());
  const help = page.locator('.source-help');
  await page.locator('.source-option', { hasText: 'capacity' }).hover();
  expect(await help.textContent()).toContain('The most that it holds');
  await page.emulateMedia({ colorScheme: 'dark' });
  const backgrounds = await page
    .locator('.editor, .cm-tooltip-hover')
    .evaluateAll((all) => all.map((each) => getComputedStyle(each).backgroundColor));
  expect(backgrounds[1]).toBe(backgrounds[0]);
  await page.locator('.source-parameter').click();
  await page.mouse.move(700, 10);
  await help.waitFor({ state: 'hidden' });
  await page.keyboard.press('F1');
  expect(await help.textContent()).toContain('param inflow = 2');
});

test('the language reference can be searched', async () => {
  const page = await visit('#example=reservoir');
  await page.getByRole('button', { name: 'Language reference' }).click();
  await page.getByRole('heading', { name: 'Gas networks' }).waitFor();
  await expectAccessible(page);
  await screenshots(page, 'reference');
  await page.getByRole('searchbox').fill('wears out');
  expect(await page.locator('dialog h4').allTextContents()).toEqual(['weibull']);
});

test('what is pointed at elsewhere is marked in the text', async () => {
  const page = await editing(basin());
  await page.getByRole('slider', { name: 'Inflow' }).hover();
  await expect
    .poll(() => page.locator('.source-highlight').allTextContents())
    .toEqual([basin().split('\n')[1]]);
});

test('the editor folds away, and an error brings it back', async () => {
  const page = await editing(`${basin()}tank`);
  await page.getByRole('button', { name: 'Model', exact: true }).click();
  expect(await page.locator('.cm-editor').isVisible()).toBe(false);
  await page.getByRole('button', { name: 'Show me' }).click();
  await page.keyboard.type(' spare');
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(2), 10);
});
