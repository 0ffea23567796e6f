// The figures over time: the phases of the procedure, the situations without full service, and their cost.
import type { Estimate, Method } from '../../core/types';
import { h } from '../../ui/dom';
import { formatNumber, nameInWords } from '../../ui/format';
import type { Series } from '../studies/chart';
import { curve, eventful, type Figure, timeChart } from './figure';
import type { Report } from './types';

const MOST_CURVES = 12;
const STYLES = ['solid', 'dashed', 'thin'] as const;

const caption = (text = ''): HTMLElement => h('p', { class: 'muted small' }, text);

export const phases: Figure = (root, context) => {
  const chart = timeChart(context, { title: 'Phases' });
  const sentence = caption();
  root.append(chart.element, sentence);
  let report: Report | undefined;
  const computation = context.compute(
    [],
    async ({ call }) => {
      const shown = report;
      if (!shown) return;
      const all = context.store.state.model?.outline.checks ?? [];
      const checks = all.filter(({ measure }) => measure === 'probability');
      const series = checks.map(async ({ name }): Promise<Series> => {
        const request = { ...context.store.request(), check: name, times: shown.times };
        const { points, method } = await call<{ points: Estimate[]; method: Method }>(
          'curve',
          request,
        );
        return curve(nameInWords(name), shown.times, points, method === 'simulation');
      });
      chart.show(
        shown,
        { label: 'Probability', range: [0, 1] },
        { series: await Promise.all(series) },
      );
      chart.element.hidden = checks.length === 0;
      sentence.textContent =
        checks.length > 0
          ? 'Each probability that the model checks, at every time.'
          : 'Add a check such as “check repaired: P=? [ restored ]” to see when a phase is over.';
    },
    root,
  );
  return (next) => {
    report = next;
    computation.restart();
  };
};

export const shortages: Figure = (root, context) => {
  const chart = timeChart(context, { title: 'Situations without full service' });
  const sentence = caption();
  root.append(chart.element, sentence);
  return (report) => {
    const lacking = report.situations.filter(
      (s) => s.state.unserved_nodes > 0 && s.probability.length > 0,
    );
    const longest = new Set(
      [...lacking].sort((a, b) => b.duration - a.duration).slice(0, MOST_CURVES),
    );
    const shown = lacking.filter((situation) => longest.has(situation));
    const setups = [...new Set(shown.map(({ setup }) => setup))].sort((a, b) => a - b);
    const series = shown.map(({ name, probability, setup, load }) => ({
      name,
      x: report.times,
      y: probability,
      colour: setups.indexOf(setup),
      style: STYLES[Math.min(load, STYLES.length - 1)]!,
    }));
    chart.show(report, { label: 'Probability', range: [0, 1] }, { series }, eventful(report));
    chart.element.hidden = shown.length === 0;
    const left = lacking.length - shown.length;
    sentence.textContent =
      shown.length === 0
        ? 'Every node is served at all times.'
        : `The probability of each situation in which some node is unserved.${left > 0 ? ` The ${left} briefest are left out.` : ''}`;
  };
};

export const impact: Figure = (root, context) => {
  const nodes = timeChart(context, { title: 'Nodes unserved', height: '15rem' });
  const demand = timeChart(context, { title: 'Demand unserved', height: '15rem' });
  const sentence = caption();
  root.append(h('div', { class: 'columns' }, nodes.element, demand.element), sentence);
  return (report) => {
    const single = (points: Estimate[], colour: number): Series[] => [
      { ...curve('', report.times, points, report.runs !== null), colour },
    ];
    nodes.show(
      report,
      { label: 'Nodes unserved', range: [0, 1] },
      { series: single(report.unserved_nodes, 0) },
      eventful(report),
    );
    demand.show(
      report,
      { label: 'Demand unserved (Sm³/h)', range: [0, 1] },
      { series: single(report.unserved_demand, 5) },
      eventful(report),
    );
    const { unsold, downtime } = report.impact;
    sentence.textContent =
      `Expected values. The areas under them are ${formatNumber(downtime.value)} node-hours without service, and ` +
      `${formatNumber(unsold.value)} Sm³ of gas unsold.`;
  };
};
