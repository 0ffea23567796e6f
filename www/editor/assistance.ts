// Completion, and help on hover.
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  snippetCompletion,
} from '@codemirror/autocomplete';
import {
  activateHover,
  type EditorView,
  hoverTooltip,
  keymap,
  type Tooltip,
} from '@codemirror/view';
import { readerPool } from '../core/pool';
import type { Span } from '../core/types';
import { h } from '../ui/dom';
import { withCode } from '../ui/format';
import { Offsets } from './offsets';

interface Suggestions {
  /** Where the word that is being typed starts. */
  start: number;
  items: { label: string; detail: string; help: string; snippet: string }[];
}

interface Help {
  span: Span;
  /** A declaration, or an example of use. */
  code: string;
  text: string;
}

/** Asks the core about a place in the text. Help that fails is only missing. */
async function ask<Reply>(
  name: 'complete' | 'describe',
  text: string,
  at: number,
): Promise<[Reply | null, Offsets]> {
  const offsets = new Offsets(text);
  const reply = await readerPool
    .caller()<Reply | null>(name, text, offsets.byte(at))
    .catch(() => null);
  return [reply, offsets];
}

async function suggest({ state, pos, explicit }: CompletionContext): Promise<CompletionResult> {
  const [suggestions, offsets] = await ask<Suggestions>('complete', state.doc.toString(), pos);
  // After a slow null, CodeMirror would not ask again for what was typed meanwhile.
  const none = { from: pos, options: [] };
  if (!suggestions) return none;
  const from = offsets.unit(suggestions.start);
  const typed = state.sliceDoc(from, pos);
  // After a whole word, Enter should start a new line.
  if (!explicit && (typed === '' || suggestions.items.some(({ snippet }) => snippet === typed)))
    return none;
  const options = suggestions.items.map(({ label, detail, help, snippet }) =>
    snippetCompletion(snippet, {
      label,
      detail,
      ...(help && { info: () => h('p', {}, ...withCode(help)) }),
    }),
  );
  return { from, options };
}

async function explain(view: EditorView, at: number): Promise<Tooltip | null> {
  const [help, offsets] = await ask<Help>('describe', view.state.doc.toString(), at);
  if (!help) return null;
  const { from, to } = offsets.range(help.span);
  const dom = h(
    'div',
    { class: 'source-help' },
    h('pre', {}, help.code),
    h('p', {}, ...withCode(help.text)),
  );
  return { pos: from, end: to, above: true, create: () => ({ dom }) };
}

function explainAtCaret(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1, {
    until: ({ docChanged, selection }) => docChanged || selection !== undefined,
  });
  return true;
}

export const assistance = [
  autocompletion({ override: [suggest], icons: false }),
  hoverTooltip(explain, { hideOnChange: true }),
  keymap.of([
    { key: 'Tab', run: acceptCompletion },
    { key: 'F1', run: explainAtCaret },
  ]),
];
