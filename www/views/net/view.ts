import { countDelays } from '../../core/store';
import type { Context } from '../../core/view';
import { FIRST_CHOICE } from '../../diagram/scene';
import { runCards } from '../../net/cards';
import type { Which } from '../../generated/types';
import { button } from '../../ui/controls';
import { clamp } from '../../ui/frame';

export function mount(root: HTMLElement, context: Context): void {
  const { store } = context;
  const saved = context.settings({ sample: 0 }).sample;
  /** The number of the sampled run that is shown, or 0 for the run with the chosen s. */
  let sample = Number.isInteger(saved) ? clamp(saved, 0, 2 ** 31) : 0;
  const delays = (): number => (store.state.model ? countDelays(store.state.model.outline) : 0);

  function which(): Which {
    const isSampled = sample > 0 || delays() > 1;
    return { delay: store.state.delay, choice: FIRST_CHOICE, ...(isSampled && { sample }) };
  }

  function choose(number: number): void {
    sample = number;
    context.save({ sample });
    cards.rerun();
  }

  const another = button('Random run', () => choose(sample + 1), { icon: 'dice' });
  const cards = runCards(context, {
    time: (horizon) => clamp(store.state.time ?? 0, 0, horizon),
    which,
    onDelay: () => choose(0),
    controls: [another],
  });
  root.classList.add('net-view');
  root.append(cards.net, cards.levels);
  context.watch(['model'], () => (another.hidden = delays() === 0));
}
