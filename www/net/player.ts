import type { Context } from '../core/view';
import { iconButton, slider } from '../ui/controls';
import { h, setChildren } from '../ui/dom';
import { withCode, withUnit } from '../ui/format';
import { rounded } from '../ui/frame';
import { icon } from '../ui/icons';
import { instantAt } from './run';
import type { NetRun } from '../generated/types';

/** How long playing a whole run takes. */
const DURATION_MS = 14_000;
const SLIDER_STEPS = 200;

/** Moves the time cursor along a run: by hand, from event to event, or by itself. */
export class Player {
  readonly #refreshers: (() => void)[] = [];
  #run: NetRun | null = null;
  #frame = 0;

  constructor(
    private readonly context: Context,
    private readonly time: () => number,
    private readonly onPlay: (playing: boolean) => void,
  ) {
    context.signal.addEventListener('abort', () => cancelAnimationFrame(this.#frame));
    context.onStep((by) => this.#step(by));
  }

  show(run: NetRun | null): void {
    this.#run = run;
    for (const refresh of this.#refreshers) refresh();
  }

  /** A set of controls, with the latest event in words. There may be several sets. */
  controls(): HTMLElement {
    const play = iconButton('play', 'Play', () => (this.#frame ? this.#pause() : this.#play()));
    const track = slider({ 'aria-label': 'Time' }, (time) => this.#seek(time));
    const clock = h('span', { class: 'number net-clock' });
    const latest = h('p', { class: 'small net-latest' });
    const back = iconButton('back', 'Previous event', () => this.#step(-1));
    const forward = iconButton('forward', 'Next event', () => this.#step(1));
    const row = h('div', { class: 'net-transport' }, back, play, forward, track.element, clock);
    const element = h('div', { class: 'net-player', hidden: true }, row, latest);
    this.#refreshers.push(() => {
      const [run, time] = [this.#run, this.time()];
      element.hidden = !run;
      if (!run) return;
      const name = this.#frame ? 'Pause' : 'Play';
      if (play.title !== name) {
        Object.assign(play, { title: name, ariaLabel: name });
        setChildren(play, icon(this.#frame ? 'pause' : 'play'));
      }
      const step = 10 ** Math.floor(Math.log10((2 * run.horizon) / SLIDER_STEPS));
      track.show(time, { max: run.horizon, step });
      clock.textContent = `t = ${withUnit(time, run.unit, 3)}`;
      const instant = run.instants[instantAt(run, time)];
      const when = h('span', { class: 'muted' }, `At ${withUnit(instant.time, run.unit)}: `);
      setChildren(latest, when, ...withCode(`${instant.words}.`));
    });
    return element;
  }

  #step(by: 1 | -1): void {
    if (!this.#run) return;
    const { instants, horizon } = this.#run;
    const now = instantAt(this.#run, this.time());
    const isPast = this.time() > instants[now].time * (1 + 1e-12);
    const target = by < 0 && isPast ? now : Math.max(now + by, 0);
    this.#seek(instants[target]?.time ?? horizon);
  }

  #seek(time: number): void {
    this.#pause();
    this.context.store.set({ time });
  }

  #play(): void {
    let time = this.time() < (this.#run?.horizon ?? 0) ? this.time() : 0;
    let before: number | undefined;
    const advance = (now: number): void => {
      const horizon = this.#run?.horizon ?? 0;
      time += (horizon * (now - (before ?? now))) / DURATION_MS;
      before = now;
      this.#frame = requestAnimationFrame(advance);
      if (time >= horizon) this.#pause();
      this.context.store.set({ time: time >= horizon ? horizon : rounded(time, horizon / 1e4) });
    };
    this.#frame = requestAnimationFrame(advance);
    this.onPlay(true);
    this.show(this.#run);
  }

  #pause(): void {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    this.onPlay(false);
    this.show(this.#run);
  }
}
