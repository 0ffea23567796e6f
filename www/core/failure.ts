import type { Diagnostic, ErrorKind } from '../generated/types';

/** The core's kinds of error, and `crash` for a worker that died or a file that did not load. */
export type FailureKind = ErrorKind | 'crash';

export interface FailureData {
  kind: FailureKind;
  diagnostics: Diagnostic[];
}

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
    const message = `Polder stopped unexpectedly (${cause})`;
    const hint = 'your model is safe: change something to try again';
    return new Failure({
      kind: 'crash',
      diagnostics: [{ severity: 'error', message, hint, span: null, location: null, fixes: [] }],
    });
  }
}

/** Whether a promise was rejected only because its signal aborted. */
export function wasStopped(thrown: unknown): boolean {
  return thrown instanceof DOMException && thrown.name === 'AbortError';
}
