// Puts the page together: the bar, the editor, the stage with its views, and the answers beside it.
import { store } from '../core/store';
import { editorPane, showProblem } from '../editor/pane';
import { embedded } from '../session/history';
import { fullFragment } from '../session/links';
import { currentWorkspace, WORKSPACE_KEYS } from '../session/workspace';
import { button } from '../ui/controls';
import { diagnosticText } from '../ui/diagnostics';
import { h, setChildren } from '../ui/dom';
import { formatCount } from '../ui/format';
import { notices } from '../ui/notices';
import { exportItems, modelFile } from './exports';
import { acceptDrops, picker } from './files';
import { brand, header } from './header';
import { Host, views } from './host';
import { listenToKeys, present } from './keys';
import { parametersCard } from './parameters';
import { Results } from './results';
import { Tabs } from './tabs';

function heading(): HTMLElement {
  const [title, about] = [h('h1'), h('p')];
  store.watch(['model', 'broken'], ({ model, broken }) => {
    title.textContent = model || broken ? model?.outline.title || 'Untitled model' : 'Loading…';
    about.textContent = model?.outline.about ?? '';
    document.title = model?.outline.title ? `${model.outline.title} · Polder` : 'Polder';
  });
  const leave = button('Stop presenting', () => present(false), { icon: 'close', kind: 'quiet' });
  leave.classList.add('leave');
  return h(
    'div',
    { class: 'heading spread' },
    h('div', {}, title, about),
    embedded ? fullPageLink() : leave,
  );
}

/** From an embedded view to the whole playground, with what the reader has changed. */
function fullPageLink(): HTMLElement {
  const link = h(
    'a',
    { class: 'button quiet', target: '_blank', rel: 'noopener', 'aria-label': 'Open in Polder' },
    brand(),
  );
  store.watch(WORKSPACE_KEYS, async () => {
    link.href = `${location.pathname}#${await fullFragment(currentWorkspace()).catch(() => '')}`;
  });
  return link;
}

/** Says that the text has errors, also while the editor is folded away. */
function errorBanner(): HTMLElement {
  const banner = h('div', { class: 'banner note bad spread', role: 'alert' });
  store.watch(['broken', 'problems'], ({ broken, problems: { diagnostics }, model }) => {
    const [first] = diagnostics;
    banner.hidden = !broken;
    if (!broken) return setChildren(banner);
    const summary = `The model has ${formatCount(diagnostics.length, 'error')}${model ? ', so what you see is out of date' : ''}.`;
    const show = !embedded && first.span && button('Show me', () => showProblem(first));
    setChildren(banner, h('div', {}, h('strong', {}, summary), diagnosticText(first)), show);
  });
  return banner;
}

function guideHost(): Host {
  const host = new Host(h('section', { class: 'guide', 'aria-label': 'Guide' }));
  store.watch(['guide', 'model'], ({ guide, model }) => {
    const view = views.find((each) => each.guide && each.id === guide) ?? null;
    // It opens once there is a model, and then stays while it opens others.
    if (model || !view) host.show(view);
    host.element.hidden = !host.view;
  });
  return host;
}

export function buildPage(): void {
  const [tabs, results, guide] = [new Tabs(), new Results(), guideHost()];
  const stage = h('div', { class: 'stage' }, tabs.list, tabs.host.element, tabs.empty);
  const rail = h(
    'div',
    { class: 'rail' },
    results.answer,
    parametersCard(results.echo),
    results.list,
  );
  const sheet = h('div', { class: 'sheet' }, heading(), errorBanner(), guide.element, stage, rail);
  const main = h('main', {}, sheet);
  document.documentElement.classList.toggle('embedded', embedded);
  if (embedded) {
    document.body.append(main, notices);
  } else {
    const bar = header(() => exportItems(tabs.host.exportables.values()));
    document.body.append(bar, h('div', { class: 'workbench' }, editorPane(), main), notices);
    acceptDrops();
  }
  store.watch(['broken'], ({ broken }) => sheet.classList.toggle('broken', broken));
  store.watch(['opened'], () => main.scrollTo(0, 0));
  results.start();
  tabs.start();
  listenToKeys({
    step(by) {
      const step =
        tabs.host.step ?? guide.step ?? (store.state.presenting ? () => tabs.step(by) : null);
      step?.(by);
      return step !== null;
    },
    open: () => picker.click(),
    save: () => modelFile.act(),
  });
}
