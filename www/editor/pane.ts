// The editor's place on the page, which folds away. The editor itself is a quarter of the first
// screen's weight, so it loads after the first result, and the plain text stands in until then.
import { track } from '../core/activity';
import { store } from '../core/store';
import type { Diagnostic } from '../generated/types';
import { button } from '../ui/controls';
import { h } from '../ui/dom';
import { clamp } from '../ui/frame';
import type { Editor } from './editor';

/** Narrower screens start with the editor folded, to leave the diagram its room. */
const ROOMY = '(min-width: 1200px)';
const WIDTHS = { least: 260, step: 40, mostShare: 0.7 };

const body = h('div', { class: 'editor-body' });
const pane = h('aside', { id: 'editor', class: 'editor', 'aria-label': 'Model', hidden: true });
const toggle = button('Model', () => (pane.hidden ? void unfold() : show(false)), {
  icon: 'code',
  kind: 'quiet',
  attributes: {
    title: 'Show or hide the model’s text',
    'aria-controls': 'editor',
    'aria-expanded': false,
  },
});
let editor: Promise<Editor | null> | undefined;

function show(shown: boolean): void {
  pane.hidden = !shown;
  toggle.ariaExpanded = String(shown);
}

function unfold(): Promise<Editor | null> {
  show(true);
  editor ??= track(
    import('./editor').then(
      ({ Editor }) => new Editor(body),
      () => {
        body.append(
          h(
            'p',
            { class: 'note bad' },
            'The editor could not be loaded. Reload the page once you are online.',
          ),
        );
        return null;
      },
    ),
  );
  return editor;
}

/** The edge that sets the pane's width, by dragging or with the arrow keys. */
function resizer(): HTMLElement {
  const resize = (wanted: number): void => {
    const width = clamp(wanted, WIDTHS.least, innerWidth * WIDTHS.mostShare);
    pane.style.setProperty('--width', `${width}px`);
    edge.ariaValueNow = String(Math.round((100 * width) / innerWidth));
  };
  const edge: HTMLElement = h('div', {
    class: 'resizer',
    role: 'separator',
    tabindex: 0,
    'aria-label': 'Width of the editor',
    'aria-orientation': 'vertical',
    'aria-valuenow': 27,
    onpointerdown(event) {
      event.preventDefault();
      edge.setPointerCapture(event.pointerId);
    },
    onpointermove: ({ pointerId, clientX }) => edge.hasPointerCapture(pointerId) && resize(clientX),
    onkeydown(event) {
      const by = { ArrowLeft: -WIDTHS.step, ArrowRight: WIDTHS.step }[event.key];
      if (by === undefined) return;
      event.preventDefault();
      resize(pane.offsetWidth + by);
    },
  });
  return edge;
}

export function editorToggle(): HTMLElement {
  return toggle;
}

export function editorPane(): HTMLElement {
  const standIn = h('pre', { class: 'stand-in', onpointerdown: loadShownEditor });
  store.watch(['opened'], ({ text }) => (standIn.textContent = text));
  body.append(standIn);
  pane.append(body, resizer());
  show(matchMedia(ROOMY).matches);
  return pane;
}

export async function loadShownEditor(): Promise<void> {
  if (!pane.hidden) await unfold();
}

export function reveal(name: string): void {
  const { model, presenting } = store.state;
  const declaration = model?.outline.declarations.find((each) => each.name === name);
  store.set({ highlight: name });
  if (!model || !declaration || !pane.isConnected || presenting) return;
  void unfold().then((shown) => shown?.goTo(model.text, declaration.span));
}

export function showProblem({ span }: Diagnostic): void {
  const { text } = store.state.problems;
  if (span) void unfold().then((shown) => shown?.goTo(text, span));
}
