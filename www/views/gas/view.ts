import type { Context } from '../../core/view';
import { card } from '../../ui/controls';
import { paragraphs } from '../../ui/diagnostics';
import { h, setChildren } from '../../ui/dom';
import { formatCount, withCode } from '../../ui/format';
import { noteInWords } from '../../ui/notes';
import { timeCursor } from './cursor';
import { figureCard } from './figures';
import { NetworkMap } from './map';
import { bareScene } from './scene';
import type { Report, Topology } from '../../generated/types';
import { HOW_TO_FAIL } from './variants';
import './gas.css';

export function mount(root: HTMLElement, context: Context): void {
  const { store } = context;
  let topology: Topology | undefined;
  const advice = h('span', { class: 'muted small', role: 'status' });
  const notes = h('div', { class: 'gas-notes' });
  const method = h('p', { class: 'gas-method muted small' });
  const map = new NetworkMap(context, pick);
  const cursor = timeCursor(context, (scene) => map.show(scene));
  const figures = figureCard(context);
  const stage = h(
    'div',
    { class: 'gas-stage' },
    map.element,
    cursor.slider,
    cursor.panel,
    map.legend,
  );
  const mapCard = card(
    'Pressure and flow',
    [advice, map.camera.buttons],
    stage,
    notes,
    map.table.element,
  );
  mapCard.classList.add('gas-card');
  root.append(mapCard, figures.element, method);

  function pick(pipe: string): void {
    const failing = topology?.failing;
    if (failing?.choices.includes(pipe)) return store.setValues({ [failing.parameter]: pipe });
    const why = failing
      ? `\`${pipe}\` is not among the choices of \`${failing.parameter}\`.`
      : HOW_TO_FAIL;
    setChildren(advice, ...withCode(why));
  }

  context.compute(['model', 'seed'], async ({ call, signal }) => {
    const request = store.request();
    const first = !topology;
    topology = await call('gasTopology', request);
    const bare = bareScene(topology);
    advice.textContent = topology.failing ? 'Click a pipe to make it the one that fails.' : '';
    if (first) map.show(bare);
    try {
      const report = await call('gasReport', request);
      const warnings = report.notes.filter(({ kind }) => kind !== 'refused').map(noteInWords);
      cursor.show(report);
      figures.show(report);
      setChildren(notes, ...paragraphs(warnings, { class: 'note warn small' }));
      setChildren(method, ...withCode(provenance(report)));
    } catch (thrown) {
      // The map stays in use without its old values: another pipe may well have an answer.
      if (!signal.aborted) {
        cursor.show(null);
        map.show(bare);
        setChildren(notes);
      }
      throw thrown;
    }
  });
}

function provenance({ runs, times, notes }: Report): string {
  if (times.length < 2) return '';
  if (runs === null) return 'Probabilities are exact, by stochastic state classes.';
  const sampled = `Probabilities come from ${formatCount(runs, 'simulated run')}, and bands are confidence intervals.`;
  const reasons = notes.filter(({ kind }) => kind === 'refused');
  return [sampled, ...reasons.map((reason) => `${noteInWords(reason)}.`)].join(' ');
}
