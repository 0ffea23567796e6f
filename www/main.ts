import { whenIdle } from './core/activity';
import { finishFirstScreen } from './core/first-screen';
import { store } from './core/store';
import { loadCore } from './core/wasm';
import { loadShownEditor } from './editor/pane';
import { buildPage } from './frame/page';
import { startHistory } from './session/history';
import { startReader } from './session/reader';

function followTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const follow = (): void => store.set({ dark: dark.matches });
  dark.addEventListener('change', follow);
  follow();
}

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 2000));
}

/** Fetches what the first result does not need, in the order in which it may be wanted. */
async function fetchTheRest(): Promise<void> {
  // The editor is the way out of a model that takes hours, so it does not wait long for one.
  await Promise.race([whenIdle(), loadCore('first').then(pause, pause)]);
  await Promise.race([loadShownEditor(), pause()]);
  finishFirstScreen();
  await pause();
  await loadCore('whole');
  // A browser that blocks storage refuses, and the page then only works online.
  if (import.meta.env.PROD) await navigator.serviceWorker?.register('./offline.js');
}

async function start(): Promise<void> {
  void loadCore('first');
  followTheme();
  buildPage();
  await startHistory();
  startReader();
  // Whatever needs the rest asks for it again, and reports a failure then.
  await fetchTheRest().catch(() => null);
}

// index.html has looked at the browser.
if (document.documentElement.dataset.state !== 'unsupported') void start();
