import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  downloaded,
  expectAccessible,
  exported,
  modelText,
  newPage,
  openTab,
  result,
  screenshots,
  setModel,
  setParameter,
  settled,
  sharedLink,
  site,
  visit,
} from './harness';
import { basin, basinFills, SEWAGE_RAIN } from './models';

function storedDrafts(page: Page): Promise<string> {
  return page.evaluate(() => Object.values(localStorage).join());
}

async function pick(page: Page, name: string, buffer: Buffer): Promise<void> {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await (await chooser).setFiles({ name, mimeType: 'application/octet-stream', buffer });
}

test('a link restores model, parameters, check and view in a fresh profile', async () => {
  const page = await visit();
  const text = `${basin()}check early: P=? [ basin >= 8 ] { at 1 }`;
  await setModel(page, text);
  await setParameter(page, 'inflow', 3);
  await page.getByRole('button', { name: /^Early/ }).click();
  await openTab(page, 'Net');
  const link = await sharedLink(page);
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);
  await expect.poll(() => page.url()).toBe(link);

  const other = await visit(link);
  expect(await modelText(other)).toBe(text);
  expect(await result(other, 'fills')).toBeCloseTo(basinFills(3), 10);
  expect(await other.locator('.answer output').getAttribute('name')).toBe('early');
  expect(await other.getByRole('tab', { selected: true }).textContent()).toBe('Net');
  expect(await storedDrafts(other)).toBe('');
});

test("the sewage plant's link is under 2,000 characters", async () => {
  const page = await visit();
  await setParameter(page, 'mu', 2.5);
  expect((await sharedLink(page)).length).toBeLessThan(2000);
  await page.getByRole('button', { name: 'Share' }).click();
  expect(await page.getByRole('textbox', { name: 'For a course page' }).inputValue()).toContain(
    `<iframe src="${site.url}?embed#model=1.`,
  );
  await expectAccessible(page);
  await screenshots(page, 'share');
});

test('a draft survives a reload at once, and opens in a second tab', async () => {
  const page = await visit();
  await setModel(page, basin());
  await page.reload();
  expect(await modelText(page)).toBe(basin());
  const second = await page.context().newPage();
  await second.goto(site.url);
  expect(await modelText(second)).toBe(basin());
});

test('two tabs that edit one draft both keep their work', async () => {
  const first = await visit();
  await setModel(first, basin());
  await expect.poll(() => storedDrafts(first)).toContain('My basin');
  const second = await first.context().newPage();
  await second.goto(site.url);
  await setModel(second, basin('Second tab'));
  await expect.poll(() => storedDrafts(first)).toContain('Second tab');
  await setModel(first, basin('First tab'));
  await expect.poll(() => storedDrafts(second)).toContain('First tab');
  expect(await storedDrafts(first)).toContain('Second tab');
  await second.reload();
  expect(await modelText(second)).toBe(basin('Second tab'));
});

test('a draft of format 1 opens, beside a damaged one', async () => {
  const page = await newPage();
  const workspace = {
    text: basin(),
    values: { inflow: '4' },
    check: null,
    seed: 1,
    view: 'net',
    guide: null,
    delay: null,
    time: null,
    views: {},
  };
  await page.addInitScript(
    (draft) => {
      localStorage.setItem('polder.draft.1.kept', draft);
      localStorage.setItem('polder.draft.1.damaged', '{"saved": 9e99, "workspa');
    },
    JSON.stringify({ saved: 1_790_000_000_000, title: 'My basin', workspace }),
  );
  await page.goto(site.url);
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(4), 10);
});

test.for(['full', 'blocked'])(
  '%s storage gets a notice, and the page keeps working',
  async (trouble) => {
    const page = await newPage();
    await page.addInitScript((blocked) => {
      const refuse = (): never => {
        throw new DOMException('Refused', blocked ? 'SecurityError' : 'QuotaExceededError');
      };
      if (blocked) Object.defineProperty(window, 'localStorage', { get: refuse });
      else Storage.prototype.setItem = refuse;
    }, trouble === 'blocked');
    await page.goto(site.url);
    await setModel(page, basin());
    await page.getByText('storage is full or blocked').waitFor();
    expect(await result(page, 'fills')).toBeCloseTo(basinFills(2), 10);
    await page.reload();
    expect(await modelText(page)).toBe(basin());
  },
);

