import type { Context } from '../../core/view';
import { estimateCard } from './estimate';
import { runsCard } from './runs';
import './simulation.css';

export function mount(root: HTMLElement, context: Context): void {
  root.append(estimateCard(context), runsCard(context));
}
