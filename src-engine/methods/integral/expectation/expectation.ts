/**
 * One expectation of the early-exercise representation, with its derivatives by the logs x of the starting legs:
 *
 *     I = E[h(y); exercise],      h = Σ_received qⱼyⱼ − Σ_paid qⱼyⱼ,   and qⱼ = 1 at expiry.
 *
 * The lines move with the start, as in the paper's estimator, so nothing is divided by the time or the volatility
 * across them.
 */
import { addScaled, dot } from '../../../math/matrix.ts';
import { knotsOf } from '../../../models/curve.ts';
import type { SolverContext } from '../problem/context.ts';
import type { Step } from '../problem/diffusion.ts';
import { EXERCISED, Lines } from '../quadrature/lines.ts';
import type { LineNodes } from '../quadrature/nodes.ts';
import type { BoundarySlice } from '../surface/surface.ts';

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
    nodes: LineNodes,
    slice: BoundarySlice | null,
    yields: Float64Array | null,
    depth: Depth,
  ): this;
  /** Adds `weight` times the derivatives by the volatilities, the correlations and the rate. */
  addParameterRisk(sum: Sensitivities, weight: number): void;
}

/** A sum of expectations' derivatives, as plain data. Matrices are stored row after row. */
export interface Sensitivities {
  /** By the logs of the legs. */
  gradient: Float64Array;
  hessian: Float64Array;
  vega: Float64Array;
  correlationRisk: Float64Array;
  rho: number;
}

export function noSensitivities({ legs: { count, assetCount } }: SolverContext): Sensitivities {
  return {
    gradient: new Float64Array(count),
    hessian: new Float64Array(count * count),
    vega: new Float64Array(assetCount),
    correlationRisk: new Float64Array(assetCount * assetCount),
    rho: 0,
  };
}

export function addSensitivities(sum: Sensitivities, part: Sensitivities): Sensitivities {
  for (const key of ['gradient', 'hessian', 'vega', 'correlationRisk'] as const) addScaled(sum[key], 1, part[key]);
  sum.rho += part.rho;
  return sum;
}

export function addSpotRisk(sum: Sensitivities, { gradient, hessian }: Expectation, weight: number): void {
  addScaled(sum.gradient, weight, gradient);
  addScaled(sum.hessian, weight, hessian);
}

const EXTRAS = { value: 'none', boundary: 'responses', spots: 'record' } as const;

export class LognormalExpectation implements Expectation {
  value = 0;
  bend = 0;
  byCoefficients: Float64Array = new Float64Array(0);
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;

  private readonly context: SolverContext;
  private readonly lines: Lines;
  /** E[yⱼ; exercise] */
  private readonly exercised: Float64Array;
  /** The stretches over which no volatility changes. */
  private readonly volPieces: { start: number; end: number; vols: number[] }[];
  private readonly taken = { from: 0, to: 0, carries: false };

  constructor(context: SolverContext, crossingTolerance: number) {
    const { count } = context.legs;
    const curves = context.problem.model.assets.map(({ vol }) => vol);
    this.volPieces = [0, ...knotsOf(curves)].map((start, k, starts) => ({
      start,
      end: starts.at(k + 1) ?? Infinity,
      vols: curves.map((vol) => vol.at(start)),
    }));
    this.context = context;
    this.lines = new Lines(context.legs, crossingTolerance);
    this.exercised = new Float64Array(count);
    this.gradient = new Float64Array(count);
    this.hessian = new Float64Array(count * count);
  }

  /** h is multiplied by constantTerm + linearTerm·ξ. A move of the start along the lines does that. */
  take(
    logs: Float64Array,
    step: Step,
    nodes: LineNodes,
    slice: BoundarySlice | null,
    yields: Float64Array | null,
    depth: Depth,
    constantTerm = 1,
    linearTerm = 0,
  ): this {
    const { lines, exercised, gradient, hessian, taken } = this;
    const { count, side } = this.context.legs;
    const carry = lines.multiples;
    for (let j = 0; j < count; j++) carry[j] = -side[j] * (yields ? yields[j] : 1);
    lines.cross(logs, step, nodes, slice, EXERCISED, EXTRAS[depth]);
    const { parts, crossed } = lines;
    for (let j = 0; j < count; j++) {
      exercised[j] =
        (constantTerm + linearTerm * step.scale * nodes.frame.along[j]) * parts[j] - linearTerm * crossed[j];
    }
    this.value = dot(carry, exercised);
    this.bend = lines.bend;
    if (depth === 'boundary') this.byCoefficients = lines.netResponses();
    if (depth !== 'spots') return this;

    taken.from = step.from;
    taken.to = step.from + step.elapsed;
    taken.carries = yields !== null;
    const terms = lines.crossingTerms(constantTerm, linearTerm);
    for (let at = 0; at < hessian.length; at++) hessian[at] = terms.hessian[at];
    for (let j = 0; j < count; j++) {
      gradient[j] = carry[j] * exercised[j] + terms.gradient[j];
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
    const { legs, problem } = this.context;
    const { count, assetCount, side } = legs;
    const { correlation } = problem.model;
    for (const { start, end, vols } of this.volPieces) {
      const length = weight * Math.max(Math.min(end, to) - Math.max(start, from), 0);
      if (length === 0) continue;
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
