import { iconButton } from './controls';
import { type Child, h, uniqueId } from './dom';

/** Shows a modal dialog, which leaves the page when it is closed. */
export function openDialog(title: string, kind: string, ...content: Child[]): HTMLDialogElement {
  const id = uniqueId();
  const close = (): void => dialog.close();
  const dialog: HTMLDialogElement = h(
    'dialog',
    {
      class: kind,
      'aria-labelledby': id,
      onclose: () => dialog.remove(),
      // Only the backdrop is the dialog itself: its children fill the rest.
      onpointerdown: (event) => event.target === dialog && close(),
    },
    h('header', {}, h('h2', { id }, title), iconButton('close', 'Close', close)),
    h('div', { class: 'dialog-body stack' }, ...content),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
