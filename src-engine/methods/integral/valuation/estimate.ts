/**
 * The error of an American price, from the last two refinement levels. Their difference alone can vanish by chance, and
 * misses whatever they share. So each source of error is measured apart, and the sizes are added.
 */
import { dot } from '../../../math/matrix.ts';
import { fitted, valuesOf } from '../equation/collocation.ts';
import type { SolvedLevel } from '../equation/refinement.ts';
import { originToday, pricingRepresentation, type Premium } from '../expectation/representation.ts';
import { naturalLength, ratioVariance, usesRatios, type SolverContext } from '../problem/context.ts';
import { PAID } from '../problem/legs.ts';

/** Two premiums can agree by chance. This fraction of the premium's response to the boundary's own change guards that. */
const BOUNDARY_FRACTION = 0.3;
/** An error needs two digits of the adjoint. */
const LINEAR_TOLERANCE = 1e-2;
/** A mix that alone fixes a term has a leverage of 1 and no residual; rounding must not make an error of that. */
const MOST_LEVERAGE = 0.98;
/** Two boundaries cross now and then, so they are compared at these fractions of the life. */
const SAMPLED_TIMES = [0, 0.15, 0.4];

/**
 * In many legs the boundary is a least-squares fit in a few moments of the mix, and what they cannot describe is left out
 * at every level. It shows in the equation's residuals. This is the jackknife's standard error of the premium over the
 * mixes: leaving one out moves the premium by its residuals times their adjoint weights, over one less its leverage.
 */
function fitError({ system }: SolvedLevel, byCoefficients: Float64Array): number {
  const { collocation, linearisation } = system;
  const residuals = linearisation.rows.map(({ residual }) => residual);
  const explained = valuesOf(collocation, fitted(collocation, residuals));
  const weights = system.residualWeights(byCoefficients, LINEAR_TOLERANCE);
  const moves = collocation.terms.map((terms, mix, { length }) => {
    let move = 0;
    for (let k = mix; k < residuals.length; k += length) move += weights[k] * (residuals[k] - explained[k]);
    return move / (1 - Math.min(dot(terms, collocation.fit[mix]), MOST_LEVERAGE));
  });
  return Math.sqrt(dot(moves, moves));
}

/** `priced` is the finer level's, and `shift` the distance between the two boundaries at `time`, the first with any. */
export function premiumError(
  context: SolverContext,
  [fine, coarse]: readonly SolvedLevel[],
  priced: Premium,
  { shift, time }: { shift: number; time: number },
): number {
  const { premium, timeNodes, timeError } = priced;
  const origin = originToday(context);
  const [finer, coarser] = [fine, coarse].map(({ surface }) =>
    pricingRepresentation(context, surface, coarse.resolution),
  );
  const byCoefficients = usesRatios(context) ? null : new Float64Array(fine.surface.data.coefficients.length);
  // The finer boundary on the coarser lines parts the lines' error from the boundary's.
  const between = byCoefficients
    ? finer.premiumWithResponse(origin, timeNodes, byCoefficients)
    : finer.premium(origin, timeNodes);
  const ofLines = Math.abs(premium - between);
  const ofBoundary = Math.abs(between - coarser.premium(origin, timeNodes));
  const response = Math.abs(premium * shift) / naturalLength(context, context.today.mix, time);
  const ofFit = byCoefficients ? fitError(fine, byCoefficients) : 0;
  return timeError + ofLines + ofBoundary + BOUNDARY_FRACTION * response + ofFit;
}

/**
 * Where both levels exercise at once. Should the boundary lie a little beyond today's point after all, the value is above
 * the payoff by half gamma times the square of that distance, and half gamma there is the carry over the variance.
 */
export function errorIfExercised(context: SolverContext, [fine, coarse]: readonly SolvedLevel[]): number {
  const { today, legs, diffusion, expiry } = context;
  const gaps = SAMPLED_TIMES.map((fraction) => {
    const [level, before] = [fine, coarse].map(({ surface }) => surface.logBoundary(fraction * expiry, today));
    return level === before ? 0 : Math.abs(level - before);
  });
  const overlap = today.logRatio - fine.surface.logBoundary(0, today) + Math.max(...gaps);
  if (overlap <= 0) return 0;
  const carry = diffusion.yieldsAt(0).map((own, j) => (legs.side[j] === PAID ? -own : own));
  return (Math.abs(dot(carry, today.values)) * overlap ** 2) / ratioVariance(context, today.mix, 0, 0);
}
