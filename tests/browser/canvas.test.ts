// iOS draws nothing on a canvas of more than 16.7 million pixels.
import { expect, test } from 'vitest';
import { exported, newPage, settled, site, visit } from './harness';

const MOST_PIXELS = 16_700_000;

test('the diagram is painted within the limit on a very dense screen', async () => {
  const page = await newPage({}, site, /willReadFrequently/);
  await page.addInitScript(() => Object.assign(window, { devicePixelRatio: 12 }));
  await page.goto(site.url);
  await settled(page);
  const canvas = page.locator('#panel canvas').first();
  const measure = (): Promise<{ wanted: number; pixels: number; middle: number; corner: number }> =>
    canvas.evaluate((it: HTMLCanvasElement) => {
      const opacity = (x: number, y: number): number =>
        it.getContext('2d')!.getImageData(x, y, 1, 1).data[3];
      return {
        wanted: it.clientWidth * it.clientHeight * devicePixelRatio ** 2,
        pixels: it.width * it.height,
        middle: opacity(it.width / 2, it.height / 2),
        corner: opacity(it.width - 1, it.height - 1),
      };
    });
  // The corner is outside the axes, unless the picture is scaled for a larger canvas.
  await expect.poll(measure).toMatchObject({ middle: 255, corner: 0 });
  const { wanted, pixels } = await measure();
  expect(wanted).toBeGreaterThan(MOST_PIXELS);
  expect(pixels).toBeLessThanOrEqual(MOST_PIXELS);
  expect(pixels).toBeGreaterThan(0.99 * MOST_PIXELS);
});

test('a large picture is exported as a PNG within the limit, in its own shape', async () => {
  const page = await visit();
  // As large as a net of some hundred elements.
  await page.evaluate(() => {
    const serialize = XMLSerializer.prototype.serializeToString;
    XMLSerializer.prototype.serializeToString = function (picture: SVGSVGElement) {
      picture.setAttribute('width', '4000');
      picture.setAttribute('height', '3000');
      return serialize.call(this, picture);
    };
  });
  const png = await exported(page, 'Diagram as PNG');
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  expect(width * height).toBeLessThanOrEqual(MOST_PIXELS);
  expect(width).toBeGreaterThan(4000);
  expect(width / height).toBeCloseTo(4 / 3, 2);
});
