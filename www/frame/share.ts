// A link to exactly what is shown, and the same for a course page.
import { flush } from '../session/history';
import { fullFragment } from '../session/links';
import { currentWorkspace } from '../session/workspace';
import { button, smallPrint } from '../ui/controls';
import { openDialog } from '../ui/dialog';
import { h, uniqueId } from '../ui/dom';

/** Some mail programs and chats cut longer links. */
const SAFE_LENGTH = 2000;

function copyable(
  label: string,
  text: string,
  explanation: string,
): { element: HTMLElement; copy(): void } {
  const id = uniqueId();
  const input = h('input', {
    id,
    type: 'text',
    readonly: true,
    value: text,
    onfocus: () => input.select(),
  });
  const outcome = h('span', { class: 'small', role: 'status' });
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      outcome.textContent = 'Copied';
    } catch {
      input.focus();
      outcome.textContent = 'Selected: copy it with the keyboard';
    }
  }
  const element = h(
    'div',
    { class: 'copyable stack tight' },
    h('div', { class: 'toolbar' }, h('label', { for: id }, label), outcome),
    h(
      'div',
      { class: 'toolbar' },
      input,
      button('Copy', copy, { attributes: { 'aria-label': `Copy: ${label}` } }),
    ),
    smallPrint(explanation),
  );
  return { element, copy };
}

export async function open(): Promise<void> {
  flush();
  const fragment = await fullFragment(currentWorkspace());
  const page = location.origin + location.pathname;
  const address = `${page}#${fragment}`;
  const frame = h('iframe', {
    src: `${page}?embed#${fragment}`,
    title: document.title,
    width: '100%',
    height: 720,
    style: 'border: 0',
  });
  const link = copyable(
    'Link',
    address,
    'It holds the model, the parameters and this view. No server sees them.',
  );
  const embed = copyable(
    'For a course page',
    frame.outerHTML,
    'This view alone, with its answer and its sliders.',
  );
  const warning = `This link has ${address.length.toLocaleString('en')} characters, and some mail programs cut long links short. Exporting the model as a file is safer.`;
  openDialog(
    'Share',
    'share',
    link.element,
    address.length > SAFE_LENGTH && h('p', { class: 'note warn small' }, warning),
    embed.element,
  );
  link.copy();
}
