// The language reference: the same entries that hover and completion show, to browse and search.
import { track } from '../core/activity';
import { readerPool } from '../core/pool';
import { openDialog } from '../ui/dialog';
import { h, setChildren } from '../ui/dom';
import { withCode } from '../ui/format';
import { notifyFailure } from '../ui/notices';

interface Entry {
  word: string;
  example: string;
  help: string;
  options: Omit<Entry, 'options'>[];
}

interface Chapter {
  title: string;
  entries: Entry[];
}

function entryText({ word, example, help, options }: Entry): HTMLElement {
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
    const words = (entry: Entry): string =>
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
  const asked = readerPool.caller()<Chapter[]>('reference');
  void track(
    asked.then(show, (thrown: unknown) => notifyFailure('The reference cannot be shown.', thrown)),
  );
}
