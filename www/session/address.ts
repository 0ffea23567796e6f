// The only writer of the browser's history. Safari throws after 100 writes in 30 s, and Chromium
// ignores what it finds too many, so a write may have to wait. The latest one always gets through.

/** This many writes go through at once, and after those one in each interval. */
const BURST = 20;
const INTERVAL_MS = 400;

let pending: { state: unknown; address: string; push: boolean } | null = null;
let timer: ReturnType<typeof setTimeout> | undefined;
/** When the writes so far would have been done at one in each interval. */
let spentUntil = 0;

/** Gives the current entry, or with `push` a new one, its state and its fragment. */
export function writeAddress(state: unknown, fragment: string, push = false): void {
  const address = `${location.pathname}${location.search}${fragment && `#${fragment}`}`;
  pending = { state, address, push: push || Boolean(pending?.push) };
  attempt();
}

function attempt(): void {
  clearTimeout(timer);
  if (pending && tryToWrite(pending)) pending = null;
  if (pending) timer = setTimeout(attempt, INTERVAL_MS);
}

/** False where it is too early. */
function tryToWrite({ state, address, push }: NonNullable<typeof pending>): boolean {
  const now = performance.now();
  if (spentUntil > now + BURST * INTERVAL_MS) return false;
  spentUntil = Math.max(spentUntil, now) + INTERVAL_MS;
  try {
    history[push ? 'pushState' : 'replaceState'](state, '', address);
    return true;
  } catch (thrown) {
    // Any other refusal is about the size, which waiting does not help.
    return !(thrown instanceof DOMException && thrown.name === 'SecurityError');
  }
}

// What still waits was meant for the entry that has been left.
addEventListener('popstate', () => (pending = null));
