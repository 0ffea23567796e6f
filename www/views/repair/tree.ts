// The service tree: the fault tree's dual, with the level of each gate.
import { h } from '../../ui/dom';
import type { Gate, Overview } from '../../generated/types';
import { fraction } from './words';

const GATES = { or: 'least of', and: 'mean of', reference: 'as above', component: '' };

export function serviceTree(overview: Overview): HTMLElement {
  const detail = ({ kind, name, inputs }: Gate): string => {
    const component = overview.components.find((each) => each.name === name);
    if (kind !== 'component' || !component) return inputs.length === 1 ? '' : GATES[kind];
    return component.copies === 1 ? '' : `needs ${component.need}`;
  };
  const item = (node: Gate): HTMLElement =>
    h(
      'li',
      {},
      h(
        'div',
        { class: 'repair-gate', 'data-name': node.name, 'data-level': node.level },
        h(
          'span',
          { class: 'repair-gate-name' },
          node.name !== null && h(node.kind === 'component' ? 'span' : 'b', {}, node.name),
          h('span', { class: 'muted' }, detail(node)),
        ),
        h('span', { class: 'meter', style: `--filled: ${100 * node.level}%` }),
        h('span', { class: 'repair-level number' }, fraction(node.level)),
      ),
      node.inputs.length > 0 && h('ul', {}, ...node.inputs.map(item)),
    );
  return h('ul', { class: 'repair-tree' }, ...overview.trees.map(item));
}
