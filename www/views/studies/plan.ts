// Which study is shown: what the user chose, as far as it fits the model.
import type { Check, Facts, Outline } from '../../generated/types';
import {
  type Dimension,
  isMovable,
  parameterDimension,
  TIME,
  timeDimension,
} from '../../study/axes';
import { figuresOf } from './figures';

export const STYLES = ['heat', 'surface', 'curves'] as const;
export type Style = (typeof STYLES)[number];

export interface Plan {
  /** A parameter's name, or `TIME`. */
  across: string;
  /** A second parameter. */
  other: string | null;
  style: Style;
}

/** A plan as a link holds it, which may be anything. */
export type Wish = Record<keyof Plan, unknown>;

/** What a study of this check can run across. A long-run probability has no time. */
export function keysOf(outline: Outline, check: Check): string[] {
  const names = outline.parameters.filter(isMovable).map(({ name }) => name);
  return check.measure === 'long_run' ? names : [TIME, ...names];
}

export function planOf(wish: Wish, outline: Outline, check: Check, facts: Facts): Plan | null {
  const keys = keysOf(outline, check);
  const wished = keys.find((key) => key === wish.across);
  if (wished === undefined) return suggested(keys, outline, check, facts);
  const other = keys.find((key) => key === wish.other && key !== wished && key !== TIME) ?? null;
  return { across: wished, other, style: STYLES.find((style) => style === wish.style) ?? 'heat' };
}

/** The paper's first figure, or else whatever the check itself seems to be about. */
function suggested(keys: string[], outline: Outline, check: Check, facts: Facts): Plan | null {
  const [figure] = figuresOf(outline);
  if (figure) return { across: figure.across, other: figure.other, style: 'heat' };
  const words = check.source.split(/[^\p{L}\p{N}_]+/u);
  const named = keys.find((key) => key !== TIME && words.includes(key));
  const timed = facts.at > 0 && keys.includes(TIME);
  const across = timed ? TIME : (named ?? keys.find((key) => key !== TIME) ?? keys[0]);
  return across === undefined ? null : { across, other: null, style: 'curves' };
}

export function dimensionsOf(
  { across, other, style }: Plan,
  outline: Outline,
  facts: Facts,
): [Dimension, Dimension | null] {
  const dimension = (key: string, most: number): Dimension => {
    const parameter = outline.parameters.find(({ name }) => name === key);
    return parameter ? parameterDimension(parameter, most) : timeDimension(facts, most);
  };
  if (other === null) return [dimension(across, 201), null];
  if (style === 'curves') return [dimension(across, 101), dimension(other, 8)];
  return [dimension(across, 61), dimension(other, 61)];
}
