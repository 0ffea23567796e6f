// What goes wrong in playgrounds, each as a user would report it.
import { deflateSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  exported,
  modelText,
  newPage,
  result,
  setModel,
  setParameter,
  settled,
  sharedLink,
  site,
  SIZES,
  visit,
} from './harness';
import { basin, basinFills, SEWAGE_RAIN } from './models';

async function withBasin(page: Page): Promise<Page> {
  if (page.url() === 'about:blank') await page.goto(site.url);
  await setModel(page, basin());
  await result(page, 'fills');
  await settled(page);
  return page;
}

test('picking an example or following a link keeps my work', async () => {
  const page = await withBasin(await visit());
  await setParameter(page, 'inflow', 4);
  await page.getByRole('button', { name: 'Examples' }).click();
  await page.getByRole('link', { name: 'A pump that breaks' }).click();
  await result(page, 'fills_up');
  await page.goBack();
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(4), 10);

  await setModel(page, basin('Typed just now'));
  await page.goto(`${site.url}#example=sewage-rain`);
  expect(await result(page, 'survives')).toBeCloseTo(SEWAGE_RAIN, 8);
  await page.goBack();
  await expect.poll(() => modelText(page)).toBe(basin('Typed just now'));

  await page.goForward();
  await page.reload();
  await page.getByRole('button', { name: 'Examples' }).click();
  await page.locator('.draft .open').click();
  expect(await modelText(page)).toBe(basin('Typed just now'));
});

test('a saved model that runs for hours does not hang the page', async () => {
  const endless = `place on = 1
tank basin
flow pump: -> basin { rate on }
random toggle: -> on { after uniform(min = 0, max = 2) }
random untoggle: on -> { after uniform(min = 0, max = 1) }
check slow: P=? [ basin > 25000 & on ] { at 50000 }`;
  const page = await visit();
  await setModel(page, endless);
  await page.reload();
  expect(await modelText(page)).toBe(endless);
  await page.locator('.answer').getByRole('button', { name: 'Stop' }).click();
  await page.locator('.answer').getByText('Stopped before the end').waitFor();
  await page.locator('.answer').getByRole('button', { name: 'Run again' }).click();
  await setModel(page, basin());
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(2), 10);
  await settled(page);
});

test('a link that is cut short, damaged, newer or huge says so and leaves my draft alone', async () => {
  const link = await sharedLink(await visit());
  const page = await withBasin(await visit());
  const middle = link.length - 300;
  const faults: [string, RegExp][] = [
    [link.slice(0, middle), /cut short/],
    [`${link.slice(0, middle)}AAAAAAAA${link.slice(middle + 8)}`, /damaged/],
    [link.replace('#model=1.', '#model=99.'), /newer/],
    [
      `${site.url}#model=1.${deflateSync(JSON.stringify({ model: ' '.repeat(2e6) })).toString('base64url')}`,
      /1 MB/,
    ],
    [`${site.url}#example=no-such`, /no example called “no-such”/],
  ];
  for (const [address, message] of faults) {
    // Once pasted into the open page, and once as a visit of its own.
    for (const fresh of [false, true]) {
      if (fresh) await page.goto('about:blank');
      await page.goto(address);
      const notice = page.locator('.notice.bad');
      expect(await notice.textContent()).toMatch(message);
      await notice.getByRole('button', { name: 'Dismiss' }).click();
      await settled(page);
      expect(await modelText(page)).toBe(basin());
    }
  }
});

test('beside an error the last result is dimmed and marked as out of date', async () => {
  const page = await withBasin(await visit());
  await setModel(page, basin().replace('capacity 8', 'capacity -8'));
  await page.locator('.answer').getByText('Out of date').waitFor();
  const output = page.locator('output[name=fills][data-stale]');
  expect(Number(await output.getAttribute('data-value'))).toBeCloseTo(basinFills(2), 10);
  expect(
    await page.locator('#panel').evaluate((panel) => Number(getComputedStyle(panel).opacity)),
  ).toBeLessThan(0.6);
  await page.keyboard.press('ControlOrMeta+z');
  await result(page, 'fills');
  expect(await page.getByText('out of date').count()).toBe(0);
});

