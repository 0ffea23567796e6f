import type { Diagnostic, ErrorKind } from '../generated/types';

/** The core's kinds of error, and `crash` for a worker that died, a lack of memory or a file that did not load. */
export type FailureKind = ErrorKind | 'crash';

export interface FailureData {
  kind: FailureKind;
  diagnostics: Diagnostic[];
}

/** Browsers have no common type for this error, only similar words. */
const OUT_OF_MEMORY = /out of memory|allocat|invalid (string|array|typed array).* length/i;

/** Why the core gave no answer. */
export class Failure extends Error implements FailureData {
  readonly kind: FailureKind;
  readonly diagnostics: Diagnostic[];

  constructor({ kind, diagnostics }: FailureData) {
    super(diagnostics.map(({ message }) => message).join('\n'));
    this.kind = kind;
    this.diagnostics = diagnostics;
  }

  /** Whatever was thrown, as a failure. */
  static from(thrown: unknown): Failure {
    if (thrown instanceof Failure) return thrown;
    if (thrown instanceof Object && 'diagnostics' in thrown)
      return new Failure(thrown as FailureData);
    const cause = thrown instanceof Error ? thrown.message : String(thrown);
    if (OUT_OF_MEMORY.test(cause)) return Failure.outOfMemory();
    return crash(
      `Polder stopped unexpectedly (${cause})`,
      'your model is safe: change something to try again',
    );
  }

  static outOfMemory(): Failure {
    return crash(
      'this needs more memory than the browser gives',
      'your model is safe: make it smaller, or ask about a shorter time',
    );
  }

  /** The network failed, or a new version of the site has taken the file's place. */
  static notLoaded(): Failure {
    return crash(
      'a part of Polder could not be loaded',
      'reload the page once you are online: your work is kept',
    );
  }
}

function crash(message: string, hint: string): Failure {
  return new Failure({
    kind: 'crash',
    diagnostics: [{ severity: 'error', message, hint, span: null, location: null, fixes: [] }],
  });
}

/** For the `catch` of a download. */
export function failToLoad(): never {
  throw Failure.notLoaded();
}

/** Whether a promise was rejected only because its signal aborted. */
export function wasStopped(thrown: unknown): boolean {
  return thrown instanceof DOMException && thrown.name === 'AbortError';
}
