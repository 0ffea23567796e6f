import { declares } from '../../core/store';
import type { Context } from '../../core/view';
import { estimateCard } from './estimate';
import { runsCard } from './runs';
import './simulation.css';

export function mount(root: HTMLElement, context: Context): void {
  const estimate = estimateCard(context);
  const runs = runsCard(context);
  root.append(estimate, runs);
  context.watch(['model'], ({ model }) => {
    runs.hidden = !model || !declares(model.outline, 'tank', 'place');
  });
}
