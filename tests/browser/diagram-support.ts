// Helpers for the tests of the diagram, the net and the teaching views.
import type { Locator, Page } from 'playwright-core';
import { settled, setModel, visit } from './harness';

/** The viewport `[s from, s to, t from, t to]`, and then the rectangle of pixels that it fills. */
export async function frameOf(page: Page): Promise<number[]> {
  const frame = await page.locator('.diagram-plot[data-frame]').getAttribute('data-frame');
  return frame!.split(' ').map(Number);
}

/** Where a point of the diagram is in the window. */
export async function pixelOf(page: Page, s: number, t: number): Promise<[number, number]> {
  const plot = page.locator('.diagram-plot');
  await plot.scrollIntoViewIfNeeded();
  const [s0, s1, t0, t1, left, top, width, height] = await frameOf(page);
  const { x, y } = (await plot.boundingBox())!;
  return [x + left + ((s - s0) / (s1 - s0)) * width, y + top + ((t1 - t) / (t1 - t0)) * height];
}

export async function pointAt(page: Page, s: number, t: number): Promise<Locator> {
  await page.mouse.move(...(await pixelOf(page, s, t)));
  return page.locator('.diagram-details:visible');
}

/** The colour that the canvas has at a point, as `r,g,b`. */
export async function colourAt(page: Page, s: number, t: number): Promise<string> {
  await painted(page);
  const [x, y] = await pixelOf(page, s, t);
  return page.locator('.diagram-plot canvas').evaluate(
    (canvas: HTMLCanvasElement, [across, down]) => {
      const { left, top } = canvas.getBoundingClientRect();
      const at = [across - left, down - top].map((value) => Math.floor(value * devicePixelRatio));
      // Reading a copy keeps the browser from warning about reads of the canvas itself.
      const copy = new OffscreenCanvas(1, 1).getContext('2d')!;
      copy.drawImage(canvas, -at[0], -at[1]);
      return copy.getImageData(0, 0, 1, 1).data.slice(0, 3).join();
    },
    [x, y],
  );
}

/** The colour that the legend gives for a label, as `r,g,b`. */
export async function legendColour(page: Page, label: string): Promise<string> {
  // Found and read in one step, since a new result replaces the legend.
  const colour = await page.waitForFunction((wanted) => {
    const entries = Array.from(document.querySelectorAll('.diagram-legend li'));
    const swatch = entries
      .find((it) => it.textContent?.trim() === wanted)
      ?.querySelector('.swatch');
    return swatch ? getComputedStyle(swatch).backgroundColor.match(/\d+/g)!.join() : '';
  }, label);
  return colour.jsonValue();
}

export async function painted(page: Page): Promise<void> {
  const frames = (): Promise<unknown> =>
    page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    );
  await settled(page);
  await frames();
  await settled(page);
  await frames();
}

/** Opens a view of a model that has a title. */
export async function visitModel(text: string, view = 'diagram'): Promise<Page> {
  const page = await visit(`#example=reservoir&view=${view}`);
  await setModel(page, text);
  await page.getByRole('heading', { name: /^title "(.*)"/.exec(text)![1] }).waitFor();
  await painted(page);
  return page;
}

/** The cells of a table alternative, by row. */
export async function tableOf(page: Page, name: string): Promise<string[][]> {
  await page.getByText(`${name} as a table`).click();
  const rows = page.getByRole('group', { name, exact: true }).locator('tbody tr');
  await rows.first().waitFor();
  return rows.evaluateAll((all) =>
    all.map((row) => Array.from(row.children, (cell) => cell.textContent ?? '')),
  );
}
