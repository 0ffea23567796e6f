import { track } from '../../core/activity';
import type { Atlas } from '../../generated/polder';
import { type Size, token } from '../../ui/canvas';
import { h } from '../../ui/dom';
import type { Frame } from './frame';

/** Painting pauses after this long, so that the pointer is answered in between. */
const BUDGET_MS = 10;

interface Sheet {
  canvas: HTMLCanvasElement;
  frame: Frame;
  ratio: number;
}

/** What is to be painted. */
export interface Job {
  atlas: Atlas;
  colours: readonly string[];
  /** Shows where no polygon is. */
  backdrop: string;
  frame: Frame;
  size: Size;
}

/**
 * Has the core paint the polygons on a hidden canvas, over several frames where they are many.
 * Until it is done, the last finished canvas stands in, stretched to the new viewport.
 */
export class Painter {
  #finished: Sheet | null = null;
  #spare: HTMLCanvasElement | null = null;
  #wanted = '';
  #turn = 0;

  constructor(
    private readonly done: () => void,
    private readonly signal: AbortSignal,
  ) {}

  /** Call this when the polygons or their colours have changed. */
  invalidate(): void {
    this.#wanted = '';
    this.#turn++;
  }

  draw(target: CanvasRenderingContext2D, job: Job): void {
    const wanted = [...job.frame.packed(), job.size.ratio, ...job.colours].join();
    if (wanted !== this.#wanted) {
      this.#wanted = wanted;
      void track(this.#paint(job, ++this.#turn));
    }
    const { left, top, width, height } = job.frame.box;
    target.beginPath();
    target.rect(left, top, width, height);
    target.clip();
    target.fillStyle = job.backdrop;
    target.fill();
    if (this.#finished) copy(this.#finished, target, job.frame);
  }

  async #paint({ atlas, colours, frame, size }: Job, turn: number): Promise<void> {
    const canvas = (this.#spare ??= h('canvas'));
    canvas.width = Math.round(size.width * size.ratio);
    canvas.height = Math.round(size.height * size.ratio);
    const pens = [token('ink'), token('highlight'), token('surface'), ...colours];
    const packed = Uint32Array.from(pens, (colour) => parseInt(colour.slice(1), 16));
    let next: number | undefined = 0;
    let paused = false;
    for (let deadline = performance.now() + BUDGET_MS; next !== undefined;) {
      if (performance.now() > deadline) {
        paused = true;
        await new Promise(requestAnimationFrame);
        if (turn !== this.#turn || this.signal.aborted) return;
        deadline = performance.now() + BUDGET_MS;
      }
      next = atlas.paint(canvas, frame.packed(), size.ratio, packed, next);
    }
    this.#spare = this.#finished?.canvas ?? null;
    this.#finished = { canvas, frame, ratio: size.ratio };
    if (paused) this.done();
  }
}

function copy(sheet: Sheet, target: CanvasRenderingContext2D, frame: Frame): void {
  const [left, right, bottom, top] = sheet.frame.viewport;
  const across = (frame.x(right) - frame.x(left)) / sheet.frame.box.width;
  const down = (frame.y(bottom) - frame.y(top)) / sheet.frame.box.height;
  target.translate(frame.x(left), frame.y(top));
  target.scale(across, down);
  target.translate(-sheet.frame.box.left, -sheet.frame.box.top);
  target.scale(1 / sheet.ratio, 1 / sheet.ratio);
  target.drawImage(sheet.canvas, 0, 0);
}
