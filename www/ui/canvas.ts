import { store } from '../core/store';
import { h } from './dom';

/** A canvas's size in CSS pixels, and the device pixels in one of them. */
export interface Size {
  width: number;
  height: number;
  ratio: number;
}

export interface Surface {
  /** Give this a height in CSS. The canvas fills it, and overlays can be placed in it. */
  element: HTMLElement;
  canvas: HTMLCanvasElement;
  /** Paints again before the next frame, once however often it is called. */
  redraw(): void;
}

/**
 * A canvas that is crisp on dense screens, and is painted again when its size or the theme changes.
 * `paint` gets a cleared context that is scaled to CSS pixels.
 */
export function surface(
  label: string,
  paint: (context: CanvasRenderingContext2D, size: Size) => void,
  signal: AbortSignal,
): Surface {
  const canvas = h('canvas', { role: 'img', 'aria-label': label });
  const element = h('div', { class: 'surface' }, canvas);
  let frame = 0;

  function draw(): void {
    cancelAnimationFrame(frame);
    frame = 0;
    const { clientWidth: width, clientHeight: height } = element;
    const context = canvas.getContext('2d');
    if (!context || width === 0 || height === 0 || signal.aborted) return;
    const ratio = devicePixelRatio;
    const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width === across && canvas.height === down) context.reset();
    else Object.assign(canvas, { width: across, height: down });
    context.scale(ratio, ratio);
    paint(context, { width, height, ratio });
  }

  function redraw(): void {
    frame ||= requestAnimationFrame(draw);
  }

  const observer = new ResizeObserver(draw);
  observer.observe(element);
  signal.addEventListener('abort', () => observer.disconnect());
  // Zooming the page changes the ratio, but not always the element's size.
  addEventListener('resize', redraw, { signal });
  store.watch(['dark', 'presenting'], redraw, signal);
  return { element, canvas, redraw };
}

/** Where a pointer is, in CSS pixels from an element's top left corner. */
export function pointerPosition(event: MouseEvent, element: Element): { x: number; y: number } {
  const { left, top } = element.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** The value of one of the tokens in styles/tokens.css, such as `ink`. Colours are `#rrggbb`. */
export function token(name: string): string {
  const value = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  // The bundler shortens colours where it can.
  return value.replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
}
