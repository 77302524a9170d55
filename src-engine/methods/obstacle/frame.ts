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
 * at the price of a small drift. Either the ratio of the two amounts is an axis, or two axes share one set of nodes, so
 * that the ridge is their diagonal.
 */
import { inverse, Matrix } from 'ml-matrix';
import type { Problem } from '../../job/problem.ts';
import { dot, symmetricEigen } from '../../math/matrix.ts';
import type { Curve } from '../../models/curve.ts';
import type { Model } from '../../models/model.ts';
import { isLinear, type Payoff } from '../../payoffs/payoff.ts';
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
  /** The axes that share their nodes, so that ridges lie on their diagonals. */
  ridge: number[];
  /** How many of the first axes are ratios of two amounts, each with their ridge at Yₖ = 1. */
  ratios: number;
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
/** A combination of the assets with less than this fraction of the largest variance has none. */
const NO_VARIANCE = 1e-12;
/** Two ratios that are more correlated than this leave too few nodes across their diagonal. */
const TIED_RATIOS = 0.8;
/** A ridge further away than this many standard deviations is never met. */
const RIDGE_REACH = 4;
/** A ridge that drifts by more standard deviations than this is crossed too fast for a grid that holds it still. */
const RIDGE_DRIFT = 3;

/** On one asset every payoff is. */
export const isConvex = (payoff: Payoff): boolean => payoff.isConvex || payoff.weights.length === 1;

/** 0 if the level sums the assets' amounts, +1 if it is the greatest of them, and −1 if the least. */
export function directionOf({ shape }: Payoff): number {
  switch (shape.form) {
    case 'linear':
      return 0;
    case 'extreme':
      return shape.direction;
  }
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
  const leadingSign = Math.sign(directionOf(payoff) > 0 ? Math.max(...weights) : Math.min(...weights));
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
    ratios: 0,
    movingVariance: travelsFar(problem.model, problem.expiry),
  };
}

/** How far the payoff's level moves for a move of `deviation` along a direction, to second order. */
export function influence({ payoff, model }: Problem, direction: number[], deviation: number): number {
  const moves = model.assets.map(({ spot }, i) => payoff.weights[i] * spot * direction[i]);
  const sizes = moves.map(Math.abs);
  const slope = isLinear(payoff) ? moves.reduce((sum, move) => sum + move) : Math.max(...sizes);
  return Math.abs(slope) * deviation + dot(sizes, direction.map(Math.abs)) * deviation ** 2;
}

function covarianceOf(covariance: number[][], first: number[], second: number[]): number {
  return covariance.reduce((sum, row, i) => sum + first[i] * dot(row, second), 0);
}

/** The frame with these axes, each made uncorrelated with those before it in `order`. Ratios stay as they are. */
function decorrelated(frame: Frame, axes: number[][], order: number[], covariance: number[][]): Frame {
  const noise = NO_VARIANCE * Math.max(...covariance.map((row, i) => row[i]));
  const without = (own: number[], other: number[]): number[] => {
    const variance = covarianceOf(covariance, other, other);
    const slope = variance > noise ? covarianceOf(covariance, own, other) / variance : 0;
    return own.map((power, i) => power - slope * other[i]);
  };
  const residuals: number[][] = [];
  for (const k of order) residuals.push(residuals.reduce(without, axes[k]));
  const powers = axes.map((own, k) => (k < frame.ratios ? own : residuals[order.indexOf(k)]));
  return { ...frame, powers, directions: inverse(new Matrix(powers)).transpose().to2DArray(), rotated: true };
}

/**
 * The ratio of each rival to today's leader, nearest first, and then mixes that are uncorrelated with them. The ridges
 * that bound the leader's lead are then planes of nodes, and that between two other rivals is a diagonal. If those two
 * move closely together, one of them is the base instead.
 */
function ratioFrame({ model, payoff }: Problem, frame: Frame, covariance: number[][]): Frame {
  const lead = (i: number): number => directionOf(payoff) * payoff.weights[i] * model.assets[i].spot;
  const ranked = frame.ridge.toSorted((i, j) => lead(j) - lead(i));
  const [single, all] = [frame.powers, [...model.assets.keys()]];
  const ratiosTo = (base: number): number[][] => ranked.filter((i) => i !== base).map((i) => single[i].with(base, -1));
  const areTied = ([a, b]: number[][]): boolean =>
    covarianceOf(covariance, a, b) >
    TIED_RATIOS * Math.sqrt(covarianceOf(covariance, a, a) * covarianceOf(covariance, b, b));
  const base = ranked.find((i) => ranked.length === 2 || !areTied(ratiosTo(i))) ?? ranked[0];
  const ratios = ratiosTo(base);
  const others = [base, ...all.filter((i) => !ranked.includes(i))].map((i) => single[i]);
  const ridge = ratios.length > 1 ? [0, 1] : [];
  return decorrelated({ ...frame, ridge, ratios: ratios.length }, [...ratios, ...others], all, covariance);
}

/** A rotated frame, turned with a small move of the volatilities so that its axes stay uncorrelated. */
export function realigned(frame: Frame, problem: Problem): Frame {
  if (!frame.rotated) return frame;
  const covariance = totalCovariance(problem);
  const variances = frame.powers.map((axis) => covarianceOf(covariance, axis, axis));
  const order = [...variances.keys()].sort((k, l) => (frame.ratios > 0 ? k - l : variances[l] - variances[k]));
  return decorrelated(frame, frame.powers, order, covariance);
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
  if (frame.ridge.length > 0) return ratioFrame(problem, frame, covariance);
  const { values, vectors } = symmetricEigen(covariance);
  const influences = vectors.map((vector, k) => influence(problem, vector, Math.sqrt(Math.max(values[k], 0))));
  const order = [...vectors.keys()].sort((a, b) => influences[b] - influences[a]);
  const directions = order.map((k) => vectors[k]);
  return { ...frame, directions, powers: directions, rotated: true };
}
