/**
 * One expectation of the early-exercise representation, with its derivatives by the logs x of the starting legs:
 *
 *     I = E[h(y); exercise],      h = Σ_received qⱼyⱼ − Σ_paid qⱼyⱼ,   and qⱼ = 1 at expiry.
 *
 * The lines move with the start, as in the paper's estimator, so nothing is divided by the time or the volatility
 * across them. On a line only the crossing ξ* responds, by nᵢ = ∂ξ* / ∂xᵢ = −gᵢ/g′, with ′ along the line.
 */
import { dot } from '../../math/matrix.ts';
import type { Bundle } from './bundle.ts';
import type { Step } from './diffusion.ts';
import type { Legs } from './legs.ts';
import { Lines, type Slice } from './lines.ts';

/** `value` alone; or also `byCoefficients`; or instead `gradient` and `hessian`. */
export type Depth = 'value' | 'boundary' | 'spots';

export class Expectation {
  value = 0;
  /** The second derivative along the lines, per unit of ξ, were the boundary straight. */
  bend = 0;
  /** E[yⱼ; exercise] */
  readonly exercised: Float64Array;
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;
  /** By the coefficients of the slice. */
  byCoefficients = new Float64Array(0);

  private readonly legs: Legs;
  private readonly lines: Lines;
  private readonly carry: Float64Array;
  private readonly response: Float64Array;
  private readonly partner: Float64Array;
  private readonly curvature: Float64Array;

  constructor(legs: Legs, crossingTolerance: number) {
    const { count } = legs;
    this.legs = legs;
    this.lines = new Lines(legs, crossingTolerance);
    this.exercised = new Float64Array(count);
    this.gradient = new Float64Array(count);
    this.hessian = new Float64Array(count * count);
    this.carry = new Float64Array(count);
    this.response = new Float64Array(count);
    this.partner = new Float64Array(count);
    this.curvature = new Float64Array(count * count);
  }

  /** At expiry there is no slice and no yields. */
  take(
    logs: Float64Array,
    step: Step,
    bundle: Bundle,
    slice: Slice | null,
    yields: Float64Array | null,
    depth: Depth,
  ): this {
    const { lines, exercised, carry, gradient, hessian } = this;
    const { count, side } = this.legs;
    for (let j = 0; j < count; j++) carry[j] = -side[j] * (yields ? yields[j] : 1);
    exercised.fill(0);
    gradient.fill(0);
    if (depth === 'spots') hessian.fill(0);
    if (depth === 'boundary') this.byCoefficients = new Float64Array(slice?.coefficients.length ?? 0);
    this.bend = 0;
    lines.lay(logs, step, bundle, slice);
    let guess = 0;
    for (let line = 0; line < bundle.weights.length; line++) {
      const lineWeight = bundle.weights[line];
      guess = lines.cross(line, guess);
      if (lines.endsExercised)
        for (let j = 0; j < count; j++) exercised[j] += lineWeight * lines.means[line * count + j];
      for (let c = 0; c < lines.crossingCount; c++) {
        lines.visit(line, c);
        const weight = lineWeight * lines.orientation(c);
        for (let j = 0; j < count; j++) exercised[j] += weight * lines.partBeyond(line, c, j, -1);
        const density = weight * dot(carry, lines.densities);
        this.bend -= density * lines.crossings[c];
        if (depth === 'spots') this.addCrossing(weight, lines.crossings[c], slice);
        else if (depth === 'boundary' && slice) {
          if (lines.crossingCount > 1) slice.shape.evaluate(slice.coefficients, lines.point);
          slice.shape.basis.accumulate(density / lines.slopes[c], this.byCoefficients, 0);
        }
      }
    }
    this.value = dot(carry, exercised);
    for (let j = 0; j < count; j++) {
      gradient[j] += carry[j] * exercised[j];
      hessian[j * count + j] += carry[j] * exercised[j];
    }
    return this;
  }

  /**
   * With H = hφ at the crossing, the gradient gains H·n and the Hessian
   *
   *     Hᵢnⱼ + Hⱼnᵢ + H′nᵢnⱼ − (H/g′)(gᵢⱼ + gᵢ′nⱼ + gⱼ′nᵢ + g″nᵢnⱼ).
   */
  private addCrossing(weight: number, position: number, slice: Slice | null): void {
    const { carry, response, partner, curvature, gradient, hessian } = this;
    const { point, along, densities } = this.lines;
    const { count } = this.legs;
    slice?.shape.differentiate(slice.coefficients, point);
    for (let j = 0; j < count; j++) response[j] = point.mix[j] - (slice ? slice.shape.gradient[j] : 0);
    const slope = dot(response, along);
    for (let j = 0; j < count; j++) response[j] /= -slope;
    const density = slice ? weight * dot(carry, densities) : 0;
    const pull = -density / slope;
    let alongBoth = 0;
    if (slice) this.setCurvature(slice);
    for (let i = 0; i < count; i++) {
      let alongOne = 0;
      for (let j = 0; slice && j < count; j++) alongOne += curvature[i * count + j] * along[j];
      partner[i] = weight * carry[i] * densities[i] + pull * alongOne;
      alongBoth += partner[i] * along[i];
    }
    alongBoth -= density * position;
    for (let i = 0; i < count; i++) partner[i] += 0.5 * alongBoth * response[i];
    for (let i = 0, at = 0; i < count; i++) {
      gradient[i] += density * response[i];
      const [own, other] = [partner[i], response[i]];
      for (let j = 0; j < count; j++, at++)
        hessian[at] += own * response[j] + other * partner[j] + pull * curvature[at];
    }
  }

  /** The Hessian of g = ln(P/R) − ln f. That of ln(P/R) is, on each side, ±(diag a − aaᵀ). */
  private setCurvature({ shape }: Slice): void {
    const { curvature } = this;
    const { mix } = this.lines.point;
    for (let i = 0, at = 0; i < mix.length; i++) {
      const share = Math.abs(mix[i]);
      for (let j = 0; j < mix.length; j++, at++)
        curvature[at] = (mix[i] * mix[j] > 0 ? -share * mix[j] : 0) - shape.hessian[at];
      curvature[i * mix.length + i] += mix[i];
    }
  }
}
