// The core's notes in words for the page's reader, who has no flags to give.
import type { Method, Note } from '../generated/types';
import { formatCount, formatNumber } from './format';

const MOST_NOTES = 4;

const ENGINES: Record<Method, string> = {
  regions: 'Analysis by regions',
  classes: 'Analysis by state classes',
  markov: 'Analysis by Markov chain',
  simulation: 'Simulation',
};

const runs = (note: { runs: number }): string => formatCount(note.runs, 'run');

export function noteInWords(note: Note): string {
  switch (note.kind) {
    case 'refused':
      return `${ENGINES[note.method]} ${gaveUp(note) ? 'gave up' : 'does not apply'}: ${note.cause}`;
    case 'pressure_below_zero':
      return `The pressure falls below 0 at ${note.nodes}, at worst to ${formatNumber(note.lowest, 3)} mbar: the pipes cannot carry that demand`;
    case 'backflow':
      return `Gas flows backwards into ${note.supplies}: the pressure around it is higher than its own`;
    case 'rates_not_proved':
      return `The rates in a loop of ${note.tanks} meet the rules, but are not proved to be the fastest that do`;
    case 'runs_cut_off':
      return `Runs of probability ${formatNumber(note.probability, 2)} could not be followed to the end. The bounds allow for them`;
    case 'likeliest_states':
      return `The ${formatCount(note.states, 'likeliest state')} were enough. The bounds allow for the others, of probability ${formatNumber(note.lost, 1)}`;
    case 'one_delay_exact':
      return `Each run integrates exactly over the first delay of \`${note.transition}\``;
    case 'one_delay_failed':
      return `Integrating over the first delay of \`${note.transition}\` failed, so all runs are plain ones: ${note.cause}`;
    case 'heavy_tail':
      return `A few of the ${runs(note)} carry much of the mean, so the interval may be too narrow`;
    case 'no_chance':
      return 'Chance plays no part in this net, so one run says it all';
    case 'warm_up':
      return `The long run is taken to be from time ${formatNumber(note.time)} to twice that`;
    case 'bound_in_interval':
      return `After ${runs(note)} the bound ${formatNumber(note.bound, 15)} still lies inside the interval`;
    case 'bound_in_error':
      return 'The bound lies within the numerical error';
    case 'not_quite':
      return `The probability is not quite ${formatNumber(note.bound)}: the other outcome can happen, but is too rare to show in the digits`;
    case 'still_wide':
      return `The interval is still wider than usual after ${runs(note)}`;
    case 'all_runs_alike':
      return `All ${runs(note)} gave the same value. A rarer outcome would go unseen`;
    case 'set_by_check':
      return `\`${note.check}\` sets \`${note.parameter}\` for itself, so moving it changes nothing`;
    case 'range_unanswered':
      return `Part of the range of \`${note.parameter}\` has no answer: ${note.cause}`;
    case 'choice_unanswered':
      return `Not every choice of \`${note.parameter}\` has an answer: ${note.cause}`;
    case 'without_range':
      return `Left out for want of a range: ${note.parameters.join(', ')}`;
    case 'near_target':
      return `Between ${formatNumber(note.from)} and ${formatNumber(note.to)} the answer comes within its sampling error of the target`;
    case 'varying':
      return `${noteInWords(note.first)} (and the like at other points)`;
  }
}

function gaveUp({ reason }: Note & { kind: 'refused' }): boolean {
  return reason.kind === 'limit' || reason.kind === 'slow_chain';
}

/** Sets the reasons why no exact engine applied apart from the notes that qualify the number. */
export function sortedNotes(notes: Note[]): { reasons: string[]; others: string[] } {
  const reasons = notes.filter((note) => note.kind === 'refused' && !gaveUp(note));
  const others = notes.filter((note) => !reasons.includes(note));
  return { reasons: reasons.map(noteInWords), others: others.map(noteInWords) };
}

function topic(note: Note): string {
  if (note.kind === 'varying') return topic(note.first);
  return [note.kind, 'method' in note && note.method, 'parameter' in note && note.parameter].join();
}

/** One note on each topic that is not `said`: a study's pieces bring notes that differ only in detail. */
export function distinctNotes(notes: Note[], said: Note[] = []): string[] {
  const topics = new Set(said.map(topic));
  const fresh = notes.filter((note) => !topics.has(topic(note)) && topics.add(topic(note)));
  return fresh.slice(0, MOST_NOTES).map(noteInWords);
}
