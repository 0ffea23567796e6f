import { sentence } from './diagnostics';
import { type Display, h, setChildren } from './dom';
import { withUnit } from './format';

/** Something that happens in a run or, without a time, a word about what is left out. */
export interface Told {
  time?: number;
  words: string;
  decisive?: boolean;
}

export function eventList(label: string): Display<[Told[], unit: string | null]> {
  const element = h('ol', { class: 'events', tabindex: 0, 'aria-label': label });
  function show(events: Told[], unit: string | null): void {
    const items = events.map(({ time, words, decisive }) => {
      const when = h(
        'span',
        { class: 'number' },
        time === undefined ? '…' : `t = ${withUnit(time, unit)}`,
      );
      return h('li', { class: decisive && 'decisive' }, when, h('span', {}, ...sentence(words)));
    });
    setChildren(element, ...items);
  }
  return { element, show };
}
