/** The Greeks of a solved option, as parts that add up. */
import type { Greeks } from '../../../job/result.ts';
import { dot } from '../../../math/matrix.ts';
import type { Progress } from '../../method.ts';
import { europeanRepresentation, type European } from '../expectation/european.ts';
import { addSpotRisk, noSensitivities, type Sensitivities } from '../expectation/expectation.ts';
import { originToday, pricingRepresentation, type Origin, type Representation } from '../expectation/representation.ts';
import type { SolverContext } from '../problem/context.ts';
import type { LegPoint } from '../problem/legs.ts';
import { greeksOrder, type Resolution } from '../problem/resolution.ts';
import type { TimeNode } from '../quadrature/time-rule.ts';
import type { Surface } from '../surface/surface.ts';
import { addAdjointTerms, type Adjoint } from './adjoint.ts';

/** What the Greeks need of a solve. */
export interface GreekInputs {
  resolution: Resolution;
  european: European;
  /** Of the premium's integral. */
  timeNodes: TimeNode[];
  /** Present when there is a boundary and the Greeks are asked for. */
  adjoint?: Adjoint;
}

/** One expectation in the value: at a time node, or at expiry with its scrambling. */
interface Term extends TimeNode {
  carries: boolean;
  variant: number;
}

/** Enough parts to keep a few workers busy on a large basket. */
const PARTS_FOR_MANY = 8;
const MOST_ASSETS_UNSPLIT = 12;

export function greekPartCount({ legs }: SolverContext): number {
  return legs.assetCount > MOST_ASSETS_UNSPLIT ? PARTS_FOR_MANY : 1;
}

function termsOf(context: SolverContext, time: number, timeNodes: readonly TimeNode[], scramblings: number): Term[] {
  const atExpiry = { elapsed: context.expiry - time, weight: 1 / scramblings, carries: false };
  return [
    ...timeNodes.map((node, variant) => ({ ...node, carries: true, variant })),
    ...Array.from({ length: scramblings }, (_, variant) => ({ ...atExpiry, variant })),
  ];
}

function differentiate(representation: Representation, origin: Origin, term: Term, logs?: Float64Array) {
  const { elapsed, variant, carries } = term;
  return carries
    ? representation.after(origin, elapsed, 'spots', variant, logs)
    : representation.atExpiry(origin, 'spots', variant, logs);
}

/** The gradient and Hessian alone, at any point. */
export function spotSensitivities(
  context: SolverContext,
  representation: Representation,
  origin: Origin,
  timeNodes: readonly TimeNode[],
  logs?: Float64Array,
): Sensitivities {
  const sum = noSensitivities(context);
  for (const term of termsOf(context, origin.time, timeNodes, 1)) {
    const expectation = differentiate(representation, origin, term, logs);
    if (expectation) addSpotRisk(sum, expectation, term.weight);
  }
  return sum;
}

export function greekPart(
  context: SolverContext,
  { resolution, european, adjoint, timeNodes }: GreekInputs,
  surface: Surface | null,
  index: number,
  progress: Progress,
): Sensitivities {
  const isOwn = (k: number): boolean => k % greekPartCount(context) === index;
  const sum = noSensitivities(context);
  const fine = pricingRepresentation(context, surface, resolution);
  const forCarry = context.legs.assetCount > 3 ? fine.coarsened(greeksOrder(resolution)) : fine;
  const atExpiry = europeanRepresentation(context, european.order);
  const terms = termsOf(context, 0, timeNodes, european.scramblings).filter((_, k) => isOwn(k));
  (adjoint?.sources ?? [{ logs: context.today.logs, weight: 1 }]).forEach(({ logs, weight }, source) => {
    for (const term of terms) {
      progress(0);
      const expectation = differentiate(term.carries ? forCarry : atExpiry, originToday(context), term, logs);
      if (!expectation) continue;
      if (source === 0) addSpotRisk(sum, expectation, term.weight);
      expectation.addParameterRisk(sum, weight * term.weight);
    }
  });
  if (adjoint) addAdjointTerms(context, adjoint, isOwn, sum, progress);
  return sum;
}

/** Theta comes from the pricing equation, θ = Σ qⱼyⱼVⱼ − ½ Σ CᵢⱼyᵢyⱼVᵢⱼ. */
export function greeksFrom({ legs, diffusion, problem }: SolverContext, point: LegPoint, sum: Sensitivities): Greeks {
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
