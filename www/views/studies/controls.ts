// The choice of a study: its dimensions and its style, or one of the paper's figures.
import type { Check, Outline } from '../../generated/types';
import { TIME } from '../../study/axes';
import { type Option, paperFigures, segmented, select } from '../../ui/controls';
import { h } from '../../ui/dom';
import { labelOf } from '../../ui/format';
import { figuresOf, PAPER } from './figures';
import { keysOf, type Plan, type Style } from './plan';

const STYLES: Option<Style>[] = [
  ['heat', 'Heat map'],
  ['surface', 'Surface'],
  ['curves', 'Curves'],
];

export class Controls {
  #plan: Plan = { across: TIME, other: null, style: 'heat' };
  readonly #across = select('Over', (key) => {
    // Choosing the other parameter for the first axis swaps the two.
    const { across, other } = this.#plan;
    this.#change({ across: key, other: key === other ? across || null : other });
  });
  readonly #other = select('and', (key) => this.#change({ other: key || null }));
  readonly element = h('div', { class: 'toolbar' }, this.#across.element, this.#other.element);
  readonly styles = segmented<Style>('Style', (style) => this.#change({ style }));
  readonly figures = paperFigures(PAPER);

  constructor(private readonly choose: (plan: Plan) => void) {
    this.element.hidden = true;
  }

  show(plan: Plan, outline: Outline, check: Check): void {
    const options = keysOf(outline, check).map((key): [string, string] => {
      const parameter = outline.parameters.find(({ name }) => name === key);
      return [key, parameter ? labelOf(parameter) : 'Time'];
    });
    const others = options.filter(([key]) => key !== TIME && key !== plan.across);
    this.#plan = plan;
    this.element.hidden = false;
    this.#across.show(options, plan.across);
    this.#other.show([['', 'Nothing else'], ...others], plan.other ?? '');
    this.#other.element.hidden = others.length === 0;
    this.styles.show(plan.other === null ? [] : STYLES, plan.style);
    this.figures.show(
      figuresOf(outline).map(({ name, summary, across, other, style }) => ({
        name,
        about: summary,
        chosen: across === plan.across && other === plan.other && style === plan.style,
        open: () => this.choose({ across, other, style }),
      })),
    );
  }

  #change(part: Partial<Plan>): void {
    this.choose({ ...this.#plan, ...part });
  }
}
