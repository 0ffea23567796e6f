// Keeps work from being lost. Each model that is opened gets an entry in the browser's history,
// which holds its workspace for Back and for a reload. An edited one is also kept as a draft.
import { track } from '../core/activity';
import { blankWorkspace, store, type Workspace } from '../core/store';
import { notify, notifyFailure } from '../ui/notices';
import { type Draft, listDrafts, readDraft, writeDraft } from './drafts';
import { exampleNamed, exampleOf, FIRST_EXAMPLE } from './examples';
import { exampleFragment, fullFragment, readFragment } from './links';
import {
  currentWorkspace,
  isRecord,
  showWorkspace,
  toWorkspace,
  WORKSPACE_KEYS,
} from './workspace';

interface Entry {
  id: string;
  workspace: Workspace;
  /** Its draft and when that was written, once it has one. */
  draft: Pick<Draft, 'id' | 'saved'> | null;
}

/** Browsers refuse much more frequent changes to the history. */
const SAVE_EVERY_MS = 400;

/** A reload forgets what the history was told at the last moment, so the tab's storage has a copy. */
const LAST_ENTRY = 'polder.entry';

export const embedded = new URLSearchParams(location.search).has('embed');

/** The entries of this visit. They are fresher than the history, which is written with a delay. */
const entries = new Map<string, Entry>();
let entry: Entry | null = null;
let saving: Promise<void> | null = null;
let navigations = 0;
/** Whether the address is being read, so that the open entry no longer belongs to it. */
let arriving = false;
let warned = false;

function newId(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

function enter(next: Entry): void {
  entry = next;
  entries.set(next.id, next);
  showWorkspace(next.workspace);
}

function draftEntry({ id, saved, workspace }: Draft): Entry {
  return { id: newId(), workspace, draft: { id, saved } };
}

/** Null while the text has not been read. */
function currentTitle(): string | null {
  const { model } = store.state;
  return model && (model.outline.title ?? '');
}

/** Whether the entry's draft was written before its title was known. */
function lacksTitle({ draft }: Entry): boolean {
  const stored = draft && readDraft(draft.id);
  if (!stored || stored.saved !== draft.saved) return false;
  return stored.title !== (currentTitle() ?? stored.title);
}

function keepDraft(kept: Entry): void {
  if (embedded) return;
  const stored = kept.draft && readDraft(kept.draft.id);
  // Another tab has edited this draft since, so from here on they are two.
  const forked =
    !stored ||
    (stored.saved !== kept.draft?.saved && stored.workspace.text !== kept.workspace.text);
  const draft = { id: forked ? newId() : stored.id, saved: Date.now() };
  const title = currentTitle() ?? stored?.title ?? '';
  if (writeDraft({ ...draft, title, workspace: kept.workspace })) {
    kept.draft = draft;
  } else if (!warned) {
    warned = true;
    notify(
      'This browser’s storage is full or blocked, so your edits last only as long as this tab. Use Share or Export to keep them.',
      { tone: 'warn' },
    );
  }
}

/** Brings the open entry and its draft up to date, and says whether the model is the user's own. */
function remember(): boolean {
  if (!entry) return false;
  const [before, now] = [entry.workspace, currentWorkspace()];
  entry.workspace = now;
  const edited = now.text !== before.text;
  const changed = edited || JSON.stringify(now) !== JSON.stringify(before) || lacksTitle(entry);
  // An emptied editor is the start of something else, and not the end of this draft.
  if (edited && now.text.trim() === '') entry.draft = null;
  else if (entry.draft ? changed : edited && exampleOf(now.text) === null) keepDraft(entry);
  return entry.draft !== null;
}

function writeHistory(fragment?: string): void {
  const address =
    fragment === undefined
      ? location.href
      : `${location.pathname}${location.search}${fragment && `#${fragment}`}`;
  try {
    history.replaceState(entry, '', address);
    sessionStorage.removeItem(LAST_ENTRY);
    sessionStorage.setItem(LAST_ENTRY, JSON.stringify(entry));
  } catch {
    // Both have a size limit. The draft holds the same, or the user has been told.
  }
}

/** Keeps the address bar a link to what is shown. */
async function save(): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, SAVE_EVERY_MS));
  saving = null;
  remember();
  const [navigation, workspace] = [navigations, entry?.workspace];
  if (!workspace || arriving) return;
  writeHistory();
  const fragment = exampleFragment(workspace) ?? (await fullFragment(workspace).catch(() => ''));
  if (navigation === navigations && workspace === entry?.workspace) writeHistory(fragment);
}

