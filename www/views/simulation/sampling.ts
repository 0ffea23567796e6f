// Spreads a simulation's batches over all workers. The core decides what to run and when to stop.
import { chunks, pool } from '../../core/pool';
import type { Run } from '../../core/task';
import type { Request, Stage } from '../../generated/types';

/** Long enough to outweigh a call's overhead, and short enough for a lively picture. */
const WAVE_MS = 100;

/** Simulates until the precision is met, and shows each stage on the way. */
export async function sample(
  { call, progress }: Run,
  base: Request,
  precision: number,
  show: (stage: Stage) => void,
): Promise<void> {
  const request = { ...base, options: { ...base.options, precision } };
  let stage = await call('simulationStage', request, null, []);
  let affordable = 0;
  while (stage.batches.length > 0) {
    const { batches, runs, standing } = stage;
    // At most doubling the runs gives the picture of the interval evenly spaced points.
    const last = runs + Math.min(affordable, runs);
    const wave = batches.filter(({ end }, index) => index < pool.size || end <= last);
    const started = performance.now();
    const shares = chunks(wave, Math.ceil(wave.length / pool.size));
    const tallies = await Promise.all(
      shares.map((share) => call('simulationBatches', request, share)),
    );
    const elapsed = Math.max(performance.now() - started, 1);
    stage = await call('simulationStage', request, standing, tallies.flat());
    affordable = ((stage.runs - runs) * WAVE_MS) / elapsed;
    progress(stage.done);
    show(stage);
  }
}
