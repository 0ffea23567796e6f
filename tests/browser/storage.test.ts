import { expect, test } from 'vitest';
import {
  expectAccessible,
  newPage,
  screenshots,
  setModel,
  setParameter,
  settled,
  site,
} from './harness';
import { basin } from './models';

const ANSWERS = {
  grants: 'They stay until you delete them',
  denies: 'Safari does after seven days without a visit',
  'does not know': 'Safari does after seven days without a visit',
};

test.for(Object.entries(ANSWERS))(
  'the page says where work is kept, in a browser that %s lasting storage',
  async ([answer, words]) => {
    const page = await newPage();
    await page.addInitScript((answer) => {
      const seen = Object.assign(window, { asked: 0 });
      const storage = {
        persist: async () => ++seen.asked > 0 && answer === 'grants',
        persisted: async () => seen.asked > 0 && answer === 'grants',
      };
      const value = answer === 'does not know' ? undefined : storage;
      Object.defineProperty(navigator, 'storage', { value });
    }, answer);
    await page.goto(`${site.url}#example=reservoir`);
    await setParameter(page, 'lifetime', 15);
    await expect.poll(() => page.url()).toContain('#model=');
    await page.locator('.cm-content').waitFor();
    const kept = page.getByText('Kept in this browser only');
    expect(await kept.isVisible()).toBe(false);
    expect(await page.evaluate('asked')).toBe(0);

    await setModel(page, basin());
    await kept.waitFor();
    await setModel(page, basin('Edited again'));
    await page.getByRole('heading', { name: 'Edited again' }).waitFor();
    await settled(page);
    await screenshots(page, 'kept');
    await page.getByRole('button', { name: 'Examples' }).click();
    await page.getByRole('dialog').getByText(words).waitFor();
    expect(await page.evaluate('asked')).toBe(answer === 'does not know' ? 0 : 1);
    if (answer === 'denies') await expectAccessible(page);
    await screenshots(page, 'drafts');
    await page.getByRole('button', { name: 'Delete Edited again' }).click();
    expect(await kept.isVisible()).toBe(false);
  },
);