/** Saves now, and says whether the open model is the user's own. */
export function flush(): boolean {
  const own = remember();
  if (entry && !arriving) writeHistory();
  return own;
}

function push(next: Entry, quietly: boolean): void {
  const leftOwn = flush();
  navigations += 1;
  arriving = false;
  history.pushState(null, '');
  enter(next);
  writeHistory(exampleFragment(next.workspace) ?? '');
  if (leftOwn && !quietly) sayKept();
}

function sayKept(): void {
  notify('Your edited model is kept under Examples.', {
    action: { label: 'Go back to it', act: () => history.back() },
  });
}

export function openExample(name: string, start: Partial<Workspace> = {}): void {
  const workspace = { ...blankWorkspace(exampleNamed(name)), ...start };
  push({ id: newId(), workspace, draft: null }, false);
}

/** Opens a text of the user's, such as a file's, and keeps it as a draft. */
export function openText(text: string): void {
  const next: Entry = {
    id: newId(),
    workspace: toWorkspace({ text }) ?? blankWorkspace(''),
    draft: null,
  };
  push(next, false);
  const { text: kept } = next.workspace;
  if (exampleOf(kept) === null && !listDrafts().some(({ workspace }) => workspace.text === kept))
    keepDraft(next);
}

export function openDraft(draft: Draft): void {
  push(draftEntry(draft), true);
}

function toEntry(data: unknown): Entry | null {
  if (!isRecord(data) || typeof data.id !== 'string') return null;
  const workspace = toWorkspace(data.workspace);
  return workspace && { id: data.id, workspace, draft: data.draft as Entry['draft'] };
}

function lastEntry(): Entry | null {
  try {
    return toEntry(JSON.parse(sessionStorage.getItem(LAST_ENTRY) ?? 'null'));
  } catch {
    return null;
  }
}

/** The freshest copy of the history's current entry. */
function savedEntry(): Entry | null {
  const [saved, last] = [toEntry(history.state), lastEntry()];
  return saved && (entries.get(saved.id) ?? (last?.id === saved.id ? last : saved));
}

/** What to show where the address asks for nothing that can be shown. */
function fallback(): Entry {
  if (entry) return { ...entry, id: newId() };
  const [latest] = embedded ? [] : listDrafts();
  if (latest) return draftEntry(latest);
  return { id: newId(), workspace: blankWorkspace(exampleNamed(FIRST_EXAMPLE)), draft: null };
}

/** Shows what the history's current entry holds, or else what its address asks for. */
async function arrive(): Promise<void> {
  const leftOwn = remember();
  const navigation = ++navigations;
  const saved = savedEntry();
  arriving = !saved;
  if (saved) return enter(saved);
  const workspace = await readFragment(location.hash.slice(1)).catch((thrown: unknown) => {
    notifyFailure('This link cannot be opened.', thrown);
    return null;
  });
  if (navigation !== navigations) return;
  arriving = false;
  remember();
  enter(workspace ? { id: newId(), workspace, draft: null } : fallback());
  writeHistory();
  if (workspace && leftOwn) sayKept();
}

export async function startHistory(): Promise<void> {
  addEventListener('popstate', () => void track(arrive()));
  addEventListener('beforeunload', flush);
  document.addEventListener('visibilitychange', flush);
  await track(arrive());
  store.watch(WORKSPACE_KEYS, () => (saving ??= save()));
}
