import type {
  Answer,
  Check,
  Diagnostic,
  Noted,
  Outline,
  Parameter,
  Request,
} from '../generated/types';

/** What a link or a draft holds. */
export interface Workspace {
  text: string;
  /** The parameters that the user has moved. */
  values: Record<string, string>;
  check: string | null;
  seed: number;
  /** The chosen tab. */
  view: string | null;
  /** The guide that is open above the tabs. */
  guide: string | null;
  /** The chosen random delay s. */
  delay: number | null;
  /** The time cursor. */
  time: number | null;
  /** Each view's own settings, by its id. */
  views: Record<string, unknown>;
}

/** The last text and values that had no errors, with what they declare. */
export interface Model {
  text: string;
  values: Record<string, string>;
  outline: Outline;
  /** The example that the text is, letter for letter. */
  example: string | null;
}

export interface State extends Workspace {
  /** How many workspaces have been opened. It tells another model from an edit. */
  opened: number;
  /** Whether the browser's storage has the open model as a draft. */
  drafted: boolean;
  /** Null until the text has been read. Analyses follow this, and not `text` or `values`. */
  model: Model | null;
  /** Whether the text has errors, so that `model` is out of date. */
  broken: boolean;
  /** What is wrong with the text, and the text that their places refer to. */
  problems: { text: string; diagnostics: Diagnostic[] };
  /** The checks' results for `model`, as they arrive. */
  answers: Record<string, Noted<Answer>>;
  /** The name of the element that every view highlights. */
  highlight: string | null;
  dark: boolean;
  presenting: boolean;
}

export type Key = keyof State;

export function blankWorkspace(text: string): Workspace {
  return {
    text,
    values: {},
    check: null,
    seed: 1,
    view: null,
    guide: null,
    delay: null,
    time: null,
    views: {},
  };
}

/** The page's state. Values are replaced and never changed in place. */
export class Store {
  #state: State = {
    ...blankWorkspace(''),
    opened: 0,
    drafted: false,
    model: null,
    broken: false,
    problems: { text: '', diagnostics: [] },
    answers: {},
    highlight: null,
    dark: false,
    presenting: false,
  };
  readonly #watchers = new Set<{ keys: readonly Key[]; react: (state: State) => void }>();

  get state(): Readonly<State> {
    return this.#state;
  }

  /** The chosen check of the last good model. */
  get check(): Check | undefined {
    return this.#state.model?.outline.checks.find(({ name }) => name === this.#state.check);
  }

  get parameters(): Parameter[] {
    return this.#state.model?.outline.parameters ?? [];
  }

  /** The request for the chosen check of the last good model. */
  request(): Request {
    const { model, check, seed } = this.#state;
    const { text = '', values = {} } = model ?? {};
    return { text, values, check, options: { seed } };
  }

  set(change: Partial<State>): void {
    const changed = (Object.keys(change) as Key[]).filter(
      (key) => change[key] !== this.#state[key],
    );
    this.#state = { ...this.#state, ...change };
    for (const watcher of Array.from(this.#watchers)) {
      const wanted = watcher.keys.some((key) => changed.includes(key));
      if (wanted && this.#watchers.has(watcher)) watcher.react(this.#state);
    }
  }

  /** Moves some parameters, and leaves the others. */
  setValues(values: Record<string, string | number>): void {
    const texts = Object.entries(values).map(([name, value]) => [name, String(value)]);
    this.set({ values: { ...this.#state.values, ...Object.fromEntries(texts) } });
  }

  /** Draws other random runs. */
  reseed(): void {
    this.set({ seed: 1 + Math.floor(Math.random() * 999_999) });
  }

  /** Calls `react` now, and whenever one of the keys changes, until the signal aborts. */
  watch(keys: readonly Key[], react: (state: State) => void, signal?: AbortSignal): void {
    if (signal?.aborted) return;
    const watcher = { keys, react };
    this.#watchers.add(watcher);
    signal?.addEventListener('abort', () => this.#watchers.delete(watcher));
    react(this.#state);
  }
}

export const store = new Store();

/** Whether the model declares something of one of these kinds. */
export function declares(outline: Outline, ...kinds: string[]): boolean {
  return outline.declarations.some(({ kind }) => kinds.includes(kind));
}

export function countDelays({ declarations }: Outline): number {
  return declarations.filter(({ kind }) => kind === 'random').length;
}

/** A net without tanks has a diagram too, but with several delays a slice of it says little. */
export function hasDiagram(outline: Outline): boolean {
  return declares(outline, 'tank') || (declares(outline, 'place') && countDelays(outline) <= 1);
}
