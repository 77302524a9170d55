/**
 * The lognormal law of the legs. Only their ratios matter, so the last leg is the numeraire: it does not move, and
 * each discounted leg is a martingale times exp(−∫qⱼ).
 */
import { addScaled, dot, principalFactors } from '../../../math/matrix.ts';
import { knotsOf } from '../../../models/curve.ts';
import type { Model } from '../../../models/model.ts';
import type { TimeStep } from '../wkb/transport.ts';
import type { Legs } from './legs.ts';

/** A covariance of the logs of the legs, and its independent sources of risk. */
export interface Factors {
  covariance: Float64Array[];
  /** Orthogonal, largest first, as many as the rank. */
  loadings: Float64Array[];
}

/** The move of the legs over a step in time: its covariance is scale² times that of `factors`. */
export interface Step extends TimeStep {
  factors: Factors;
  scale: number;
  /** −∫qⱼ */
  logGrowth: number[];
}

/**
 * Legs that move in lockstep have a known ratio, and no line across the boundary to integrate along. A volatility this
 * small gives them one. Any smaller, and the boundary would settle sooner before expiry than times can be told apart.
 */
const LEAST_VOLATILITY = 2e-6;
const MOST_AVERAGES_KEPT = 1024;

function factorise(covariance: Float64Array[]): Factors {
  return { covariance, loadings: principalFactors(covariance).map((loading) => Float64Array.from(loading)) };
}

function countUpTo(knots: readonly number[], time: number): number {
  let count = 0;
  while (count < knots.length && knots[count] <= time) count++;
  return count;
}

export function timesCovariance({ covariance }: Factors, vector: Float64Array): Float64Array {
  const image = new Float64Array(vector.length);
  for (let i = 0; i < image.length; i++) image[i] = dot(covariance[i], vector);
  return image;
}

export function quadraticForm({ covariance }: Factors, vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i] * dot(covariance[i], vector);
  return sum;
}

/** The variance per year of ln(P/R) at a mix. It is never quite zero. */
export function varianceOf(factors: Factors, mix: Float64Array): number {
  return Math.max(quadraticForm(factors, mix), 1e-8 * dot(factors.loadings[0], factors.loadings[0]));
}

/** The combination of the factors that comes closest to `move`. */
export function inFactorSpace({ loadings }: Factors, move: Float64Array): Float64Array {
  const combination = new Float64Array(loadings.length);
  for (let k = 0; k < loadings.length; k++) combination[k] = dot(loadings[k], move) / dot(loadings[k], loadings[k]);
  return combination;
}

export function inLegSpace({ loadings }: Factors, combination: ArrayLike<number>): Float64Array {
  const move = new Float64Array(loadings[0].length);
  for (let k = 0; k < loadings.length; k++) addScaled(move, combination[k], loadings[k]);
  return move;
}

/** How ln(P/R) responds to each factor. */
export function exposures({ loadings }: Factors, mix: Float64Array): Float64Array {
  const responses = new Float64Array(loadings.length);
  for (let k = 0; k < loadings.length; k++) responses[k] = dot(loadings[k], mix);
  return responses;
}

export class Diffusion {
  /** Moves ln(P/R) by one and leaves the mix and the numeraire alone. */
  readonly ray: Float64Array;
  private readonly legs: Legs;
  private readonly model: Model;
  private readonly volKnots: number[];
  private readonly yieldKnots: number[];
  private readonly yields: (Float64Array | undefined)[] = [];
  private readonly averages = new Map<string, Factors>();
  private readonly pieces: (Factors | undefined)[] = [];

  constructor(legs: Legs, model: Model) {
    this.legs = legs;
    this.model = model;
    this.volKnots = knotsOf(model.assets.map(({ vol }) => vol));
    this.yieldKnots = knotsOf(legs.yields);
    this.ray = legs.side.map((side) => (side - legs.side[legs.count - 1]) / 2);
  }

  /** The covariance per year just after `time`. */
  at(time: number): Factors {
    const piece = countUpTo(this.volKnots, time);
    return (this.pieces[piece] ??= factorise(this.covarianceAt(time)));
  }

  /** The covariance per year, averaged between two times. */
  between(from: number, to: number): Factors {
    if (!this.volKnots.some((knot) => knot > from && knot < to)) return this.at(from);
    const starts = [from, ...this.volKnots.filter((knot) => knot > from && knot < to)];
    const key = `${from} ${to}`;
    const known = this.averages.get(key);
    if (known) return known;
    const average = Array.from(this.ray, () => new Float64Array(this.legs.count));
    starts.forEach((start, k) => {
      const fraction = ((starts.at(k + 1) ?? to) - start) / (to - from);
      this.at(start).covariance.forEach((row, i) => {
        row.forEach((entry, j) => (average[i][j] += fraction * entry));
      });
    });
    if (this.averages.size >= MOST_AVERAGES_KEPT) this.averages.clear();
    const factors = factorise(average);
    this.averages.set(key, factors);
    return factors;
  }

  step(from: number, elapsed: number): Step {
    const logGrowth = this.legs.yields.map((curve) => -curve.integral(from, from + elapsed));
    return { from, elapsed, factors: this.between(from, from + elapsed), scale: Math.sqrt(elapsed), logGrowth };
  }

  /** The deviation of ln(P/R) up to `expiry` that was added to legs in lockstep. */
  addedDeviation(expiry: number): number {
    const added = [0, ...this.volKnots].some((time) =>
      this.at(time).covariance.every((row, i) => row[i] <= LEAST_VOLATILITY ** 2),
    );
    return added ? LEAST_VOLATILITY * Math.sqrt(expiry) : 0;
  }

  /** Just after `time`. The array is shared. */
  yieldsAt(time: number): Float64Array {
    const piece = countUpTo(this.yieldKnots, time);
    return (this.yields[piece] ??= Float64Array.from(this.legs.yields, (curve) => curve.at(time)));
  }

  private covarianceAt(time: number): Float64Array[] {
    const { assets, correlation } = this.model;
    const vols = assets.map(({ vol }) => vol.at(time));
    const own = (i: number, j: number): number =>
      i < vols.length && j < vols.length ? correlation[i][j] * vols[i] * vols[j] : 0;
    const last = this.legs.count - 1;
    const relative = Array.from(this.ray, (_, i) =>
      this.ray.map((_, j) => own(i, j) - own(i, last) - (own(last, j) - own(last, last))),
    );
    if (relative.some((row, i) => row[i] > LEAST_VOLATILITY ** 2)) return relative;
    return Array.from(this.ray, (across) => this.ray.map((along) => across * along * LEAST_VOLATILITY ** 2));
  }
}
