import { Failure } from '../core/failure';
import { button, iconButton } from './controls';
import { diagnosticText } from './diagnostics';
import { type Child, h } from './dom';

/** Where notices appear. The frame puts it on the page. */
export const notices = h('div', { class: 'notices', role: 'status' });

const BRIEF_MS = 7000;

interface NoticeOptions {
  /** A notice with a tone stays until it is dismissed. */
  tone?: 'warn' | 'bad';
  details?: Child[];
  action?: { label: string; act(): void };
}

export function notify(message: string, { tone, details = [], action }: NoticeOptions = {}): void {
  const dismiss = (): void => notice.remove();
  const notice = h(
    'div',
    { class: `notice ${tone ?? ''}`, role: tone && 'alert', 'data-message': message },
    h('div', {}, h('p', {}, message), ...details),
    action && button(action.label, () => [dismiss(), action.act()]),
    iconButton('close', 'Dismiss', dismiss),
  );
  for (const other of notices.querySelectorAll<HTMLElement>('.notice')) {
    if (other.dataset.message === message) other.remove();
  }
  notices.append(notice);
  if (!tone) setTimeout(dismiss, BRIEF_MS);
}

export function notifyFailure(message: string, thrown: unknown): void {
  const plain = thrown instanceof Error && !(thrown instanceof Failure);
  const details = plain
    ? [h('p', {}, thrown.message)]
    : Failure.from(thrown).diagnostics.map(diagnosticText);
  notify(message, { tone: 'bad', details });
}
