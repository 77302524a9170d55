/**
 * What a crossing adds to an expectation's derivatives by the starting logs x. With ′ along the line, the crossing
 * moves by nᵢ = −gᵢ/g′. With H = hφ there, the gradient gains H·n and the Hessian
 *
 *     Hᵢnⱼ + Hⱼnᵢ + H′nᵢnⱼ − (H/g′)(gᵢⱼ + gᵢ′nⱼ + gⱼ′nᵢ + g″nᵢnⱼ).
 *
 * This serves legs under a local volatility. The kernel sums the same terms for lognormal ones.
 */
import { dot } from '../../../math/matrix.ts';
import type { Lines } from '../quadrature/lines.ts';
import type { BoundarySlice } from '../surface/surface.ts';

/** Derivatives of each leg's log at the crossing, by its own start and along the line. */
interface PathDerivatives {
  bySpot: Float64Array;
  bySpotTwice: Float64Array;
  bySpotAlong: Float64Array;
  alongTwice: Float64Array;
}

export class CrossingTerms {
  /** At the crossing last added: −H/g′, and the gradient of g by the legs' logs there. */
  pull = 0;
  readonly normal: Float64Array;
  private readonly curvature: Float64Array;
  private readonly response: Float64Array;
  private readonly partner: Float64Array;

  constructor(count: number) {
    this.normal = new Float64Array(count);
    this.curvature = new Float64Array(count * count);
    this.response = new Float64Array(count);
    this.partner = new Float64Array(count);
  }

  /**
   * For the crossing that `lines` last visited. `weightRate` is (weight·φ)′/φ. At expiry there is no slice, and h is
   * zero on the boundary.
   */
  add(
    { gradient, hessian }: { gradient: Float64Array; hessian: Float64Array },
    { point, along, densities, multiples: carry }: Lines,
    weight: number,
    weightRate: number,
    slice: BoundarySlice | null,
    { bySpot, bySpotTwice, bySpotAlong, alongTwice }: PathDerivatives,
  ): void {
    const { normal, curvature, response, partner } = this;
    const count = normal.length;
    slice?.shape.differentiate(slice.coefficients, point);
    for (let j = 0; j < count; j++) normal[j] = point.mix[j] - (slice ? slice.shape.gradient[j] : 0);
    if (slice) this.setCurvature(point.mix, slice);
    const slope = dot(normal, along);
    const payment = slice ? dot(carry, densities) : 0;
    const density = weight * payment;
    const pull = (this.pull = -density / slope);
    let twiceAlong = pull * dot(normal, alongTwice) + weightRate * payment;
    for (let i = 0; i < count; i++) {
      let bent = 0;
      for (let j = 0; slice && j < count; j++) bent += curvature[i * count + j] * along[j];
      const byLog = weight * carry[i] * densities[i] + pull * bent;
      twiceAlong += byLog * along[i];
      partner[i] = byLog * bySpot[i] + pull * normal[i] * bySpotAlong[i];
      response[i] = (-normal[i] * bySpot[i]) / slope;
    }
    for (let i = 0; i < count; i++) partner[i] += 0.5 * twiceAlong * response[i];
    for (let i = 0, at = 0; i < count; i++) {
      gradient[i] += density * response[i];
      hessian[at + i] += pull * normal[i] * bySpotTwice[i];
      const own = partner[i];
      const other = response[i];
      const pulled = pull * bySpot[i];
      for (let j = 0; j < count; j++, at++)
        hessian[at] += own * response[j] + other * partner[j] + pulled * bySpot[j] * curvature[at];
    }
  }

  /** The Hessian of g = ln(P/R) − ln f. That of ln(P/R) is, on each side, ±(diag a − aaᵀ). */
  private setCurvature(mix: Float64Array, { shape }: BoundarySlice): void {
    const { curvature } = this;
    for (let i = 0, at = 0; i < mix.length; i++) {
      const share = Math.abs(mix[i]);
      for (let j = 0; j < mix.length; j++, at++)
        curvature[at] = (mix[i] * mix[j] > 0 ? -share * mix[j] : 0) - shape.hessian[at];
      curvature[i * mix.length + i] += mix[i];
    }
  }
}
