// Mounts a view, and gives it its context.
import { track } from '../core/activity';
import { pool } from '../core/pool';
import { type Key, store } from '../core/store';
import { Task } from '../core/task';
import type { Computation, Context, Exportable, View } from '../core/view';
import { reveal } from '../editor/pane';
import { openExample } from '../session/history';
import { savedSettings, saveSettings } from '../session/workspace';
import { h, setChildren } from '../ui/dom';
import { statusDisplay } from './status';

const modules = import.meta.glob<View | View[]>('../views/*/index.ts', {
  import: 'default',
  eager: true,
});

export const views = Object.values(modules)
  .flat()
  .sort((a, b) => a.order - b.order);

/** A place on the page that shows one view at a time. */
export class Host {
  readonly exportables = new Map<string, Exportable>();
  step: ((by: 1 | -1) => void) | null = null;
  view: View | null = null;
  #controller = new AbortController();

  constructor(readonly element: HTMLElement) {}

  show(view: View | null): void {
    if (view === this.view) return;
    this.view = view;
    this.#controller.abort();
    this.#controller = new AbortController();
    this.step = null;
    const root = view && h('div', { class: 'view stack', 'data-view': view.id });
    setChildren(this.element, root);
    if (view && root) void track(this.#mount(view, root, this.#controller.signal));
  }

  async #mount(view: View, root: HTMLElement, signal: AbortSignal): Promise<void> {
    const loaded = await view.load().catch(() => null);
    if (signal.aborted) return;
    if (loaded) loaded.mount(root, this.#context(view, root, signal));
    else
      root.append(
        h(
          'p',
          { class: 'note bad' },
          'This view could not be loaded. Reload the page once you are online: your work is kept.',
        ),
      );
  }

  #context(view: View, root: HTMLElement, signal: AbortSignal): Context {
    // A guide stays open while there is no model, which views need not expect.
    const watch = (keys: readonly Key[], react: Parameters<Context['watch']>[1]): void =>
      store.watch(keys, (state) => state.model && react(state), signal);
    const offered = new Map<string, Exportable>();
    signal.addEventListener('abort', () => {
      for (const [title, exportable] of offered) {
        if (this.exportables.get(title) === exportable) this.exportables.delete(title);
      }
    });
    return {
      store,
      signal,
      watch,
      compute(keys, work, area = root): Computation {
        const task: Task = new Task(pool, work, (status) => signal.aborted || display(status));
        const display = statusDisplay(area, task);
        signal.addEventListener('abort', () => task.stop());
        watch(keys, () => task.restart());
        return task;
      },
      settings: (defaults) => savedSettings(view.id, defaults),
      save: (settings) => signal.aborted || saveSettings(view.id, settings),
      offer: (exportable) => {
        if (signal.aborted) return;
        offered.set(exportable.title, exportable);
        this.exportables.set(exportable.title, exportable);
      },
      part: () => {
        const part = new AbortController();
        const close = (): void => part.abort();
        if (signal.aborted) close();
        signal.addEventListener('abort', close, { signal: part.signal });
        return { context: this.#context(view, root, part.signal), close };
      },
      onStep: (step) => (this.step = step),
      reveal,
      openExample(name, start) {
        const { guide, views: settings } = store.state;
        const kept = guide !== null && guide in settings && { [guide]: settings[guide] };
        openExample(name, { guide, ...start, views: { ...kept, ...start?.views } });
        return modelRead();
      },
    };
  }
}

function modelRead(): Promise<void> {
  const waiting = new AbortController();
  return new Promise<void>((resolve) => {
    store.watch(['model'], ({ model }) => model && resolve(), waiting.signal);
  }).finally(() => waiting.abort());
}
