// What a browser shows that cannot run the page.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import config from '../../vite.config';
import { newPage, site } from './harness';

const read = (path: string): string =>
  readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

const lacking = (feature: string): string =>
  `CSS.supports = (...asked) => !asked.join().includes('${feature}')`;

const BROWSERS = {
  'Chrome 116': lacking('subgrid'),
  'Firefox 120': lacking(':has'),
  'Safari 16.3': 'delete window.OffscreenCanvas',
  'Lockdown Mode': 'delete window.WebAssembly',
  'Internet Explorer': 'delete window.WebAssembly; delete window.CSS',
};

test.for(Object.entries(BROWSERS))('%s gets a message, and its link stays', async ([, script]) => {
  const page = await newPage();
  await page.addInitScript(script);
  const address = `${site.url}#example=reservoir&view=net`;
  await page.goto(address);
  expect(await page.getByRole('heading').allTextContents()).toEqual([
    'Polder cannot run in this browser',
  ]);
  expect(await page.locator('main').count()).toBe(0);
  expect(page.url()).toBe(address);
});

test('the script that gives the message has no syntax from after ES5', () => {
  const [, script] = /<script>([^]*?)<\/script>/.exec(read('dist/index.html')) ?? [];
  expect(script).toContain('unsupported');
  expect(script).not.toMatch(/=>|`|\?[.?]|\.\.\.|\b(let|const|class)\b|,\s*\)|catch\s*\{/);
});

test('the message and the manual name the browsers that the build is for', () => {
  const targets = config.build?.target as string[];
  expect(targets).toHaveLength(3);
  for (const target of targets) {
    const named = new RegExp(target.replace(/(?<=[a-z])(?=\d)/, '( or Edge)?\\s+'), 'i');
    expect(read('index.html')).toMatch(named);
    expect(read('docs/playground.md')).toMatch(named);
  }
});

test('a page whose script does not arrive says so', async () => {
  const page = await newPage({}, site, /status of 503/);
  await page.route('**/assets/index-*.js', (route) => route.fulfill({ status: 503 }));
  await page.goto(site.url);
  expect(await page.getByRole('heading').allTextContents()).toEqual(['Polder could not be loaded']);
});
