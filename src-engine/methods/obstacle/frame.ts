/**
 * The coordinates Y in which the equation is solved:
 *
 *     ln Sᵢ = offsetᵢ(t) + Σₖ Aᵢₖ ln Yₖ
 *
 * The offsets move with the forwards, so that every Yₖ is a martingale and the equation has no drift, however small
 * the volatility. A is the identity, or the principal axes of the covariance, which removes the mixed derivatives and
 * turns a singular correlation into an axis along which nothing moves.
 *
 * A max put or a min call is exercised along the ridge where two amounts wᵢSᵢ are equal. The assets that form a ridge
 * share one offset and one set of nodes, so that it stays on the grid's diagonal; they keep a small drift.
 */
import type { Problem } from '../../job/problem.ts';
import { dot, symmetricEigen } from '../../math/matrix.ts';
import type { Curve } from '../../models/curve.ts';
import type { Model } from '../../models/model.ts';
import type { Payoff } from '../../payoffs/payoff.ts';
import { typicalVariance } from './reach.ts';

export interface Frame {
  /** `directions[k][i]` is Aᵢₖ. The matrix is orthogonal. */
  directions: number[][];
  rotated: boolean;
  /** Today's spots at Y = 1. */
  units: number[];
  ridge: number[];
}

/** Differences in rotated coordinates are not exact for a forward; above this variance of ln S that outweighs the gain. */
const MOST_ROTATED_VARIANCE = 2;
/** A ridge further away than this many standard deviations is never met. */
const RIDGE_REACH = 4;
/** A ridge that drifts by more standard deviations than this is crossed too fast for a grid that holds it still. */
const RIDGE_DRIFT = 3;

/** Whether the payoff is a convex function of the spots: all but the max put and the min call. */
export function isConvex({ kind, sign, weights }: Payoff): boolean {
  return kind === 'basket' || weights.length === 1 || (kind === 'max') === (sign === 1);
}

function covarianceCurves({ assets }: Model): Curve[][] {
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
  return {
    directions: assets.map((_, k) => assets.map((_, i) => (i === k ? 1 : 0))),
    rotated: false,
    units: assets.map(({ spot }, i) => (ridge.includes(i) ? unit(i) : spot)),
    ridge,
  };
}

/** How far the payoff's level moves for a move of `deviation` along a direction, to second order. */
export function influence({ payoff, model }: Problem, direction: number[], deviation: number): number {
  const moves = model.assets.map(({ spot }, i) => payoff.weights[i] * spot * direction[i]);
  const sizes = moves.map(Math.abs);
  const slope = payoff.kind === 'basket' ? moves.reduce((sum, move) => sum + move) : Math.max(...sizes);
  return Math.abs(slope) * deviation + dot(sizes, direction.map(Math.abs)) * deviation ** 2;
}

/** Principal axes, the most influential first, where the assets are plainly lognormal; else one axis for each. */
export function bestFrame(problem: Problem): Frame {
  const { assets, variance } = problem.model;
  const frame = assetFrame(problem);
  const plain = !variance && assets.every(({ skew, dividends }) => !skew && dividends.length === 0);
  if (assets.length === 1 || !plain || frame.ridge.length > 0) return frame;
  const covariance = totalCovariance(problem);
  if (covariance.some((row, i) => row[i] > MOST_ROTATED_VARIANCE)) return frame;
  const { values, vectors } = symmetricEigen(covariance);
  const influences = vectors.map((vector, k) => influence(problem, vector, Math.sqrt(Math.max(values[k], 0))));
  const order = [...vectors.keys()].sort((a, b) => influences[b] - influences[a]);
  return { ...frame, directions: order.map((k) => vectors[k]), rotated: true };
}

/** A frame as it moves through one market. */
export class Coordinates {
  readonly frame: Frame;
  readonly model: Model;
  private readonly products: Curve[][];

  constructor(frame: Frame, model: Model) {
    this.frame = frame;
    this.model = model;
    this.products = covarianceCurves(model);
  }

  /** The covariance of the ln Yₖ over a period, before skew and the variance factor. */
  covariance(from: number, to: number): number[][] {
    const { correlation } = this.model;
    const { directions, rotated } = this.frame;
    const ofSpots = this.products.map((row, i) => row.map((curve, j) => correlation[i][j] * curve.integral(from, to)));
    if (!rotated) return ofSpots;
    const images = directions.map((direction) => ofSpots.map((row) => dot(row, direction)));
    return directions.map((direction) => images.map((image) => dot(direction, image)));
  }

  /** The growth of each ln E[Yₖ] over a period: zero except on a ridge. */
  drifts(from: number, to: number): number[] {
    const { ridge } = this.frame;
    const yields = this.model.assets.map((asset) => asset.yield.integral(from, to));
    const shared = ridge.reduce((sum, i) => sum + yields[i] / ridge.length, 0);
    return yields.map((own, i) => (ridge.includes(i) ? shared - own : 0));
  }

  /** The spots at Y = 1. */
  scales(time: number): number[] {
    const { directions, rotated, units } = this.frame;
    const interest = this.model.rate.integral(0, time);
    const drifts = this.drifts(0, time);
    const variances = rotated ? this.covariance(0, time).map((row, k) => row[k]) : [];
    return this.model.assets.map((asset, i) => {
      const ofAxes = variances.reduce((sum, variance, k) => sum + directions[k][i] * variance, 0);
      const convexity = rotated ? (ofAxes - this.products[i][i].integral(0, time)) / 2 : 0;
      return units[i] * Math.exp(interest - asset.yield.integral(0, time) - drifts[i] + convexity);
    });
  }

  /** The grid's coordinates of some spots, given the `scales` of the time. The variance comes last. */
  pointOf(scales: number[], spots: ArrayLike<number>, variance = this.model.variance?.initial): number[] {
    const ratios = scales.map((scale, i) => spots[i] / scale);
    const { directions, rotated } = this.frame;
    const point = rotated ? directions.map((direction) => Math.exp(dot(direction, ratios.map(Math.log)))) : ratios;
    return this.model.variance && variance !== undefined ? [...point, variance] : point;
  }
}
