// The expected gas unsold for other values of a parameter: every pipe, or every hour of the report.
import type { Request } from '../../core/types';
import { field, select } from '../../ui/controls';
import { h, setChildren } from '../../ui/dom';
import { formatCount, formatNumber, nameInWords, withCode } from '../../ui/format';
import { chartView } from '../studies/chart';
import { startParameter } from './clock';
import { curve, type Figure } from './figure';
import type { Topology, Variant } from './types';

const UNSOLD = 'Expected gas unsold (Sm³)';
const MOST_BARS = 20;
const MOST_FAILURES = 5;
/** How many pipes one call solves in all, so that a large network shows results early. */
const PIPES_PER_CALL = 4000;
/** Each call reads the model anew, which should not be most of its work. */
const LEAST_BATCH = 8;
const SWEEP_STEPS = 32;

export const HOW_TO_FAIL =
  'To choose the pipe that fails, declare `param leaking = NAME { among pipes() }` and `outage works: leaking`.';

/** Results by the parameter's value. They are kept while nothing but that parameter changes. */
class Results {
  #question = '';
  known = new Map<string, Variant>();

  reset(request: Request, parameter: string): void {
    const others = Object.entries(request.values).filter(([name]) => name !== parameter);
    const question = JSON.stringify([request.text, request.options, parameter, others]);
    if (question !== this.#question) [this.#question, this.known] = [question, new Map()];
  }

  add(variants: Variant[]): void {
    for (const variant of variants) this.known.set(variant.value, variant);
  }

  /** Says which values have no answer, and whether any answer was sampled. */
  notes(): HTMLElement[] {
    const all = [...this.known.values()];
    const failed = all.filter(({ error }) => error !== null);
    const lines = failed
      .slice(0, MOST_FAILURES)
      .map(({ value, error }) => `\`${value}\`: ${error}.`);
    if (failed.length > MOST_FAILURES)
      lines.push(`${failed.length - MOST_FAILURES} more have no answer.`);
    const sampled = all.some(({ method }) => method === 'simulation');
    return [
      ...lines.map((line) => h('p', { class: 'note warn small' }, ...withCode(line))),
      ...(sampled
        ? [h('p', { class: 'muted small' }, 'These values come from simulated runs.')]
        : []),
    ];
  }
}

export const ranking: Figure = (root, context) => {
  const { store } = context;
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
    async ({ call, progress }) => {
      const request = store.request();
      const { failing, pipes, horizon } = await call<Topology>('gasTopology', request);
      chart.element.hidden = !failing;
      if (!failing) return setChildren(below, h('p', { class: 'note' }, ...withCode(HOW_TO_FAIL)));
      const { parameter, chosen, choices } = failing;
      results.reset(request, parameter);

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
        setChildren(below, h('p', { class: 'muted small' }, sentence), ...results.notes());
      }

      const missing = choices.filter((name) => !results.known.has(name));
      const size = Math.max(LEAST_BATCH, Math.ceil(PIPES_PER_CALL / pipes.length));
      const batches = Array.from({ length: Math.ceil(missing.length / size) }, async (_, i) => {
        const batch = missing.slice(i * size, (i + 1) * size);
        results.add(await call<Variant[]>('gasVariants', request, parameter, batch));
        progress(results.known.size / choices.length);
        draw();
      });
      if (batches.length === 0) draw();
      await Promise.all(batches);
    },
    root,
  );
};

export const sweep: Figure = (root, context) => {
  const { store } = context;
  const results = new Results();
  let wanted = context.settings({ over: '' }).over;
  let pick = (_value: number): void => {};
  const chart = chartView(context, {
    title: 'Gas unsold over a parameter',
    onPick: ({ x }) => pick(x),
  });
  const [above, below] = [h('div'), h('div', { class: 'stack' })];
  root.append(above, chart.element, below);

  const computation = context.compute(
    ['model', 'seed'],
    async ({ call, progress }) => {
      const request = store.request();
      const outline = store.state.model!.outline;
      const sliders = outline.parameters.filter(({ range }) => range);
      const swept =
        sliders.find(({ name }) => name === wanted) ?? startParameter(outline) ?? sliders[0];
      above.hidden = chart.element.hidden = !swept;
      if (!swept?.range)
        return setChildren(below, h('p', { class: 'note' }, 'No parameter has a range to sweep.'));
      const options = sliders.map(({ name, label }) => ({
        value: name,
        label: label ?? nameInWords(name),
      }));
      const hadFocus = above.contains(document.activeElement);
      setChildren(above, field('Over', select(options, swept.name, choose)));
      if (hadFocus) above.querySelector('select')?.focus();
      results.reset(request, swept.name);
      pick = (value) => store.setValues({ [swept.name]: value });
      const values = spaced(swept.range, swept.step);
      const x = { label: swept.label ?? nameInWords(swept.name), range: swept.range };
      const rules = [{ label: '', x: Number(swept.value) }];

      function draw(): void {
        const done = values.filter((value) => results.known.has(String(value)));
        const variants = done.map((value) => results.known.get(String(value))!);
        const points = variants.map(
          ({ impact }) => impact?.unsold ?? { value: NaN, low: NaN, high: NaN },
        );
        const sampled = variants.some(({ method }) => method === 'simulation');
        const series = [{ ...curve('', done, points, sampled), colour: 5 }];
        chart.show({ x, y: { label: UNSOLD }, plot: { lines: { series, rules } } });
        setChildren(
          below,
          h('p', { class: 'muted small' }, 'Click the curve to take that value.'),
          ...results.notes(),
        );
      }

      // Every eighth value first, then every fourth, and so on, so that the shape shows early.
      const fineness = (i: number): number => -(i & -i || Infinity);
      const order = [...values.keys()].sort((a, b) => fineness(a) - fineness(b));
      const missing = order
        .map((i) => String(values[i]))
        .filter((value) => !results.known.has(value));
      if (missing.length === 0) draw();
      await Promise.all(
        missing.map(async (value) => {
          results.add(await call<Variant[]>('gasVariants', request, swept.name, [value]));
          progress(results.known.size / values.length);
          draw();
        }),
      );
    },
    root,
  );

  function choose(name: string): void {
    wanted = name;
    context.save({ over: name });
    computation.restart();
  }
};

/** Values from one end of the range to the other, on the parameter's step where it has one. */
function spaced([low, high]: [number, number], step: number | null): number[] {
  const even = (high - low) / SWEEP_STEPS;
  const stride = step ? step * Math.ceil(even / step - 1e-9) : even;
  const count = stride > 0 ? Math.floor((high - low) / stride + 1e-9) + 1 : 1;
  return Array.from({ length: count }, (_, i) => Number((low + i * stride).toPrecision(12)));
}
