/**
 * Interpolation in time. The boundary leaves expiry, and each change of a curve, like a root of the time before it,
 * and settles once drift outweighs diffusion. So each major knot ends a panel, which has its own Chebyshev nodes in
 *
 *     u ∝ ln(1 + √(time to the panel's end / settling time)).
 *
 * The end itself, u = 0, is not a node: there f has a kink in the mix wherever the two sides' yields cross.
 *
 * Before a minor knot inside a panel the boundary also moves like the root of the time to it, which no polynomial
 * follows. So, as in the empirical interpolation method, the panel's interpolant I is enriched by a function g that
 * carries those kinks, with one more node t*:
 *
 *     I⁺f = If + (g − Ig) · (f − If)(t*) / (g − Ig)(t*).
 *
 * The node is where |g − Ig| is greatest, so the weights stay small. The equation imposed there finds the size of the
 * kinks at each mix.
 */
import { boundaryAt, boundarySlope } from '../single/boundary.ts';
import type { Proxy } from './proxy.ts';

/** Zero from `knot` on. Before it, what the knots do to the proxy's boundary, or the root of the time to that one knot. */
export type Kinks = { kind: 'proxy'; knot: number; curved: Proxy; flat: Proxy } | { kind: 'root'; knot: number };

/** g, with its value at each node before its own. */
export interface SampledKinks {
  kinks: Kinks;
  values: number[];
}

export interface Enrichment extends SampledKinks {
  /** t* */
  time: number;
  /** Of the nodes before it, in I at t*. */
  weights: number[];
  /** (g − Ig)(t*) */
  remainder: number;
}

/** A linear functional of a function of time: its value or its slope there. */
type Functional = (kinks: Kinks, time: number) => number;

export const kinksAt: Functional = (kinks, time) => {
  if (time >= kinks.knot) return 0;
  if (kinks.kind === 'root') return Math.sqrt(kinks.knot - time);
  const { curved, flat } = kinks;
  return boundaryAt(curved.vanilla, curved.boundary, time) - boundaryAt(flat.vanilla, flat.boundary, time);
};

const kinksSlope: Functional = (kinks, time) => {
  if (time >= kinks.knot) return 0;
  if (kinks.kind === 'root') return -0.5 / Math.sqrt(kinks.knot - time);
  const { curved, flat } = kinks;
  return boundarySlope(curved.vanilla, curved.boundary, time) - boundarySlope(flat.vanilla, flat.boundary, time);
};

/** The functional of g − Ig, where `weights` are the nodes' in the functional of I. */
export function remainderOf(
  { kinks, values }: SampledKinks,
  weights: readonly number[],
  functional: Functional,
  time: number,
): number {
  let remainder = functional(kinks, time);
  for (let k = 0; k < values.length; k++) remainder -= weights[k] * values[k];
  return remainder;
}

export interface Panel {
  start: number;
  end: number;
  settlingTime: number;
  /** Its Chebyshev nodes among all the panels' nodes. None if exercise is never optimal in it. */
  firstNode: number;
  nodeCount: number;
  /** Their nodes follow those. */
  enrichments: Enrichment[];
  /** Kinks that are taken to be of this very size at every mix, and so need no node. */
  known: SampledKinks | null;
  /** The minor knots at which the equation's time integrals are cut. A product rule runs across the others. */
  cuts: number[];
}

/** The nodes that make up the surface at one time. */
export interface TimeBlend {
  firstNode: number;
  weights: number[];
  /** What the known kinks add to ln f. */
  offset: number;
}

export function totalNodes({ nodeCount, enrichments }: Panel): number {
  return nodeCount + enrichments.length;
}

function stretched({ settlingTime }: Panel, timeToEnd: number): number {
  return Math.log1p(Math.sqrt(timeToEnd / settlingTime));
}

const placesByCount: (number[] | undefined)[] = [];

