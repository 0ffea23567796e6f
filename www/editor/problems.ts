// Errors in the text: underlined in place, and listed under the editor, with their fixes.
import { type Diagnostic as Underline, setDiagnostics } from '@codemirror/lint';
import type { EditorView } from '@codemirror/view';
import { store } from '../core/store';
import type { Diagnostic, Fix } from '../generated/types';
import { button } from '../ui/controls';
import { diagnosticText } from '../ui/diagnostics';
import { h, setChildren } from '../ui/dom';
import { Offsets } from './offsets';

export function problemList(view: EditorView): HTMLElement {
  const list = h('ul', { class: 'problems', 'aria-label': 'Errors', tabindex: 0 });

  store.watch(['problems'], ({ problems: { text, diagnostics } }) => {
    const isCurrent = (): boolean => text === view.state.doc.toString();
    if (!isCurrent() || (diagnostics.length === 0 && list.hidden)) return;
    const offsets = new Offsets(text);

    function apply({ span, replacement }: Fix): void {
      if (!isCurrent()) return;
      const { from, to } = offsets.range(span);
      view.dispatch({
        changes: { from, to, insert: replacement },
        selection: { anchor: from + replacement.length },
        scrollIntoView: true,
      });
      view.focus();
    }

    function underline(problem: Diagnostic): Underline[] {
      if (!problem.span) return [];
      return [
        {
          ...offsets.range(problem.span),
          severity: problem.severity === 'error' ? 'error' : 'info',
          message: problem.message,
          renderMessage: () => diagnosticText({ ...problem, location: null }),
          actions: problem.fixes.map((fix) => ({
            name: fix.label.replaceAll('`', ''),
            apply: () => apply(fix),
          })),
        },
      ];
    }

    function row(problem: Diagnostic): HTMLElement {
      const goThere = (): void => {
        if (!problem.span || !isCurrent()) return;
        view.dispatch({
          selection: { anchor: offsets.unit(problem.span.start) },
          scrollIntoView: true,
        });
        view.focus();
      };
      const fixes = problem.fixes.map((fix) =>
        button(fix.label.replaceAll('`', ''), () => apply(fix)),
      );
      const words = h(
        'button',
        { type: 'button', class: 'problem', onclick: goThere },
        diagnosticText(problem),
      );
      return h('li', {}, words, fixes.length > 0 && h('div', { class: 'toolbar' }, ...fixes));
    }

    view.dispatch(setDiagnostics(view.state, diagnostics.flatMap(underline)));
    setChildren(list, ...diagnostics.map(row));
    list.hidden = diagnostics.length === 0;
  });
  return list;
}
