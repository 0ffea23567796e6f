import { svg } from './dom';

/** Strokes on a grid of 20 by 20. */
const PATHS = {
  back: 'M12 4.5 6.5 10l5.5 5.5',
  book: 'M10 5.5C8.5 4.3 6 4 3 4v11c3 0 5.5.3 7 1.5 1.5-1.2 4-1.5 7-1.5V4c-3 0-5.5.3-7 1.5v11',
  check: 'm4.5 10.5 3.5 3.5 7.5-8',
  close: 'm5 5 10 10M15 5 5 15',
  code: 'M7 6l-4 4 4 4M13 6l4 4-4 4',
  dice: 'M4 4h12v12H4zM7.5 7.5h.01M12.5 7.5h.01M10 10h.01M7.5 12.5h.01M12.5 12.5h.01',
  down: 'm4.5 7.5 5.5 5.5 5.5-5.5',
  download: 'M10 3v9.5M6 9l4 4 4-4M4 16.5h12',
  fit: 'M3.5 7.5v-4h4M16.5 7.5v-4h-4M3.5 12.5v4h4M16.5 12.5v4h-4',
  folder: 'M2.5 4.5h5l2 2h8v9h-15z',
  forward: 'm8 4.5 5.5 5.5L8 15.5',
  grid: 'M3.5 3.5h5v5h-5zM11.5 3.5h5v5h-5zM3.5 11.5h5v5h-5zM11.5 11.5h5v5h-5z',
  help: 'M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15M8 8a2 2 0 1 1 3 1.7c-.7.4-1 .8-1 1.6M10 14h.01',
  link: 'm8 12 4-4M9 5.5l1-1a3.9 3.9 0 0 1 5.5 5.5l-1 1M11 14.5l-1 1A3.9 3.9 0 0 1 4.5 10l1-1',
  minus: 'M4.5 10h11',
  pause: 'M7 4.5v11M13 4.5v11',
  pin: 'M7 3h6M8 3v5l-2.5 4h9L12 8V3M10 12v5',
  play: 'M6.5 4v12l9.5-6z',
  plus: 'M4.5 10h11M10 4.5v11',
  present: 'M2.5 4h15v9.5h-15zM10 13.5V17M7 17h6',
  reset: 'M4 4v4h4M4.3 8A6 6 0 1 1 4.5 12.5',
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGSVGElement {
  const path = svg('path', { d: PATHS[name] });
  return svg('svg', { class: 'icon', viewBox: '0 0 20 20', 'aria-hidden': true }, path);
}
