/**
 * Least squares for y ≈ Σⱼ βⱼ(x)·fⱼ, where each coefficient βⱼ is piecewise linear in one coordinate x and constant
 * beyond the last knots. The knots are quantiles of x. A row touches two knots, so the normal equations are banded, and
 * an error in one range of x does not spread to the others.
 */
import { factorCholesky, solveCholesky } from '../../math/cholesky.ts';

export interface HatFit {
  knots: Float64Array;
  /** Taken off each feature before it is used. */
  centres: Float64Array;
  /** By knot, then feature. */
  coefficients: Float64Array;
}

/** Each coefficient is held to zero, and to its neighbour, as firmly as by this many typical rows. */
const SHRINKAGE = 0.003;
const SMOOTHING = 0.01;
/** Knots are read from this many rows. */
const QUANTILE_ROWS = 2048;
/** The end knots sit this fraction of a cell inside the sample's range, clear of its outliers. */
const END_INSET = 0.05;
/** From 0 to 1: how far the knots crowd into the tails, where few rows cover a wide range and a far boundary may lie. */
const TAIL_CROWDING = 0.7;
/** A feature that hardly varies here may do so on other paths: its spread is at least this fraction of the largest. */
const LEAST_SPREAD = 1e-4;
/** Features and coordinates that differ by less than this are the same but for rounding. */
const ROUNDING = 1e-10;

/** Where x lies among the knots: the cell's number plus the fraction of the way across it. */
export function locate(knots: Float64Array, x: number): number {
  const last = knots.length - 1;
  if (!(x > knots[0])) return 0;
  if (x >= knots[last]) return last - Number.EPSILON * 2 * last;
  let cell = 0;
  while (x >= knots[cell + 1]) cell++;
  return Math.min(cell + (x - knots[cell]) / (knots[cell + 1] - knots[cell]), last - Number.EPSILON * 2 * last);
}

/** The fit at a `place` from `locate`, for the features that start at `offset`. */
export function evaluate({ centres, coefficients }: HatFit, place: number, features: Float64Array, offset = 0): number {
  const width = centres.length;
  const cell = place | 0;
  const at = cell * width;
  let left = 0;
  let right = 0;
  for (let j = 0; j < width; j++) {
    const feature = features[offset + j] - centres[j];
    left += coefficients[at + j] * feature;
    right += coefficients[at + width + j] * feature;
  }
  return left + (place - cell) * (right - left);
}

/** Adds each βⱼ at `place` to `out`. */
export function addCoefficients({ centres, coefficients }: HatFit, place: number, out: Float64Array): void {
  const width = centres.length;
  const cell = place | 0;
  for (let j = 0, at = cell * width; j < width; j++, at++) {
    out[j] += coefficients[at] + (place - cell) * (coefficients[at + width] - coefficients[at]);
  }
}

/** At least two knots, strictly increasing. */
export function quantileKnots(coordinates: Float64Array, cells: number): Float64Array {
  const sorted = coordinates.slice(0, QUANTILE_ROWS).sort();
  const knots: number[] = [];
  for (let k = 0; k <= cells; k++) {
    const even = Math.min(Math.max(k, END_INSET), cells - END_INSET) / cells;
    const fraction = even + TAIL_CROWDING * (Math.sin((Math.PI * even) / 2) ** 2 - even);
    const knot = sorted[Math.floor(fraction * sorted.length)];
    if (k === 0 || knot - knots[knots.length - 1] > ROUNDING * Math.abs(knot)) knots.push(knot);
  }
  if (knots.length < 2) knots.push(knots[0] + 1 + Math.abs(knots[0]));
  return Float64Array.from(knots);
}

/** Weighted rows of features, with each column's centre and its mean square about that centre. */
export interface Design {
  rows: Float64Array;
  weights: Float64Array;
  centres: Float64Array;
  spreads: Float64Array;
}

