import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('the site is published only after the tests have passed on it', () => {
  const workflow = readFileSync(
    new URL('../../.github/workflows/pages.yml', import.meta.url),
    'utf8',
  );
  expect(workflow).toMatch(
    /- run: npm test\n +- uses: actions\/upload-pages-artifact@[^]*needs: build[^]*deploy-pages@/,
  );
  expect(workflow).not.toMatch(/continue-on-error|always\(\)/);
});
