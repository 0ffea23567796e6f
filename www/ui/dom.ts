export type Child = Node | string | number | false | null | undefined;

/** A piece of the page, and how to give it new content. */
export interface Display<Content extends unknown[], Done = void> {
  element: HTMLElement;
  show(...content: Content): Done;
}

type Listeners = {
  [Name in keyof HTMLElementEventMap as `on${Name}`]?:
    ((event: HTMLElementEventMap[Name]) => void) | null;
};

/** Attributes, and listeners such as `onclick`. False, null and undefined leave one out. */
export type Attributes = Listeners & Record<string, unknown>;

function fill<Made extends Element>(
  element: Made,
  attributes: Attributes,
  children: Child[],
): Made {
  for (const [name, value] of Object.entries(attributes)) {
    const spelledOut = typeof value === 'boolean' && name.startsWith('aria-');
    if (typeof value === 'function')
      element.addEventListener(name.slice(2), value as EventListener);
    else if (value === true && !spelledOut) element.setAttribute(name, '');
    else if (spelledOut || (value !== false && value != null))
      element.setAttribute(name, String(value));
  }
  setChildren(element, ...children);
  return element;
}

/** Makes an HTML element. Strings become text and never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

/** Makes an SVG element. Strings become text and never markup. */
export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function setChildren(parent: Element, ...children: Child[]): void {
  const present = children.filter((child) => child !== false && child != null);
  parent.replaceChildren(
    ...present.map((child) => (child instanceof Node ? child : String(child))),
  );
}

/** Replaces the content, and hands the focus to the control that takes the focused one's place. */
export function redraw(parent: Element, ...children: Child[]): void {
  const controls = (): HTMLElement[] => [
    ...parent.querySelectorAll<HTMLElement>('select, input, button, [tabindex]'),
  ];
  const focused = controls().findIndex((control) => control === document.activeElement);
  setChildren(parent, ...children);
  controls()[focused]?.focus({ preventScroll: true });
}

let ids = 0;

/** An id that no other element has, for labels and ARIA. */
export function uniqueId(): string {
  return `id-${++ids}`;
}
