import { track } from '../core/activity';
import type { Diagram } from '../generated/polder';
import { canvasSize } from '../ui/canvas';
import { h } from '../ui/dom';
import type { Frame } from '../ui/frame';
import { type Point } from '../ui/frame';
import { token } from '../ui/theme';

/** Painting pauses after this long, so that the pointer is answered in between. */
const BUDGET_MS = 10;

/** What is to be painted, on a canvas of `size` CSS pixels. */
export interface Job {
  diagram: Diagram;
  colours: readonly string[];
  /** Shows where no polygon is. */
  backdrop: string | null;
  frame: Frame;
  size: Point;
}

/** A cleared canvas's context, crisp on dense screens and scaled to CSS pixels. */
function cleared(canvas: HTMLCanvasElement, size: Point): CanvasRenderingContext2D {
  const context = canvas.getContext('2d');
  if (!context) throw new Error('the browser gave no canvas to draw on');
  // Setting the size also clears the canvas and resets its context.
  [canvas.width, canvas.height] = canvasSize(size, devicePixelRatio);
  context.scale(canvas.width / size[0], canvas.height / size[1]);
  return context;
}

/**
 * The regions, which can be too many for SVG. The core paints them on a hidden canvas, over several
 * frames if need be. Until it is done, the last finished one stands in, stretched to the new viewport.
 */
export class Painter {
  readonly canvas = h('canvas');
  #finished: { canvas: HTMLCanvasElement; job: Job } | null = null;
  #spare: HTMLCanvasElement | null = null;
  #wanted = '';
  #turn = 0;

  constructor(private readonly signal: AbortSignal) {}

  /** Call this when the polygons or their colours have changed. */
  invalidate(): void {
    this.#wanted = '';
    this.#turn++;
  }

  draw(job: Job): void {
    const wanted = [...job.frame.packed(), ...job.size, devicePixelRatio, ...job.colours].join();
    if (wanted === this.#wanted) return;
    this.#wanted = wanted;
    void track(this.#paint(job, ++this.#turn));
    if (this.#finished?.job !== job) this.#show(job);
  }

  async #paint(job: Job, turn: number): Promise<void> {
    const canvas = (this.#spare ??= h('canvas'));
    const context = cleared(canvas, job.size);
    const pens = [token('ink'), token('highlight'), token('surface'), ...job.colours];
    let next: number | undefined = 0;
    for (let deadline = performance.now() + BUDGET_MS; next !== undefined;) {
      if (performance.now() > deadline) {
        await new Promise(requestAnimationFrame);
        if (turn !== this.#turn || this.signal.aborted) return;
        deadline = performance.now() + BUDGET_MS;
      }
      next = job.diagram.paint(context, job.frame.packed(), pens, next);
    }
    this.#spare = this.#finished?.canvas ?? null;
    this.#finished = { canvas, job };
    this.#show(job);
  }

  #show({ frame, size, backdrop }: Job): void {
    const target = cleared(this.canvas, size);
    target.rect(frame.box.left, frame.box.top, frame.box.width, frame.box.height);
    target.clip();
    target.fillStyle = backdrop ?? token('surface');
    target.fill();
    if (!this.#finished) return;
    const { canvas, job } = this.#finished;
    const {
      box,
      viewport: [left, right, bottom, top],
    } = job.frame;
    target.translate(frame.x(left), frame.y(top));
    target.scale(
      (frame.x(right) - frame.x(left)) / box.width,
      (frame.y(bottom) - frame.y(top)) / box.height,
    );
    target.drawImage(canvas, -box.left, -box.top, ...job.size);
  }
}
