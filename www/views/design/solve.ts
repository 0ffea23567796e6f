// "How large must the buffer be for 99%?"
import type { Run } from '../../core/task';
import type { Answer, Check, Parameter } from '../../core/types';
import type { Context } from '../../core/view';
import { button, card, field, select, setOptions } from '../../ui/controls';
import { sentence } from '../../ui/diagnostics';
import { type Child, h, setChildren } from '../../ui/dom';
import { capitalised, formatNumber, formatPercent } from '../../ui/format';
import { answerAxis, checkOf, hasRange, labelOf } from '../studies/axes';
import { type Chart, chartView } from '../studies/chart';
import { keepingFocus } from '../studies/controls';
import { SWEEP_PRECISION } from '../studies/field';
import type { Facts, Point } from '../studies/types';
import { provenance } from '../studies/wording';
import type { Crossing, Solutions } from './types';

/** The first parameter of these examples says little about design. */
const SUGGESTED = ['buffer', 'lifetime'];

interface Settings {
  parameter: unknown;
  /** The target, and the check that it was set for. */
  target: unknown;
  check: unknown;
  /** The range to search, where it is wider than the parameter's own. */
  range: unknown;
}

interface Question {
  parameter: Parameter;
  check: Check;
  target: number;
}

export function solveCard(context: Context): HTMLElement {
  const { store } = context;
  const unknown = select([], '', (parameter) => choose({ parameter, range: null }));
  const input = h('input', {
    type: 'text',
    inputmode: 'decimal',
    class: 'design-target',
    onchange: retarget,
  });
  const unit = h('span', { class: 'muted' });
  const verdict = h('div', { class: 'design-verdict', role: 'status' });
  const chart = chartView(context, {
    title: 'Answer and target',
    height: '17rem',
    onPick: ({ x }) => use(x),
  });
  const caption = h('div', { class: 'muted small' });
  const result = h('div', { class: 'stack design-result' }, verdict, chart.element, caption);
  const controls = [
    field('Find', unknown),
    h('div', { class: 'field' }, field('for', input), unit),
  ];
  const element = card(
    'What value meets a target?',
    [],
    h('div', { class: 'toolbar' }, ...controls),
    result,
  );
  let asked: Question | null = null;
  /** The last search, with all that it depends on. Using a solution needs no new one. */
  let kept: { key: string; solutions: Solutions } | null = null;
  const computation = context.compute(['model', 'check', 'seed'], work, result);

  function choose(settings: Partial<Settings>): void {
    context.save(settings);
    computation.restart();
  }

  function use(value: number): void {
    if (asked) store.setValues({ [asked.parameter.name]: value });
  }

  function retarget(): void {
    const text = input.value.trim().replace(',', '.').replace(/\s*%$/, '');
    const isMean = asked?.check.measure === 'mean';
    const target = Number((Number(text || NaN) / (isMean ? 1 : 100)).toPrecision(15));
    const valid = isMean ? Number.isFinite(target) : target >= 0 && target <= 1;
    input.ariaInvalid = String(!valid);
    input.setCustomValidity(
      valid ? '' : isMean ? 'Type a number.' : 'Type a percentage from 0 to 100.',
    );
    if (input.reportValidity()) choose({ target, check: asked?.check.name });
  }

  async function work({ call }: Run): Promise<void> {
    const outline = store.state.model?.outline;
    const check = outline && checkOf(outline, store.state.check);
    const candidates = outline?.parameters.filter(hasRange) ?? [];
    const saved = context.settings<Settings>({
      parameter: null,
      target: null,
      check: null,
      range: null,
    });
    const parameter =
      candidates.find(({ name }) => name === saved.parameter) ??
      candidates.find(({ name }) => SUGGESTED.includes(name)) ??
      candidates.find(({ name }) => check?.source.includes(name)) ??
      candidates[0];
    element.hidden = !check || !parameter;
    if (!check || !parameter) return;
    const request = { ...store.request(), check: check.name };
    const usual = async (): Promise<number> => {
      const { bound } = await call<Facts>('checkFacts', request);
      if (bound !== null || check.measure !== 'mean') return bound ?? 0.9;
      if (asked?.check.name === check.name) return asked.target;
      return Number((await call<Answer>('check', request)).value.toPrecision(2));
    };
    const target =
      saved.check === check.name && typeof saved.target === 'number' ? saved.target : await usual();
    asked = { parameter, check, target };
    setOptions(
      unknown,
      candidates.map((each) => ({ value: each.name, label: labelOf(each) })),
      parameter.name,
    );
    unit.textContent = check.measure === 'mean' ? '' : '%';
    if (document.activeElement !== input)
      input.value = String(Number((target * (check.measure === 'mean' ? 1 : 100)).toPrecision(12)));

    const { [parameter.name]: _, ...values } = request.values;
    const range = saved.parameter === parameter.name && isRange(saved.range) ? saved.range : null;
    // A target close to certainty keeps the full precision, or it would drown in the sampling error.
    const rough = check.measure === 'mean' || Math.abs(target - 0.5) <= 0.45;
    const options = { ...request.options, precision: rough ? SWEEP_PRECISION : undefined };
    const search = { ...request, options, values, parameter: parameter.name, target, range };
    const key = JSON.stringify(search);
    if (kept?.key !== key) kept = { key, solutions: await call<Solutions>('solve', search) };
    show(asked, kept.solutions);
  }

  function show(question: Question, solutions: Solutions): void {
    const { crossings, tried, notes } = solutions;
    const lines = crossings.map((crossing) => {
      const words = crossingInWords(question, crossing);
      return h(
        'div',
        {},
        h('p', {}, ...words),
        button('Use this value', () => use(crossing.value)),
      );
    });
    if (lines.length === 0) {
      const range = wider(question, solutions);
      const widen = (): void => choose({ parameter: question.parameter.name, range });
      lines.push(
        h(
          'div',
          {},
          h('p', {}, ...noneInWords(question, solutions)),
          range && button('Search further', widen),
        ),
      );
    }
    keepingFocus(verdict, () => setChildren(verdict, ...lines));
    chart.show(chartOf(question, solutions));
    const how = `${capitalised(provenance(tried.map(([, point]) => point)))}.`;
    setChildren(caption, h('p', {}, how), ...notes.map((note) => h('p', {}, ...sentence(note))));
  }

  return element;
}

