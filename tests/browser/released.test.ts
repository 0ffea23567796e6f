// The links and drafts of each release still open whole. See tests/released/README.md.
import { readdirSync, readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { downloaded, newPage, result, settled, sharedLink, site, visit } from './harness';

interface Answer {
  name: string;
  value: number;
}

interface Link {
  model: string;
  values?: Record<string, string>;
  check?: string;
  seed?: number;
  view?: { delay?: number };
}

interface Draft {
  workspace: { text: string; values: Record<string, string>; seed: number; delay: number };
}

const RELEASES = new URL('../released/', import.meta.url);

/** What a link of version 1 holds, read apart from the core. */
function unpack(link: string): Link {
  const payload = link.split('#model=1.')[1];
  return JSON.parse(inflateSync(Buffer.from(payload, 'base64url')).toString());
}

async function expectWhole(page: Page, kept: Link, answers: Answer[]): Promise<void> {
  expect(answers).not.toEqual([]);
  for (const { name, value } of answers) {
    expect(await result(page, name), name).toBeCloseTo(value, 6);
  }
  for (const [name, value] of Object.entries(kept.values ?? {})) {
    const field = page.locator(`[data-parameter="${name}"] :is(input[type=text], select)`);
    expect(await field.inputValue(), name).toBe(value);
  }
  const chosen = await page.locator('.answer output').getAttribute('name');
  expect(chosen).toBe(kept.check ?? answers[0].name);
  const file = await downloaded(page, () => page.keyboard.press('ControlOrMeta+s'));
  expect(file.body.toString()).toBe(kept.model);
  // The seed and the chosen delay are not on every screen, but a new link passes them on.
  const passedOn = unpack(await sharedLink(page));
  if (kept.seed !== undefined) expect(passedOn.seed).toBe(kept.seed);
  if (kept.view) expect(passedOn.view).toMatchObject(kept.view);
}

const folders = readdirSync(RELEASES, { withFileTypes: true }).filter((it) => it.isDirectory());

describe.for(folders.map(({ name }) => name))('release %s', (release) => {
  const read = <Content>(file: string): Content =>
    JSON.parse(readFileSync(new URL(`${release}/${file}`, RELEASES), 'utf8'));
  const { links, storage } = read<{ links: string[]; storage: Record<string, string> }>(
    'page.json',
  );

  test.for([...links.entries()])('link %i opens whole', async ([, link]) => {
    const commands = read<{ args: string[]; output: { results: Answer[] } }[]>('commands.json');
    const recorded = commands.find(({ args }) => args.some((arg) => arg.endsWith(link)));
    await expectWhole(await visit(link), unpack(link), recorded?.output.results ?? []);
  });

  test.for(Object.entries(storage))('the draft %s opens whole', async ([key, stored]) => {
    const { workspace }: Draft = JSON.parse(stored);
    const { text: model, values, seed, delay } = workspace;
    const page = await newPage();
    await page.addInitScript(([key, stored]) => localStorage.setItem(key, stored), [key, stored]);
    await page.goto(site.url);
    await settled(page);
    const answers = read<Record<string, Answer[]>>('drafts.json')[key];
    await expectWhole(page, { model, values, seed, view: { delay } }, answers);
    await page.getByRole('button', { name: 'Examples' }).click();
    await expect.poll(() => page.locator('.draft strong').count()).toBe(1);
  });
});
