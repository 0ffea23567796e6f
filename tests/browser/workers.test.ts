// Workers that run out of memory, die or grow large.
import type { Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { newPage, result, screenshots, setModel, setParameter, settled } from './harness';
import { basin, basinFills } from './models';
import { builtFile, serveSite } from './server';

interface Request {
  text: string;
  values?: { inflow?: string };
}

/** Runs in a worker, with its core's memory, just before the core reads a request. */
type Trouble = (memory: WebAssembly.Memory, request: Request) => void;

/** Runs in each worker before its own code. The trouble comes with the check at an inflow of 1. */
function prepare(trouble: Trouble): void {
  const { instantiate } = WebAssembly;
  let memory: WebAssembly.Memory;
  Object.assign(WebAssembly, {
    async instantiate(module: WebAssembly.Module, imports: WebAssembly.Imports) {
      const instance = await instantiate(module, imports);
      memory = instance.exports.memory as WebAssembly.Memory;
      return instance;
    },
  });
  addEventListener('message', ({ data }) => {
    const { name, args } = data as { name: string; args: Request[] };
    if (name !== 'check' || args[0].values?.inflow !== '1') return;
    Object.defineProperty(args, Symbol.iterator, {
      *value() {
        console.info('troubled');
        trouble(memory, args[0]);
        yield args[0];
      },
    });
  });
}

/** The basin at an inflow of 1. `ended` resolves when the worker that had the trouble is gone. */
async function troubled(trouble: Trouble): Promise<{ page: Page; ended: Promise<unknown> }> {
  const host = await serveSite();
  onTestFinished(() => host.close());
  host.files = async (path) => {
    const body = await builtFile(path);
    return path.startsWith('assets/worker-')
      ? Buffer.from(`(${prepare})(${trouble});${body}`)
      : body;
  };
  const page = await newPage({}, host);
  const ended = new Promise((resolve) =>
    page.on('worker', (worker) => worker.on('console', () => worker.on('close', resolve))),
  );
  await page.goto(host.url);
  await setModel(page, basin());
  await result(page, 'fills');
  await setParameter(page, 'inflow', 1);
  return { page, ended };
}

async function expectNextChangeToWork(page: Page): Promise<void> {
  await setParameter(page, 'inflow', 4);
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(4), 10);
  await settled(page);
  expect(await page.locator('.note.bad:visible').allTextContents()).toEqual([]);
}

const NO_MEMORY = 'This needs more memory than the browser gives. Your model is safe';
const STOPPED = 'Polder stopped unexpectedly';

const DEATHS: Record<string, [Trouble, string]> = {
  'a memory that cannot grow': [
    (memory, request) => {
      memory.grow(2 ** 16 - 1 - memory.buffer.byteLength / 2 ** 16);
      request.text += ' '.repeat(30e6);
    },
    NO_MEMORY,
  ],
  'an array that cannot be allocated': [() => new ArrayBuffer(2 ** 52), NO_MEMORY],
  'a trap': [(memory) => new Uint8Array(memory.buffer).fill(255), STOPPED],
  'a full stack': [
    function deeper(...args): void {
      deeper(...args);
    },
    STOPPED,
  ],
  'an answer that cannot be sent': [
    () => {
      const send = postMessage;
      Object.assign(self, {
        postMessage: (reply: object) => send('value' in reply ? Symbol() : reply),
      });
    },
    STOPPED,
  ],
  'an uncaught error': [
    () => {
      Object.assign(self, { postMessage: () => reportError(new Error('lost')) });
    },
    STOPPED,
  ],
};

test.for(Object.keys(DEATHS))('%s gets a message and a fresh worker', async (death) => {
  const [trouble, message] = DEATHS[death];
  const { page, ended } = await troubled(trouble);
  expect(await page.locator('.answer .note.bad:visible').textContent()).toContain(message);
  if (message === NO_MEMORY) await screenshots(page, 'no-memory');
  await ended;
  await expectNextChangeToWork(page);
});

test('a worker that has grown large answers, and is then replaced', async () => {
  const { page, ended } = await troubled((memory) => memory.grow(2000));
  expect(await result(page, 'fills')).toBeCloseTo(basinFills(1), 10);
  await ended;
  await expectNextChangeToWork(page);
});

test('a request that cannot be sent gets a message, and holds no worker up', async () => {
  const { page } = await troubled(() => null);
  await result(page, 'fills');
  await page.evaluate(() => {
    const send = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (request: { name: string; args?: Request[] }) {
      if (request.name === 'check' && request.args?.[0].values?.inflow === '3')
        throw new DOMException('Data cannot be cloned, out of memory.', 'DataCloneError');
      send.call(this, request);
    };
  });
  await setParameter(page, 'inflow', 3);
  expect(await page.locator('.answer .note.bad:visible').textContent()).toContain(NO_MEMORY);
  await expectNextChangeToWork(page);
});
