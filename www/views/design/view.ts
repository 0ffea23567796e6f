// The Design tab: which value meets a target, which parameter matters most, and why it fails.
import type { Context } from '../../core/view';
import './design.css';
import { sensitivityCard } from './sensitivity';
import { solveCard } from './solve';
import { whyCard } from './why';

export function mount(root: HTMLElement, context: Context): void {
  root.append(solveCard(context), sensitivityCard(context), whyCard(context));
}
