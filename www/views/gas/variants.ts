// The expected gas unsold for other values of a parameter: every pipe, or every hour of the report.
import { chartView } from '../../chart/chart';
import { estimated } from '../../chart/series';
import { chunks } from '../../core/pool';
import { store } from '../../core/store';
import type { Run } from '../../core/task';
import { hasRange, parameterOption, roundValues } from '../../study/axes';
import { select, smallPrint } from '../../ui/controls';
import { type Child, h, setChildren } from '../../ui/dom';
import { formatCount, formatNumber, labelOf, withCode } from '../../ui/format';
import { isSampled } from '../../ui/wording';
import { startParameter } from './clock';
import type { Figure } from './figure';
import type { Variant } from '../../generated/types';

const UNSOLD = 'Expected gas unsold (Sm³)';
const MOST_BARS = 20;
const MOST_FAILURES = 5;
/** How many pipes one call solves in all, so that a large network shows results early. */
const PIPES_PER_CALL = 4000;
/** Each call reads the model anew, which should not be most of its work. */
const LEAST_BATCH = 8;
const SWEEP_VALUES = 41;

export const HOW_TO_FAIL =
  'To choose the pipe that fails, declare `param leaking = NAME { among pipes() }` and `outage works: leaking`.';

/** Results by the parameter's value. They are kept while nothing but that parameter changes. */
class Results {
  #question = '';
  known = new Map<string, Variant>();

  /** Asks for the values that are not known yet, `size` at a time, and draws as they arrive. */
  async fetch(
    { call, progress }: Run,
    parameter: string,
    values: string[],
    size: number,
    draw: () => void,
  ): Promise<void> {
    const request = store.request();
    const others = Object.entries(request.values).filter(([name]) => name !== parameter);
    const question = JSON.stringify([request.text, request.options, parameter, others]);
    if (question !== this.#question) [this.#question, this.known] = [question, new Map()];
    const missing = values.filter((value) => !this.known.has(value));
    if (missing.length === 0) draw();
    const ask = async (batch: string[]): Promise<void> => {
      const variants = await call('gasVariants', request, parameter, batch);
      for (const variant of variants) this.known.set(variant.value, variant);
      progress(this.known.size / values.length);
      draw();
    };
    await Promise.all(chunks(missing, size).map(ask));
  }

  /** Says which values have no answer, and whether any answer was sampled. */
  notes(): Child[] {
    const all = [...this.known.values()];
    const failed = all.filter(({ error }) => error !== null);
    const lines = failed
      .slice(0, MOST_FAILURES)
      .map(({ value, error }) => `\`${value}\`: ${error}.`);
    if (failed.length > MOST_FAILURES)
      lines.push(`${failed.length - MOST_FAILURES} more have no answer.`);
    const sampled = all.some(isSampled);
    return [
      ...lines.map((line) => h('p', { class: 'note warn small' }, ...withCode(line))),
      sampled && smallPrint('These values come from simulated runs.'),
    ];
  }
}

export const ranking: Figure = (root, context) => {
  const results = new Results();
  let pick = (_rank: number): void => {};
  const chart = chartView(context, {
    title: 'Ranking of pipes',
    height: '26rem',
    onPick: ({ series }) => pick(series),
  });
  const below = h('div', { class: 'stack' });
  root.append(chart.element, below);

  context.compute(
    ['model', 'seed'],
    async (run) => {
      const { failing, pipes, horizon } = await run.call('gasTopology', store.request());
      chart.element.hidden = !failing;
      if (!failing) return setChildren(below, h('p', { class: 'note' }, ...withCode(HOW_TO_FAIL)));
      const { parameter, chosen, choices } = failing;

      function draw(): void {
        const ranked = choices.flatMap((name) => {
          const impact = results.known.get(name)?.impact;
          return impact ? [{ name, ...impact }] : [];
        });
        ranked.sort((a, b) => b.unsold.value - a.unsold.value);
        const bars = ranked.slice(0, MOST_BARS).map(({ name, unsold }) => ({
          name: name === chosen ? `${name} (chosen)` : name,
          from: 0,
          to: unsold.value,
          to_label: formatNumber(unsold.value),
        }));
        chart.show({
          x: { label: UNSOLD, range: [0, 1] },
          y: { label: '' },
          plot: { bars: { bars } },
        });
        pick = (rank) => ranked[rank] && store.setValues({ [parameter]: ranked[rank].name });
        const rows = ranked.map(({ name, unsold, downtime }) => [
          name,
          unsold.value,
          downtime.value,
        ]);
        context.offer({
          title: 'All pipes, ranked',
          rows: () => [['Pipe', UNSOLD, 'Node-hours unserved'], ...rows],
        });
        const which =
          ranked.length > MOST_BARS
            ? `The worst ${MOST_BARS} of ${formatCount(ranked.length, 'pipe')}. `
            : '';
        const sentence = `${which}What the failure of each pipe costs within ${formatNumber(horizon)} h. Click a bar to choose its pipe.`;
        setChildren(below, smallPrint(sentence), ...results.notes());
      }

      const size = Math.max(LEAST_BATCH, Math.ceil(PIPES_PER_CALL / pipes.length));
      await results.fetch(run, parameter, choices, size, draw);
    },
    root,
  );
};

export const sweep: Figure = (root, context) => {
  const results = new Results();
  let pick = (_value: number): void => {};
  const chart = chartView(context, {
    title: 'Gas unsold over a parameter',
    onPick: ({ x }) => pick(x),
  });
  const over = select('Over', (name) => [context.save({ over: name }), computation.restart()]);
  const below = h('div', { class: 'stack' });
  root.append(over.element, chart.element, below);

  const computation = context.compute(
    ['model', 'seed'],
    async (run) => {
      const wanted = context.settings({ over: '' }).over;
      const outline = store.state.model!.outline;
      const sliders = outline.parameters.filter(({ range }) => range);
      const swept =
        sliders.find(({ name }) => name === wanted) ?? startParameter(outline) ?? sliders[0];
      over.element.hidden = chart.element.hidden = !swept;
      if (!swept?.range)
        return setChildren(below, h('p', { class: 'note' }, 'No parameter has a range to sweep.'));
      over.show(sliders.map(parameterOption), swept.name);
      pick = (value) => store.setValues({ [swept.name]: value });
      const values = hasRange(swept)
        ? roundValues(swept.range, SWEEP_VALUES, swept.step)
        : [swept.range[0]];
      const x = { label: labelOf(swept), range: swept.range };
      const rules = [{ label: '', x: Number(swept.value) }];

      function draw(): void {
        const done = values.filter((value) => results.known.has(String(value)));
        const variants = done.map((value) => results.known.get(String(value))!);
        const points = variants.map(({ impact }) => impact?.unsold);
        const sampled = variants.some(isSampled);
        const series = [estimated(done, points, sampled, { colour: 5 })];
        chart.show({ x, y: { label: UNSOLD }, plot: { lines: { series, rules } } });
        setChildren(below, smallPrint('Click the curve to take that value.'), ...results.notes());
      }

      // Every eighth value first, then every fourth, and so on, so that the shape shows early.
      const fineness = (i: number): number => -(i & -i || Infinity);
      const order = [...values.keys()].sort((a, b) => fineness(a) - fineness(b));
      await results.fetch(
        run,
        swept.name,
        order.map((i) => String(values[i])),
        1,
        draw,
      );
    },
    root,
  );
};
