let running = 0;
let waiting: (() => void)[] = [];

/** Marks the page as `data-state="busy"` until this and all other work has ended. */
export async function track<Value>(work: Promise<Value>): Promise<Value> {
  running += 1;
  document.documentElement.dataset.state = 'busy';
  try {
    return await work;
  } finally {
    // One piece of work often starts the next, and the page is not idle in between.
    setTimeout(finish);
  }
}

function finish(): void {
  running -= 1;
  if (running > 0) return;
  document.documentElement.dataset.state = 'idle';
  for (const resume of waiting) resume();
  waiting = [];
}

export function whenIdle(): Promise<void> {
  return running === 0 ? Promise.resolve() : new Promise((resume) => waiting.push(resume));
}
