// The Studies tab: a check's answer over time, over one parameter or over two.
import { chartView } from '../../chart/chart';
import type { Request } from '../../generated/types';
import type { Hit } from '../../chart/readings';
import type { Run } from '../../core/task';
import type { Context } from '../../core/view';
import { pinnedRequest, togglePin } from '../../session/pin';
import { type Dimension, SWEEP_PRECISION, TIME } from '../../study/axes';
import { button, card, smallPrint } from '../../ui/controls';
import { paragraphs, sentence } from '../../ui/diagnostics';
import { h, setChildren } from '../../ui/dom';
import { formatCount } from '../../ui/format';
import { distinctNotes } from '../../ui/notes';
import { provenance } from '../../ui/wording';
import { Controls } from './controls';
import { Field } from './field';
import { PAPER } from './figures';
import { type Picture, pictureOf, type Scene } from './picture';
import { dimensionsOf, planOf, type Wish } from './plan';

/** A level of detail that would take longer than this waits to be asked for. */
const BUDGET_MS = 10_000;
/** A rough picture that would be replaced sooner than this is only a flicker. */
const FLICKER_MS = 60;

export function mount(root: HTMLElement, context: Context): void {
  const { store } = context;
  /** The fields in use, by all that they depend on. Moving along an axis needs no new one. */
  let fields = new Map<string, Field>();
  let shown: { scene: Scene; picture: Picture } | null = null;
  let patient = false;

  const heading = (): string | null => store.state.model?.outline.title ?? null;
  const height = 'clamp(20rem, min(100vh - 27.5rem, 80cqw), 40rem)';
  const chart = chartView(context, { title: 'Study', height, heading, onPick });
  const controls = new Controls((plan) => context.save(plan));
  const caption = smallPrint();
  const notes = h('div', { class: 'muted small' });
  const pin = button('Pin', togglePin, {
    icon: 'pin',
    attributes: { title: 'Pin this result, to compare' },
  });
  const refine = button('Refine', () => {
    patient = true;
    computation.restart();
  });
  const result = h(
    'div',
    { class: 'stack tight studies-result' },
    chart.element,
    h('div', { class: 'toolbar' }, caption, refine),
    notes,
  );
  const study = card(
    'How the answer changes',
    [controls.styles.element, pin],
    controls.figures.element,
    controls.element,
    result,
  );
  const empty = h('p', { class: 'empty' }, ...sentence('Give a parameter a `range` to study it.'));
  root.append(study, empty);
  refine.hidden = empty.hidden = true;

  const computation = context.compute(['model', 'check', 'seed', 'views'], work, result);

  async function work(run: Run): Promise<void> {
    const started = performance.now();
    const [outline, check] = [store.state.model?.outline, store.check];
    if (!outline || !check) return;
    const request = store.request();
    const facts = await run.call('checkFacts', request);
    const wish = context.settings<Wish>({ across: null, other: null, style: null });
    const plan = planOf(wish, outline, check, facts);
    study.hidden = !(empty.hidden = plan !== null);
    if (!plan) return;
    controls.show(plan, outline, check);
    const [across, other] = dimensionsOf(plan, outline, facts);
    const before = pinnedRequest();
    pin.ariaPressed = String(before !== null);
    const kept = fields;
    fields = new Map();
    const field = fieldFor(request, across, other, kept);
    const pinned = before && fieldFor({ ...request, ...before }, across, other, kept);
    const scene = {
      field,
      pinned: pinned === field ? null : pinned,
      across,
      other,
      style: plan.style,
      check,
    };
    await fill(run, scene, started);
  }

  function fieldFor(
    request: Request,
    across: Dimension,
    other: Dimension | null,
    kept: Map<string, Field>,
  ): Field {
    const swept = [across.key, other?.key];
    const values = Object.fromEntries(
      Object.entries(request.values).filter(([name]) => !swept.includes(name)),
    );
    const precision = across.key === TIME && !other ? undefined : SWEEP_PRECISION;
    const asked = { ...request, values, options: { ...request.options, precision } };
    const key = JSON.stringify([asked, swept, across.values, other?.values]);
    const field = fields.get(key) ?? kept.get(key) ?? new Field(asked, across, other);
    fields.set(key, field);
    return field;
  }

  async function fill(run: Run, scene: Scene, started: number): Promise<void> {
    const { field } = scene;
    const draw = (): void => {
      if (performance.now() - started > FLICKER_MS && field.points.length > 0) show(scene);
    };
    let more = patient;
    patient = false;
    refine.hidden = true;
    if (field.done > 0) show(scene);
    while (!field.complete && (more || field.done === 0 || field.forecast < BUDGET_MS)) {
      await field.refine(run, () => {
        run.progress(field.progress);
        if (field.done === 0) draw();
      });
      await catchUp(run, scene);
      more = false;
      draw();
    }
    await catchUp(run, scene);
    refine.hidden = field.complete;
    show(scene);
  }

  function show(scene: Scene): void {
    shown = { scene, picture: pictureOf(scene) };
    chart.show(shown.picture.chart);
    result.dataset.detail = scene.field.complete ? 'full' : 'rough';
    const { points, failure } = scene.field;
    caption.textContent = `${formatCount(points.length, 'point')}, ${provenance(points)}. ${advice(scene)}`;
    const remarks = distinctNotes(scene.field.notes);
    if (controls.figures.element.querySelector('[aria-pressed=true]'))
      remarks.push(`after ${PAPER}, with assumed tank sizes`);
    if (failure) remarks.unshift(`some points have no answer: ${failure.message}`);
    if (pin.ariaPressed === 'true' && !scene.pinned)
      remarks.unshift(
        fields.size > 1
          ? 'the pinned model has no answers to compare here'
          : 'pinned: now move another slider or edit the model, and see the difference',
      );
    setChildren(notes, ...paragraphs(remarks));
  }

  function onPick(hit: Hit): void {
    if (!shown) return;
    const { across, other } = shown.scene;
    const [column = -1, row = -1] = shown.picture.locate(hit);
    const [first, second] = [across.values[column], other?.values[row]];
    if (first === undefined) return;
    const values = other && second !== undefined ? { [other.key]: second } : {};
    if (across.key === TIME) store.set({ time: Number(first) });
    else values[across.key] = first;
    if (Object.keys(values).length > 0) store.setValues(values);
  }
}

/** Brings the pinned field to the same detail. It is left out if it has no such parameter or check. */
async function catchUp(run: Run, scene: Scene): Promise<void> {
  try {
    while (scene.pinned && scene.pinned.done < scene.field.done)
      await scene.pinned.refine(run, () => {});
  } catch (thrown) {
    if (run.signal.aborted) throw thrown;
    scene.pinned = null;
  }
}

function advice({ across, other, style }: Scene): string {
  if (across.key === TIME && !other)
    return 'The check is judged at each time, in place of its own.';
  const turn = other && style === 'surface' ? ' Drag to turn the surface.' : '';
  return `Click a point to load its parameters.${turn}`;
}
