// The model's text in CodeMirror. All that it knows of the language comes from the core.
import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { lintKeymap } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder, tooltips } from '@codemirror/view';
import { store } from '../core/store';
import type { Span } from '../generated/types';
import { button } from '../ui/controls';
import { h } from '../ui/dom';
import { assistance } from './assistance';
import { colouring } from './colouring';
import { linking } from './linking';
import { Offsets } from './offsets';
import { problemList } from './problems';
import { openReference } from './reference';
import './editor.css';

function extensions(): Extension {
  return [
    lineNumbers(),
    history(),
    closeBrackets(),
    search({ top: true }),
    placeholder('Write a model here, or drop a file on the page.'),
    tooltips({ parent: document.body }),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': 'The model’s text', tabindex: '0' }),
    EditorState.languageData.of(() => [
      { commentTokens: { line: '#' }, closeBrackets: { brackets: ['(', '[', '{', '"'] } },
    ]),
    keymap.of([
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
      ...lintKeymap,
    ]),
    EditorView.updateListener.of(
      ({ docChanged, state }) => docChanged && store.set({ text: state.doc.toString() }),
    ),
    colouring,
    assistance,
    linking,
  ];
}

export class Editor {
  readonly #view = new EditorView();

  constructor(parent: HTMLElement) {
    const view = this.#view;
    // A new state also starts a new undo history, so Undo never mixes two models.
    store.watch(['opened'], ({ text }) =>
      view.setState(EditorState.create({ doc: text, extensions: extensions() })),
    );
    store.watch(['text'], ({ text }) => {
      if (text !== view.state.doc.toString())
        view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
    });
    const reference = button('Language reference', openReference, { icon: 'help', kind: 'quiet' });
    const footer = h(
      'div',
      { class: 'editor-footer spread' },
      reference,
      h('span', { class: 'muted' }, h('kbd', {}, 'Ctrl Space'), ' suggests'),
    );
    const kept = h(
      'p',
      { class: 'editor-kept muted' },
      'Kept in this browser only, under Examples.',
    );
    store.watch(['drafted'], ({ drafted }) => (kept.hidden = !drafted));
    parent.replaceChildren(view.dom, problemList(view), kept, footer);
  }

  /** Puts the caret at a place in `text`, unless the text has changed since. */
  goTo(text: string, span: Span): void {
    const view = this.#view;
    view.focus();
    if (text !== view.state.doc.toString()) return;
    const anchor = new Offsets(text).unit(span.start);
    view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: 'center' }),
    });
  }
}
