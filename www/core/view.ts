import type { Call } from './pool';
import type { Store } from './store';
import { type Key, type State, type Workspace } from './store';
import type { Run } from './task';
import type { Outline, Request } from '../generated/types';

/**
 * A tab of the playground. Each folder in www/views has an index.ts whose default export is a view
 * or a list of them. All of those load at the start, so they import the rest through `load`.
 */
export interface View {
  /** Its name in links, which can never change. */
  id: string;
  title: string;
  /** Its place among the tabs. A model opens on the first that applies. */
  order: number;
  /** A guide is no tab: it has a button in the header, and stays above whichever tab is open. */
  guide?: true;
  applies(outline: Outline): boolean;
  load(): Promise<{ mount: Mount }>;
  /** For the gallery, which shows the sketch of the first view that applies and can draw one. */
  loadSketch?(): Promise<{ sketch: Sketch }>;
}

/** A small picture of a model without any text, about twice as wide as high. */
export type Sketch = (request: Request, call: Call) => Promise<SVGSVGElement>;

/** Fills `root`. The store has a model by then, and opening another model mounts a tab afresh. */
export type Mount = (root: HTMLElement, context: Context) => void;

export type Cell = string | number;

/** Something that the Export menu can save. A picture is also offered as PNG. */
export interface Exportable {
  /** Such as `Diagram`. */
  title: string;
  /** A whole SVG document with a width and a height, readable on white whatever the theme. */
  svg?(): string | Promise<string>;
  /** Rows for a CSV file, the header first. */
  rows?(): Cell[][] | Promise<Cell[][]>;
}

export interface Computation {
  restart(): void;
  stop(): void;
}

/** A view's link to the page. All that it sets up ends when the view is closed. */
export interface Context {
  store: Store;
  /** Aborts when the view is closed. */
  signal: AbortSignal;
  /** Calls `react` now, and whenever one of the keys changes. */
  watch(keys: readonly Key[], react: (state: State) => void): void;
  /**
   * Runs `work` now, and again whenever one of the keys changes, stopping the run before. While it
   * is slow, `area` (by default the whole view) shows progress and a Stop button. If it throws,
   * `area` shows why, and its content is dimmed as out of date.
   */
  compute(keys: readonly Key[], work: (run: Run) => Promise<void>, area?: HTMLElement): Computation;
  /**
   * The view's settings, which links and drafts carry. A saved one whose type differs from its
   * default's is ignored, but a link can hold anything: check names and indices before use.
   */
  settings<Settings extends object>(defaults: Settings): Settings;
  /** Saves some settings, as JSON, and leaves the others. */
  save(settings: object): void;
  /** Adds an entry to the Export menu, or replaces the one with the same title. */
  offer(exportable: Exportable): void;
  /** Handles the stepping keys (arrows, Page Up and Down, space) outside of form fields. */
  onStep(step: (by: 1 | -1) => void): void;
  /** A context for a part of the view that can be closed earlier, and its exports with it. */
  part(): { context: Context; close(): void };
  /** Shows an element's declaration in the editor. */
  reveal(name: string): void;
  /** Opens a built-in example after `loadExamples`, keeping the user's edited model and the guide. */
  openExample(name: string, start?: Partial<Workspace>): Promise<void>;
}
