// The chosen check's answer, large, and the list of all checks.
import { store } from '../core/store';
import type { Check } from '../generated/types';
import { Checks, type Outcome } from '../session/checks';
import { button, card } from '../ui/controls';
import { diagnosticText, paragraphs } from '../ui/diagnostics';
import { h, setChildren } from '../ui/dom';
import { nameInWords, prose, withCode } from '../ui/format';
import { sortedNotes } from '../ui/notes';
import { answerInWords, certaintyInWords, isSampled, verdictInWords } from '../ui/wording';
import { Pin } from './pin';
import { statusDisplay } from './status';

function verdictBadge(outcome: Outcome | undefined): HTMLElement | null {
  const verdict = outcome?.answer ? verdictInWords(outcome.answer) : null;
  return verdict && h('span', { class: `badge ${verdict.tone}` }, verdict.label);
}

export class Results {
  readonly #pin = new Pin();
  readonly #title = h('h2');
  readonly #question = h('p', { class: 'question' });
  readonly #output = h('output', { class: 'number' });
  readonly #badges = h('span', { class: 'toolbar' });
  readonly #meter = h('div', { class: 'meter', 'aria-hidden': true });
  readonly #certainty = h('div', { class: 'certainty small muted' });
  readonly #reasons = h('div');
  readonly #whyNotExact = h(
    'details',
    { class: 'small muted' },
    h('summary', {}, 'Why not exact?'),
    this.#reasons,
  );
  readonly #again = button('Draw new runs', () => store.reseed(), { icon: 'dice', kind: 'quiet' });
  readonly #failure = h('div', { class: 'note bad small', role: 'alert' });
  readonly #value = h(
    'div',
    { class: 'value stack tight' },
    h('div', { class: 'toolbar' }, this.#output, this.#badges),
    this.#meter,
    this.#certainty,
    this.#whyNotExact,
    this.#again,
  );
  readonly answer = h(
    'section',
    { class: 'card answer', 'aria-label': 'Answer' },
    h('header', {}, this.#title, this.#pin.button),
    this.#question,
    this.#failure,
    this.#value,
    this.#pin.comparison,
  );
  readonly echo = h('span', { class: 'echo number', 'aria-hidden': true });
  readonly #rows = h('div', { class: 'check-list' });
  readonly list = card('Checks', [], this.#rows);
  readonly #checks: Checks = new Checks(
    () => this.#show(),
    (status) => this.#status(status),
  );
  readonly #status = statusDisplay(this.answer, this.#checks.task);

  start(): void {
    this.list.classList.add('checks');
    this.#checks.start();
    store.watch(['text', 'values', 'model', 'check', 'seed', 'broken', 'views'], () =>
      this.#show(),
    );
  }

  #show(): void {
    const checks = store.state.model?.outline.checks ?? [];
    const chosen = store.check;
    this.answer.hidden = !chosen;
    this.echo.hidden = !chosen;
    this.list.hidden = checks.length < 2;
    if (chosen) this.#showAnswer(chosen);
    else for (const name of ['name', 'data-value']) this.#output.removeAttribute(name);
    this.#showList(checks);
  }

  /** Writes a check's value into an element, and says whether it is up to date. */
  #fill(element: HTMLElement, check: Check): boolean {
    const outcome = this.#checks.outcomes.get(check.name);
    const fresh = outcome !== undefined && !outcome.failure && this.#checks.isFresh(outcome);
    const text = outcome?.answer ? answerInWords(outcome.answer, check) : outcome ? '–' : '…';
    // Screen readers announce every change of an output.
    if (element.textContent !== text) element.textContent = text;
    element.toggleAttribute('data-stale', !fresh);
    if (element instanceof HTMLOutputElement) {
      element.name = check.name;
      if (outcome?.answer) element.dataset.value = String(outcome.answer.value);
      else delete element.dataset.value;
    }
    return fresh;
  }

  #showAnswer(check: Check): void {
    const outcome = this.#checks.outcomes.get(check.name);
    const answer = outcome?.answer ?? null;
    const fresh = this.#fill(this.#output, check);
    this.#fill(this.echo, check);
    const outdated = answer !== null && (store.state.broken || Boolean(outcome?.failure));
    this.#title.textContent = nameInWords(check.name);
    this.#question.title = check.source;
    setChildren(this.#question, ...withCode(check.question));
    setChildren(
      this.#badges,
      outdated ? h('span', { class: 'badge warn' }, 'Out of date') : verdictBadge(outcome),
    );
    this.#value.hidden = !answer && Boolean(outcome?.failure);
    this.#meter.hidden = check.measure === 'mean';
    this.#meter.style.setProperty('--filled', `${100 * (answer?.value ?? 0)}%`);
    const { reasons, others } = sortedNotes(answer?.notes ?? []);
    setChildren(
      this.#certainty,
      answer && h('p', {}, ...prose(certaintyInWords(answer, check))),
      ...paragraphs(others),
    );
    setChildren(this.#reasons, ...paragraphs(reasons));
    this.#whyNotExact.hidden = reasons.length === 0;
    this.#again.hidden = !isSampled(answer);
    this.#failure.hidden = !outcome?.failure;
    setChildren(this.#failure, ...(outcome?.failure?.diagnostics.map(diagnosticText) ?? []));
    this.#pin.show(check, answer, fresh);
  }

  #showList(checks: Check[]): void {
    const rows = this.#rows.children;
    while (rows.length > checks.length) rows[rows.length - 1].remove();
    // The buttons stay, so that the one with the focus keeps it.
    while (rows.length < checks.length) {
      const row: HTMLButtonElement = h('button', {
        type: 'button',
        onclick: () => store.set({ check: row.value }),
      });
      this.#rows.append(row);
    }
    for (const [index, check] of checks.entries()) {
      const chosen = check.name === store.state.check;
      const outcome = this.#checks.outcomes.get(check.name);
      // The chosen check has its output in the answer.
      const value = chosen
        ? h('span', { class: 'number' })
        : h('output', { class: 'number', 'aria-live': 'off' });
      this.#fill(value, check);
      const row = Object.assign(rows[index], {
        value: check.name,
        title: check.source,
        ariaPressed: String(chosen),
      });
      const badge = outcome?.failure
        ? h('span', { class: 'badge bad' }, 'No answer')
        : verdictBadge(outcome);
      setChildren(row, h('span', {}, nameInWords(check.name)), badge, value);
    }
  }
}
