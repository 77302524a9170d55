/** The solver context: what every part of the method needs to know of a problem, and the scales that follow from it. */
import type { Problem } from '../../../job/problem.ts';
import { dot } from '../../../math/matrix.ts';
import { hasLocalVolatility, spotsOf, type Model } from '../../../models/model.ts';
import { priceTarget } from '../../accuracy.ts';
import { BEST_TRUNCATION, lognormalProxy, Transport, type Truncation } from '../wkb/transport.ts';
import { Diffusion, varianceOf } from './diffusion.ts';
import { buildLegs, LegPoint, type Legs } from './legs.ts';
import { periodsOf, type LegPeriod } from './periods.ts';

export interface SolverContext {
  problem: Problem;
  expiry: number;
  legs: Legs;
  diffusion: Diffusion;
  periods: LegPeriod[];
  today: LegPoint;
  /** The model, with any local volatility frozen at today's spots. `diffusion` is its law. */
  proxy: Model;
  /** One for each asset, if any has a local volatility. */
  transports: Transport[] | null;
}

function transportsOf({ model, expiry }: Problem, truncation: Truncation): Transport[] | null {
  if (!hasLocalVolatility(model)) return null;
  return model.assets.map((asset) => new Transport(asset, model.rate, expiry, truncation));
}

export function withTruncation(context: SolverContext, truncation: Truncation): SolverContext {
  return { ...context, transports: transportsOf(context.problem, truncation) };
}

export function buildContext(problem: Problem): SolverContext {
  const legs = buildLegs(problem);
  const proxy = lognormalProxy(problem.model, problem.expiry);
  return {
    problem,
    expiry: problem.expiry,
    legs,
    diffusion: new Diffusion(legs, proxy),
    proxy,
    transports: transportsOf(problem, BEST_TRUNCATION),
    periods: periodsOf(problem, legs),
    today: new LegPoint(legs).atSpots(spotsOf(problem.model)),
  };
}

export const priceTolerance = ({ problem }: SolverContext): number => priceTarget('integral', problem);

/** Whether the mix is charted by its log ratios, of which up to four legs have at most two, and not by its moments. */
export const usesRatios = ({ legs }: SolverContext): boolean => legs.count <= 4;

/** The variance per year of ln(P/R), averaged from `from` to `to`. */
export function ratioVariance({ diffusion }: SolverContext, mix: Float64Array, from: number, to: number): number {
  return varianceOf(diffusion.between(from, to), mix);
}

/** The time after which the drift of ln(P/R) outweighs its diffusion. */
export function settlingTime(context: SolverContext, mix: Float64Array, time: number): number {
  const variance = ratioVariance(context, mix, time, time);
  return variance / (Math.abs(dot(mix, context.diffusion.yieldsAt(time))) + variance / 2) ** 2;
}

/** The distance in ln(P/R) over which the value changes shape near the boundary. */
export function naturalLength(context: SolverContext, mix: Float64Array, time: number): number {
  const life = 1 / (1 / (context.expiry - time) + 1 / settlingTime(context, mix, time));
  return Math.sqrt(ratioVariance(context, mix, time, context.expiry) * life);
}

/** The first time at which there is an exercise region; the expiry if there is none before it. */
export function firstExerciseTime({ periods, expiry }: SolverContext): number {
  return periods.find(({ exercise }) => exercise === 'graph')?.start ?? expiry;
}
