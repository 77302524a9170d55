/** Interpolation and differentiation by the polynomial through a few neighbouring nodes. */

/** `weights[d][k]` multiplies the value at `nodes[k]` in the d-th derivative at x, for d = 0, 1, 2. */
export function lagrangeWeights(nodes: readonly number[], x: number): number[][] {
  const weights: number[][] = [[], [], []];
  for (let k = 0; k < nodes.length; k++) {
    let value = 1;
    let slope = 0;
    let curvature = 0;
    for (let j = 0; j < nodes.length; j++) {
      if (j === k) continue;
      const gap = nodes[k] - nodes[j];
      curvature = (curvature * (x - nodes[j]) + 2 * slope) / gap;
      slope = (slope * (x - nodes[j]) + value) / gap;
      value *= (x - nodes[j]) / gap;
    }
    weights[0].push(value);
    weights[1].push(slope);
    weights[2].push(curvature);
  }
  return weights;
}

/** The nodes centre + core·sinh(k·step) for whole k from `least` to `most`: even in the core, then ever wider. */
export interface Spacing {
  centre: number;
  core: number;
  step: number;
  least: number;
  most: number;
}

const RADIUS = 3;
export const STENCIL_WIDTH = 2 * RADIUS + 1;

interface Stencil {
  first: number;
  nodes: number[];
  /** For each node, one over the product of its distances from the others. */
  scales: number[];
}

/**
 * Sixth-order differences on at least seven nodes. Stencils narrow toward an end, down to a straight line, which
 * keeps them stable. An axis that starts at its centre has a wall there, and keeps the full order up to it.
 */
export class Axis {
  readonly nodes: number[];
  readonly stencils: Stencil[];
  private readonly spacing: Spacing;
  /** By node and by derivative, over the full width from `windowAt` that node. */
  private readonly padded: number[][][];
  private readonly scratch = new Float64Array(STENCIL_WIDTH);

  constructor(spacing: Spacing) {
    const { centre, core, step, least, most } = spacing;
    const last = most - least;
    this.spacing = spacing;
    this.nodes = Array.from({ length: last + 1 }, (_, k) => centre + core * Math.sinh((k + least) * step));
    this.stencils = this.nodes.map((_, k) => {
      const middle = least === 0 ? Math.max(k, RADIUS) : k;
      const radius = Math.max(Math.min(RADIUS, middle, last - middle), 1);
      const first = Math.max(middle - radius, 0);
      const nodes = this.nodes.slice(first, middle + radius + 1);
      const scales = nodes.map((own) => nodes.reduce((scale, x) => (x === own ? scale : scale / (own - x)), 1));
      return { first, nodes, scales };
    });
    this.padded = this.stencils.map(({ first, nodes }, k) =>
      lagrangeWeights(nodes, this.nodes[k]).map((weights) =>
        Array.from({ length: STENCIL_WIDTH }, (_, j) => weights[this.windowAt(k) + j - first] ?? 0),
      ),
    );
  }

  private windowAt(node: number): number {
    return Math.min(Math.max(node - RADIUS, 0), this.nodes.length - STENCIL_WIDTH);
  }

  /** Where x lies among the nodes, counted from 0 and held to their range. */
  private placeOf(x: number): number {
    const { centre, core, step, least, most } = this.spacing;
    return Math.min(Math.max(Math.asinh((x - centre) / core) / step || 0, least), most) - least;
  }

  /** The stencil of the node nearest to x. */
  near(x: number): Stencil {
    return this.stencils[Math.round(this.placeOf(x))];
  }

  private byStencil(node: number, values: Float64Array, offset: number, x: number): number {
    const stencil = this.stencils[node];
    const weights = interpolationWeights(stencil, x, this.scratch);
    let sum = 0;
    for (let k = 0; k < stencil.nodes.length; k++) sum += weights[k] * values[offset + stencil.first + k];
    return sum;
  }

  /** Interpolates values that start at `offset`. One node's stencil fades into the next's, so that nothing jumps. */
  valueAt(values: Float64Array, offset: number, x: number): number {
    const place = this.placeOf(x);
    const node = Math.min(Math.floor(place), this.nodes.length - 2);
    const fraction = (place - node) ** 2 * (3 - 2 * (place - node));
    return (
      (1 - fraction) * this.byStencil(node, values, offset, x) + fraction * this.byStencil(node + 1, values, offset, x)
    );
  }

  /** The first or second derivative along this axis, of a tensor in which its neighbours lie `stride` apart. */
  differentiate(order: 1 | 2, values: Float64Array, stride: number, out: Float64Array): Float64Array {
    const count = this.nodes.length;
    for (let node = 0; node < count; node++) {
      const [w0, w1, w2, w3, w4, w5, w6] = this.padded[node][order];
      const back = (node - this.windowAt(node)) * stride;
      for (let block = node * stride; block < values.length; block += count * stride) {
        for (let at = block; at < block + stride; at++) {
          const from = at - back;
          const near = w0 * values[from] + w1 * values[from + stride] + w2 * values[from + 2 * stride];
          const far = w4 * values[from + 4 * stride] + w5 * values[from + 5 * stride] + w6 * values[from + 6 * stride];
          out[at] = near + w3 * values[from + 3 * stride] + far;
        }
      }
    }
    return out;
  }
}

/** Writes the weights of a stencil's values at x, in a time that grows only with their number. */
export function interpolationWeights({ nodes, scales }: Stencil, x: number, out: Float64Array): Float64Array {
  let product = 1;
  for (let k = 0; k < nodes.length; k++) {
    out[k] = scales[k] * product;
    product *= x - nodes[k];
  }
  product = 1;
  for (let k = nodes.length - 1; k >= 0; k--) {
    out[k] *= product;
    product *= x - nodes[k];
  }
  return out;
}

/** A smooth function's value, gradient and Hessian, by central differences with the given steps. */
export function centralDifferences(
  f: (point: readonly number[]) => number,
  point: readonly number[],
  steps: readonly number[],
): { value: number; gradient: number[]; hessian: number[][] } {
  const value = f(point);
  const moved = (sign: number, ...along: number[]): number =>
    f(point.map((x, k) => (along.includes(k) ? x + sign * steps[k] : x)));
  const [up, down] = [1, -1].map((sign) => point.map((_, i) => moved(sign, i)));
  const bends = point.map((_, i) => up[i] + down[i] - 2 * value);
  const hessian = point.map((_, i) => point.map(() => bends[i] / steps[i] ** 2));
  for (let i = 0; i < point.length; i++) {
    for (let j = 0; j < i; j++) {
      const both = moved(1, i, j) + moved(-1, i, j) - 2 * value;
      hessian[i][j] = hessian[j][i] = (both - bends[i] - bends[j]) / (2 * steps[i] * steps[j]);
    }
  }
  return { value, gradient: point.map((_, i) => (up[i] - down[i]) / (2 * steps[i])), hessian };
}
