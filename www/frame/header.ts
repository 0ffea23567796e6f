import { track } from '../core/activity';
import { failToLoad } from '../core/failure';
import { store } from '../core/store';
import type { View } from '../core/view';
import { editorToggle } from '../editor/pane';
import { button, type ButtonOptions } from '../ui/controls';
import { h } from '../ui/dom';
import type { IconName } from '../ui/icons';
import { type MenuItem, withMenu } from '../ui/menu';
import { notifyFailure } from '../ui/notices';
import { picker } from './files';
import { views } from './host';
import { present } from './keys';
import logo from '../logo.svg';

function action(
  label: string,
  name: IconName,
  act: (() => void) | null,
  kind: ButtonOptions['kind'] = 'quiet',
): HTMLButtonElement {
  return button(label, act, { icon: name, kind });
}

/** Opens a dialog whose code loads on first use. */
function opener(load: () => Promise<{ open(): Promise<void> }>, excuse: string): () => void {
  const work = async (): Promise<void> => (await load().catch(failToLoad)).open();
  return () => void track(work().catch((thrown: unknown) => notifyFailure(excuse, thrown)));
}

function guideToggle({ id, title }: View): HTMLElement {
  const toggle = action(title, 'book', () =>
    store.set({ guide: store.state.guide === id ? null : id }),
  );
  store.watch(['guide'], ({ guide }) => (toggle.ariaPressed = String(guide === id)));
  return toggle;
}

export function brand(): HTMLElement {
  return h('span', { class: 'brand' }, h('img', { src: logo, alt: '' }), h('span', {}, 'Polder'));
}

export function header(exportItems: () => MenuItem[][]): HTMLElement {
  const presentation = action('Present', 'present', () => present(true));
  presentation.classList.add('roomy');
  return h(
    'header',
    { class: 'bar' },
    brand(),
    h(
      'nav',
      { 'aria-label': 'Models' },
      editorToggle(),
      action(
        'Examples',
        'grid',
        opener(() => import('./gallery'), 'The examples cannot be shown.'),
      ),
      ...views.filter(({ guide }) => guide).map(guideToggle),
    ),
    h(
      'div',
      { class: 'actions' },
      action('Open', 'folder', () => picker.click()),
      picker,
      withMenu(action('Export', 'download', null), exportItems),
      presentation,
      action(
        'Share',
        'link',
        opener(() => import('./share'), 'No link could be made.'),
        'primary',
      ),
    ),
  );
}
