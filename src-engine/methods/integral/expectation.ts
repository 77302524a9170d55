/**
 * One expectation of the early-exercise representation, with its derivatives by the logs x of the starting legs:
 *
 *     I = E[h(y); exercise],      h = Σ_received qⱼyⱼ − Σ_paid qⱼyⱼ,   and qⱼ = 1 at expiry.
 *
 * The lines move with the start, as in the paper's estimator, so nothing is divided by the time or the volatility
 * across them.
 */
import { dot } from '../../math/matrix.ts';
import type { Bundle } from './bundle.ts';
import { CrossingTerms } from './crossing-terms.ts';
import type { Step } from './diffusion.ts';
import { Lines, type Slice } from './lines.ts';
import type { Sensitivities } from './sensitivities.ts';
import type { Setting } from './setting.ts';

/** `value` alone; or also `byCoefficients`; or instead `gradient`, `hessian` and the risks to the parameters. */
export type Depth = 'value' | 'boundary' | 'spots';

/** It is overwritten by each `take`. */
export interface Expectation {
  value: number;
  /** The second derivative along the lines, per unit of ξ, were the boundary straight. */
  bend: number;
  gradient: Float64Array;
  hessian: Float64Array;
  /** By the coefficients of the slice. */
  byCoefficients: Float64Array;
  /** At expiry there is no slice and no yields. */
  take(
    logs: Float64Array,
    step: Step,
    bundle: Bundle,
    slice: Slice | null,
    yields: Float64Array | null,
    depth: Depth,
  ): this;
  /** Adds `weight` times the derivatives by the volatilities, the correlations and the rate. */
  addParameterRisk(sum: Sensitivities, weight: number): void;
}

export class LognormalExpectation implements Expectation {
  value = 0;
  bend = 0;
  byCoefficients = new Float64Array(0);
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;

  private readonly setting: Setting;
  private readonly lines: Lines;
  private readonly terms: CrossingTerms;
  private readonly carry: Float64Array;
  /** E[yⱼ; exercise] */
  private readonly exercised: Float64Array;
  private taken = { from: 0, to: 0, carries: false };

  constructor(setting: Setting, crossingTolerance: number) {
    const { count } = setting.legs;
    this.setting = setting;
    this.lines = new Lines(setting.legs, crossingTolerance);
    this.terms = new CrossingTerms(count);
    this.exercised = new Float64Array(count);
    this.gradient = new Float64Array(count);
    this.hessian = new Float64Array(count * count);
    this.carry = new Float64Array(count);
  }

  take(
    logs: Float64Array,
    step: Step,
    bundle: Bundle,
    slice: Slice | null,
    yields: Float64Array | null,
    depth: Depth,
  ): this {
    const { lines, exercised, carry, gradient, hessian } = this;
    const { count, side } = this.setting.legs;
    for (let j = 0; j < count; j++) carry[j] = -side[j] * (yields ? yields[j] : 1);
    exercised.fill(0);
    gradient.fill(0);
    if (depth === 'spots') hessian.fill(0);
    if (depth === 'boundary') this.byCoefficients = new Float64Array(slice?.coefficients.length ?? 0);
    this.bend = 0;
    this.taken = { from: step.from, to: step.from + step.elapsed, carries: yields !== null };
    lines.lay(logs, step, bundle, slice);
    for (let line = 0, guess = 0; line < bundle.weights.length; line++) {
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
        if (depth === 'spots') this.terms.add(this, lines, carry, weight, lines.crossings[c], slice);
        if (depth === 'boundary' && slice) lines.addBoundaryResponse(c, density, this.byCoefficients);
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
   * A parameter enters only through the covariance Σ and the legs' growth over the step, and ∂I/∂Σᵢⱼ is
   * ½ yᵢyⱼ ∂²I/∂yᵢ∂yⱼ. So the Hessian gives every vega and every correlation risk at once.
   */
  addParameterRisk(sum: Sensitivities, weight: number): void {
    const { gradient, hessian } = this;
    const { from, to, carries } = this.taken;
    const { legs, problem, periods } = this.setting;
    const { count, assetCount, side } = legs;
    const { assets, correlation } = problem.model;
    for (const { start, end } of periods) {
      const length = weight * Math.max(Math.min(end, to) - Math.max(start, from), 0);
      if (length === 0) continue;
      const vols = assets.map(({ vol }) => vol.at(start));
      for (let i = 0; i < assetCount; i++) {
        for (let j = 0; j < assetCount; j++) {
          const cashGamma = length * (hessian[i * count + j] - (i === j ? gradient[i] : 0));
          sum.vega[i] += cashGamma * correlation[i][j] * vols[j];
          if (i !== j) sum.correlationRisk[i * assetCount + j] += cashGamma * vols[i] * vols[j];
        }
      }
    }
    // The rate is the yield of the strike's leg, and nothing else.
    if (count === assetCount) return;
    const strike = assetCount;
    sum.rho -= weight * ((to - from) * gradient[strike] + (carries ? side[strike] * this.exercised[strike] : 0));
  }
}
