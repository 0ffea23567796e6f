import type { State, Workspace } from '../../core/store';

/** One step of the lesson: a model and a view, an idea, and something to try. */
export interface Chapter {
  title: string;
  example: string;
  start: Partial<Workspace>;
  idea: string;
  task: string;
  isDone(state: State): boolean;
  /** What there is to see once the task is done. */
  moral: string;
}

function answer({ answers }: State, check: string): number {
  return answers[check]?.value ?? NaN;
}

function stepOf({ views }: State, view: string): number {
  return Number((views[view] as { step?: unknown } | undefined)?.step ?? 0);
}

export const CHAPTERS: Chapter[] = [
  {
    title: 'Tokens and water',
    example: 'slanted-boundary',
    start: { view: 'net', delay: 4 },
    idea: 'A hybrid Petri net keeps tokens in places and water in tanks. Here the tap runs while `open` has its token. After a random delay s, `close_tap` takes that token away. In this run s is 4.',
    task: 'Press Play, or step from event to event, until the tank has run dry.',
    isDone: ({ time, delay }) =>
      time !== null && delay !== null && time >= delay + Math.min(delay, 6),
    moral:
      'Once s is known, nothing else is left to chance, and between two events every level is a straight line.',
  },
  {
    title: 'Every run at once',
    example: 'slanted-boundary',
    start: { view: 'diagram', delay: 2, views: { diagram: { colour: 'level' } } },
    idea: 'Stand all runs side by side, with s across and time going up, and you have the stochastic time diagram. Its colour here is the level. Point at a region to read the level as a formula in s and t.',
    task: 'Drag the vertical line to the right, until its run fills the tank to the brim.',
    isDone: ({ delay }) => delay !== null && delay >= 6,
    moral:
      'From s = 6 on, the line crosses one more region: the one in which the tank is full and the tap is held back.',
  },
  {
    title: 'Where the regions come from',
    example: 'slanted-boundary',
    start: { view: 'steps' },
    idea: 'Within a region each event that could come next is a straight line. The lowest line wins, and a new region starts on top of it. Which line is lowest depends on s.',
    task: 'Press Next, above the diagram, until the diagram is complete. Watch for the line t = 2s.',
    isDone: (state) => stepOf(state, 'steps') >= 5,
    moral:
      'A tap that ran for s minutes leaves s litres, which take s more minutes to leak away. Six regions describe infinitely many runs exactly.',
  },
  {
    title: 'From regions to a probability',
    example: 'slanted-boundary',
    start: { view: 'diagram', views: { diagram: { colour: 'formula' } } },
    idea: 'Is there still water at t = 8? Along that line the formula holds for s > 4. The density under the diagram says how likely each s is, so its shaded area is the answer.',
    task: 'Raise the mean time until the tap is closed, so that the answer passes 50%.',
    isDone: (state) => answer(state, 'still_wet') > 0.5,
    moral: 'The mean changes the density and moves no region. The other sliders do the opposite.',
  },
  {
    title: 'Rate adaptation',
    example: 'rate-adaptation',
    start: { view: 'diagram', delay: 2, time: 10, views: { diagram: { colour: 'level' } } },
    idea: 'An empty tank passes on no more than it receives, so its outflows are cut. In the net, the hospital has priority and gets its 2, while the gardens get only 1 of their 3.',
    task: 'Weaken the well further, until the hospital is no longer sure of its water.',
    isDone: (state) => answer(state, 'hospital_served') < 0.999,
    moral:
      'Below 2 m³/h the gardens get nothing and the hospital is cut too, unless the well lasts long enough.',
  },
  {
    title: 'Guards',
    example: 'guard',
    start: { view: 'diagram', delay: 1, views: { diagram: { colour: 'level' } } },
    idea: 'A guard, drawn with two arrowheads, lets a level control a transition. The spare pump’s clock runs only while the level is below the mark. An early breakdown finds too little water to bridge the wait.',
    task: 'Shorten the warm-up until the tank can never run dry.',
    isDone: (state) => answer(state, 'never_dry') > 1 - 1e-9,
    moral:
      'The tank starts with one hour of demand, so a warm-up of one hour is safe even if the pump breaks at once.',
  },
  {
    title: 'Formulas inside formulas',
    example: 'nested-formula',
    start: { view: 'formula' },
    idea: 'F means “at some time in this window” and G “at all times in it”. Each part of a formula holds on a set of points (s, t), and each operator makes a new set from those of its operands.',
    task: 'Step through the formula, from its innermost comparison to the integral.',
    isDone: (state) => stepOf(state, 'formula') >= 6,
    moral:
      'F stretches a set downwards by its window, and G shrinks it. No grid is involved, however deep the nesting.',
  },
  {
    title: 'The sewage plant',
    example: 'sewage-rain',
    start: {
      view: 'diagram',
      delay: 5,
      time: 7,
      views: { diagram: { colour: 'level', tank: 'sewer' } },
    },
    idea: 'The same method handles the eleven tanks of the plant in Enschede. Here s is the length of the rain. The full plant holds the intake back, the sewer fills, and after 3.3 hours of rain the street floods.',
    task: 'You cannot change the weather. Find an investment that keeps the street dry in 90% of the storms.',
    isDone: (state) => answer(state, 'survives') >= 0.9 && Number(state.values.mu ?? 3) >= 3,
    moral:
      'A larger sewer helps, and so does the fresh sludge pump. The surplus pump stands behind the bottleneck and does nothing. The Studies tab maps all of this out.',
  },
];
