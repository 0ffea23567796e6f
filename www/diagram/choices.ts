import type { Context } from '../core/view';
import { field, select, slider } from '../ui/controls';
import { type Child, type Display, h, redraw } from '../ui/dom';
import { formatPercent, withUnit } from '../ui/format';
import type { Choice, Fixed, Summary } from '../generated/types';

type Choices = Display<[Summary]> & { current(): Choice };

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
  const free = select('s is the delay of', (name) => choose({ free: name }));
  const branch = select('Branch', (index) => choose({ branch: Number(index) }));
  const sliders = h('div');
  const element = h(
    'div',
    { class: 'diagram-choices', hidden: true },
    free.element,
    sliders,
    branch.element,
  );
  let choice = savedChoice(context);
  let built = '';

  function choose(change: Partial<Choice>): void {
    choice = { ...choice, ...change };
    context.save({ ...choice, free: choice.free ?? '' });
    changed();
  }

  function held({ transition, label, value, range, step }: Fixed, unit: string | null): Child {
    const shown = h('span', { class: 'number' }, withUnit(value, unit));
    const input = slider({ min: range[0], max: range[1], step }, (delay) => {
      input.show(delay);
      shown.textContent = withUnit(delay, unit);
      choose({ delays: { ...choice.delays, [transition]: delay } });
    });
    input.show(value);
    const control = field(label, input.element);
    control.append(shown);
    return control;
  }

  function show({ branches, branch: chosen, slice, unit }: Summary): void {
    const { candidates = [], fixed = [] } = slice ?? {};
    free.show(candidates, slice?.free ?? '');
    branch.show(
      branches.map((it, index) => [String(index), `${formatPercent(it.probability)}: ${it.name}`]),
      String(chosen),
    );
    free.element.hidden = candidates.length < 2;
    branch.element.hidden = branches.length < 2;
    element.hidden = free.element.hidden && branch.element.hidden && fixed.length === 0;
    // The sliders stay while only their values change, so that dragging goes on.
    const shape = JSON.stringify([fixed.map(({ label, range }) => [label, range]), unit]);
    if (shape !== built) redraw(sliders, ...fixed.map((delay) => held(delay, unit)));
    built = shape;
  }

  return { element, current: () => choice, show };
}
