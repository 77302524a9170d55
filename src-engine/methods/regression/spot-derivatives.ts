/**
 * One path's estimate of the derivatives by relative moves x of the spots, S → S(1 + x), with the policy held fixed.
 *
 * Along the payoff's ray u, both derivatives are central differences of the hedged outcome. These are smooth, have
 * little noise, and feel an error in the policy only at second order. The rest of the Hessian G comes from differences
 * of pathwise gradients: along u, and along one random direction Pξ, where ξ holds random signs and P = I − ucᵀ removes
 * the move of the moneyness (c holds the features' `parts`). Then
 *
 *     G = c(Gu)ᵀ + (Gu)cᵀ − (uᵀGu)ccᵀ + E[PᵀG(Pξ)(Pᵀξ)ᵀ]
 *
 * takes five evaluations of the path for any number of assets, and never inverts the covariance, so that may be
 * singular. The rest of the gradient is the fitted hedge, corrected by the difference of outcomes along Pξ; in a large
 * basket it is pathwise.
 */
import { dot } from '../../math/matrix.ts';
import type { Random } from '../../math/random.ts';
import { isLinear } from '../../payoffs/payoff.ts';
import type { ExercisePolicy } from './policy.ts';
import type { PathEvaluator } from './path-evaluator.ts';

/** A bump, in standard deviations up to expiry. A larger one blurs the Hessian and a smaller one adds noise. */
const BUMP_DEVIATIONS = 0.14;
const LARGEST_BUMP = 0.08;
/** Gamma jumps at the exercise boundary, so a bump near it shrinks, down to this fraction. */
const LEAST_SHRINK = 0.4;
/** In a basket of more assets than this, each has so small a part that its pathwise delta has the less noise. */
const MOST_FOR_DIFFERENCES = 8;
/** Below this, differences of outcomes are lost in rounding. */
const SMALLEST_BUMP = 1e-6;
/** The second difference along Pξ corrects the pathwise one, unless (Pξ)·(Pᵀξ) is below this: ξ is then nearly u. */
const LEAST_OVERLAP = 0.5;
/** For the derivative of a spot at exercise by its own start. */
export const PATHWISE_BUMP = 1e-6;

export interface Derivatives {
  /** The hedged outcome itself. */
  value: number;
  gradient: Float64Array;
  /** Adds `weight(i, j)` times the Hessian to `out`. */
  addHessian(out: number[][], weight: (i: number, j: number) => number): void;
}

interface PathResult {
  value: number;
  /** Level 0's outcome: for a second difference, extrapolating the levels would add more noise than it removes bias. */
  finest: number;
  gradient: Float64Array;
}

/** The central difference, less its third-order error as Simpson's rule gives it from the pathwise gradients. */
function slopeBetween(
  down: PathResult,
  centre: PathResult,
  up: PathResult,
  direction: Float64Array,
  size: number,
): number {
  const bend = dot(direction, up.gradient) - 2 * dot(direction, centre.gradient) + dot(direction, down.gradient);
  return (up.value - down.value) / (2 * size) - bend / 6;
}

function curvatureBetween(down: PathResult, centre: PathResult, up: PathResult, size: number): number {
  return (up.finest - 2 * centre.finest + down.finest) / (size * size);
}

/** A coarse policy's bumps are twice as large, like its steps. */
export const bumpFactor = ({ isCoarse }: ExercisePolicy): number => (isCoarse ? 2 : 1);

export function bumpOf(policy: ExercisePolicy, deviation: number): number {
  return bumpFactor(policy) * Math.min(Math.max(BUMP_DEVIATIONS * deviation, SMALLEST_BUMP), LARGEST_BUMP);
}

/** The derivatives of the discounted payoff of the path just evaluated by the spots at its exercise. */
export function payoffSlopes({ policy, stepper, stop, paid, final, weight }: PathEvaluator): number[] {
  const discount = paid > 0 ? weight * stepper.discounts[stop] : 0;
  return policy.problem.payoff.gainSlopes(final).map((slope) => discount * slope);
}

