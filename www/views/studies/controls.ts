// The choice of a study: its dimensions and its style, or one of the paper's figures.
import type { Check, Outline } from '../../core/types';
import { button, field, segmented, select } from '../../ui/controls';
import { h, setChildren } from '../../ui/dom';
import { labelOf, TIME } from './axes';
import { figuresOf, PAPER } from './figures';
import { keysOf, type Plan, type Style } from './plan';

const STYLES: { value: Style; label: string }[] = [
  { value: 'heat', label: 'Heat map' },
  { value: 'surface', label: 'Surface' },
  { value: 'curves', label: 'Curves' },
];

export class Controls {
  readonly element = h('div', { class: 'toolbar studies-choice' });
  readonly styles = h('div');
  readonly figures = h('div', {
    class: 'toolbar',
    role: 'group',
    'aria-label': 'The paper’s figures',
  });
  #shown = '';

  constructor(private readonly choose: (plan: Plan) => void) {}

  show(plan: Plan, outline: Outline, check: Check): void {
    const options = keysOf(outline, check).map((value) => {
      const parameter = outline.parameters.find(({ name }) => name === value);
      return { value, label: parameter ? labelOf(parameter) : 'Time' };
    });
    const shown = JSON.stringify([plan, options, outline.title]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const change = (part: Partial<Plan>): void => this.choose({ ...plan, ...part });
    const others = options.filter(({ value }) => value !== TIME && value !== plan.across);
    // Choosing the other parameter for the first axis swaps the two.
    const across = select(options, plan.across, (key) =>
      change({ across: key, other: key === plan.other ? plan.across || null : plan.other }),
    );
    const other = select(
      [{ value: '', label: 'Nothing else' }, ...others],
      plan.other ?? '',
      (key) => change({ other: key || null }),
    );
    keepingFocus(this.element, () =>
      setChildren(this.element, field('Over', across), others.length > 0 && field('and', other)),
    );
    const styles = segmented('Style', STYLES, plan.style, (style) => change({ style }));
    this.styles.hidden = plan.other === null;
    keepingFocus(this.styles, () => setChildren(this.styles, styles));
    keepingFocus(this.figures, () => this.#showFigures(plan, outline));
  }

  #showFigures(plan: Plan, outline: Outline): void {
    const buttons = figuresOf(outline).map(({ name, summary, across, other, style }) => {
      const chosen = across === plan.across && other === plan.other && style === plan.style;
      const onclick = (): void => this.choose({ across, other, style });
      return button(name, onclick, { attributes: { title: summary, 'aria-pressed': chosen } });
    });
    this.figures.hidden = buttons.length === 0;
    setChildren(
      this.figures,
      h('span', { class: 'muted small', title: PAPER }, 'From the paper'),
      ...buttons,
    );
  }
}

/** Rebuilds an element's controls, and gives the focus to the one that takes the focused one's place. */
export function keepingFocus(element: HTMLElement, rebuild: () => void): void {
  const controls = (): HTMLElement[] => [
    ...element.querySelectorAll<HTMLElement>('select, input, button'),
  ];
  const focused = controls().findIndex((control) => control === document.activeElement);
  rebuild();
  controls()[focused]?.focus();
}
