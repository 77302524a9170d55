/**
 * The coordinates Y in which the equation is solved:
 *
 *     ln Sᵢ = offsetᵢ(t) + Σₖ Aᵢₖ ln Yₖ
 *
 * The offsets move with the forwards, so that every Yₖ is a martingale and the equation has no drift, however small
 * the volatility. A is the identity, or the principal axes of the covariance, which removes the mixed derivatives and
 * turns a singular correlation into an axis along which nothing moves.
 *
 * A max put or a min call is exercised along the ridge where two amounts wᵢSᵢ are equal, which must stay on the nodes
 * at the price of a small drift. Either the ratio of the two amounts is an axis, or the assets share one offset and
 * one set of nodes, so that the ridge is the grid's diagonal.
 */
import type { Problem } from '../../job/problem.ts';
import { dot, symmetricEigen } from '../../math/matrix.ts';
import type { Curve } from '../../models/curve.ts';
import type { Model } from '../../models/model.ts';
import type { Payoff } from '../../payoffs/payoff.ts';
import { travelsFar, typicalVariance } from './variance.ts';

export interface Frame {
  /** `directions[k][i]` is Aᵢₖ. */
  directions: number[][];
  /** The rows of A's inverse: `powers[k][i]` is the power of Sᵢ in Yₖ. */
  powers: number[][];
  /** Whether A differs from the identity. */
  rotated: boolean;
  /** Today's spots at Y = 1. */
  units: number[];
  /** The assets whose ridges lie on the grid's diagonals. */
  ridge: number[];
  /** Whether Y₀ is the ratio of two amounts, with their ridge at Y₀ = 1. */
  ratio: boolean;
  /** Whether the variance axis moves with its mean. */
  movingVariance: boolean;
}

/**
 * Differences in rotated coordinates are not exact for a forward, which outweighs the gain above the first of these
 * variances of ln S. Between assets that move almost exactly against each other, the mixed derivative is the greater
 * evil up to the second.
 */
const MOST_ROTATED_VARIANCE = { usual: 2, opposed: 30 };
/** A correlation matrix with an eigenvalue below this is nearly singular. */
const NEARLY_SINGULAR = 0.1;
/** A ridge further away than this many standard deviations is never met. */
const RIDGE_REACH = 4;
/** A ridge that drifts by more standard deviations than this is crossed too fast for a grid that holds it still. */
const RIDGE_DRIFT = 3;

/** Whether the payoff is a convex function of the spots: all but the max put and the min call. */
export function isConvex({ kind, sign, weights }: Payoff): boolean {
  return kind === 'basket' || weights.length === 1 || (kind === 'max') === (sign === 1);
}

export function covarianceCurves({ assets }: Model): Curve[][] {
  return assets.map((first) => assets.map((second) => first.vol.times(second.vol)));
}

function totalCovariance({ model, expiry }: Problem): number[][] {
  return covarianceCurves(model).map((row, i) =>
    row.map((curve, j) => model.correlation[i][j] * curve.integral(0, expiry)),
  );
}

function ridgeOf(problem: Problem): number[] {
  const { payoff, model, expiry, exercise } = problem;
  if (isConvex(payoff) || exercise.style !== 'american') return [];
  const { weights } = payoff;
  const leadingSign = Math.sign(payoff.kind === 'max' ? Math.max(...weights) : Math.min(...weights));
  const rivals = [...weights.keys()].filter((i) => weights[i] * leadingSign > 0);
  const covariance = totalCovariance(problem);
  const meet = (i: number, j: number): boolean => {
    const [first, second] = [model.assets[i], model.assets[j]];
    const variance = Math.max(covariance[i][i] + covariance[j][j] - 2 * covariance[i][j], 0);
    const deviation = Math.sqrt(variance * typicalVariance(model, expiry));
    const drift = Math.abs(first.yield.integral(0, expiry) - second.yield.integral(0, expiry));
    const gap = Math.abs(Math.log((weights[i] * first.spot) / (weights[j] * second.spot)));
    return gap < RIDGE_REACH * deviation + drift && drift < RIDGE_DRIFT * deviation;
  };
  return rivals.filter((i) => rivals.some((j) => j !== i && meet(i, j)));
}

/** One axis for each asset. */
export function assetFrame(problem: Problem): Frame {
  const { assets } = problem.model;
  const { weights } = problem.payoff;
  const ridge = ridgeOf(problem);
  const unit = (i: number): number => (weights[ridge[0]] * assets[ridge[0]].spot) / weights[i];
  const identity = assets.map((_, k) => assets.map((_, i) => (i === k ? 1 : 0)));
  return {
    directions: identity,
    powers: identity,
    rotated: false,
    units: assets.map(({ spot }, i) => (ridge.includes(i) ? unit(i) : spot)),
    ridge,
    ratio: false,
    movingVariance: travelsFar(problem.model, problem.expiry),
  };
}

/** How far the payoff's level moves for a move of `deviation` along a direction, to second order. */
export function influence({ payoff, model }: Problem, direction: number[], deviation: number): number {
  const moves = model.assets.map(({ spot }, i) => payoff.weights[i] * spot * direction[i]);
  const sizes = moves.map(Math.abs);
  const slope = payoff.kind === 'basket' ? moves.reduce((sum, move) => sum + move) : Math.max(...sizes);
  return Math.abs(slope) * deviation + dot(sizes, direction.map(Math.abs)) * deviation ** 2;
}

/** The ratio of two assets, and the mix of them that is uncorrelated with it. */
function ratioFrame(frame: Frame, [[first, shared], [, second]]: number[][]): Frame {
  const mix = (second - shared) / (first + second - 2 * shared);
  const directions = [
    [1 - mix, -mix],
    [1, 1],
  ];
  return {
    ...frame,
    directions,
    powers: [
      [1, -1],
      [mix, 1 - mix],
    ],
    rotated: true,
    ridge: [],
    ratio: true,
  };
}

/** Uncorrelated axes, the most influential first, where the assets are plainly lognormal; else one axis for each. */
export function bestFrame(problem: Problem): Frame {
  const { assets, variance, correlation } = problem.model;
  const frame = assetFrame(problem);
  const plain = !variance && assets.every(({ skew, dividends }) => !skew && dividends.length === 0);
  if (assets.length === 1 || !plain) return frame;
  const covariance = totalCovariance(problem);
  const isSingular = Math.min(...symmetricEigen(correlation).values) < NEARLY_SINGULAR;
  const most = MOST_ROTATED_VARIANCE[isSingular && Math.min(...correlation.flat()) < 0 ? 'opposed' : 'usual'];
  if (covariance.some((row, i) => row[i] > most)) return frame;
  if (frame.ridge.length > 0) return assets.length === 2 ? ratioFrame(frame, covariance) : frame;
  const { values, vectors } = symmetricEigen(covariance);
  const influences = vectors.map((vector, k) => influence(problem, vector, Math.sqrt(Math.max(values[k], 0))));
  const order = [...vectors.keys()].sort((a, b) => influences[b] - influences[a]);
  const directions = order.map((k) => vectors[k]);
  return { ...frame, directions, powers: directions, rotated: true };
}
