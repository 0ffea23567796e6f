// Marks the highlighted element's declaration, and highlights the one under the pointer or caret.
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, ViewPlugin } from '@codemirror/view';
import { type Model, store } from '../core/store';
import { Offsets } from './offsets';

interface Place {
  name: string;
  from: number;
  to: number;
}

const MARK = Decoration.line({ class: 'source-highlight' });
const mark = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(mark))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

const found = new WeakMap<Model, Place[]>();

/** Where the declarations stand. None while the text is ahead of the model. */
function places(): Place[] {
  const { model, text } = store.state;
  if (model?.text !== text) return [];
  if (!found.has(model)) {
    const offsets = new Offsets(text);
    found.set(
      model,
      model.outline.declarations.map(({ name, span }) => ({ name, ...offsets.range(span) })),
    );
  }
  return found.get(model) ?? [];
}

function highlightAt(at: number | null): void {
  const place = places().find(({ from, to }) => at !== null && from <= at && at <= to);
  store.set({ highlight: place?.name ?? null });
}

function markDeclaration({ state }: EditorView): DecorationSet {
  const place = places().find(({ name }) => name === store.state.highlight);
  if (!place) return Decoration.none;
  const [first, last] = [place.from, place.to].map((at) => state.doc.lineAt(at).number);
  return Decoration.set(
    Array.from({ length: last - first + 1 }, (_, index) =>
      MARK.range(state.doc.line(first + index).from),
    ),
  );
}

const follower = ViewPlugin.define(
  (view) => {
    const watching = new AbortController();
    const follow = (): void => {
      if (!watching.signal.aborted) view.dispatch({ effects: mark.of(markDeclaration(view)) });
    };
    // Not at once, because the editor may be in the middle of an update.
    store.watch(['highlight', 'model'], () => queueMicrotask(follow), watching.signal);
    return { destroy: () => watching.abort() };
  },
  {
    eventObservers: {
      mousemove: (event, view) => highlightAt(view.posAtCoords(event)),
      mouseleave: (_, view) => highlightAt(view.hasFocus ? view.state.selection.main.head : null),
      blur: () => highlightAt(null),
    },
  },
);

export const linking = [
  marks,
  follower,
  EditorView.updateListener.of(({ selectionSet, docChanged, state }) => {
    if (selectionSet && !docChanged) highlightAt(state.selection.main.head);
  }),
];
