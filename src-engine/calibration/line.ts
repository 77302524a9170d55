/**
 * The equation ∂u/∂τ = ½ σ² x² ∂²u/∂x² on a line of nodes, with u fixed at its ends. In deflated terms this is both
 * the backward equation in the spot and Dupire's forward equation in the strike. Straight lines stay exact on it, and
 * so does put-call parity.
 */
import { Curve } from '../models/curve.ts';
import type { Skew } from '../models/local-vol.ts';
import type { Asset } from '../models/model.ts';
import type { Carry } from './carry.ts';

export type Volatility = Pick<Asset, 'vol'> & { skew?: Skew };

/** The logarithms of the distances from `centre` to the ends, and of the distance within which nodes are densest. */
export interface Span {
  centre: number;
  below: number;
  above: number;
  width: number;
}

/** 2·half + 2 points that cover the span, one of them at its centre, evenly spaced in asinh(ln(x/centre)/width). */
export function gradedPoints({ centre, below, above, width }: Span, half: number): number[] {
  const [down, up] = [Math.asinh(below / width), Math.asinh(above / width)];
  const step = (down + up) / (2 * half);
  const first = -Math.ceil(down / step);
  return Array.from({ length: 2 * half + 2 }, (_, j) => centre * Math.exp(width * Math.sinh((first + j) * step)));
}

export class Line {
  /** The first is zero, where the asset is absorbed. */
  readonly nodes: Float64Array;
  /** σ² Δt at each node, for the next step. */
  private readonly variances: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly ratios: Float64Array;

  constructor(span: Span, half: number) {
    const nodes = Float64Array.from([0, ...gradedPoints(span, half)]);
    const coupling = (side: number): Float64Array =>
      nodes.map((x, j) => (x * x) / (Math.abs(nodes[j + side] - x) * (nodes[j + 1] - nodes[j - 1])));
    this.nodes = nodes;
    this.lower = coupling(-1);
    this.upper = coupling(1);
    this.variances = new Float64Array(nodes.length);
    this.ratios = new Float64Array(nodes.length);
  }

  /** max(sign · (x − strike), 0), averaged over the cell that holds the kink so that its place does not matter. */
  payoff(sign: number, strike: number): Float64Array {
    const { nodes } = this;
    return nodes.map((x, j) => {
      const gain = sign * (x - strike);
      const reach = j > 1 && j < nodes.length - 1 ? (nodes[j + 1] - nodes[j - 1]) / 4 : 0;
      return Math.abs(gain) < reach ? (gain + reach) ** 2 / (4 * reach) : Math.max(gain, 0);
    });
  }

  /** Makes the next steps those between two times, `from` before `to`. */
  cover(carry: Carry, { vol, skew }: Volatility, from: number, to: number): void {
    const { nodes, variances } = this;
    const squares = vol.values.map((value) => value * value);
    variances.fill(new Curve(vol.knots, squares).integral(from, to));
    if (!skew) return;
    const middle = (from + to) / 2;
    const growth = carry.growth(middle);
    for (let j = 1; j < nodes.length; j++) variances[j] *= skew(middle, growth * nodes[j]) ** 2;
  }

  /** One step in place: Crank and Nicolson's, or if `damped` a fully implicit one. `source` is added on the way. */
  step(u: Float64Array, damped: boolean, source?: Float64Array): void {
    const { variances, lower, upper, ratios } = this;
    const implicit = damped ? 1 : 0.5;
    const last = u.length - 1;
    let before = u[0];
    for (let j = 1; j < last; j++) {
      const down = variances[j] * lower[j];
      const up = variances[j] * upper[j];
      const own = u[j];
      const known = own + (1 - implicit) * (down * (before - own) + up * (u[j + 1] - own)) + (source ? source[j] : 0);
      const inverse = 1 / (1 + implicit * (up + down * (1 - ratios[j - 1])));
      ratios[j] = implicit * up * inverse;
      u[j] = (known + implicit * down * u[j - 1]) * inverse;
      before = own;
    }
    for (let j = last - 1; j > 0; j--) u[j] += ratios[j] * u[j + 1];
  }

  /** The cubic through the four nearest nodes; past the last node, a straight line. */
  read(u: Float64Array, x: number): number {
    const { nodes } = this;
    const last = nodes.length - 1;
    let [low, high] = [0, last];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (nodes[middle] > x) high = middle;
      else low = middle;
    }
    if (low < 2 || high === last) return u[low] + ((u[high] - u[low]) * (x - nodes[low])) / (nodes[high] - nodes[low]);
    let sum = 0;
    for (let i = low - 1; i <= high + 1; i++) {
      let term = u[i];
      for (let j = low - 1; j <= high + 1; j++) if (j !== i) term *= (x - nodes[j]) / (nodes[i] - nodes[j]);
      sum += term;
    }
    return sum;
  }

  /** u(x + by), with zero absorbing. */
  shifted(u: Float64Array, by: number): Float64Array {
    return this.nodes.map((x) => this.read(u, Math.max(x + by, 0)));
  }
}
