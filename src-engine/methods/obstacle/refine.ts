/** Solves on finer and finer grids until the price meets its target or the work runs out. */
import { EngineError } from '../../errors.ts';
import type { Problem } from '../../job/problem.ts';
import { largestMagnitude } from '../../math/matrix.ts';
import { spotsOf } from '../../models/model.ts';
import { mostShortfall, priceTarget } from '../accuracy.ts';
import type { Progress } from '../method.ts';
import { estimateFrom, LEVELS_NEEDED, type Estimate, type Level } from './extrapolate.ts';
import { solve } from './march.ts';
import { workOf, type Plan } from './plan.ts';
import { read } from './reading.ts';
import { stepCount } from './schedule.ts';
import { DENSITIES, schemeFor } from './schemes.ts';

/** Rather than refuse, one solve may take this many times the usual work. */
const LAST_RESORT = 4;
/** Of the notional or the price: what rounding may cost, which refinement does not show. */
const ROUNDING_ERROR = 1e-8;

/** The finest density up to `most` that costs at most `work`; the coarsest if none does. */
export function affordableDensity(plan: Plan, most: number, work: number): number {
  return DENSITIES.findLast((density) => density <= most && workOf(plan, density) <= work) ?? DENSITIES[0];
}

/** The densities at which every period has fewer steps than at the next. A short one has two at both 3 and 4. */
export function levelsOf({ segments }: Plan): number[] {
  const periods = segments.flatMap((segment) => segment.periods);
  return DENSITIES.filter((density, k) =>
    periods.every((period) => stepCount(period, density) < stepCount(period, DENSITIES[k + 1] ?? Infinity)),
  );
}

export interface Refined extends Estimate {
  density: number;
  /** The recent change in gamma, as a multiple of its tolerance; 0 if the Greeks are not asked for. */
  gammaError: number;
}

/** A smaller cash gamma is measured against this fraction of the notional instead of itself. */
const LEAST_CASH_GAMMA = 0.1;

/** The price can converge while gamma has not, above all within a few cells of the exercise region. */
export function gammaErrorOf(problem: Problem, levels: Level[]): number {
  if (!problem.outputs.has('greeks') || levels.some(({ reading }) => reading.exercised)) return 0;
  const spots = spotsOf(problem.model);
  const [finest, ...coarser] = levels
    .toReversed()
    .map(({ reading }) => reading.gamma.flatMap((row, i) => row.map((entry, j) => entry * spots[i] * spots[j])));
  const size = Math.max(largestMagnitude(finest), LEAST_CASH_GAMMA * problem.notional);
  const change = largestMagnitude(coarser.flatMap((gamma) => gamma.map((entry, at) => entry - finest[at])));
  return change / (schemeFor(problem).gammaTolerance * size);
}

export const targetFor = (problem: Problem, { reading }: Estimate): number =>
  priceTarget('obstacle', problem, reading.price);

export function refine(problem: Problem, plan: Plan, progress: Progress): Refined {
  const { leastDensity, mostWork } = schemeFor(problem);
  const densities = levelsOf(plan);
  if (workOf(plan, densities[LEVELS_NEEDED - 1]) > LAST_RESORT * mostWork) {
    const periods = plan.segments.reduce((count, segment) => count + segment.periods.length, 0);
    throw new EngineError('not-converged', `its grid cannot step through ${periods} dates in reasonable time`);
  }
  const spots = spotsOf(problem.model);
  const levels: Level[] = [];
  let done = 0;
  let index = Math.max(densities.indexOf(affordableDensity(plan, leastDensity, mostWork)) - LEVELS_NEEDED + 1, 0);
  for (; ; index++) {
    const density = densities[index];
    const cost = workOf(plan, density);
    // How many levels it will take is not known, so the fraction done only ever nears 1.
    const onTime = (time: number): void =>
      progress(1 - mostWork / (mostWork + done + cost * (1 - time / problem.expiry)));
    levels.push({ density, reading: read(solve(problem, plan, density, { onTime }), spots) });
    done += cost;
    if (levels.length < LEVELS_NEEDED) continue;
    const estimate = estimateFrom(levels);
    const miss = estimate.error / targetFor(problem, estimate);
    const gammaError = gammaErrorOf(problem, levels.slice(-3));
    // Across a thin axis a wider grid does more for gamma than a finer one.
    const allowed = miss > mostShortfall('obstacle') ? LAST_RESORT : miss > 1 || (gammaError > 1 && !plan.thin) ? 1 : 0;
    const goesOn = index + 1 < densities.length && workOf(plan, densities[index + 1]) <= allowed * mostWork;
    if (goesOn) continue;
    const { reading, error } = estimate;
    const unseen = reading.exercised ? 0 : ROUNDING_ERROR * Math.max(problem.notional, reading.price);
    return { reading, error: error + unseen, density, gammaError };
  }
}
