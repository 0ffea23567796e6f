// A formula evaluated from the inside out: each part's set, the projection on s, the integral.
import type { Context } from '../../core/view';
import { card } from '../../ui/controls';
import { type Child, h, setChildren } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import { badges, choices } from '../diagram/choices';
import { Plot, plotCard } from '../diagram/plot';
import { type Scene, sceneLoader } from '../diagram/scene';
import { intervalsInWords, prose, writtenSum } from '../diagram/sum';
import type { Sum, Summary } from '../diagram/types';
import { stepper } from './stepper';

interface Stage {
  title: Child;
  content: Child[];
}

function paragraph(sentence: string): Child {
  return h('p', {}, ...prose(sentence));
}

function stages(summary: Summary, sum: Sum): Stage[] {
  const { parts, law, branches } = summary;
  const weights = branches.length > 1 ? " Each branch's intervals count with its probability." : '';
  const integral = law
    ? `The delay s is random, with the density g of ${law.distribution}. The answer is the area under g over those intervals.`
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
  const plot = new Plot(context);
  const steps = stepper(context, () => computation.restart());
  const picked = choices(context, () => computation.restart());
  const status = h('div', { class: 'diagram-badges' });
  const list = h('ol', { class: 'teaching-stages' });
  const words = h('div', { class: 'teaching-words', 'aria-live': 'polite' });
  const figure = plotCard('Where the formula holds', plot, status, picked.element, steps.element);
  const side = card('From the inside out', [], list, words);
  root.append(h('div', { class: 'teaching-grid' }, figure, side));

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
    picked.show(summary);
    plot.show(scene, {
      colouring: { by: summary.sum ? 'formula' : 'marking', tank: 0 },
      density: beyond > 0 ? 'shaded' : 'plain',
      projection: beyond >= 0,
    });
    const hadFocus = list.contains(document.activeElement);
    setChildren(status, ...badges(summary));
    setChildren(list, ...all.map(item));
    if (hadFocus) list.querySelector<HTMLElement>('[aria-current]')?.focus();
    const none = paragraph(
      'This check has no formula to evaluate here. Choose one that asks for a probability.',
    );
    setChildren(words, ...(all[steps.step()]?.content ?? [none]), ...summary.notes.map(paragraph));
  }

  const load = sceneLoader(context, show);
  const computation = context.compute(['model', 'check'], (run) =>
    load(run, { ...picked.current(), part: steps.wanted() }),
  );
}