function isRange(value: unknown): value is [number, number] {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
}

function inWords(value: number, { measure }: Check): string {
  return measure === 'mean' ? formatNumber(value) : formatPercent(value);
}

function crossingInWords({ parameter, check, target }: Question, crossing: Crossing): Child[] {
  const { value, low, high, rising, jump, answer } = crossing;
  const sampled = answer.method === 'simulation';
  const number = h('strong', { 'data-solution': value }, formatNumber(value, sampled ? 3 : 5));
  const movement = jump
    ? `jumps ${rising ? 'up' : 'down'} past`
    : `${rising ? 'rises' : 'falls'} to`;
  const interval =
    sampled && low < high && ` (between ${formatNumber(low, 3)} and ${formatNumber(high, 3)})`;
  return [
    `${labelOf(parameter)}: `,
    number,
    interval,
    `. The answer ${movement} ${inWords(target, check)} there.`,
  ];
}

function closest({ target }: Question, { tried }: Solutions): [number, Point] {
  const distance = ([, { value }]: [number, Point]): number => Math.abs(value - target);
  return tried.reduce((best, next) => (distance(next) < distance(best) - 1e-12 ? next : best));
}

function isFlat({ tried }: Solutions): boolean {
  return new Set(tried.map(([, { value }]) => value.toPrecision(10))).size === 1;
}

function noneInWords(question: Question, solutions: Solutions): Child[] {
  const { check, target } = question;
  const [at, { value }] = closest(question, solutions);
  const [from, to] = solutions.range.map((end) => formatNumber(end));
  const side = `${value < target ? 'below' : 'above'} ${inWords(target, check)}`;
  const course = isFlat(solutions)
    ? `The answer is ${inWords(value, check)} throughout.`
    : `The answer stays ${side}, and comes closest at ${formatNumber(at)} with ${inWords(value, check)}.`;
  return [h('strong', {}, `No crossing from ${from} to ${to}.`), ` ${course}`];
}

/** The range, doubled on the side where the answer heads for the target. It never crosses 0. */
function wider(question: Question, solutions: Solutions): [number, number] | null {
  const [from, to] = solutions.range;
  const [at] = closest(question, solutions);
  if (
    isFlat(solutions) ||
    (question.parameter.step !== null && to - from > 100 * question.parameter.step)
  )
    return null;
  if (at === to) return [from, to > 0 ? 2 * to : to + (to - from)];
  if (at !== from || from === 0) return null;
  return [from > 0 ? from / 4 : 2 * from, to];
}

function chartOf({ parameter, check, target }: Question, { tried, crossings }: Solutions): Chart {
  const of = (end: 'value' | 'low' | 'high'): number[] => tried.map(([, point]) => point[end]);
  const sampled = tried.some(([, { method }]) => method === 'simulation');
  const band = sampled ? { low: of('low'), high: of('high') } : {};
  const series = [{ name: '', x: tried.map(([at]) => at), y: of('value'), ...band }];
  const marks = crossings.map(({ value, answer }) => ({
    label: formatNumber(value),
    x: value,
    y: answer.value,
  }));
  const rules = [{ label: `target ${formatNumber(target, 8)}`, y: target }, ...marks];
  const y = answerAxis(check, [...of('value'), target]);
  return { x: { label: labelOf(parameter) }, y, plot: { lines: { series, rules } } };
}
