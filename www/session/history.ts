// Keeps work from being lost. Each model that is opened gets an entry in the browser's history,
// which holds its workspace for Back and for a reload. An edited one is also kept as a draft.
import { track } from '../core/activity';
import { blankWorkspace, store, type Workspace } from '../core/store';
import { notify, notifyFailure } from '../ui/notices';
import { writeAddress } from './address';
import { type Draft, listDrafts, readDraft, writeDraft } from './drafts';
import { exampleNamed, exampleOf, FIRST_EXAMPLE } from './examples';
import { type Encoder, exampleFragment, loadEncoder, readFragment } from './links';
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

/** Seldom enough that the address never has to wait for a slider's writes. */
const SAVE_EVERY_MS = 500;

/** A reload forgets what the history was told at the last moment, so the tab's storage has a copy. */
const LAST_ENTRY = 'polder.entry';
/** A reload also asks for the address from before that moment, and then comes without a state. */
const LAST_ADDRESS = 'polder.address';

export const embedded = new URLSearchParams(location.search).has('embed');

/** The entries of this visit. They are fresher than the history, which is written with a delay. */
const entries = new Map<string, Entry>();
let entry: Entry | null = null;
let saving: Promise<void> | null = null;
let encode: Encoder | undefined;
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
  store.set({ drafted: isDrafted() });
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

/** Asks the storage, where a draft can be deleted or fail to be written. */
function isDrafted(): boolean {
  return Boolean(
    entry?.draft && readDraft(entry.draft.id)?.workspace.text === entry.workspace.text,
  );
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

/** Null until the core is there to pack it. */
function fragmentOf(workspace: Workspace): string | null {
  try {
    return exampleFragment(workspace) ?? encode?.(workspace) ?? null;
  } catch {
    // It is too large for a link, and no link is better than one to something else.
    return '';
  }
}

function writeHistory(push = false): void {
  if (!entry || arriving) return;
  writeAddress(entry, fragmentOf(entry.workspace) ?? (push ? '' : location.hash.slice(1)), push);
  try {
    sessionStorage.removeItem(LAST_ENTRY);
    sessionStorage.setItem(LAST_ENTRY, JSON.stringify(entry));
  } catch {
    // It has a size limit. The draft holds the same, or the user has been told.
  }
}

/** Keeps the draft, and the address bar a link to what is shown. */
async function save(): Promise<void> {
  // The draft does not wait for the core, whose failure to load the reader reports.
  loadEncoder().then(
    (loaded) => (encode = loaded),
    () => null,
  );
  await new Promise((resolve) => setTimeout(resolve, SAVE_EVERY_MS));
  saving = null;
  flush();
}

/** Saves now, and says whether the open model is the user's own. */
export function flush(): boolean {
  const own = remember();
  store.set({ drafted: isDrafted() });
  writeHistory();
  return own;
}

function push(next: Entry, quietly: boolean): void {
  const leftOwn = flush();
  navigations += 1;
  arriving = false;
  enter(next);
  writeHistory(true);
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

function leave(): void {
  try {
    sessionStorage.setItem(LAST_ADDRESS, arriving ? '' : location.href);
  } catch {
    // Then there is no last entry either.
  }
  flush();
}

function isReloadOfLastEntry(): boolean {
  const [visit] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return (
    !entry && visit?.type === 'reload' && sessionStorage.getItem(LAST_ADDRESS) === location.href
  );
}

/** The freshest copy of the history's current entry. */
function savedEntry(): Entry | null {
  const [saved, last] = [toEntry(history.state), lastEntry()];
  if (!saved) return last && isReloadOfLastEntry() ? last : null;
  return entries.get(saved.id) ?? (last?.id === saved.id ? last : saved);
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
  addEventListener('beforeunload', leave);
  // iOS has no `beforeunload`, and `blur` is a click in the address bar, perhaps to copy it.
  for (const leaving of ['pagehide', 'blur']) addEventListener(leaving, flush);
  document.addEventListener('visibilitychange', flush);
  await track(arrive());
  // Once the text has been read, the encoder and the examples are there to give the right address.
  store.watch([...WORKSPACE_KEYS, 'problems'], () => (saving ??= save()));
}
