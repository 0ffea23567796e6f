// Edited models, in the browser's storage. Each has a key of its own, so tabs never write over
// each other's work, and a damaged one costs no other.
import type { Workspace } from '../core/store';
import { isRecord, toWorkspace } from './workspace';

/** The 1 is the format's version. */
const PREFIX = 'polder.draft.1.';

export interface Draft {
  id: string;
  title: string;
  /** Milliseconds since 1970. */
  saved: number;
  workspace: Workspace;
}

let asked: Promise<boolean> | undefined;

export function readDraft(id: string): Draft | null {
  try {
    const data: unknown = JSON.parse(localStorage.getItem(PREFIX + id) ?? 'null');
    const workspace = isRecord(data) && toWorkspace(data.workspace);
    if (!workspace) return null;
    return { id, title: String(data.title ?? ''), saved: Number(data.saved) || 0, workspace };
  } catch {
    return null;
  }
}

/** The latest first. None where storage is blocked. */
export function listDrafts(): Draft[] {
  try {
    const ids = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return ids
      .flatMap((key) => readDraft(key.slice(PREFIX.length)) ?? [])
      .sort((a, b) => b.saved - a.saved);
  } catch {
    return [];
  }
}

/** False where storage is full or blocked. */
export function writeDraft({ id, ...draft }: Draft): boolean {
  try {
    localStorage.setItem(PREFIX + id, JSON.stringify(draft));
    // Only once there is something to lose, because Firefox puts the question to the user.
    asked ??= navigator.storage?.persist?.().catch(() => false);
    return true;
  } catch {
    return false;
  }
}

/** Whether the browser has promised not to clear the drafts by itself. */
export async function draftsLast(): Promise<boolean> {
  return (await navigator.storage?.persisted?.().catch(() => false)) ?? false;
}

export function deleteDraft(id: string): void {
  localStorage.removeItem(PREFIX + id);
}
