import type { Diagnostic } from '../generated/types';
import { type Attributes, type Child, h } from './dom';
import { capitalised, withCode } from './format';

/** The core's messages start in lower case and have no full stop, as compilers' do. */
export function sentence(text: string): Child[] {
  return withCode(capitalised(/[.?!]$/.test(text) ? text : `${text}.`));
}

export function paragraphs(notes: string[], attributes: Attributes = {}): HTMLElement[] {
  return notes.map((note) => h('p', attributes, ...sentence(note)));
}

/** An error or a note with its line and its hint. */
export function diagnosticText({ message, hint, location }: Diagnostic): HTMLElement {
  const line = location && !location.origin && h('strong', {}, `Line ${location.line}: `);
  return h('p', {}, line, ...sentence(message), ...(hint ? [' ', ...sentence(hint)] : []));
}