/** From just above 0 up to 1. */
function nodePlaces({ nodeCount }: Panel): number[] {
  const place = (_: unknown, k: number): number => Math.sin((Math.PI * (k + 1)) / (2 * nodeCount)) ** 2;
  return (placesByCount[nodeCount] ??= Array.from({ length: nodeCount }, place));
}

export function nodeTimes(panel: Panel): number[] {
  const length = stretched(panel, panel.end - panel.start);
  const chebyshev = nodePlaces(panel).map((place, k) =>
    k === panel.nodeCount - 1 ? panel.start : panel.end - panel.settlingTime * Math.expm1(length * place) ** 2,
  );
  return chebyshev.concat(panel.enrichments.map(({ time }) => time));
}

export function panelAt(panels: readonly Panel[], time: number): Panel {
  return panels.find((panel) => time < panel.end) ?? panels[panels.length - 1];
}

/** Each Chebyshev node's weight in the value at `time`, by the barycentric formula. */
function interpolationWeights(panel: Panel, time: number): number[] {
  const place = stretched(panel, Math.max(panel.end - time, 0)) / stretched(panel, panel.end - panel.start);
  const nodes = nodePlaces(panel);
  if (nodes.includes(place)) return nodes.map((node) => Number(node === place));
  const weights: number[] = [];
  let total = 0;
  for (let k = 0; k < nodes.length; k++) {
    weights.push(((k % 2 === 0 ? 1 : -1) * (k === nodes.length - 1 ? 0.5 : 1) * nodes[k]) / (place - nodes[k]));
    total += weights[k];
  }
  for (let k = 0; k < nodes.length; k++) weights[k] /= total;
  return weights;
}

const MOST_SLOPE_NODES = 6;

/**
 * Each node's weight in the derivative by calendar time, before the panel's end. What the boundary does near that end
 * sends a ripple through the whole interpolant, which spoils its derivative. So only the nearest few nodes count here.
 */
function slopeWeights(panel: Panel, time: number): number[] {
  const length = stretched(panel, panel.end - panel.start);
  const life = panel.end - time;
  const place = stretched(panel, life) / length;
  const placeRate = -1 / (2 * length * (Math.sqrt(life * panel.settlingTime) + life));
  const nodes = nodePlaces(panel);
  const count = Math.min(3 + Math.floor(nodes.length / 4), MOST_SLOPE_NODES, nodes.length);
  const passed = nodes.filter((node) => node < place).length;
  const first = Math.min(Math.max(passed - Math.floor(count / 2), 0), nodes.length - count);
  const near = nodes.slice(first, first + count);
  return nodes.map((node) => {
    if (!near.includes(node)) return 0;
    // Lagrange's polynomial and its derivative, factor by factor.
    let [value, slope] = [1, 0];
    for (const other of near) {
      if (other === node) continue;
      slope = (slope * (place - other) + value) / (node - other);
      value *= (place - other) / (node - other);
    }
    return slope * placeRate;
  });
}

/** Turns the polynomial's `weights` into those of the enriched interpolant, in place. */
function blendOf(panel: Panel, weights: number[], functional: Functional, time: number): TimeBlend {
  const { firstNode, enrichments, known } = panel;
  for (const enrichment of enrichments) {
    const multiple = remainderOf(enrichment, weights, functional, time) / enrichment.remainder;
    for (let k = 0; k < weights.length; k++) weights[k] -= multiple * enrichment.weights[k];
    weights.push(multiple);
  }
  return { firstNode, weights, offset: known ? remainderOf(known, weights, functional, time) : 0 };
}

/** A product rule gives its own `kinks`, averaged around `time`. */
export function valueBlend(panel: Panel, time: number, kinks = kinksAt): TimeBlend {
  return blendOf(panel, interpolationWeights(panel, time), kinks, time);
}

export function slopeBlend(panel: Panel, time: number): TimeBlend {
  return blendOf(panel, slopeWeights(panel, time), kinksSlope, time);
}
