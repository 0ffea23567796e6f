// The address bar in a browser that limits writes to its history.
import { inflateSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { newPage, result, setParameter, settled, site } from './harness';

interface Safari {
  refusing: boolean;
  refusals: number;
}

/** Throws as Safari does: after 100 writes in 30 s, and for as long as `refusing` is set. */
async function inSafari(address: string): Promise<Page> {
  const page = await newPage();
  await page.addInitScript(() => {
    const safari = Object.assign(window, { refusing: false, refusals: 0 });
    const times: number[] = [];
    for (const name of ['pushState', 'replaceState'] as const) {
      const write = history[name].bind(history);
      history[name] = (...args) => {
        const now = performance.now();
        if (safari.refusing || times.filter((time) => time > now - 30_000).length >= 100) {
          safari.refusals += 1;
          throw new DOMException(`Attempt to use history.${name}() too often`, 'SecurityError');
        }
        times.push(now);
        write(...args);
      };
    }
  });
  await page.goto(site.url + address);
  await settled(page);
  return page;
}

function refuse(page: Page, refusing: boolean): Promise<void> {
  return page.evaluate((refusing) => void Object.assign(window, { refusing }), refusing);
}

function refusals(page: Page): Promise<number> {
  return page.evaluate(() => (window as unknown as Safari).refusals);
}

/** Leaves only what writes the address at once. */
function stopTimers(page: Page): Promise<void> {
  return page.evaluate(() => void Object.assign(window, { setTimeout: () => 0 }));
}

function valuesIn(address: string): unknown {
  const [, payload] = address.split('#model=1.');
  return payload && JSON.parse(inflateSync(Buffer.from(payload, 'base64url')).toString()).values;
}

test('opening model after model stays within the limit, and the address catches up', async () => {
  const page = await inSafari('#example=reservoir&guide=lesson');
  const before = page.url();
  await page.evaluate(() => {
    const buttons = [...document.querySelectorAll<HTMLElement>('.teaching-lesson button')];
    const named = (name: string): HTMLElement => buttons.find((it) => it.textContent === name)!;
    for (let press = 0; press <= 300; press++) named(press % 2 ? 'Back' : 'Continue').click();
  });
  await page.getByText('Lesson 2 of').waitFor();
  const chapter = (): Promise<unknown> =>
    page.evaluate(() => history.state.workspace.views.lesson.chapter);
  await expect.poll(chapter).toBe(1);
  expect(page.url()).not.toBe(before);
  expect(await refusals(page)).toBe(0);
});

test('while the browser refuses, the page works, and the address and Back are right afterwards', async () => {
  const page = await inSafari('#example=sewage-rain');
  await refuse(page, true);
  await page.getByRole('button', { name: 'Examples' }).click();
  await page.getByRole('link', { name: 'A pump that breaks' }).click();
  await setParameter(page, 'lifetime', 15);
  expect(await result(page, 'fills_up')).toBeCloseTo(Math.exp(-0.5), 10);
  expect(await refusals(page)).toBeGreaterThan(0);
  expect(page.url()).toBe(`${site.url}#example=sewage-rain`);

  await refuse(page, false);
  await expect.poll(() => valuesIn(page.url())).toEqual({ lifetime: '15' });
  await page.goBack();
  await result(page, 'survives');
  expect(page.url()).toBe(`${site.url}#example=sewage-rain`);
});

test('a reload while the browser refuses keeps the sliders', async () => {
  const page = await inSafari('#example=reservoir');
  await refuse(page, true);
  await setParameter(page, 'lifetime', 15);
  await page.reload();
  expect(await result(page, 'fills_up')).toBeCloseTo(Math.exp(-0.5), 10);
});

test.for(['blur', 'pagehide'])('the address is right at once on %s', async (type) => {
  const page = await inSafari('#example=reservoir');
  const address = await page
    .getByRole('slider', { name: 'Mean time until' })
    .evaluate((slider: HTMLInputElement, type) => {
      slider.value = '15';
      slider.dispatchEvent(new Event('input'));
      dispatchEvent(new Event(type));
      return location.href;
    }, type);
  expect(valuesIn(address)).toEqual({ lifetime: '15' });
});

test('a page that is left at once has the right address in the history', async () => {
  const page = await inSafari('#example=reservoir');
  await stopTimers(page);
  await setParameter(page, 'lifetime', 15);
  await page.goto('about:blank');
  const browser = await page.context().newCDPSession(page);
  const { entries } = await browser.send('Page.getNavigationHistory');
  expect(valuesIn(entries[entries.length - 2].url)).toEqual({ lifetime: '15' });
});

test('a reload at once keeps the sliders, and then has the right address', async () => {
  const page = await inSafari('#example=reservoir');
  await stopTimers(page);
  await setParameter(page, 'lifetime', 15);
  await page.reload();
  expect(await result(page, 'fills_up')).toBeCloseTo(Math.exp(-0.5), 10);
  await expect.poll(() => valuesIn(page.url())).toEqual({ lifetime: '15' });
});

test('a reload while a link is being read opens that link, and not the model before it', async () => {
  const page = await inSafari('#example=sewage-rain');
  await page.goto('about:blank');
  await page.route('**/assets/example-files-*', () => null, { times: 1 });
  const asked = page.waitForRequest('**/assets/example-files-*');
  await page.goto(`${site.url}#example=reservoir`, { waitUntil: 'commit' });
  await asked;
  await page.reload();
  expect(await result(page, 'fills_up')).toBeCloseTo(Math.exp(-0.75), 10);
});

test('the address is the shared link by the time that Share shows it', async () => {
  const page = await inSafari('#example=reservoir');
  await stopTimers(page);
  await setParameter(page, 'lifetime', 15);
  await page.getByRole('button', { name: 'Share', exact: true }).click();
  const link = await page.getByRole('textbox', { name: 'Link', exact: true }).inputValue();
  expect(valuesIn(link)).toEqual({ lifetime: '15' });
  expect(await page.evaluate(() => location.href)).toBe(link);
});
