import type { Status } from '../core/task';
import type { Computation } from '../core/view';
import { button } from '../ui/controls';
import { diagnosticText } from '../ui/diagnostics';
import { h, setChildren } from '../ui/dom';

/** Work that ends sooner than this shows no sign of having run. */
const SLOW_MS = 400;

/** Shows in an area how its work is doing: progress with Stop, or why there is no result. */
export function statusDisplay(area: HTMLElement, work: Computation): (status: Status) => void {
  const bar = h('progress', { 'aria-label': 'Progress' });
  const busy = h(
    'div',
    { class: 'status busy' },
    bar,
    button('Stop', () => work.stop(), { kind: 'quiet' }),
  );
  const note = h('div', { role: 'status' });
  let timer: ReturnType<typeof setTimeout> | undefined;

  function explain(tone: string, ...content: HTMLElement[]): void {
    note.className = `status note spread ${tone}`;
    setChildren(note, ...content);
    area.prepend(note);
  }

  return (status) => {
    area.classList.add('has-status');
    if (status.phase === 'running') {
      if (status.done === undefined) bar.removeAttribute('value');
      else bar.value = status.done;
      // A view that redraws its area as results arrive takes the display out with the rest.
      if (area.ariaBusy === 'true' && !busy.isConnected) area.append(busy);
      timer ??= setTimeout(() => {
        area.ariaBusy = 'true';
        area.append(busy);
      }, SLOW_MS);
      return;
    }
    clearTimeout(timer);
    timer = undefined;
    area.ariaBusy = null;
    busy.remove();
    note.remove();
    area.classList.toggle('outdated', status.phase === 'failed');
    if (status.phase === 'stopped') {
      explain(
        'stopped',
        h('p', {}, 'Stopped before the end.'),
        button('Run again', () => work.restart()),
      );
    } else if (status.phase === 'failed') {
      const { kind, diagnostics } = status.failure;
      const retry = kind === 'crash' ? [button('Try again', () => work.restart())] : [];
      explain(kind === 'not_applicable' ? '' : 'bad', ...diagnostics.map(diagnosticText), ...retry);
    }
  };
}
