/**
 * Sums of expectations' derivatives. A parameter enters an expectation only through the covariance Σ and the growth
 * of the legs over its step, and
 *
 *     ∂I/∂Σᵢⱼ = ½ yᵢyⱼ ∂²I/∂yᵢ∂yⱼ,
 *
 * so the Hessian at each time node gives every vega and every correlation risk at once.
 */
import type { Greeks } from '../../job/result.ts';
import { addScaled, dot } from '../../math/matrix.ts';
import type { Expectation } from './expectation.ts';
import type { LegPoint } from './legs.ts';
import type { Setting } from './setting.ts';

/** Plain data, and additive. Matrices are stored row after row. */
export interface Sensitivities {
  /** By the logs of the legs. */
  gradient: Float64Array;
  hessian: Float64Array;
  vega: Float64Array;
  correlationRisk: Float64Array;
  rho: number;
}

export function noSensitivities({ legs: { count, assetCount } }: Setting): Sensitivities {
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

/** For an expectation over [from, to]; `carries` unless it is the one at expiry. */
export function addParameterRisk(
  { legs, problem, periods }: Setting,
  sum: Sensitivities,
  { gradient, hessian, exercised }: Expectation,
  weight: number,
  { from, to, carries }: { from: number; to: number; carries: boolean },
): void {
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
  sum.rho -= weight * ((to - from) * gradient[strike] + (carries ? side[strike] * exercised[strike] : 0));
}

/** Theta comes from the pricing equation, θ = Σ qⱼyⱼVⱼ − ½ Σ CᵢⱼyᵢyⱼVᵢⱼ. */
export function greeksFrom({ legs, diffusion }: Setting, point: LegPoint, sum: Sensitivities, time = 0): Greeks {
  const { count, assetCount, size } = legs;
  const { gradient, hessian } = sum;
  const spots = Array.from({ length: assetCount }, (_, i) => point.values[i] / size[i]);
  const cashGamma = (i: number, j: number): number =>
    (hessian[i * count + j] + hessian[j * count + i]) / 2 - (i === j ? gradient[i] : 0);
  let theta = dot(diffusion.yieldsAt(time), gradient);
  diffusion.at(time).covariance.forEach((row, i) => {
    row.forEach((entry, j) => (theta -= 0.5 * entry * cashGamma(i, j)));
  });
  const { correlationRisk } = sum;
  return {
    delta: spots.map((spot, i) => gradient[i] / spot),
    gamma: spots.map((first, i) => spots.map((second, j) => cashGamma(i, j) / (first * second))),
    theta,
    vega: [...sum.vega],
    rho: sum.rho,
    correlationRisk: spots.map((_, i) =>
      spots.map((_, j) => (correlationRisk[i * assetCount + j] + correlationRisk[j * assetCount + i]) / 2),
    ),
  };
}
