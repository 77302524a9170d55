/** The paper's boundary F and its derivatives, for a basket with positive weights and a positive strike. */
import type { BoundaryGreeks } from '../../../job/result.ts';
import { largestMagnitude } from '../../../math/matrix.ts';
import { GREEK_FACTORS } from '../../accuracy.ts';
import { BOUNDARY_TOLERANCES, isWithin, type BoundaryDerivative } from '../../derivative-errors.ts';
import { usesRatios, type SolverContext } from '../problem/context.ts';
import { PAID, type LegPoint } from '../problem/legs.ts';
import type { Surface } from '../surface/surface.ts';

/**
 * F = K·f for a put and K/f for a call. The angle xⱼ is asset j's share, and the first asset has the rest, so a
 * derivative by xⱼ is one by ln yⱼ over xⱼ less one by ln y₁ over x₁. Null for any other payoff, or without a boundary.
 */
export function boundaryGreeks(
  { legs, problem }: SolverContext,
  surface: Surface,
  time: number,
  point: LegPoint,
): BoundaryGreeks | null {
  const { strike, weights } = problem.payoff;
  const slice = surface.sliceAt(time);
  if (!slice || strike <= 0 || weights.some((weight) => weight < 0)) return null;
  const sign = legs.side[0] === PAID ? 1 : -1;
  const logSlope = sign * surface.timeSlope(time, point);
  const level = strike * Math.exp(sign * slice.shape.differentiate(slice.coefficients, point));
  const { gradient, hessian } = slice.shape;
  const shares = point.mix.map(Math.abs);
  const first = (i: number): number => (sign * gradient[i]) / shares[i];
  const second = (i: number, j: number): number =>
    (sign * (hessian[i * legs.count + j] - (i === j ? gradient[i] : 0))) / (shares[i] * shares[j]);
  const angles = [...weights.keys()].slice(1);
  const slopes = angles.map((j) => first(j) - first(0));
  return {
    level,
    dTime: level * logSlope,
    gradient: slopes.map((slope) => level * slope),
    hessian: angles.map((i) =>
      angles.map(
        (j) => level * (second(i, j) - second(i, 0) - second(0, j) + second(0, 0) + slopes[i - 1] * slopes[j - 1]),
      ),
    ),
  };
}

const NAMES: [BoundaryDerivative, string][] = [
  ['dTime', 'its time derivative'],
  ['gradient', 'its gradient'],
  ['hessian', 'its Hessian'],
];
const TOLERANCE_FACTOR_FOR_MANY = 2.5;

/** The derivatives of the boundary on which two levels still disagree, each with the amount. */
export function unsettledDerivatives(
  context: SolverContext,
  fine: Surface,
  coarse: Surface,
  time: number,
  point: LegPoint,
): string[] {
  const [now, before] = [fine, coarse].map((surface) => boundaryGreeks(context, surface, time, point));
  if (!now || !before) return [];
  const toleranceFactor =
    GREEK_FACTORS[context.problem.accuracy] * (usesRatios(context) ? 1 : TOLERANCE_FACTOR_FOR_MANY);
  return NAMES.flatMap(([figure, name]) => {
    const [entries, earlier] = [now, before].map((greeks) => [greeks[figure]].flat(2));
    const change = largestMagnitude(entries.map((entry, i) => entry - earlier[i]));
    return isWithin(BOUNDARY_TOLERANCES.integral[figure], entries, change / toleranceFactor, now.level)
      ? []
      : [`${name} by up to ${change.toPrecision(2)}`];
  });
}
