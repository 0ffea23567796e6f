import type * as whole from '../generated/polder';
import { failToLoad } from './failure';

/**
 * The core comes in two editions. The first is small: it reads models and does region analysis,
 * which is all that the first screen needs. The whole one can do everything, and is faster.
 */
export type Edition = 'first' | 'whole';

export type Bindings = typeof whole;

/** The first edition lacks some of these functions. `coreWith` picks one that has what is needed. */
export function loadBindings(edition: Edition): Promise<Bindings> {
  const loading: Promise<unknown> =
    edition === 'whole' ? import('../generated/polder') : import('../generated/first/polder');
  return loading.catch(failToLoad) as Promise<Bindings>;
}
