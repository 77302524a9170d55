/** Quadrature over the time s since a starting time: Gauss rules on spans, cut where the integrand is rough. */
import { gaussLegendre } from '../../../math/gauss.ts';
import { settlingTime, type SolverContext } from '../problem/context.ts';
import type { Interval } from '../problem/periods.ts';

export interface TimeNode {
  elapsed: number;
  weight: number;
}

/**
 * A stretch of elapsed time, or a part of one. Integrands behave like 1/√s at the start and like a root at the end of
 * each panel, so the variable is θ in √s = √from + (√to − √from)·sin(πθ/2), which smooths both.
 */
export interface Span {
  from: number;
  to: number;
  /** The range of θ, within [0, 1]. */
  low: number;
  high: number;
}

export function spanNodes({ from, to, low, high }: Span, count: number): TimeNode[] {
  const { nodes, weights } = gaussLegendre(count);
  const first = Math.sqrt(from);
  const length = Math.sqrt(to) - first;
  return nodes.map((node, i) => {
    const angle = (Math.PI / 2) * (low + (high - low) * node);
    const root = first + length * Math.sin(angle);
    return { elapsed: root * root, weight: weights[i] * (high - low) * Math.PI * root * length * Math.cos(angle) };
  });
}

/** The elapsed time at a `place` in [0, 1] along the span's variable. */
export function elapsedAt({ from, to, low, high }: Span, place: number): number {
  const first = Math.sqrt(from);
  return (first + (Math.sqrt(to) - first) * Math.sin((Math.PI / 2) * (low + (high - low) * place))) ** 2;
}

function angleOf(from: number, to: number, elapsed: number): number {
  return (2 / Math.PI) * Math.asin((Math.sqrt(elapsed) - Math.sqrt(from)) / (Math.sqrt(to) - Math.sqrt(from)));
}

/** A span with its number of Gauss points. */
export interface SpanRule {
  span: Span;
  count: number;
}

/** A piece's points go as this power of its width: a short Gauss rule is less efficient than a long one. */
const PIECE_POWER = 0.7;

/** The parts of a span from `start` between the `knots`, which increase. They keep its variable. */
export function piecesOf(span: Span, start: number, knots: readonly number[]): Span[] {
  const { from, to, low, high } = span;
  const edges = [low];
  for (const knot of knots) {
    const angle = knot - start > from && knot - start < to ? angleOf(from, to, knot - start) : low;
    if (angle > low && angle < high) edges.push(angle);
  }
  return edges.map((edge, k) => ({ from, to, low: edge, high: edges.at(k + 1) ?? high }));
}

/** The boundary's kinks at minor knots are slight, so the pieces between them share their span's points. */
export function piecePoints({ span, count }: SpanRule, piece: Span): number {
  return Math.ceil(count * ((piece.high - piece.low) / (span.high - span.low)) ** PIECE_POWER);
}

/** A cut closer than this fraction to the end of its span would gain nothing. */
const LEAST_GAIN = 0.5;

/** From `start`, or `skip` after it, to expiry, cut at the end of each interval and at the `cuts`, which increase. */
export function spansFrom(intervals: readonly Interval[], start: number, cuts: readonly number[], skip = 0): Span[] {
  return intervals
    .filter(({ end }) => end > start + skip * (1 + 1e-9))
    .flatMap((interval) => {
      const [from, to] = [Math.max(interval.start - start, skip), interval.end - start];
      const edges = [
        0,
        ...cuts.filter((cut) => cut > from && cut < LEAST_GAIN * to).map((cut) => angleOf(from, to, cut)),
        1,
      ];
      return edges.slice(1).map((high, k) => ({ from, to, low: edges[k], high }));
    });
}

/** `first`, and each `ratio` times the last, up to `limit`. */
export function geometricCuts(first: number, ratio: number, limit: number): number[] {
  const cuts: number[] = [];
  for (let cut = first; cut < limit; cut *= ratio) cuts.push(cut);
  return cuts;
}

/** The density at the boundary has died away after this many settling times. */
const FIRST_SETTLED_CUT = 12;
const SETTLED_CUT_RATIO = 30;

/** Where to cut a time integral that starts at or near the boundary. */
export function settlingCuts(context: SolverContext, mix: Float64Array, time: number): number[] {
  return geometricCuts(FIRST_SETTLED_CUT * settlingTime(context, mix, time), SETTLED_CUT_RATIO, context.expiry - time);
}

interface ProductRule {
  /** The elapsed times at which h is sampled. */
  samples: number[];
  /** For each Gauss node, the samples' weights in h̄. They sum to 1. */
  weights: number[][];
}

/** Samples in a piece for h itself, beside those that the Lagrange polynomials need. */
const EXTRA_SAMPLES = 2;

function lagrange(nodes: readonly number[], i: number, place: number): number {
  let product = 1;
  for (let j = 0; j < nodes.length; j++) if (j !== i) product *= (place - nodes[j]) / (nodes[i] - nodes[j]);
  return product;
}

/**
 * Product integration across the minor knots of the rate. The equation's integrand is, to first order, a smooth function
 * K of the span's variable θ times factors h that are not smooth: the yields, which jump, and the boundary's kinks. With
 * K replaced by its interpolant through the Gauss nodes θᵢ, whose Lagrange polynomials are Lᵢ and weights wᵢ,
 *
 *     ∫ K·h dθ = Σ wᵢ·K(θᵢ)·h̄ᵢ,    h̄ᵢ = ∫ h·Lᵢ dθ / wᵢ.
 *
 * So the Gauss rule serves as it is, with h̄ᵢ for h(θᵢ). Only h is sampled knot by knot, and it needs no expectation.
 * `pieces` are the span's parts between the knots.
 */
export function productRule({ span, count }: SpanRule, pieces: readonly Span[]): ProductRule {
  const width = span.high - span.low;
  const places: number[] = [];
  const masses: number[] = [];
  for (const { low, high } of pieces) {
    const fraction = (high - low) / width;
    const { nodes, weights } = gaussLegendre(Math.ceil(count * Math.sqrt(fraction)) + EXTRA_SAMPLES);
    // Squaring the distance from the piece's end smooths the root that the boundary has there.
    nodes.forEach((node, k) => {
      places.push((high - span.low) / width - fraction * node * node);
      masses.push(2 * fraction * node * weights[k]);
    });
  }
  const { nodes } = gaussLegendre(count);
  return {
    samples: places.map((place) => elapsedAt(span, place)),
    weights: nodes.map((_, i) => {
      const own = places.map((place, k) => masses[k] * lagrange(nodes, i, place));
      const total = own.reduce((sum, weight) => sum + weight, 0);
      return own.map((weight) => weight / total);
    }),
  };
}
