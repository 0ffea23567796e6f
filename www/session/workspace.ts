import { blankWorkspace, type Key, store, type Workspace } from '../core/store';
import { withPlainLineEnds } from './examples';

export const WORKSPACE_KEYS = Object.keys(blankWorkspace('')) as (keyof Workspace & Key)[];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The workspace in data from outside, with the default for whatever is missing or of the wrong type. */
export function toWorkspace(data: unknown): Workspace | null {
  if (!isRecord(data) || typeof data.text !== 'string') return null;
  const word = (value: unknown): string | null => (typeof value === 'string' ? value : null);
  const time = (value: unknown): number | null =>
    typeof value === 'number' && value >= 0 && value < Infinity ? value : null;
  const blank = blankWorkspace(withPlainLineEnds(data.text));
  const values = Object.entries(isRecord(data.values) ? data.values : {});
  return {
    text: blank.text,
    values: Object.fromEntries(
      values.filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
    ),
    check: word(data.check),
    seed: Number.isSafeInteger(data.seed) ? Math.abs(data.seed as number) : blank.seed,
    view: word(data.view),
    guide: word(data.guide),
    delay: time(data.delay),
    time: time(data.time),
    views: isRecord(data.views) ? data.views : {},
  };
}

/** What is open now. The first check counts as no choice. */
export function currentWorkspace(): Workspace {
  const { text, values, check, seed, view, guide, delay, time, views, model } = store.state;
  const chosen = check === model?.outline.checks[0]?.name ? null : check;
  return { text, values, check: chosen, seed, view, guide, delay, time, views };
}

/** Replaces what is open, and all that was worked out from it. */
export function showWorkspace(workspace: Workspace): void {
  const problems = { text: workspace.text, diagnostics: [] };
  const opened = store.state.opened + 1;
  store.set({
    ...workspace,
    opened,
    model: null,
    broken: false,
    problems,
    answers: {},
    highlight: null,
  });
}

/** The saved settings under an id, each where it has the type of its default. */
export function savedSettings<Settings extends object>(id: string, defaults: Settings): Settings {
  const saved = store.state.views[id];
  if (!isRecord(saved)) return { ...defaults };
  const fits = ([key, value]: [string, unknown]): boolean => {
    const usual: unknown = Reflect.get(defaults, key);
    const sameShape = Array.isArray(value) === Array.isArray(usual) && value !== null;
    return key in defaults && (usual == null || (typeof value === typeof usual && sameShape));
  };
  return { ...defaults, ...Object.fromEntries(Object.entries(saved).filter(fits)) };
}

export function saveSettings(id: string, settings: object): void {
  const { views } = store.state;
  store.set({ views: { ...views, [id]: { ...(isRecord(views[id]) && views[id]), ...settings } } });
}
