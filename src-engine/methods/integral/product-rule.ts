/**
 * Product integration across the minor knots of the rate. The equation's integrand is, to first order, a smooth function
 * K of the span's variable θ times factors h that are not smooth: the yields, which jump, and the boundary's kinks. With
 * K replaced by its interpolant through the Gauss nodes θᵢ, whose Lagrange polynomials are Lᵢ and weights wᵢ,
 *
 *     ∫ K·h dθ = Σ wᵢ·K(θᵢ)·h̄ᵢ,    h̄ᵢ = ∫ h·Lᵢ dθ / wᵢ.
 *
 * So the Gauss rule serves as it is, with h̄ᵢ for h(θᵢ). Only h is sampled knot by knot, and it needs no expectation.
 */
import { gaussLegendre } from '../../math/gauss.ts';
import { elapsedAt, type Span, type SpanRule } from './time-rule.ts';

export interface ProductRule {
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

/** `pieces` are the span's parts between the knots. */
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
