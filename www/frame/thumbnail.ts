import type { Outline } from '../core/types';
import { h } from '../ui/dom';

export function thumbnail(_name: string, _outline: Outline, _signal: AbortSignal): HTMLElement {
  return h('span', { class: 'thumbnail' });
}
