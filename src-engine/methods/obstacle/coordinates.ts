/** A frame as it moves through one market. */
import { dot } from '../../math/matrix.ts';
import type { Curve } from '../../models/curve.ts';
import type { Model } from '../../models/model.ts';
import { covarianceCurves, type Frame } from './frame.ts';
import { varianceOffset } from './variance.ts';

/** An axis with less than this fraction of the largest variance has none. */
const ROUNDING = 1e-13;

/** How strongly the most correlated axis is tied to the others: the sum of its correlations' sizes. */
export function coupling(correlations: number[][]): number {
  return Math.max(...correlations.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0)));
}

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
    const { powers, rotated } = this.frame;
    const ofSpots = this.products.map((row, i) => row.map((curve, j) => correlation[i][j] * curve.integral(from, to)));
    if (!rotated) return ofSpots;
    const images = powers.map((ofAxis) => ofSpots.map((row) => dot(row, ofAxis)));
    return powers.map((ofAxis) => images.map((image) => dot(ofAxis, image)));
  }

  /** Between all the axes over a period, with zeros on the diagonal and for an axis along which nothing moves. */
  correlations(from: number, to: number): number[][] {
    const { assets, variance } = this.model;
    const covariance = this.covariance(from, to);
    const noise = ROUNDING * Math.max(...covariance.map((row, k) => row[k]));
    const deviations = covariance.map((row, k) => (row[k] > noise ? Math.sqrt(row[k]) : Infinity));
    const rows = covariance.map((row, k) =>
      row.map((entry, l) => (k === l ? 0 : entry / deviations[k] / deviations[l])),
    );
    if (!variance) return rows;
    const toVariance = assets.map(
      ({ vol }, k) => (variance.correlation[k] * vol.integral(from, to)) / Math.sqrt(to - from) / deviations[k],
    );
    return [...rows.map((row, k) => [...row, toVariance[k]]), [...toVariance, 0]];
  }

  /** The growth of each ln E[Yₖ] over a period: zero except to hold a ridge still. */
  drifts(from: number, to: number): number[] {
    const { ridge, ratios, powers } = this.frame;
    if (ridge.length === 0 && ratios === 0) return this.model.assets.map(() => 0);
    const growths = this.growths(from, to);
    if (ratios > 0) return powers.map((ofAxis, k) => (k < ratios ? dot(ofAxis, growths) : 0));
    const shared = ridge.reduce((sum, i) => sum + growths[i] / ridge.length, 0);
    return growths.map((own, i) => (ridge.includes(i) ? own - shared : 0));
  }

  /** The spots at Y = 1. */
  scales(time: number): number[] {
    const { directions, units } = this.frame;
    const drifts = this.drifts(0, time);
    return this.growths(0, time).map(
      (growth, i) => units[i] * Math.exp(drifts.reduce((rest, drift, k) => rest - directions[k][i] * drift, growth)),
    );
  }

  /** The grid's coordinates of some spots, then of the variance factor: today's, unless another is given. */
  pointOf(time: number, spots: ArrayLike<number>, variance?: number, scales = this.scales(time)): number[] {
    const { powers, rotated, movingVariance } = this.frame;
    const ratios = scales.map((scale, i) => spots[i] / scale);
    const point = rotated ? powers.map((ofAxis) => Math.exp(dot(ofAxis, ratios.map(Math.log)))) : ratios;
    const factor = this.model.variance;
    return factor ? [...point, (variance ?? factor.initial) - varianceOffset(factor, movingVariance, time)] : point;
  }

  /** The growth of each offset over a period that would make every Yₖ a martingale. */
  private growths(from: number, to: number): number[] {
    const { directions, rotated } = this.frame;
    const interest = this.model.rate.integral(from, to);
    const variances = rotated ? this.covariance(from, to).map((row, k) => row[k]) : [];
    return this.model.assets.map((asset, i) => {
      const ofAxes = variances.reduce((sum, variance, k) => sum + directions[k][i] * variance, 0);
      const convexity = rotated ? (ofAxes - this.products[i][i].integral(from, to)) / 2 : 0;
      return interest - asset.yield.integral(from, to) + convexity;
    });
  }
}
