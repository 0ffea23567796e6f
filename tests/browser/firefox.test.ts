// Playwright cannot drive a stock Firefox, so a page of the test's own holds the site in a frame,
// uses it, and posts back what it saw.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { SEWAGE_RAIN } from './models';
import { findBrowser } from '../../scripts/tools.mjs';
import { serveSite } from './server';

/** Keeps Firefox from calling home. */
const PREFERENCES = {
  'app.normandy.enabled': false,
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
};

/** Runs in Firefox. */
async function useSite(address: string): Promise<void> {
  const errors: string[] = [];
  const frame = Object.assign(document.createElement('iframe'), {
    src: address,
    width: 1440,
    height: 900,
  });
  document.body.append(frame);
  frame.contentWindow?.addEventListener('error', ({ message }) => errors.push(message));
  async function find<Found extends HTMLElement>(selector: string): Promise<Found> {
    for (;;) {
      const found = frame.contentDocument?.querySelector<Found>(`[data-state=idle] ${selector}`);
      if (found) return found;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
  const answer = async (): Promise<number> =>
    Number((await find('output[name=survives]:not([data-stale])')).dataset.value);
  const first = await answer();
  await find('.source-keyword');
  const canvas = await find<HTMLCanvasElement>('#panel canvas');
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const pixels = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data;
  const colours = new Set(new Uint32Array(pixels?.buffer ?? new ArrayBuffer(0))).size;
  const slider = await find<HTMLInputElement>('input[name=buffer]');
  slider.value = '10';
  slider.dispatchEvent(new Event('input'));
  const moved = await answer();
  for (const tab of frame.contentDocument?.querySelectorAll<HTMLElement>('[role=tab]') ?? []) {
    tab.click();
    const notes = (await find('#panel')).querySelectorAll('.note.bad');
    errors.push(...Array.from(notes, (note) => note.textContent));
  }
  await fetch('/report', {
    method: 'POST',
    body: JSON.stringify({ first, moved, colours, errors }),
  });
}

test('Firefox solves the first example, draws it, follows a slider and opens every tab', async () => {
  let receive!: (report: unknown) => void;
  const reported = new Promise((resolve) => (receive = resolve));
  const site = await serveSite({
    '/driver': (_, response) =>
      response
        .writeHead(200, { 'content-type': 'text/html' })
        .end(`<!doctype html><body><script>(${useSite})('${site.url}')</script>`),
    '/report': (request, response) =>
      void json(request)
        .then(receive)
        .then(() => response.end()),
  });
  const profile = await mkdtemp(join(tmpdir(), 'polder-firefox-'));
  const lines = Object.entries(PREFERENCES).map(
    ([name, value]) => `user_pref("${name}", ${value});`,
  );
  await writeFile(join(profile, 'user.js'), lines.join('\n'));
  const firefox = spawn(
    findBrowser('FIREFOX'),
    ['--headless', '--no-remote', '--profile', profile, new URL('/driver', site.url).href],
    { stdio: 'ignore', env: { ...process.env, HOME: profile } },
  );
  const ended = once(firefox, 'exit');
  onTestFinished(async () => {
    firefox.kill();
    await ended;
    await site.close();
    await rm(profile, { recursive: true, force: true, maxRetries: 10 });
  });

  expect(await Promise.race([reported, ended])).toEqual({
    first: expect.closeTo(SEWAGE_RAIN, 8),
    moved: expect.toSatisfy((value: number) => value > 0 && value < 0.2),
    colours: expect.toSatisfy((count: number) => count > 10),
    errors: [],
  });
});
