// The examples, each with its sentence, and the user's own drafts.
import { track } from '../core/activity';
import { pool, readerPool } from '../core/pool';
import { declares, store } from '../core/store';
import type { Outline } from '../generated/types';
import { deleteDraft, type Draft, draftsLast, listDrafts, writeDraft } from '../session/drafts';
import { exampleNamed, examples, loadExamples } from '../session/examples';
import { flush, openDraft, openExample, openText } from '../session/history';
import { button, iconButton, smallPrint } from '../ui/controls';
import { openDialog } from '../ui/dialog';
import { type Child, h } from '../ui/dom';
import { views } from './host';
import './gallery.css';

/** In the order shown. An example that is not named here comes after them. */
const SHELVES = {
  'Case studies': [
    'sewage-rain',
    'sewage-failure',
    'water-tower',
    'water-treatment',
    'gas-maintenance',
  ],
  'One idea at a time': [
    'slanted-boundary',
    'reservoir',
    'rate-adaptation',
    'guard',
    'nested-formula',
  ],
};

const NEW_MODEL = `polder 1
title "My model"

param inflow = 2 { range 0.5..4, label "Pump rate" }

place running = 1
tank basin { capacity 10 }

flow pump: -> basin { rate inflow, when running }
flow drain: basin -> { rate 1 }
random pump_stops: running -> { after exponential(mean = 8) }

horizon 20
check fills_up: P=? [ F[0, 20] basin >= 10 ]
`;

function subject(outline: Outline): string {
  if (declares(outline, 'pipe')) return 'Gas network';
  if (declares(outline, 'component')) return 'Repair strategies';
  if (declares(outline, 'outlet')) return 'Pressure-driven outflow';
  return declares(outline, 'tank') ? 'Tanks and flows' : 'Random delays';
}

function section(title: string, kind: string, items: Child[], remark?: Child): Child {
  return (
    items.length > 0 &&
    h('section', {}, h('h3', {}, title), remark, h('div', { class: kind }, ...items))
  );
}

/** Drawn from the model itself, so it is never out of date. */
function thumbnail(name: string, outline: Outline, signal: AbortSignal): HTMLElement {
  const frame = h('span', { class: 'thumbnail', 'aria-hidden': true });
  const request = {
    text: exampleNamed(name),
    values: {},
    check: outline.checks[0]?.name,
    options: { seed: 1 },
  };
  async function draw(): Promise<void> {
    for (const view of views.filter((each) => each.applies(outline))) {
      const drawn = view.loadSketch?.().then(({ sketch }) => sketch(request, pool.caller(signal)));
      const picture = await drawn?.catch(() => null);
      if (picture) return frame.append(picture);
    }
  }
  void track(draw());
  return frame;
}

function exampleCard(
  name: string,
  outline: Outline,
  signal: AbortSignal,
  close: () => void,
): HTMLElement {
  const onclick = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    close();
    openExample(name);
  };
  return h(
    'a',
    {
      class: 'example',
      href: `#example=${name}`,
      'aria-current': name === store.state.model?.example,
      onclick,
    },
    thumbnail(name, outline, signal),
    h('span', { class: 'subject' }, subject(outline)),
    h('strong', {}, outline.title ?? name),
    h('span', { class: 'muted small' }, outline.about),
  );
}

function draftRow(draft: Draft, close: () => void): HTMLElement {
  const title = draft.title || 'Untitled model';
  const when = new Date(draft.saved).toLocaleString(undefined, {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  const onclick = (): void => {
    close();
    openDraft(draft);
  };
  const opener = h(
    'button',
    { type: 'button', class: 'open', onclick },
    h('strong', {}, title),
    h('span', { class: 'muted small' }, when),
  );
  const remove = iconButton('close', `Delete ${title}`, () => setDeleted(true));
  const undo = button('Undo', () => setDeleted(false), {
    kind: 'quiet',
    attributes: { hidden: true },
  });
  function setDeleted(deleted: boolean): void {
    if (deleted) deleteDraft(draft.id);
    else writeDraft(draft);
    flush();
    opener.disabled = remove.hidden = deleted;
    undo.hidden = !deleted;
    (deleted ? undo : remove).focus();
  }
  return h('div', { class: 'draft' }, opener, remove, undo);
}

export async function open(): Promise<void> {
  flush();
  await loadExamples();
  const showing = new AbortController();
  const close = (): void => dialog.close();
  const call = readerPool.caller();
  const card = async (name: string): Promise<HTMLElement> =>
    exampleCard(name, await call('outline', exampleNamed(name), {}), showing.signal, close);
  const shelved = Object.values(SHELVES).flat();
  const others = [...examples.keys()].filter((name) => !shelved.includes(name));
  const shelves = await Promise.all(
    Object.entries({ ...SHELVES, 'More models': others }).map(async ([title, names]) =>
      section(title, 'examples', await Promise.all(names.map(card))),
    ),
  );
  const keeping = (await draftsLast())
    ? 'They stay until you delete them or clear this site’s data. Export a model to take it elsewhere.'
    : 'A browser may clear them, and Safari does after seven days without a visit. Export a model to keep it for good.';
  const drafts = listDrafts().map((draft) => draftRow(draft, close));
  const start = button('New model', () => [close(), openText(NEW_MODEL)], { icon: 'plus' });
  const dialog = openDialog(
    'Examples',
    'gallery',
    section('Your models, kept in this browser', 'drafts', drafts, smallPrint(keeping)),
    ...shelves,
  );
  dialog.querySelector('header > h2')?.after(start);
  dialog.addEventListener('close', () => showing.abort());
}
