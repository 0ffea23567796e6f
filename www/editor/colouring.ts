// Colours the text by the core's tokens. Until they arrive, the old colours move with the edits.
import { RangeSetBuilder, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, ViewPlugin } from '@codemirror/view';
import { readerPool } from '../core/pool';
import { Task } from '../core/task';
import { Offsets } from './offsets';

/** In the order of the core's `Style`. */
const STYLES = [
  'keyword',
  'declared',
  'option',
  'function',
  'parameter',
  'number',
  'text',
  'comment',
  'operator',
];
const MARKS = STYLES.map((style) => Decoration.mark({ class: `source-${style}` }));

const recolour = StateEffect.define<DecorationSet>();

const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(recolour))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** `tokens` holds a start, an end and a style for each. */
function decorations(text: string, tokens: Uint32Array): DecorationSet {
  const offsets = new Offsets(text);
  const builder = new RangeSetBuilder<Decoration>();
  for (let at = 0; at < tokens.length; at += 3) {
    builder.add(offsets.unit(tokens[at]), offsets.unit(tokens[at + 1]), MARKS[tokens[at + 2]]);
  }
  return builder.finish();
}

const colourer = ViewPlugin.define((view) => {
  const task = new Task(
    readerPool,
    async ({ call }) => {
      const { doc } = view.state;
      const text = doc.toString();
      const tokens = await call('highlight', text);
      if (view.state.doc === doc)
        view.dispatch({ effects: recolour.of(decorations(text, tokens)) });
    },
    // Text without colours can still be edited, and reading it reports the same failure.
    () => {},
  );
  task.restart();
  return { update: ({ docChanged }) => docChanged && task.restart(), destroy: () => task.stop() };
});

export const colouring = [colours, colourer];
