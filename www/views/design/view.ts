// The Design tab: which value meets a target, which parameter matters most, and why it fails.
import type { Context } from '../../core/view';
import { sentence } from '../../ui/diagnostics';
import { h } from '../../ui/dom';
import { sensitivityCard } from './sensitivity';
import { solveCard } from './solve';
import { whyCard } from './why';
import './design.css';

export function mount(root: HTMLElement, context: Context): void {
  const empty = h(
    'p',
    { class: 'empty design-empty' },
    ...sentence('give a parameter a `range` to ask design questions about it'),
  );
  root.append(solveCard(context), sensitivityCard(context), whyCard(context), empty);
}
