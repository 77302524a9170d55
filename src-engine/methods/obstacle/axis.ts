/**
 * One direction of the grid. Its nodes are evenly spaced in ξ, where
 *
 *     u = centre + core · sinh ξ,    and the coordinate is eᵘ − shift for a spot, u² for the variance.
 *
 * So they are dense within about `core` of the centre, and thin out geometrically beyond.
 */
import { lagrangeWeights } from '../../math/stencils.ts';

/** An axis at density 1. At density m each of its cells is cut into m. */
export interface AxisShape {
  kind: 'spot' | 'variance';
  centre: number;
  core: number;
  shift: number;
  firstXi: number;
  lastXi: number;
  cells: number;
}

export interface AxisRange {
  low: number;
  centre: number;
  high: number;
  /** In units of u. */
  core: number;
}

/** The step in ξ at density 1 on an axis of full resolution: about seven cells across ten standard deviations. */
const XI_STEP = 0.6;

/**
 * The ends move out by this fraction each time the nodes double, so that refinement shows their effect. The move fades
 * inward with this power of ξ, which leaves the cells that matter in proportion for extrapolation.
 */
const END_GROWTH = { perDoubling: 0.04, power: 6 };

/** `nodeFraction` scales the number of nodes. The centre is a node; with a `shift`, so is a `low` of zero. */
export function spotShape(range: AxisRange, shift: number, nodeFraction: number): AxisShape {
  const { core } = range;
  const centre = Math.log(range.centre + shift);
  const xi = (at: number): number => Math.asinh((Math.log(at + shift) - centre) / core);
  const firstXi = shift > 0 ? xi(range.low) : Math.min(xi(range.low), -XI_STEP);
  const below = Math.max(1, Math.round((-firstXi * nodeFraction) / XI_STEP));
  const step = -firstXi / below;
  const above = Math.max(1, Math.ceil(xi(range.high) / step - 0.01));
  return { kind: 'spot', centre, core, shift, firstXi, lastXi: above * step, cells: below + above };
}

export function varianceShape(range: AxisRange, nodeFraction: number): AxisShape {
  const { core } = range;
  const centre = Math.sqrt(range.centre);
  const [firstXi, lastXi] = [range.low, range.high].map((at) => Math.asinh((Math.sqrt(at) - centre) / core));
  const cells = Math.max(2, Math.round(((lastXi - firstXi) * nodeFraction) / XI_STEP));
  return { kind: 'variance', centre, core, shift: 0, firstXi, lastXi, cells };
}

export function nodesOf({ kind, centre, core, shift, firstXi, lastXi, cells }: AxisShape, density: number) {
  const count = cells * density;
  const nodes = new Float64Array(count + 1);
  const growth = END_GROWTH.perDoubling * Math.log2(density / 2);
  // An axis that reaches zero has nowhere further to go, and √v must stay above it.
  const room = kind === 'spot' ? (shift > 0 ? 0 : Infinity) : Math.max(centre / (core * Math.sinh(-firstXi)) - 1, 0);
  const lowGrowth = Math.min(growth, room);
  for (let j = 0; j <= count; j++) {
    const xi = firstXi + ((lastXi - firstXi) * j) / count;
    const stretch =
      xi < 0 ? lowGrowth * (xi / firstXi) ** END_GROWTH.power : growth * (xi / lastXi) ** END_GROWTH.power;
    const u = centre + core * Math.sinh(xi) * (1 + stretch);
    nodes[j] = kind === 'spot' ? Math.exp(u) - shift : u * u;
  }
  if (shift > 0) nodes[0] = 0;
  return nodes;
}

/** The j with nodes[j] ≤ at < nodes[j + 1], or the cell at the nearer end. */
export function cellOf(nodes: ArrayLike<number>, at: number): number {
  let low = 0;
  let high = nodes.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= at) low = middle;
    else high = middle;
  }
  return low;
}

/** Where neighbouring cells differ in width by more than this, a cubic through them swings and a line is safer. */
const SMOOTH_RATIO = 3.5;
/** A point this close to a node, in cells, is on it. */
const ON_NODE = 1e-6;

export interface Stencil {
  first: number;
  /** The weights of the nodes from `first` on. */
  weights: number[];
}

/** The weights that give the polynomial through `count` nodes at a point, or its first or second derivative. */
function lagrange(nodes: Float64Array, first: number, count: number, at: number, order: number): Stencil {
  return { first, weights: lagrangeWeights([...nodes.subarray(first, first + count)], at)[order] };
}

/** The node at a point, or else the two around it, weighted linearly. */
export function linearStencil(nodes: Float64Array, at: number): Stencil {
  const stencil = lagrange(nodes, cellOf(nodes, at), 2, at, 0);
  const node = stencil.weights.findIndex((weight) => Math.abs(weight - 1) < ON_NODE);
  return node < 0 ? stencil : { first: stencil.first + node, weights: [1] };
}

/** Cubic between nodes, central differences on one, and linear beyond the ends. `order` is that of the derivative. */
export function stencilAt(nodes: Float64Array, at: number, order = 0): Stencil {
  const last = nodes.length - 1;
  if (order > 0) {
    const { first: node, weights } = linearStencil(nodes, at);
    if (weights.length === 1 && node > 0 && node < last) return lagrange(nodes, node - 1, 3, at, order);
  }
  const cell = cellOf(nodes, at);
  const first = Math.min(Math.max(cell - 1, 0), last - 3);
  const ratio = (nodes[first + 3] - nodes[first + 2]) / (nodes[first + 1] - nodes[first]);
  const smooth = at >= nodes[0] && at <= nodes[last] && ratio < SMOOTH_RATIO ** 2 && ratio > SMOOTH_RATIO ** -2;
  return smooth ? lagrange(nodes, first, 4, at, order) : lagrange(nodes, cell, 2, at, order);
}
