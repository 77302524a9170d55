/**
 * The `integral` method: the exercise boundary as the fixed point of an integral equation, for linear payoffs. This file
 * says which problems it takes, and cuts the work that follows a solve into parts that can run anywhere.
 */
import type { Problem } from '../../job/problem.ts';
import { dividendTimes, hasLocalVolatility, spotsOf } from '../../models/model.ts';
import { mergeHedging, type HedgingBatch } from '../../simulation/hedging.ts';
import { exercisedGreeks } from '../greeks.ts';
import type { Figures, Method, Progress } from '../method.ts';
import { addSensitivities, noSensitivities, type Sensitivities } from './expectation/expectation.ts';
import { greekPart, greekPartCount, greeksFrom } from './greeks/greeks.ts';
import { buildContext, priceTolerance, type SolverContext } from './problem/context.ts';
import { buildLegs, hasBothSides } from './problem/legs.ts';
import { periodsOf } from './problem/periods.ts';
import { withSingle } from './single/index.ts';
import { Surface } from './surface/surface.ts';
import { explore, NO_REGION } from './valuation/explore.ts';
import { finishOneSided, oneSidedFigures, takingTime } from './valuation/one-sided.ts';
import { solve, type Solution } from './valuation/solve.ts';
import { truncationError } from './valuation/truncation.ts';
import { BOUNDS_BATCHES, boundsBatch, mergeBounds, type BoundsBatch } from './verify/bounds.ts';
import { HEDGING_BATCHES, hedgingBatch } from './verify/hedging.ts';

const MOST_LOCAL_ASSETS = 25;
/** By how many tolerances the WKB expansion may be off before a grid, or else a simulation, does better. */
const WKB_TOLERANCE_FACTORS = { few: 0.5, many: 3 };

function reservation(problem: Problem): string | undefined {
  if (!hasLocalVolatility(problem.model)) return undefined;
  const context = buildContext(problem);
  if (!hasBothSides(context.legs)) return undefined;
  const toleranceFactor = WKB_TOLERANCE_FACTORS[problem.model.assets.length <= 3 ? 'few' : 'many'];
  if (truncationError(context) <= toleranceFactor * priceTolerance(context)) return undefined;
  return 'would use one WKB expansion, and the expiry is too long for that at this accuracy';
}

function objection(problem: Problem): string | undefined {
  const { payoff, exercise, model } = problem;
  if (exercise.style === 'bermudan') return 'cannot value Bermudan exercise';
  if (dividendTimes(model).length > 0) return 'cannot value cash dividends';
  if (model.variance) return 'cannot value stochastic variance';
  if (hasLocalVolatility(model)) {
    if (payoff.strike === 0) return 'needs a strike other than 0 under local volatility';
    if (model.assets.length > MOST_LOCAL_ASSETS)
      return `values at most ${MOST_LOCAL_ASSETS} assets under local volatility`;
  }
  if (periodsOf(problem, buildLegs(problem)).some((period) => period.exercise === 'irregular')) {
    return 'needs a single exercise boundary, which a negative rate or yield here rules out';
  }
  return undefined;
}

interface Part {
  greeks?: Sensitivities;
  bounds?: BoundsBatch;
  hedging?: HedgingBatch;
}

function plannedParts(context: SolverContext, solution: Solution): { kind: keyof Part; batch: number }[] {
  const counts = {
    greeks: solution.exerciseNow ? 0 : greekPartCount(context),
    bounds: BOUNDS_BATCHES,
    hedging: HEDGING_BATCHES,
  };
  return (['greeks', 'bounds', 'hedging'] as const)
    .filter((kind) => context.problem.outputs.has(kind))
    .flatMap((kind) => Array.from({ length: counts[kind] }, (_, batch) => ({ kind, batch })));
}

function runPart(context: SolverContext, solution: Solution, index: number, progress: Progress): Part {
  const { kind, batch } = plannedParts(context, solution)[index];
  const surface = solution.surfaces.length > 0 ? new Surface(solution.surfaces[0], context.legs.count) : null;
  if (kind === 'greeks') return { greeks: greekPart(context, solution, surface, batch, progress) };
  if (kind === 'bounds') return { bounds: boundsBatch(context, surface, solution.resolution, batch, progress) };
  return { hedging: hedgingBatch(context, surface, batch) };
}

function finishSolved(context: SolverContext, solution: Solution, parts: Part[]): Figures {
  const { problem } = context;
  const { price, errorEstimate, exerciseNow, warnings, sweeps } = solution;
  const figures: Figures = { price, errorEstimate, exerciseNow, warnings, sweeps };
  if (problem.outputs.has('greeks')) {
    const sum = parts.flatMap((part) => part.greeks ?? []).reduce(addSensitivities, noSensitivities(context));
    const spots = spotsOf(problem.model);
    const greeks = exerciseNow ? exercisedGreeks(problem.payoff, spots) : greeksFrom(context, context.today, sum);
    Object.assign(figures, greeks);
  }
  const bounds = parts.flatMap((part) => part.bounds ?? []);
  const hedging = parts.flatMap((part) => part.hedging ?? []);
  if (problem.outputs.has('bounds')) figures.bounds = mergeBounds(context, bounds, solution.european);
  if (problem.outputs.has('hedging')) figures.hedging = mergeHedging(problem, price, hedging);
  return figures;
}

/** A one-sided payoff needs no solution. */
const general: Method<Solution | null, Part> = {
  name: 'integral',
  payoffForms: ['linear'],
  // Its martingale is exact only for lognormal assets. Under local volatility the bounds must test the expansion too.
  simulates: (problem) => !hasLocalVolatility(problem.model),
  objection,
  reservation,

  prepare(problem, progress) {
    const context = buildContext(problem);
    return hasBothSides(context.legs) ? solve(context, progress) : null;
  },

  missedBy: (problem, solution) =>
    solution && solution.warnings.length > 0 && solution.errorEstimate > priceTolerance(buildContext(problem))
      ? solution.errorEstimate
      : undefined,

  partCount: (problem, solution) => (solution ? plannedParts(buildContext(problem), solution).length : 0),

  runPart: (problem, solution, index, progress) =>
    solution ? runPart(buildContext(problem), solution, index, progress) : {},

  finish(problem, solution, parts) {
    const context = buildContext(problem);
    return solution ? finishSolved(context, solution, parts) : finishOneSided(context);
  },

  explore(problem, solution, anchors = []) {
    const context = buildContext(problem);
    if (solution) return explore(context, solution, anchors);
    const signedDistance = (time: number): number => (time >= takingTime(context) ? -1 : Infinity);
    return {
      region: { ...NO_REGION, signedDistance },
      at: (spots) => ({ ...oneSidedFigures(context, spots), errorEstimate: 0 }),
    };
  },
};

export const integral: Method = withSingle(general);
