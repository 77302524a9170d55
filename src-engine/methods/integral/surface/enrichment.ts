/**
 * Functions of time that carry the boundary's kinks at the minor knots inside a panel. Before a knot the boundary moves
 * like the root of the time to it, which no polynomial follows. So, as in the empirical interpolation method, the
 * interpolant I of a panel is enriched by such a function g, with one more node t*:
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
export type Functional = (kinks: Kinks, time: number) => number;

export const kinksAt: Functional = (kinks, time) => {
  if (time >= kinks.knot) return 0;
  if (kinks.kind === 'root') return Math.sqrt(kinks.knot - time);
  const { curved, flat } = kinks;
  return boundaryAt(curved.vanilla, curved.boundary, time) - boundaryAt(flat.vanilla, flat.boundary, time);
};

export const kinksSlope: Functional = (kinks, time) => {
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

/** Turns the polynomial's `weights` into those of the enriched interpolant, in place. */
export function enrichWeights(
  enrichments: readonly Enrichment[],
  weights: number[],
  functional: Functional,
  time: number,
): number[] {
  for (const enrichment of enrichments) {
    const multiple = remainderOf(enrichment, weights, functional, time) / enrichment.remainder;
    for (let k = 0; k < weights.length; k++) weights[k] -= multiple * enrichment.weights[k];
    weights.push(multiple);
  }
  return weights;
}
