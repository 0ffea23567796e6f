import { store } from '../core/store';

/** The name in the nearest `data-name` round an event's target. */
export function nameAt({ target }: Event): string | null {
  return (target as Element).closest('[data-name]')?.getAttribute('data-name') ?? null;
}

/**
 * Pointing at a part with a `data-name` highlights that element in every view, and the parts of
 * the highlighted element have the class `lit`. Call the function returned after drawing new parts.
 */
export function shareHighlight(element: HTMLElement, signal?: AbortSignal): () => void {
  for (const type of ['pointerover', 'focusin'])
    element.addEventListener(type, (event) => store.set({ highlight: nameAt(event) }));
  for (const type of ['pointerleave', 'focusout'])
    element.addEventListener(type, () => store.set({ highlight: null }));
  function light(): void {
    for (const part of element.querySelectorAll('[data-name]'))
      part.classList.toggle('lit', part.getAttribute('data-name') === store.state.highlight);
  }
  store.watch(['highlight'], light, signal);
  return light;
}
