/**
 * A wave in the boundary asks for shorter waves in the density. Where the nodes cannot hold those, the iterations
 * diverge; so the boundary is kept smoother than the density, in time and across the mix.
 */
import { Matrix, solve } from 'ml-matrix';
import { addScaled, dot } from '../../math/matrix.ts';
import type { Panel } from '../front-fixing/front.ts';
import type { SolverContext } from '../front-fixing/solver.ts';
import { TIME_SCHEME } from './schemes.ts';

/** Scaled so that, applied twice, it returns a sawtooth whole; of a smooth row it leaves the eighth difference. */
const FOURTH_DIFFERENCE = [1, -4, 6, -4, 1].map((weight) => weight / 16);

export const termCount = (timeNodeCount: number): number => Math.round(TIME_SCHEME.termFraction * timeNodeCount);

/**
 * The least-squares fit to rows given at the root times θ, by θ·ln θ and Chebyshev polynomials that vanish at 0. The
 * logarithm follows the boundary's start, and the weight θ keeps what it misses there from reaching today.
 */
export function fitInTime(rootTimes: readonly number[], rows: readonly Float64Array[]): Float64Array[] {
  const terms = termCount(rootTimes.length - 1);
  const basis = rootTimes.map((rootTime) =>
    Array.from({ length: terms }, (_, k) =>
      k === 0 ? rootTime * Math.log(rootTime || 1) : Math.cos(k * Math.acos(1 - 2 * rootTime)) - 1,
    ),
  );
  const weighted = (table: readonly ArrayLike<number>[]): Matrix =>
    new Matrix(table.map((row, k) => Array.from(row, (entry) => entry * rootTimes[k])));
  const fitted = new Matrix(basis).mmul(solve(weighted(basis), weighted(rows)));
  return fitted.to2DArray().map((row) => Float64Array.from(row));
}

/**
 * Adds to each move what takes the sawtooth out of the moved boundary, as far as the mix has had time to diffuse
 * across a cell: before that, a kink in the boundary is real.
 */
export function dampAcrossMix({ basket, grid }: SolverContext, panel: Panel, moves: readonly Float64Array[]): void {
  if (grid.axes.length === 0) return;
  const [{ nodes }] = grid.axes;
  const cell = nodes[nodes.length >> 1] - nodes[(nodes.length >> 1) - 1];
  const cellsCrossed = ((grid.ranges[0].deviation / cell) ** 2 * (panel.end - panel.start)) / basket.problem.expiry;
  moves.forEach((move, k) => {
    const moved = move.map((own, line) => own + panel.rows[k][line]);
    const strength = Math.expm1(-cellsCrossed * panel.rootTimes[k] ** 2);
    for (let first = 0; first + FOURTH_DIFFERENCE.length <= moved.length; first++) {
      const ripple = dot(FOURTH_DIFFERENCE, moved.subarray(first));
      addScaled(move.subarray(first, first + FOURTH_DIFFERENCE.length), strength * ripple, FOURTH_DIFFERENCE);
    }
  });
}
