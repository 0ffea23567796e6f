// One measure over time, with a curve for each strategy.
import { chartView } from '../../chart/chart';
import { estimated, LINE_STYLES } from '../../chart/series';
import type { Candidate, Overview, Series } from '../../generated/types';
import type { Run } from '../../core/task';
import type { Context } from '../../core/view';
import { card, numberField, segmented, smallPrint } from '../../ui/controls';
import { type Display, setChildren } from '../../ui/dom';
import { withCode } from '../../ui/format';
import { isSampled } from '../../ui/wording';
import { asker, colourOf, type Question } from './measures';
import { type Change, type Curve, CURVES, type Settings } from './settings';
import { fraction, listed } from './words';

interface Line extends Pick<Series, 'name' | 'colour' | 'style'> {
  question: Question;
}

const POINTS = 100;
const MOST_SYSTEMS = 8;

export function curves(
  context: Context,
  change: Change,
): Display<[Overview, Settings, Run], Promise<void>> {
  const span = numberField('Until', 'positive', (time) => change({ span: time }));
  const measures = segmented('Measure', choose);
  const chart = chartView(context, { title: 'Curves', height: '19rem' });
  const caption = smallPrint();
  const element = card('Over time', [measures.element, span.element], chart.element, caption);
  let series: Series[] = [];
  let shown: Curve | undefined;

  function choose(curve: Curve): void {
    // Missions are far longer than recoveries, so a span for the one does not suit the other.
    change({ curve, ...([curve, shown].includes('reliability') && { span: 0 }) });
  }

  async function show(overview: Overview, settings: Settings, run: Run): Promise<void> {
    const { curve } = settings;
    const end = settings.span || (curve === 'reliability' ? overview.mission : overview.span);
    shown = curve;
    measures.show(Object.entries(CURVES) as [Curve, string][], curve);
    span.show(end);
    const x = Array.from({ length: POINTS + 1 }, (_, index) => (end * index) / POINTS);
    const all = lines(overview, settings, x);
    const [yLabel, sentence] = words(overview, curve);
    const isCost = curve === 'cost_rate' || curve === 'total_cost';
    const draw = (): void => {
      const timed = curve !== 'reliability' && overview.deadline <= end;
      chart.show({
        x: {
          label: curve === 'reliability' ? 'Mission time' : 'Time after the disaster',
          range: [0, end],
        },
        y: { label: yLabel, range: [0, isCost ? 0 : 1] },
        plot: {
          lines: { series, rules: timed ? [{ label: 'deadline', x: overview.deadline }] : [] },
        },
      });
      const sampled = series.some(({ low }) => low) ? ' Curves with a band are simulated.' : '';
      setChildren(caption, ...withCode(sentence + sampled + overlaps(series)));
    };
    const ask = asker(context.store, overview, run);
    const found = new Map<Line, Series>();
    const fetch = async (line: Line): Promise<void> => {
      const { question, ...look } = line;
      const measured = await ask(question);
      if (run.signal.aborted) return;
      found.set(line, estimated(x, measured.points, isSampled(measured), look));
      series = all.flatMap((each) => found.get(each) ?? []);
      run.progress(found.size / all.length);
      draw();
    };
    if (all.length === 0) {
      series = [];
      draw();
    }
    await Promise.all(all.map(fetch));
  }

  return { element, show };
}

function lines(
  { candidates, systems }: Overview,
  { curve, hidden }: Settings,
  times: number[],
): Line[] {
  if (curve === 'reliability') {
    const policy = { strategy: 'none', crews: 1 } as const;
    const candidate: Candidate = { policy, code: '', label: '', current: false };
    return systems.slice(0, MOST_SYSTEMS).map((system, colour) => ({
      name: system,
      colour,
      question: { measure: curve, candidate, system, times },
    }));
  }
  return candidates.flatMap((candidate) => {
    const alike = candidates.filter(
      ({ policy }) => policy?.strategy === candidate.policy?.strategy,
    );
    const look = { colour: colourOf(candidate), style: LINE_STYLES[alike.indexOf(candidate)] };
    const line = { name: candidate.code, ...look, question: { measure: curve, candidate, times } };
    return hidden.includes(candidate.code) ? [] : [line];
  });
}

/** The y axis's label, and a sentence on what the curves show. */
function words({ scenario }: Overview, curve: Curve): [string, string] {
  const [system, level] = [`\`${scenario.system}\``, fraction(scenario.level)];
  const sentences: Record<Curve, [string, string]> = {
    recovery: [
      `Recovery to level ${level}`,
      `The probability that ${system} has been back at level ${level} or above.`,
    ],
    cost_rate: [
      'Cost per unit of time',
      `The mean cost of the crews and failed copies behind ${system}.`,
    ],
    total_cost: [
      'Total cost',
      `The mean cost of the crews and failed copies behind ${system}, added up.`,
    ],
    reliability: [
      'Reliability',
      'The probability of unbroken full service from a sound plant, if nothing is repaired.',
    ],
  };
  return sentences[curve];
}

/** Names the curves that hide each other. */
function overlaps(series: Series[]): string {
  const close = 0.003 * Math.max(...series.flatMap(({ y }) => y));
  const firstLike = ({ y }: Series): Series | undefined =>
    series.find((other) =>
      y.every((value, index) => Math.abs(value - (other.y[index] ?? NaN)) <= close),
    );
  const bundles = series.map((first) => series.filter((each) => firstLike(each) === first));
  const names = bundles
    .filter(({ length }) => length > 1)
    .map((all) => listed(all.map(({ name }) => name)));
  return names
    .map((text, index) => (index ? ` So do ${text}.` : ` ${text} lie on top of each other.`))
    .join('');
}
