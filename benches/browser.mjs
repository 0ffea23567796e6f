// Times the page's WebAssembly module in Chromium.
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { findBrowser } from '../scripts/tools.mjs';
import { buildWasm } from '../scripts/wasm.mjs';

/**
 * Gives `use` a function that calls an export of the module and returns the seconds that it took.
 * @type {<T>(use: (time: (name: string, ...args: unknown[]) => Promise<number>) => Promise<T>) => Promise<T>}
 */
export async function inChromium(use) {
  const folder = buildWasm();
  const browser = await chromium.launch({ executablePath: findBrowser('CHROMIUM') });
  try {
    const page = await browser.newPage();
    await page.route('**/*', (route) => {
      const file = new URL(route.request().url()).pathname.slice(1);
      return route.fulfill(file ? { path: join(folder, file) } : { contentType: 'text/html' });
    });
    await page.goto('http://localhost/');
    return await use((name, ...args) => page.evaluate(timeExport, { name, args }));
  } finally {
    await browser.close();
  }
}

/** @type {(call: { name: string, args: unknown[] }) => Promise<number>} Runs in the page. */
async function timeExport({ name, args }) {
  const core = await import(`${location.origin}/polder.js`);
  await core.default();
  const start = performance.now();
  core[name](...args);
  return (performance.now() - start) / 1000;
}
