// Presentation mode, and the keys that work anywhere on the page.
import { store } from '../core/store';

export function present(presenting: boolean): void {
  // Before the store's watchers, which measure the page.
  document.documentElement.classList.toggle('presenting', presenting);
  store.set({ presenting });
}

const STEPS: Record<string, 1 | -1> = { ArrowRight: 1, ArrowLeft: -1 };
/** What a presenter's remote control sends. At other times these scroll. */
const PRESENTER_STEPS: Record<string, 1 | -1> = { ...STEPS, PageDown: 1, ' ': 1, PageUp: -1 };

export interface KeyActions {
  step(by: 1 | -1): boolean;
  open(): void;
  save(): void;
}

export function listenToKeys(actions: KeyActions): void {
  addEventListener('keydown', (event) => {
    const { key, target, ctrlKey, metaKey, altKey, shiftKey } = event;
    if (event.defaultPrevented || altKey || document.querySelector('dialog[open]')) return;
    const { presenting } = store.state;
    const within = (selector: string): boolean =>
      target instanceof Element && target.closest(selector) !== null;
    const by = (presenting ? PRESENTER_STEPS : STEPS)[key];
    // A slider or a button that was just used has no use for a remote control's page keys.
    const taken = key.startsWith('Page')
      ? '[contenteditable]'
      : `input, select, textarea, [contenteditable], .table${key === ' ' ? ', button, summary' : ''}`;
    if (ctrlKey || metaKey) {
      const action = shiftKey ? undefined : { o: actions.open, s: actions.save }[key];
      if (!action) return;
      action();
    } else if (key === 'Escape' && presenting) {
      present(false);
    } else if (!by || within(taken) || !actions.step(by)) {
      return;
    }
    event.preventDefault();
  });
}