/** With an `intercept`, the first feature is 1 and the others are centred. */
export function designOf(rows: Float64Array, weights: Float64Array, width: number, intercept: boolean): Design {
  const count = rows.length / width;
  const centres = new Float64Array(width);
  const spreads = new Float64Array(width);
  for (let at = 0; intercept && at < rows.length; at += width) {
    for (let j = 1; j < width; j++) centres[j] += rows[at + j] / count;
  }
  for (let at = 0; at < rows.length; at += width) {
    for (let j = 0; j < width; j++) spreads[j] += (rows[at + j] - centres[j]) ** 2 / count;
  }
  const least = LEAST_SPREAD * Math.max(...spreads.subarray(intercept ? 1 : 0)) + ROUNDING ** 2;
  return { rows, weights, centres, spreads: spreads.map((spread) => Math.max(spread, least)) };
}

/** The factored normal equations, which serve any number of targets. */
export class HatRegression {
  readonly places: Float64Array;
  private readonly design: Design;
  private readonly knots: Float64Array;
  private readonly lower: Float64Array;

  constructor(design: Design, coordinates: Float64Array, knots: Float64Array) {
    this.design = design;
    this.knots = knots;
    this.places = coordinates.map((x) => locate(knots, x));
    const width = design.centres.length;
    const size = knots.length * width;
    this.lower = new Float64Array(size * size);
    this.addRows(size);
    this.addPenalties(size);
    factorCholesky(this.lower, size, 2 * width);
  }

  /** Sums each cell's products of features with the weights (1 − u)², u(1 − u) and u², then lays them out. */
  private addRows(size: number): void {
    const { places, lower } = this;
    const { rows, weights, centres } = this.design;
    const width = centres.length;
    const perCell = (3 * width * (width + 1)) / 2;
    const sums = new Float64Array(perCell * (this.knots.length - 1));
    const row = new Float64Array(width);
    for (let p = 0; p < places.length; p++) {
      const cell = places[p] | 0;
      const u = places[p] - cell;
      const square = u * u;
      for (let i = 0, at = cell * perCell; i < width; i++) {
        row[i] = rows[p * width + i] - centres[i];
        const feature = weights[p] * row[i];
        for (let j = 0; j <= i; j++, at += 3) {
          const product = feature * row[j];
          sums[at] += product;
          sums[at + 1] += product * u;
          sums[at + 2] += product * square;
        }
      }
    }
    for (let left = 0, at = 0; at < sums.length; left += width) {
      const right = left + width;
      for (let i = 0; i < width; i++) {
        for (let j = 0; j <= i; j++, at += 3) {
          lower[(left + i) * size + left + j] += sums[at] - 2 * sums[at + 1] + sums[at + 2];
          lower[(right + i) * size + right + j] += sums[at + 2];
          lower[(right + i) * size + left + j] = lower[(right + j) * size + left + i] = sums[at + 1] - sums[at + 2];
        }
      }
    }
  }

  private addPenalties(size: number): void {
    const { lower } = this;
    const { spreads } = this.design;
    const width = spreads.length;
    for (let i = 0; i < size; i++) {
      const spread = spreads[i % width];
      lower[i * size + i] += SHRINKAGE * spread;
      if (i < width) continue;
      lower[i * size + i] += SMOOTHING * spread;
      lower[(i - width) * size + i - width] += SMOOTHING * spread;
      lower[i * size + i - width] -= SMOOTHING * spread;
    }
  }

  fit(targets: Float64Array): HatFit {
    const { places, knots } = this;
    const { rows, weights, centres } = this.design;
    const width = centres.length;
    const coefficients = new Float64Array(knots.length * width);
    for (let p = 0; p < places.length; p++) {
      const cell = places[p] | 0;
      const right = (places[p] - cell) * weights[p] * targets[p];
      const left = weights[p] * targets[p] - right;
      for (let j = 0, at = cell * width; j < width; j++, at++) {
        const feature = rows[p * width + j] - centres[j];
        coefficients[at] += left * feature;
        coefficients[at + width] += right * feature;
      }
    }
    solveCholesky(this.lower, coefficients, 2 * width);
    return { knots, centres, coefficients };
  }

  /** The fit's value on each row. */
  fitted(fit: HatFit): Float64Array {
    const { places } = this;
    const { rows, centres } = this.design;
    const values = new Float64Array(places.length);
    for (let p = 0; p < places.length; p++) values[p] = evaluate(fit, places[p], rows, p * centres.length);
    return values;
  }
}
