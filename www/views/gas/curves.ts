// The figures over time: the phases of the procedure, the situations without full service, and their cost.
import { estimated, LINE_STYLES } from '../../chart/series';
import type { Estimate, Report, Series } from '../../generated/types';
import { smallPrint } from '../../ui/controls';
import { h } from '../../ui/dom';
import { curveOf } from '../../study/curve';
import { formatNumber, nameInWords } from '../../ui/format';
import { isSampled } from '../../ui/wording';
import { type Figure, timeChart } from './figure';

const MOST_CURVES = 12;

export const phases: Figure = (root, context) => {
  const chart = timeChart(context, { title: 'Phases' }, true);
  const sentence = smallPrint();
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
        const points = await curveOf(
          call,
          { ...context.store.request(), check: name },
          shown.times,
        );
        return estimated(shown.times, points, isSampled(points[0]), {
          name: nameInWords(name),
        });
      });
      chart.show(shown, 'Probability', await Promise.all(series));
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
  const sentence = smallPrint();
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
      style: LINE_STYLES[Math.min(load, LINE_STYLES.length - 1)],
    }));
    chart.show(report, 'Probability', series);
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
  const sentence = smallPrint();
  root.append(h('div', { class: 'columns' }, nodes.element, demand.element), sentence);
  return (report) => {
    const single = (points: Estimate[], colour: number): Series[] => [
      estimated(report.times, points, report.runs !== null, { colour }),
    ];
    nodes.show(report, 'Nodes unserved', single(report.unserved_nodes, 0));
    demand.show(report, 'Demand unserved (Sm³/h)', single(report.unserved_demand, 5));
    const { unsold, downtime } = report.impact;
    sentence.textContent =
      `Expected values. The areas under them are ${formatNumber(downtime.value)} node-hours without service, and ` +
      `${formatNumber(unsold.value)} Sm³ of gas unsold.`;
  };
};
