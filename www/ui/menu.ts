import { h, setChildren } from './dom';

export interface MenuItem {
  label: string;
  act(): void;
}

/** Where an arrow key, Home or End moves to in a list that wraps round, or null for another key. */
export function movedIndex(
  key: string,
  index: number,
  count: number,
  axis: 'across' | 'down',
): number | null {
  const [back, forward] =
    axis === 'across' ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown'];
  const moves: Record<string, number> = {
    [back]: index - 1,
    [forward]: index + 1,
    Home: 0,
    End: -1,
  };
  return key in moves ? (moves[key] + count) % count : null;
}

/** Makes a button open a menu, whose groups of items are made each time. */
export function withMenu(trigger: HTMLButtonElement, groups: () => MenuItem[][]): HTMLElement {
  const list = h('div', {
    class: 'menu',
    role: 'menu',
    hidden: true,
    'aria-label': trigger.textContent,
  });
  const items = (): HTMLElement[] => [...list.querySelectorAll<HTMLElement>('[role=menuitem]')];

  function show(open: boolean): void {
    trigger.ariaExpanded = String(open);
    list.hidden = !open;
    if (!open) return;
    const filled = groups().filter((group) => group.length > 0);
    setChildren(list, ...filled.map((group) => h('div', { role: 'group' }, ...group.map(item))));
    items()[0]?.focus();
  }

  function close(): void {
    show(false);
    trigger.focus();
  }

  function item({ label, act }: MenuItem): HTMLElement {
    return h(
      'button',
      { type: 'button', role: 'menuitem', tabindex: -1, onclick: () => [close(), act()] },
      label,
    );
  }

  function onkeydown(event: KeyboardEvent): void {
    if (list.hidden) return;
    const all = items();
    const to = movedIndex(event.key, all.indexOf(event.target as HTMLElement), all.length, 'down');
    if (event.key === 'Tab') show(false);
    else if (event.key === 'Escape') close();
    else if (to !== null) all[to].focus();
    if (to !== null || event.key === 'Escape') event.preventDefault();
  }

  const element = h('div', { class: 'menu-anchor', onkeydown }, trigger, list);
  trigger.ariaHasPopup = 'menu';
  trigger.addEventListener('click', () => show(Boolean(list.hidden)));
  addEventListener('pointerdown', ({ target }) => element.contains(target as Node) || show(false));
  show(false);
  return element;
}
