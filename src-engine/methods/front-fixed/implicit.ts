/**
 * One implicit step, u − weight·𝓛u = known, by GMRES. The preconditioner is the product of one tridiagonal factor
 * for each axis, with three-point differences and no mixed derivatives.
 */
import { gmres } from '../../math/gmres.ts';
import { addScaled } from '../../math/matrix.ts';
import { lagrangeWeights } from '../../math/stencils.ts';
import type { Operator } from './operator.ts';

const MOST_ITERATIONS = 40;

/** Gaussian elimination along one axis, of all its rows at once. */
class Factor {
  private readonly stride: number;
  /** By node: the weights of it and its two neighbours in the slope, then in the curvature. Zero at the ends. */
  private readonly differences: number[][];
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly inversePivot: Float64Array;

  constructor({ axes, strides, size }: Operator, axis: number) {
    const { nodes } = axes[axis];
    this.stride = strides[axis];
    this.differences = nodes.map((x, k) => {
      if (k === 0 || k === nodes.length - 1) return [0, 0, 0, 0, 0, 0];
      const [, slope, curvature] = lagrangeWeights(nodes.slice(k - 1, k + 2), x);
      return [...slope, ...curvature];
    });
    [this.lower, this.upper, this.inversePivot] = [0, 1, 2].map(() => new Float64Array(size));
  }

  eliminate(weight: number, drift: Float64Array, diffusion: Float64Array): void {
    const { stride, differences, lower, upper, inversePivot } = this;
    for (let node = 0; node < differences.length; node++) {
      const [s0, s1, s2, c0, c1, c2] = differences[node];
      for (let block = node * stride; block < lower.length; block += differences.length * stride) {
        for (let at = block; at < block + stride; at++) {
          lower[at] = -weight * (drift[at] * s0 + diffusion[at] * c0);
          const diagonal = 1 + Math.max(-weight * (drift[at] * s1 + diffusion[at] * c1), 0);
          inversePivot[at] = 1 / (node > 0 ? diagonal - lower[at] * upper[at - stride] : diagonal);
          upper[at] = -weight * (drift[at] * s2 + diffusion[at] * c2) * inversePivot[at];
        }
      }
    }
  }

  solve(values: Float64Array): void {
    const { stride, lower, upper, inversePivot } = this;
    for (let at = stride; at < values.length; at++) {
      values[at] = (values[at] - lower[at] * values[at - stride]) * inversePivot[at];
    }
    for (let at = values.length - stride - 1; at >= 0; at--) values[at] -= upper[at] * values[at + stride];
  }
}

export class ImplicitStep {
  readonly operator: Operator;
  private readonly factors: Factor[];

  constructor(operator: Operator) {
    this.operator = operator;
    this.factors = operator.axes.map((_, axis) => new Factor(operator, axis));
  }

  leftSide(weight: number, values: Float64Array): Float64Array {
    const out = this.operator.apply(values);
    for (let at = 0; at < out.length; at++) out[at] = values[at] - weight * out[at];
    return out;
  }

  /** Improves `values` in place, until their error has shrunk by `tolerance`. The ends of each line take `known`. */
  solve(weight: number, known: Float64Array, values: Float64Array, tolerance: number): void {
    const { operator, factors } = this;
    factors.forEach((factor, j) => factor.eliminate(weight, operator.first[j], operator.second[j][j]));
    const precondition = (residual: Float64Array): Float64Array => {
      for (const factor of factors) factor.solve(residual);
      return residual;
    };
    const excess = this.leftSide(weight, values);
    addScaled(excess, -1, known);
    const multiply = (change: Float64Array): Float64Array => precondition(this.leftSide(weight, change));
    addScaled(values, -1, gmres(multiply, precondition(excess), tolerance, MOST_ITERATIONS).solution);
  }
}
