import { Failure } from '../core/failure';
import type { Call } from '../core/pool';
import type { Request, StudyPoint } from '../generated/types';

/** The request's check at each of the times. */
export async function curveOf(
  call: Call,
  request: Request,
  times: number[],
): Promise<StudyPoint[]> {
  const { points, failure } = await call('sweep', request, [], times);
  if (failure) throw new Failure(failure);
  return points.filter((point) => point !== null);
}
