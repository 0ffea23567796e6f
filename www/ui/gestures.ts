// What the pointer and the keys can do to a picture.
import type { Point } from './frame';

/** All points are pixels. */
export interface Gestures {
  point?(at: Point | null): void;
  /** A tap or a click. */
  pick(at: Point): void;
  /** Whether a drag from here pans. If not, it goes to `drag`. */
  pans?(at: Point): boolean;
  pan?(by: Point): void;
  drag?(at: Point): void;
  zoom?(at: Point, by: number): void;
  /** Whether zooming out is likelier to be meant than scrolling the page. */
  isZoomed?(): boolean;
}

/** Each arrow key's step across and up. */
export const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

/** A pointer that moves less than this has been tapped. */
const TAP_PIXELS = 4;
/** A wheel that turns this soon after the page scrolled is still scrolling it. */
const SCROLLING_MS = 400;
const WHEEL_PIXELS_PER_DOUBLING = 240;
const LINE_PIXELS = 30;

function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

export function position(event: MouseEvent, element: Element): Point {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** Keys without Ctrl, Alt or ⌘. One for which `press` gives true goes no further. */
export function listenForKeys(element: Element, press: (event: KeyboardEvent) => boolean): void {
  (element as HTMLElement).addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !press(event)) return;
    event.preventDefault();
    event.stopPropagation();
  });
}

export function activates({ key }: KeyboardEvent): boolean {
  return key === 'Enter' || key === ' ';
}

/** The step through a list that an arrow key asks for, or else 0. */
export function listStep({ key }: KeyboardEvent): number {
  const [across, up] = ARROWS[key] ?? [0, 0];
  return across - up;
}

/** Mouse, pen and touch alike: tap, drag, pinch and wheel. */
export function listen(element: HTMLElement, handlers: Gestures, signal: AbortSignal): void {
  const down = new Map<number, Point>();
  let gesture: { kind: 'tap' | 'pan' | 'drag'; start: Point } | null = null;

  function pinch(before: Point, now: Point, other: Point): void {
    handlers.pan?.([(now[0] - before[0]) / 2, (now[1] - before[1]) / 2]);
    const by = Math.max(distance(now, other), 1) / Math.max(distance(before, other), 1);
    handlers.zoom?.([(now[0] + other[0]) / 2, (now[1] + other[1]) / 2], by);
  }

  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    const at = position(event, element);
    down.set(event.pointerId, at);
    element.setPointerCapture(event.pointerId);
    gesture = { kind: down.size === 1 ? 'tap' : 'pan', start: at };
  });

  element.addEventListener('pointermove', (event) => {
    const at = position(event, element);
    const before = down.get(event.pointerId);
    if (!before || !gesture) return handlers.point?.(at);
    if (gesture.kind === 'tap') {
      if (distance(at, gesture.start) < TAP_PIXELS) return;
      gesture.kind = handlers.pans?.(gesture.start) ? 'pan' : 'drag';
    }
    down.set(event.pointerId, at);
    handlers.point?.(null);
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    if (other) pinch(before, at, other);
    else if (gesture.kind === 'pan') handlers.pan?.([at[0] - before[0], at[1] - before[1]]);
    else handlers.drag?.(at);
  });

  element.addEventListener('pointerup', (event) => {
    if (!down.delete(event.pointerId) || gesture?.kind !== 'tap') return;
    handlers.pick(gesture.start);
    // A finger cannot hover, so its tap also asks for the details.
    handlers.point?.(gesture.start);
  });
  element.addEventListener('pointercancel', (event) => down.delete(event.pointerId));
  element.addEventListener('pointerleave', (event) => {
    if (event.pointerType !== 'touch') handlers.point?.(null);
  });
  element.addEventListener('focusout', () => handlers.point?.(null));
  if (!handlers.zoom) return;

  let scrolled = -Infinity;
  const noteScroll = (event: Event): void => void (scrolled = event.timeStamp);
  addEventListener('scroll', noteScroll, { capture: true, signal });
  const wheel = (event: WheelEvent): void => {
    // A pinch on a touchpad arrives as a wheel with the control key.
    const insists = event.ctrlKey || event.metaKey;
    const scrolls = event.timeStamp - scrolled < SCROLLING_MS;
    if (!insists && (scrolls || (event.deltaY >= 0 && !handlers.isZoomed?.()))) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS);
    const hurried = insists && Math.abs(pixels) < LINE_PIXELS ? 4 * pixels : pixels;
    handlers.point?.(null);
    handlers.zoom?.(position(event, element), 2 ** (-hurried / WHEEL_PIXELS_PER_DOUBLING));
  };
  element.addEventListener('wheel', wheel, { passive: false });
}
