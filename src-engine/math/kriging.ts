/**
 * Ordinary kriging of a smooth function from a few scattered samples. The generalised covariance is Hardy's multiquadric,
 * −√(r² + c²). Its scale is estimated from the samples themselves, which gives the interpolant a standard error.
 */
import { inverse, Matrix } from 'ml-matrix';
import { dot } from './matrix.ts';

/** c, in typical distances between neighbouring samples. */
const SMOOTHNESS = 2;
/** The samples' own noise, as a fraction of c. It keeps the system well conditioned when two of them lie close. */
const NUGGET = 2e-5;

export function squaredDistance(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += (a[k] - b[k]) ** 2;
  return sum;
}

export interface Interpolant {
  /** `basis` comes from `basisAt`. */
  coefficients: number[];
  /** The variance of the process, for each unit of the generalised covariance. */
  scale: number;
}

export class Kriging {
  private readonly sites: readonly (readonly number[])[];
  private readonly width: number;
  private readonly inverse: number[][];

  /** At least two distinct sites. `smoothing` multiplies the nugget. */
  constructor(sites: readonly (readonly number[])[], smoothing = 1) {
    const gaps = sites.map((site) => Math.min(...sites.map((other) => squaredDistance(site, other) || Infinity)));
    this.sites = sites;
    this.width = SMOOTHNESS * Math.sqrt(gaps.reduce((sum, gap) => sum + gap, 0) / sites.length);
    const rows = sites.map((site, k) =>
      this.basisAt(site).map((own, j) => own + (j === k ? smoothing * NUGGET * this.width : 0)),
    );
    this.inverse = inverse(new Matrix([...rows, [...sites.map(() => 1), 0]])).to2DArray();
  }

  basisAt(point: readonly number[]): number[] {
    const basis = this.sites.map((site) => -Math.sqrt(squaredDistance(site, point) + this.width ** 2));
    basis.push(1);
    return basis;
  }

  through(values: readonly number[]): Interpolant {
    const coefficients = this.inverse.map((row) => dot(values, row));
    return { coefficients, scale: Math.max(dot(values, coefficients), 0) / (values.length - 1) };
  }

  standardError({ scale }: Interpolant, basis: readonly number[]): number {
    const explained = this.inverse.reduce((sum, row, k) => sum + basis[k] * dot(row, basis), 0);
    return Math.sqrt(scale * Math.max(-this.width - explained, 0));
  }
}
