// The tokens of styles/tokens.css for what is drawn, and when it has to be drawn again.
import type { Context } from '../core/view';

/** A token's value, such as that of `ink`. Colours are `#rrggbb`. */
export function token(name: string, on: Element = document.documentElement): string {
  const value = getComputedStyle(on).getPropertyValue(`--${name}`).trim();
  // The bundler shortens colours where it can.
  return value.replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
}

/** How much larger than usual pictures are drawn. */
export function enlargement(): number {
  return Number(token('scale')) || 1;
}

/**
 * Calls `draw` when the element's size or the theme changes. The function returned does so before
 * the next frame, once however often it is called. What `grows` with its drawing has only a width.
 */
export function redrawer(
  element: HTMLElement,
  context: Context,
  draw: () => void,
  grows = false,
): () => void {
  const size = (): string =>
    [element.offsetWidth, grows || element.offsetHeight, devicePixelRatio].join();
  let [frame, drawnAt] = [0, ''];
  const request = (): void => {
    frame ||= requestAnimationFrame(() => {
      [frame, drawnAt] = [0, size()];
      if (element.offsetWidth > 0 && !context.signal.aborted) draw();
    });
  };
  const resized = (): void => void (size() !== drawnAt && request());
  const observer = new ResizeObserver(resized);
  observer.observe(element);
  context.signal.addEventListener('abort', () => observer.disconnect());
  // Zooming the page changes the ratio, but not always the element's size.
  addEventListener('resize', resized, { signal: context.signal });
  context.watch(['dark', 'presenting'], request);
  return request;
}
