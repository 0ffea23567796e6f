// "How large must the buffer be for 99%?"
import { chartView } from '../../chart/chart';
import type { Run } from '../../core/task';
import type { Noted, Solutions } from '../../generated/types';
import type { Context } from '../../core/view';
import { hasRange, parameterOption, SWEEP_PRECISION } from '../../study/axes';
import { button, card, field, select } from '../../ui/controls';
import { paragraphs } from '../../ui/diagnostics';
import { type Child, h, redraw, setChildren } from '../../ui/dom';
import { noteInWords } from '../../ui/notes';
import { provenance } from '../../ui/wording';
import { chartOf, crossingInWords, noneInWords, type Question, wider } from './solutions';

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

export function solveCard(context: Context): HTMLElement {
  const { store } = context;
  const unknown = select('Find', (parameter) => choose({ parameter, range: null }));
  const input = h('input', {
    type: 'text',
    inputmode: 'decimal',
    class: 'design-target',
    onchange: retarget,
  });
  const unit = h('span', { class: 'muted' });
  const verdict = h('div', { class: 'design-verdict stack tight', role: 'status' });
  const chart = chartView(context, {
    title: 'Answer and target',
    height: '17rem',
    onPick: ({ x }) => use(x),
  });
  const caption = h('div', { class: 'muted small' });
  const result = h('div', { class: 'stack tight' }, verdict, chart.element, caption);
  const aim = h('div', { class: 'field' }, field('for', input), unit);
  const controls = h('div', { class: 'toolbar' }, unknown.element, aim);
  const element = card('What value meets a target?', [], controls, result);
  let asked: Question | null = null;
  /** The last search, with all that it depends on. Using a solution needs no new one. */
  let kept: { key: string; solutions: Noted<Solutions> } | null = null;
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
    const { check } = store;
    const candidates = store.parameters.filter(hasRange);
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
    const request = store.request();
    const usual = async (): Promise<number> => {
      const { bound } = await call('checkFacts', request);
      if (bound !== null || check.measure !== 'mean') return bound ?? 0.9;
      if (asked?.check.name === check.name) return asked.target;
      return Number((await call('check', request)).value.toPrecision(2));
    };
    const target =
      saved.check === check.name && typeof saved.target === 'number' ? saved.target : await usual();
    asked = { parameter, check, target };
    unknown.show(candidates.map(parameterOption), parameter.name);
    unit.textContent = check.measure === 'mean' ? '' : '%';
    if (document.activeElement !== input)
      input.value = String(Number((target * (check.measure === 'mean' ? 1 : 100)).toPrecision(12)));

    const { [parameter.name]: _, ...values } = request.values;
    const range = saved.parameter === parameter.name && isRange(saved.range) ? saved.range : null;
    // A target close to certainty keeps the full precision, or it would drown in the sampling error.
    const rough = check.measure === 'mean' || Math.abs(target - 0.5) <= 0.45;
    const options = { ...request.options, precision: rough ? SWEEP_PRECISION : undefined };
    const search = [{ ...request, options, values }, parameter.name, target, range] as const;
    const key = JSON.stringify(search);
    if (kept?.key !== key) kept = { key, solutions: await call('solve', ...search) };
    show(asked, kept.solutions);
  }

  function show(question: Question, solutions: Noted<Solutions>): void {
    const { crossings, tried, notes } = solutions;
    const line = (words: Child[], action: Child): Child =>
      h('div', { class: 'spread' }, h('p', {}, ...words), action);
    const lines = crossings.map((crossing) =>
      line(
        crossingInWords(question, crossing),
        button('Use this value', () => use(crossing.value)),
      ),
    );
    if (lines.length === 0) {
      const range = wider(question, solutions);
      const widen = (): void => choose({ parameter: question.parameter.name, range });
      lines.push(line(noneInWords(question, solutions), range && button('Search further', widen)));
    }
    redraw(verdict, ...lines);
    chart.show(chartOf(question, solutions));
    const how = provenance(tried.map(([, point]) => point));
    const reach = 'A narrow spike between two of the values tried would go unseen';
    setChildren(caption, ...paragraphs([`${how}. ${reach}`, ...notes.map(noteInWords)]));
  }

  return element;
}

function isRange(value: unknown): value is [number, number] {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
}