test('a file opens by picker, however it was saved', async () => {
  const page = await visit();
  await pick(
    page,
    'basin.polder',
    Buffer.from(`\ufeff${basin().replaceAll('\n', '\r\n')}`, 'utf16le'),
  );
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(2), 10);
  expect(await modelText(page)).toBe(basin());
  await page.goBack();
  expect(await result(page, 'survives')).toBeCloseTo(SEWAGE_RAIN, 8);
  await page.getByRole('button', { name: 'Examples' }).click();
  expect(await page.locator('.draft strong').textContent()).toBe('My basin');
});

test("another tool's file opens by drop, on the editor too", async () => {
  const page = await visit();
  await setModel(page, basin());
  await result(page, 'fills');
  const xml = (await exported(page, 'Model as HPnG XML for HYPEG')).toString();
  const dataTransfer = await page.evaluateHandle((content) => {
    const data = new DataTransfer();
    data.items.add(new File([content], 'theirs.txt'));
    return data;
  }, xml);
  await page.locator('.cm-content').dispatchEvent('dragover', { dataTransfer });
  await page.getByText('Drop a model file').waitFor();
  await page.locator('.cm-content').dispatchEvent('drop', { dataTransfer });
  await page.getByText('theirs.txt was translated from HPnG XML').waitFor();
  await settled(page);
  expect(await modelText(page)).toMatch(/^tank basin.*capacity 8/m);
  expect(await page.locator('output[name][data-value]').count()).toBeGreaterThan(0);
});

test('an ambiguous file asks, and one click picks a reading', async () => {
  const page = await visit();
  const cistern = await readFile(new URL('../files/cistern.hpng', import.meta.url), 'utf8');
  await pick(page, 'old.hpng', Buffer.from(cistern.replace('exp{0.25}', 'exp(3)')));
  const dialog = page.getByRole('dialog', { name: 'old.hpng needs a choice' });
  expect(await dialog.locator('pre').textContent()).toContain('exp(3)');
  await expectAccessible(page);
  await screenshots(page, 'ambiguous');
  await dialog.getByRole('button', { name: /mean/ }).click();
  await expect.poll(() => modelText(page)).toContain('exponential(mean = 3)');
});

test('a file that is no model says so, and changes nothing', async () => {
  const page = await visit();
  await pick(page, 'broken.xml', Buffer.from('<HPnG>\n<places>\n</HPnG>'));
  expect(
    await page.getByRole('dialog', { name: 'broken.xml cannot be opened' }).textContent(),
  ).toContain('Line 3');
  expect(await result(page, 'survives')).toBeCloseTo(SEWAGE_RAIN, 8);
});

test('pictures, numbers and the model are exported', async () => {
  const page = await visit('', { colorScheme: 'dark' });
  await setModel(page, basin());
  await settled(page);
  const [header, row] = (await exported(page, 'Results as CSV')).toString().split('\n');
  expect(header).toBe('check,value,low,high,method,holds,inflow');
  expect(Number(row.split(',')[1])).toBeCloseTo(basinFills(2), 10);
  expect((await exported(page, 'Diagram as SVG')).toString()).toMatch(/<svg[^]*<path/);

  const png = await exported(page, 'Diagram as PNG');
  const corner = await page.evaluate(
    async (bytes) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d');
      context?.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
      return [...(context?.getImageData(0, 0, 1, 1).data ?? [])];
    },
    [...png],
  );
  expect(corner).toEqual([255, 255, 255, 255]);

  const file = await downloaded(page, () => page.keyboard.press('ControlOrMeta+s'));
  expect([file.name, file.body.toString()]).toEqual(['my-basin.polder', basin()]);
});
