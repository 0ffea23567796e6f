// Each node's availability: over time, and as a mean up to the horizon.
import type { Cell } from '../../core/view';
import { smallPrint } from '../../ui/controls';
import { h, setChildren } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import { table } from '../../ui/table';
import { type Figure, timeChart } from './figure';
import type { Report } from '../../generated/types';

const MOST_CURVES = 8;
const MOST_NAMES = 3;

export const availability: Figure = (root, context) => {
  const chart = timeChart(context, { title: 'Availability over time', height: '18rem' });
  const means = h('div');
  const sentence = smallPrint();
  root.append(chart.element, means, sentence);
  return (report) => {
    const { fates, customers, topology, times } = report;
    const worstFirst = [...fates.keys()].sort(
      (a, b) => fates[b].downtime.value - fates[a].downtime.value,
    );
    const series = worstFirst.slice(0, MOST_CURVES).map((fate) => {
      const names = customers
        .filter((c) => c.fate === fate)
        .map(({ node }) => topology.nodes[node].name);
      const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
      return {
        name: names.slice(0, MOST_NAMES).join(', ') + more,
        x: times,
        y: fates[fate].risk.map((r) => 1 - r),
      };
    });
    chart.show(report, 'Probability of being served', series);
    setChildren(means, table('Availability of each node', rows(report)));
    context.offer({ title: 'Availability of each node', rows: () => rows(report) });
    sentence.textContent =
      `Availability is the expected share of the first ${formatNumber(times.at(-1) ?? 0)} h in which a node is served.` +
      (fates.length > MOST_CURVES ? ' The curves show the nodes that fare worst.' : '');
  };
};

function rows({ customers, fates, topology }: Report): Cell[][] {
  const lines = customers.map(({ node, fate, unsold }) => {
    const { availability: share, downtime } = fates[fate];
    return [topology.nodes[node].name, share.value, downtime.value, unsold.value];
  });
  return [['Node', 'Availability', 'Time unserved (h)', 'Gas unsold (Sm³)'], ...lines];
}
