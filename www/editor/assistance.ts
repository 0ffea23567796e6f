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
import { h } from '../ui/dom';
import { withCode } from '../ui/format';
import { Offsets } from './offsets';

const call = readerPool.caller();

/** Asks the core about a place in the text. Help that fails is only missing. */
async function ask<Reply>(
  text: string,
  at: number,
  question: (text: string, byte: number) => Promise<Reply | null>,
): Promise<[Reply | null, Offsets]> {
  const offsets = new Offsets(text);
  return [await question(text, offsets.byte(at)).catch(() => null), offsets];
}

async function suggest({ state, pos, explicit }: CompletionContext): Promise<CompletionResult> {
  const [suggestions, offsets] = await ask(state.doc.toString(), pos, (...place) =>
    call('complete', ...place),
  );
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
  const [help, offsets] = await ask(view.state.doc.toString(), at, (...place) =>
    call('describe', ...place),
  );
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
