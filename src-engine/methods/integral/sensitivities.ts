/** Sums of expectations' derivatives, and the Greeks that they make. */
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

/** Theta comes from the pricing equation, θ = Σ qⱼyⱼVⱼ − ½ Σ CᵢⱼyᵢyⱼVᵢⱼ. */
export function greeksFrom({ legs, diffusion, problem }: Setting, point: LegPoint, sum: Sensitivities): Greeks {
  const { count, assetCount, size } = legs;
  const { gradient, hessian } = sum;
  const spots = Array.from({ length: assetCount }, (_, i) => point.values[i] / size[i]);
  const cashGamma = (i: number, j: number): number =>
    (hessian[i * count + j] + hessian[j * count + i]) / 2 - (i === j ? gradient[i] : 0);
  const { assets, correlation } = problem.model;
  const vols = assets.map(({ vol, skew }, i) => vol.at(0) * (skew?.(0, spots[i]) ?? 1));
  let theta = dot(diffusion.yieldsAt(0), gradient);
  correlation.forEach((row, i) => {
    row.forEach((entry, j) => (theta -= 0.5 * entry * vols[i] * vols[j] * cashGamma(i, j)));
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
