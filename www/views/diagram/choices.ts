import type { Context } from '../../core/view';
import { field, select } from '../../ui/controls';
import { type Child, h, setChildren } from '../../ui/dom';
import { formatCount, formatPercent } from '../../ui/format';
import { withUnit } from './drawing';
import type { Choice, Fixed, Slice, Summary } from './types';

export interface Choices {
  element: HTMLElement;
  current(): Choice;
  show(summary: Summary): void;
}

function savedChoice(context: Context): Choice {
  const { branch, free, delays } = context.settings({ branch: 0, free: '', delays: {} });
  const usable = Object.entries(delays ?? {}).filter(
    (entry): entry is [string, number] => Number.isFinite(entry[1]) && Number(entry[1]) >= 0,
  );
  return {
    branch: Number.isInteger(branch) && branch >= 0 && branch < 2 ** 31 ? branch : 0,
    free: free || null,
    delays: Object.fromEntries(usable),
  };
}

/** The branch selector, and the sliders of a slice. Empty for most models. */
export function choices(context: Context, changed: () => void): Choices {
  const element = h('div', { class: 'diagram-choices', hidden: true });
  let choice = savedChoice(context);
  let built = '';

  function choose(change: Partial<Choice>): void {
    choice = { ...choice, ...change };
    context.save({ ...choice, free: choice.free ?? '' });
    changed();
  }

  function slider({ transition, label, value, range, step }: Fixed, unit: string | null): Child {
    const shown = h('span', { class: 'number' }, withUnit(value, unit));
    const input = h('input', { type: 'range', min: range[0], max: range[1], step, value });
    input.addEventListener('input', () => {
      shown.textContent = withUnit(input.valueAsNumber, unit);
      choose({ delays: { ...choice.delays, [transition]: input.valueAsNumber } });
    });
    const control = field(label, input);
    control.append(shown);
    return control;
  }

  function sliceControls({ free, candidates, fixed }: Slice, unit: string | null): Child[] {
    const options = candidates.map((name) => ({ value: name, label: name }));
    const list = select(options, free, (name) => choose({ free: name }));
    return [
      candidates.length > 1 && field('s is the delay of', list),
      ...fixed.map((delay) => slider(delay, unit)),
    ];
  }

  function branchSelector({ branches, branch }: Summary): Child {
    const options = branches.map(({ name, probability }, index) => ({
      value: String(index),
      label: `${formatPercent(probability)}: ${name}`,
    }));
    const list = select(options, String(branch), (index) => choose({ branch: Number(index) }));
    return field('Branch', list);
  }

  function show(summary: Summary): void {
    const { branches, slice, unit } = summary;
    // The controls stay while only their values change, so that dragging and focus go on.
    const ranges = slice?.fixed.map(({ label, range }) => [label, range]);
    const shape = JSON.stringify([branches, slice?.candidates, ranges, unit]);
    if (shape === built) return;
    built = shape;
    const focused = Array.from(element.querySelectorAll('select, input')).findIndex(
      (control) => control === document.activeElement,
    );
    setChildren(
      element,
      ...(slice ? sliceControls(slice, unit) : []),
      branches.length > 1 && branchSelector(summary),
    );
    element.querySelectorAll<HTMLElement>('select, input')[focused]?.focus();
    element.hidden = element.childElementCount === 0;
  }

  return { element, current: () => choice, show };
}

/** Says how many regions there are, and where they are less than the whole, exact truth. */
export function badges({ regions, samples, slice }: Summary): Child[] {
  const sampled = samples && `Estimated from ${formatCount(samples, 'run')}`;
  return [
    h('span', { class: 'badge', 'data-regions': regions }, formatCount(regions, 'region')),
    slice && h('span', { class: 'badge warn', title: 'The other delays are held still' }, 'Slice'),
    sampled && h('span', { class: 'badge warn', title: sampled }, 'Sampled'),
  ];
}
