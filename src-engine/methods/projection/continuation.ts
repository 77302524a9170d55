/** What both ways of valuing share: where today's spots lie against the boundary. */
import { mayExerciseToday } from '../../job/problem.ts';
import type { Bounds, Greeks } from '../../job/result.ts';
import { edgeIn, signedDistance } from './edges.ts';
import type { GridSolution } from './grid.ts';
import type { Portfolios } from './portfolios.ts';

/** The option if it is not exercised today. Amounts are in money. */
export interface Continuation {
  value: number;
  error: number;
  /** From the spots to the grid's boundary, in deviations to expiry: negative inside the region. */
  distance: number;
  greeks(): { greeks: Greeks; greekErrors?: Greeks };
  bounds?: () => Bounds;
}

/** The signed distance from the spots to the grid's own boundary today, in ln z. */
export function distanceToday(portfolios: Portfolios, grid: GridSolution, spots: ArrayLike<number>): number {
  if (!mayExerciseToday(portfolios.problem)) return Infinity;
  const { mix } = portfolios.pointAt(spots);
  return signedDistance(edgeIn(portfolios, grid.mesh, grid.snapshots[0], mix), portfolios.ratioAt(spots));
}
