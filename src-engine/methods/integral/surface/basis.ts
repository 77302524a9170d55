/**
 * The basis in the mix: products of two Chebyshev polynomials in a chart's coordinates. Beyond [−1, 1], where there are
 * no collocation points, each curved polynomial leaves along its tangent and levels off.
 */
import type { LegPoint } from '../problem/legs.ts';

/** Coordinates on the space of mixes, each within about [−1, 1] where the boundary is wanted. */
export interface Chart {
  readonly dimension: number;
  /** Sets the coordinates of a point. */
  locate(point: LegPoint, coordinates: Float64Array): void;
  /**
   * At the point last located, by its logs: sets `jacobian` to each coordinate's gradient, one after another, and
   * `curvature` to the sum of their Hessians times `weights`.
   */
  differentiate(point: LegPoint, weights: Float64Array, jacobian: Float64Array, curvature: Float64Array): void;
}

/** The terms T_outerDegree(outer) · T_k(inner), for k from `from` to `to`. */
export interface Block {
  outer: number;
  outerDegree: number;
  inner: number;
  from: number;
  to: number;
}

/** The tangent is followed at most this far, since it magnifies the highest terms by their degree squared. */
export const OVERHANG = 0.5;

export class Basis {
  readonly size: number;
  readonly blocks: readonly Block[];
  readonly degrees: number[];
  /** Entry k of coordinate c is at c · stride + k. */
  readonly stride: number;
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;
  private readonly curvatures: Float64Array;

  constructor(blocks: readonly Block[], dimension: number) {
    this.blocks = blocks;
    this.size = blocks.reduce((count, { from, to }) => count + to - from + 1, 0);
    this.degrees = Array.from({ length: dimension }, (_, c) =>
      Math.max(1, ...blocks.map((b) => Math.max(b.outer === c ? b.outerDegree : 0, b.inner === c ? b.to : 0))),
    );
    this.stride = Math.max(1, ...this.degrees) + 1;
    const length = Math.max(dimension, 1) * this.stride;
    this.values = new Float64Array(length).fill(1);
    this.slopes = new Float64Array(length);
    this.curvatures = new Float64Array(length);
  }

  /** Tabulates the polynomials and their slopes at a point. */
  moveTo(coordinates: Float64Array): void {
    const { values, slopes, degrees, stride } = this;
    for (let c = 0; c < degrees.length; c++) {
      const raw = coordinates[c];
      const x = raw > 1 ? 1 : raw < -1 ? -1 : raw;
      const first = c * stride;
      const last = first + degrees[c];
      values[first + 1] = x;
      slopes[first + 1] = 1;
      for (let k = first + 2; k <= last; k++) {
        values[k] = 2 * x * values[k - 1] - values[k - 2];
        slopes[k] = 2 * (values[k - 1] + x * slopes[k - 1]) - slopes[k - 2];
      }
      if (x === raw) continue;
      const damping = 1 / Math.sqrt(1 + ((raw - x) / OVERHANG) ** 2);
      values[first + 1] = raw;
      for (let k = first + 2; k <= last; k++) {
        values[k] += slopes[k] * (raw - x) * damping;
        slopes[k] *= damping * damping * damping;
      }
    }
  }

  /** At the point last moved to. */
  evaluate(coefficients: Float64Array): number {
    const { values, stride, blocks } = this;
    let value = 0;
    let term = 0;
    for (const { outer, outerDegree, inner, from, to } of blocks) {
      let sum = 0;
      for (let k = inner * stride + from; k <= inner * stride + to; k++) sum += coefficients[term++] * values[k];
      value += values[outer * stride + outerDegree] * sum;
    }
    return value;
  }

  /** Each term's value at the point last moved to. */
  terms(): Float64Array {
    const { values, stride, blocks } = this;
    const terms = new Float64Array(this.size);
    let term = 0;
    for (const { outer, outerDegree, inner, from, to } of blocks) {
      const multiple = values[outer * stride + outerDegree];
      for (let k = inner * stride + from; k <= inner * stride + to; k++) terms[term++] = multiple * values[k];
    }
    return terms;
  }

  /** The gradient and Hessian by the coordinates, at the point last moved to, which must be `coordinates`. */
  differentiate(
    coefficients: Float64Array,
    coordinates: Float64Array,
    gradient: Float64Array,
    hessian: Float64Array,
  ): void {
    const { values, slopes, curvatures, stride, degrees } = this;
    const dimension = degrees.length;
    gradient.fill(0);
    hessian.fill(0);
    if (dimension === 0) return;
    for (let c = 0; c < dimension; c++) this.tabulateCurvatures(c, coordinates[c]);
    let term = 0;
    for (const { outer, outerDegree, inner, from, to } of this.blocks) {
      let sum = 0;
      let slope = 0;
      let curvature = 0;
      for (let k = inner * stride + from; k <= inner * stride + to; k++, term++) {
        sum += coefficients[term] * values[k];
        slope += coefficients[term] * slopes[k];
        curvature += coefficients[term] * curvatures[k];
      }
      const at = outer * stride + outerDegree;
      gradient[inner] += values[at] * slope;
      gradient[outer] += slopes[at] * sum;
      hessian[inner * dimension + inner] += values[at] * curvature;
      hessian[outer * dimension + outer] += curvatures[at] * sum;
      hessian[inner * dimension + outer] += slopes[at] * slope;
      hessian[outer * dimension + inner] += slopes[at] * slope;
    }
  }

  private tabulateCurvatures(c: number, x: number): void {
    const { slopes, curvatures } = this;
    const first = c * this.stride;
    const beyond = x - Math.min(Math.max(x, -1), 1);
    for (let k = first + 2; k <= first + this.degrees[c]; k++) {
      if (beyond !== 0) curvatures[k] = (-3 * beyond * slopes[k]) / (OVERHANG ** 2 + beyond ** 2);
      else curvatures[k] = 4 * slopes[k - 1] + 2 * x * curvatures[k - 1] - curvatures[k - 2];
    }
  }
}
