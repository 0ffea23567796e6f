// The language reference: the same entries that hover and completion show, to browse and search.
import { track } from '../core/activity';
import { readerPool } from '../core/pool';
import { openDialog } from '../ui/dialog';
import { h, setChildren } from '../ui/dom';
import { withCode } from '../ui/format';
import { notifyFailure } from '../ui/notices';
import type { Article, Chapter } from '../generated/types';

function entryText({ word, example, help, options }: Article): HTMLElement {
  const rows = options.flatMap((option) => [
    h('dt', {}, h('code', {}, option.example)),
    h('dd', {}, ...withCode(option.help)),
  ]);
  return h(
    'article',
    {},
    h('h4', {}, word),
    h(
      'div',
      {},
      h('p', {}, ...withCode(help)),
      h('pre', {}, example),
      rows.length > 0 && h('dl', {}, ...rows),
    ),
  );
}

function show(chapters: Chapter[]): void {
  const content = h('div', { class: 'stack', tabindex: 0, role: 'group', 'aria-label': 'Entries' });
  const field = h('input', {
    type: 'search',
    placeholder: 'Search',
    'aria-label': 'Search the reference',
    autofocus: true,
    oninput: fill,
  });
  function fill(): void {
    const wanted = field.value.trim().toLowerCase();
    const words = (entry: Article): string =>
      [entry, ...entry.options].map(({ word, help }) => `${word} ${help}`).join(' ');
    const sections = chapters.flatMap(({ title, entries }) => {
      const matching = entries.filter((entry) => words(entry).toLowerCase().includes(wanted));
      return matching.length > 0
        ? h('section', {}, h('h3', {}, title), ...matching.map(entryText))
        : [];
    });
    setChildren(
      content,
      ...sections,
      sections.length === 0 && h('p', { class: 'empty' }, 'Nothing matches that.'),
    );
  }
  fill();
  openDialog('Language reference', 'reference', content).querySelector('header > h2')?.after(field);
  field.focus();
}

export function openReference(): void {
  const asked = readerPool.caller()('reference');
  void track(
    asked.then(show, (thrown: unknown) => notifyFailure('The reference cannot be shown.', thrown)),
  );
}
