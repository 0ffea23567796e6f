// A search's result in words and as a chart.
import { estimated } from '../../chart/series';
import type {
  Chart,
  Check,
  Crossing,
  Parameter,
  Solutions,
  StudyPoint,
} from '../../generated/types';
import { answerAxis } from '../../study/axes';
import { type Child, h } from '../../ui/dom';
import { formatCount, formatNumber, labelOf } from '../../ui/format';
import { answerInWords, boundsInWords, isSampled, valueInWords } from '../../ui/wording';

export interface Question {
  parameter: Parameter;
  check: Check;
  target: number;
}

/** The core has rounded a sampled crossing to the digits that it has. */
function digitsOf({ value, answer }: Crossing): string {
  return formatNumber(value, isSampled(answer) ? 12 : 5);
}

export function crossingInWords(
  { parameter, check, target }: Question,
  crossing: Crossing,
): Child[] {
  const { value, low, high, rising, jump, answer } = crossing;
  const sampled = isSampled(answer);
  const number = h('strong', { 'data-solution': value }, digitsOf(crossing));
  const movement = jump
    ? `jumps ${rising ? 'up' : 'down'} past`
    : `${rising ? 'rises' : 'falls'} to`;
  const interval = sampled && low < high && ` (${boundsInWords(crossing)})`;
  return [
    `${labelOf(parameter)}: `,
    number,
    interval,
    `. The answer ${movement} ${valueInWords(target, check)} there.`,
  ];
}

function closest({ target }: Question, { tried }: Solutions): [number, StudyPoint] {
  const distance = ([, { value }]: [number, StudyPoint]): number => Math.abs(value - target);
  return tried.reduce((best, next) => (distance(next) < distance(best) - 1e-12 ? next : best));
}

function isFlat({ tried }: Solutions): boolean {
  return new Set(tried.map(([, { value }]) => value.toPrecision(10))).size === 1;
}

export function noneInWords(question: Question, solutions: Solutions): Child[] {
  const { check, target } = question;
  const [at, point] = closest(question, solutions);
  const { value } = point;
  const [from, to] = solutions.range.map((end) => formatNumber(end));
  const side = `${value < target ? 'below' : 'above'} ${valueInWords(target, check)}`;
  const course = isFlat(solutions)
    ? `is ${answerInWords(point, check)}.`
    : `is ${side}. It comes closest at ${formatNumber(at)} with ${answerInWords(point, check)}.`;
  const tried = formatCount(solutions.tried.length, 'value');
  return [
    h('strong', {}, `No crossing from ${from} to ${to}`),
    ` among the ${tried} tried. At each, the answer ${course}`,
  ];
}

/** The range, doubled on the side where the answer heads for the target. It never crosses 0. */
export function wider(question: Question, solutions: Solutions): [number, number] | null {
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

export function chartOf(
  { parameter, check, target }: Question,
  { tried, crossings }: Solutions,
): Chart {
  const points = tried.map(([, point]) => point);
  const sampled = points.some(isSampled);
  const curve = estimated(
    tried.map(([at]) => at),
    points,
    sampled,
  );
  const marks = crossings.map((crossing) => ({
    label: digitsOf(crossing),
    x: crossing.value,
    y: crossing.answer.value,
  }));
  const rules = [{ label: `target ${formatNumber(target, 8)}`, y: target }, ...marks];
  const y = answerAxis(check, [...curve.y, target]);
  return { x: { label: labelOf(parameter) }, y, plot: { lines: { series: [curve], rules } } };
}
