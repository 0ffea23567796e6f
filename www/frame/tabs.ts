import { store } from '../core/store';
import type { View } from '../core/view';
import { h, setChildren } from '../ui/dom';
import { movedIndex } from '../ui/menu';
import { Host, views } from './host';

/** The tabs of the views that apply to the model, and the open one's panel. */
export class Tabs {
  readonly list = h('div', {
    class: 'tabs',
    role: 'tablist',
    'aria-label': 'Views',
    onkeydown: (event) => this.#move(event),
  });
  readonly host = new Host(
    h('div', { id: 'panel', class: 'panel', role: 'tabpanel', tabindex: -1 }),
  );
  readonly empty = h(
    'p',
    { class: 'card empty' },
    'There is nothing to show yet. Declare a tank or a place in the model, or pick an example.',
  );
  #shown: View[] = [];

  start(): void {
    store.watch(['model', 'view'], ({ model, view }) => {
      const applying = views.filter((each) => !each.guide && model && each.applies(model.outline));
      if (
        applying.length !== this.#shown.length ||
        applying.some((each, index) => each !== this.#shown[index])
      ) {
        this.#shown = applying;
        setChildren(this.list, ...applying.map((each) => this.#tab(each)));
      }
      const open = applying.find(({ id }) => id === view) ?? applying.at(0) ?? null;
      this.list.hidden = this.host.element.hidden = !open;
      this.empty.hidden = !model || open !== null;
      if (open) this.#mark(open);
      this.host.show(open);
    });
  }

  /** Opens the next or the previous tab, where there is one. */
  step(by: number): void {
    const next = this.#shown[this.#shown.findIndex((each) => each === this.host.view) + by];
    if (next) store.set({ view: next.id });
  }

  #tab({ id, title }: View): HTMLElement {
    const onclick = (event: MouseEvent): void => {
      store.set({ view: id });
      // After a click the arrow keys should step through the view, and not through the tabs.
      if (event.detail > 0) this.host.element.focus({ preventScroll: true });
    };
    return h(
      'button',
      { type: 'button', role: 'tab', id: `tab-${id}`, 'aria-controls': 'panel', onclick },
      title,
    );
  }

  #mark(open: View): void {
    this.host.element.setAttribute('aria-labelledby', `tab-${open.id}`);
    for (const tab of this.list.querySelectorAll('button')) {
      const chosen = tab.id === `tab-${open.id}`;
      tab.ariaSelected = String(chosen);
      tab.tabIndex = chosen ? 0 : -1;
    }
  }

  #move(event: KeyboardEvent): void {
    const tabs = [...this.list.querySelectorAll('button')];
    const to = movedIndex(
      event.key,
      tabs.indexOf(event.target as HTMLButtonElement),
      tabs.length,
      'across',
    );
    if (to === null) return;
    event.preventDefault();
    tabs[to].focus();
    tabs[to].click();
  }
}