/** The pathwise gradient of the path just evaluated from `start`, by relative moves of `base`. */
export function pathwiseGradient(
  evaluator: PathEvaluator,
  from: number,
  start: Float64Array,
  base: Float64Array,
): Float64Array {
  const { stepper, stop, final } = evaluator;
  const gradient = new Float64Array(stepper.size);
  if (evaluator.paid === 0) return gradient;
  const perturbed = start.map((entry, i) => (i < stepper.size ? entry + PATHWISE_BUMP * base[i] : entry));
  for (let date = from + 1; date <= stop; date++) {
    stepper.advance(date - 1, perturbed);
    if (date < stop || !evaluator.beforeDrop) stepper.payDividends(date, perturbed);
  }
  const slopes = payoffSlopes(evaluator);
  return gradient.map((_, i) =>
    final[i] > 0 && perturbed[i] > 0 ? (slopes[i] * (perturbed[i] - final[i])) / PATHWISE_BUMP : 0,
  );
}

/**
 * At `base` on the date `from`, on the random numbers last drawn. `weights` combine the levels' outcomes, and the
 * exercise region is a relative move of `room` away.
 */
export function spotDerivatives(
  evaluator: PathEvaluator,
  weights: readonly number[],
  from: number,
  base: Float64Array,
  random: Random,
  room = Infinity,
): Derivatives {
  const { policy } = evaluator;
  const { features } = policy;
  const shares = new Float64Array(evaluator.stepper.size);
  policy.setState(from, base);
  policy.shares(base, shares);
  const { ray } = features;
  const parts = features.parts.slice();
  const usual = bumpOf(policy, features.deviation);
  const along = room < usual ? Math.max(room, LEAST_SHRINK * usual) : usual;
  const across = bumpOf(policy, Math.max(features.crossDeviation, features.deviation / 4));
  const evaluate = (direction: Float64Array, size: number): PathResult => {
    const start = base.map((entry, i) => entry * (1 + size * (direction[i] ?? 0)));
    const value = dot(weights, evaluator.evaluate(from, start));
    return { value, finest: evaluator.outcomes[0], gradient: pathwiseGradient(evaluator, from, start, base) };
  };
  const withRayPart = (vector: Float64Array, part: number): Float64Array => {
    const missing = part - dot(ray, vector);
    return vector.map((entry, i) => entry + missing * parts[i]);
  };

  const [centre, up, down] = [evaluate(ray, 0), evaluate(ray, along), evaluate(ray, -along)];
  const slope = slopeBetween(down, centre, up, ray, along);
  const curvature = curvatureBetween(down, centre, up, along);
  const change = up.gradient.map((entry, i) => (entry - down.gradient[i]) / (2 * along));
  const column = withRayPart(change, curvature);

  const signs = ray.map(() => (random.uniform() < 0.5 ? -1 : 1));
  const moved = dot(parts, signs);
  const neutral = signs.map((sign, i) => sign - moved * ray[i]);
  const [left, right] = ray.length > 1 ? [evaluate(neutral, -across), evaluate(neutral, across)] : [centre, centre];
  const sideways = right.gradient.map((entry, i) => (entry - left.gradient[i]) / (2 * across));
  const probe = withRayPart(signs, 0);
  const overlap = dot(neutral, probe);
  const residual = curvatureBetween(left, centre, right, across) - dot(neutral, sideways);
  const correction = overlap > LEAST_OVERLAP ? residual / overlap : 0;
  const response = withRayPart(sideways, 0).map((entry, i) => entry + correction * probe[i]);
  const hedge = shares.map((held, i) => evaluator.stepper.discounts[from] * held * base[i]);
  const unhedged = slopeBetween(left, centre, right, neutral, across) - dot(hedge, neutral);
  const pathwise = isLinear(policy.problem.payoff) && ray.length > MOST_FOR_DIFFERENCES;
  return {
    value: centre.value,
    gradient: withRayPart(pathwise ? centre.gradient : hedge.map((entry, i) => entry + unhedged * probe[i]), slope),
    addHessian(out, weight) {
      for (let i = 0; i < ray.length; i++) {
        for (let j = 0; j < ray.length; j++) {
          const known = parts[i] * column[j] + column[i] * parts[j] - curvature * parts[i] * parts[j];
          out[i][j] += weight(i, j) * (known + (response[i] * probe[j] + probe[i] * response[j]) / 2);
        }
      }
    },
  };
}
