import { whenIdle } from './core/activity';
import { store } from './core/store';
import { compile } from './core/wasm';
import { buildPage } from './frame/page';
import { startHistory } from './session/history';
import { startReader } from './session/reader';

function followTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const follow = (): void => store.set({ dark: dark.matches });
  dark.addEventListener('change', follow);
  follow();
}

/** Fetches the rest of the site for offline use, once the first result no longer needs the line. */
async function keepOffline(): Promise<void> {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  await whenIdle();
  // A browser that blocks storage refuses, and the page then only works online.
  await navigator.serviceWorker.register('./offline.js').catch(() => null);
}

compile().catch(() => null);
followTheme();
buildPage();
void startHistory().then(startReader).then(keepOffline);
