// A formula evaluated from the inside out: each part's set, the projection on s, the integral.
import type { Context } from '../../core/view';
import { diagramCard } from '../../diagram/card';
import type { Scene } from '../../diagram/scene';
import { intervalsInWords, writtenSum } from '../../diagram/sum';
import type { Choice, Sum, Summary } from '../../generated/types';
import { card } from '../../ui/controls';
import { type Child, h, redraw, setChildren } from '../../ui/dom';
import { formatNumber, prose } from '../../ui/format';
import { stepper } from './stepper';

interface Stage {
  title: Child;
  content: Child[];
}

function paragraph(sentence: string): Child {
  return h('p', {}, ...prose(sentence));
}

function stages(summary: Summary, sum: Sum): Stage[] {
  const { parts, delay, branches } = summary;
  const weights = branches.length > 1 ? " Each branch's intervals count with its probability." : '';
  const integral = delay
    ? `The delay s is random, with the density g of ${delay.distribution}. The answer is the area under g over those intervals.`
    : 'No random delay runs out, so the formula holds either for every s or for none.';
  return [
    ...parts.map(({ formula, sentence }) => ({
      title: h('code', {}, formula),
      content: [paragraph(sentence)],
    })),
    {
      title: 'Project on s',
      content: [
        paragraph(
          `The check is made at t = ${formatNumber(sum.at)}, so only that line of the set counts.`,
        ),
        paragraph(intervalsInWords(sum, summary)),
      ],
    },
    { title: 'Integrate', content: [paragraph(integral + weights), ...writtenSum(sum, summary)] },
  ];
}

export function mount(root: HTMLElement, context: Context): void {
  const steps = stepper(context, () => diagram.restart());
  const list = h('ol', { class: 'teaching-stages' });
  const words = h('div', { class: 'teaching-words stack', 'aria-live': 'polite' });
  const asks = (): Partial<Choice> => ({ part: steps.wanted() });
  const options = { title: 'Where the formula holds', above: steps.element, asks, show };
  const diagram = diagramCard(context, options, root);
  const side = card('From the inside out', [], list, words);
  root.append(h('div', { class: 'panes teaching-grid' }, diagram.element, side));

  function item({ title }: Stage, index: number): Child {
    const current = index === steps.step() && 'step';
    const attributes = { type: 'button', 'aria-current': current || null };
    return h('li', {}, h('button', { ...attributes, onclick: () => steps.go(index) }, title));
  }

  function show(scene: Scene): void {
    const { summary } = scene;
    const all = summary.sum ? stages(summary, summary.sum) : [];
    steps.setCount(all.length);
    const beyond = steps.step() - summary.parts.length;
    diagram.plot.show(scene, {
      colouring: { by: summary.sum ? 'formula' : 'marking', tank: 0 },
      density: beyond > 0 ? 'shaded' : 'plain',
      projection: beyond >= 0,
    });
    redraw(list, ...all.map(item));
    const none = paragraph(
      'This check has no formula to evaluate here. Choose one that asks for a probability.',
    );
    setChildren(words, ...(all[steps.step()]?.content ?? [none]), ...summary.notes.map(paragraph));
  }
}