interface Traffic {
  /** Delivers the answer that was held back. */
  release?(): void;
}

test('a slow old answer does not overwrite a newer one', async () => {
  const page = await newPage();
  // Holds back the answer for an inflow of 1.
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      override postMessage(request: {
        name: string;
        args: { values?: { inflow?: string } }[];
      }): void {
        this.held = request.name === 'check' && request.args[0].values?.inflow === '1';
        super.postMessage(request);
      }
      held = false;
      holder = this.addEventListener('message', (event) => {
        if (!this.held || !event.isTrusted) return;
        event.stopImmediatePropagation();
        (window as Traffic).release = () =>
          this.dispatchEvent(new MessageEvent('message', { data: event.data }));
      });
    };
  });
  await withBasin(page);
  await setParameter(page, 'inflow', 1);
  await page.waitForFunction(() => (window as Traffic).release !== undefined);
  await setParameter(page, 'inflow', 4);
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(4), 10);
  await page.evaluate(() => (window as Traffic).release?.());
  await settled(page);
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(4), 10);
});

test('a finger drags a slider on a phone', async () => {
  const page = await visit('#example=reservoir', {
    viewport: SIZES.phone,
    hasTouch: true,
    isMobile: true,
  });
  const slider = page.getByRole('slider', { name: 'Mean time until' });
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await slider.evaluate((input): DOMRect =>
    input.getBoundingClientRect().toJSON(),
  );
  const device = await page.context().newCDPSession(page);
  for (const [index, share] of [0.32, 0.5, 0.8, 1.02].entries()) {
    const touchPoints = [{ x: x + share * width, y: y + height / 2 }];
    await device.send('Input.dispatchTouchEvent', {
      type: index ? 'touchMove' : 'touchStart',
      touchPoints,
    });
  }
  await device.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await expect.poll(() => result(page, 'fills_up')).toBeCloseTo(Math.exp(-7.5 / 30), 10);
});

test('markup in a title, a label or a name stays text everywhere', async () => {
  const markup = '<img src=x onerror=alert(1)>&';
  const model = basin(markup)
    .replace('"Inflow"', `"${markup}"`)
    .replaceAll(/\bbasin\b/g, `\`${markup}\``)
    .replace('check fills', 'check `=1+1,"a"`');
  const page = await visit();
  await setModel(page, `${model}about "${markup}"`);
  await settled(page);
  expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe(markup);
  expect(await page.locator('.parameter label').textContent()).toBe(markup);
  expect((await exported(page, 'Results as CSV')).toString()).toContain(`\n"'=1+1,""a""",0.367`);

  let pictures = 0;
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await settled(page);
    expect(await page.locator('img[src=x]').count()).toBe(0);
    await page.getByRole('button', { name: 'Export', exact: true }).click();
    const entries = await page.getByRole('menuitem', { name: 'as SVG' }).allTextContents();
    await page.keyboard.press('Escape');
    for (const entry of entries) {
      const faults = await page.evaluate(
        (picture) =>
          new DOMParser()
            .parseFromString(picture, 'image/svg+xml')
            .querySelectorAll('img, parsererror').length,
        (await exported(page, entry)).toString(),
      );
      expect(faults, entry).toBe(0);
      pictures += 1;
    }
  }
  expect(pictures).toBeGreaterThan(1);
  await page.getByRole('button', { name: 'Examples' }).click();
  expect(await page.locator('.draft strong').textContent()).toBe(markup);
});

test('after a crash the next change works', async () => {
  const page = await newPage();
  // A worker that is asked about an inflow of 1 fails then and ever after.
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      crashed = false;
      override postMessage(request: {
        name: string;
        args: { values?: { inflow?: string } }[];
      }): void {
        this.crashed ||= request.name === 'check' && request.args[0].values?.inflow === '1';
        super.postMessage(this.crashed ? { ...request, name: 'missing' } : request);
      }
    };
  });
  await withBasin(page);
  await setParameter(page, 'inflow', 1);
  await page.locator('.answer').getByText('stopped unexpectedly').waitFor();
  await setParameter(page, 'inflow', 4);
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(4), 10);
  expect(await page.getByText('stopped unexpectedly').count()).toBe(0);
});
