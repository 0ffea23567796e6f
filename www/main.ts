import { whenIdle } from './core/activity';
import { store } from './core/store';
import { loadCore } from './core/wasm';
import { buildPage } from './frame/page';
import { startHistory } from './session/history';
import { startReader } from './session/reader';

function followTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const follow = (): void => store.set({ dark: dark.matches });
  dark.addEventListener('change', follow);
  follow();
}

/** The rest of the site waits this long after the first screen, which may still be drawing. */
const BREATHER_MS = 2000;

/** Fetches the whole core, which is faster, and then all else for offline use. */
async function fetchTheRest(): Promise<void> {
  await whenIdle();
  await new Promise((resolve) => setTimeout(resolve, BREATHER_MS));
  await loadCore('whole');
  // A browser that blocks storage refuses, and the page then only works online.
  if (import.meta.env.PROD) await navigator.serviceWorker?.register('./offline.js');
}

void loadCore('first');
followTheme();
buildPage();
// Whatever needs the rest asks for it again, and reports a failure then.
void startHistory().then(() => {
  startReader();
  fetchTheRest().catch(() => null);
});
