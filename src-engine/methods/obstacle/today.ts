/** The price, delta, gamma and theta at today's spots, and the choice of grid for the other Greeks. */
import type { Problem } from '../../job/problem.ts';
import { spotsOf } from '../../models/model.ts';
import { shortfallWarnings, stateCount } from '../accuracy.ts';
import { kinkWarnings, tieWarnings } from '../kinks.ts';
import type { Progress } from '../method.ts';
import { extrapolated, type Estimate, type Level } from './extrapolate.ts';
import { solve } from './march.ts';
import { valuationPlan, type Plan, type PlanOptions } from './plan.ts';
import { read, withinBounds, type Reading } from './reading.ts';
import { affordableDensity, refine, gammaErrorOf, targetFor, type Refined } from './refine.ts';
import { DENSITIES, schemeFor } from './schemes.ts';

export interface Valuation extends Estimate {
  warnings: string[];
  /** The grid for the bumps. */
  options: PlanOptions;
  bumpDensity: number;
}

/** A bump's solves may each take this fraction of the work allowed for the price. */
const BUMP_WORK = 0.1;
/** A widened grid that moves a delta by more than this fraction of its weight has smeared a kink, and is not used. */
const SMEARED = 0.003;
/** A cell at this density is about a fifth of a standard deviation. */
const PROBE_DENSITY = 4;

/**
 * The boundary's place in its cell adds an error that follows no order, and that the spots feel from a few cells away.
 * On more axes the boundary cuts each line at another place, and the errors average out.
 */
function feelsBoundary(problem: Problem, plan: Plan, { exercised, nearBoundary }: Reading): boolean {
  if (nearBoundary) return true;
  if (exercised || stateCount(problem) > 1 || problem.exercise.style !== 'american') return false;
  const coarse = read(solve(problem, plan, PROBE_DENSITY), spotsOf(problem.model));
  return coarse.nearBoundary || coarse.exercised;
}

/** Next to the exercise boundary, a grid that closes in on the spots is taken if it does as well. */
function refineNearSpots(problem: Problem, progress: Progress): Refined & { locallyRefined: boolean } {
  const plan = valuationPlan(problem);
  const plain = { ...refine(problem, plan, (fraction) => progress(fraction / 2)), locallyRefined: false };
  const isNear = feelsBoundary(problem, plan, plain.reading);
  if (!isNear && (plain.gammaError <= 1 || plan.thin)) return plain;
  const local = refine(problem, valuationPlan(problem, { locallyRefined: true }), (fraction) =>
    progress((1 + fraction) / 2),
  );
  const helps = isNear || local.gammaError < plain.gammaError;
  return helps && local.error <= Math.max(plain.error, targetFor(problem, plain))
    ? { ...local, locallyRefined: true }
    : plain;
}

function warningsAboutGreeks(problem: Problem, { reading, gammaError }: Refined): string[] {
  if (!problem.outputs.has('greeks')) return [];
  if (reading.exercised) return tieWarnings(problem);
  const warnings = kinkWarnings(problem);
  if (gammaError > 1) warnings.push('Gamma and theta had not settled on the finest grid.');
  if (!reading.nearBoundary) return warnings;
  return [
    ...warnings,
    'The spots are within a grid cell of the exercise boundary, so theta, vega, rho and correlation risk, which vanish there, are rough.',
  ];
}

/**
 * Across a thin axis, differences see the grid's ripples instead of a gamma, and a wider axis may smear a kink. These
 * are the wider axis's Greeks, on finer grids until its gamma converges; undefined if they are the worse.
 */
function widened(problem: Problem, refined: Refined, locallyRefined: boolean): Refined | undefined {
  const plan = valuationPlan(problem, { widened: true, locallyRefined });
  const spots = spotsOf(problem.model);
  const indexUpTo = (most: number): number =>
    DENSITIES.indexOf(affordableDensity(plan, most, schemeFor(problem).mostWork));
  const levelAt = (density: number): Level => ({ density, reading: read(solve(problem, plan, density), spots) });
  const tolerance = (i: number): number => SMEARED * Math.abs(problem.payoff.weights[i] || Infinity);
  let index = Math.max(indexUpTo(refined.density), 2);
  let levels = DENSITIES.slice(index - 2, index + 1).map(levelAt);
  while (gammaErrorOf(problem, levels) > 1 && refined.gammaError > 1 && index < indexUpTo(Infinity)) {
    levels = [...levels.slice(1), levelAt(DENSITIES[++index])];
  }
  const [wide, gammaError] = [extrapolated(levels[1], levels[2]), gammaErrorOf(problem, levels)];
  const { delta, price } = refined.reading;
  const agrees = !wide.exercised && wide.delta.every((own, i) => Math.abs(own - delta[i]) < tolerance(i));
  return agrees && gammaError <= refined.gammaError
    ? { ...refined, reading: { ...wide, price }, gammaError }
    : undefined;
}

export function valueToday(problem: Problem, progress: Progress): Valuation {
  const { locallyRefined, ...refined } = refineNearSpots(problem, progress);
  const warnings = shortfallWarnings('obstacle', problem, refined.reading.price, refined.error);
  const plan = valuationPlan(problem, { locallyRefined });
  const wantsWidth = plan.thin && problem.outputs.has('greeks') && !refined.reading.exercised;
  const wide = wantsWidth ? widened(problem, refined, locallyRefined) : undefined;
  warnings.push(...warningsAboutGreeks(problem, wide ?? refined));
  const { leastDensity, mostWork } = schemeFor(problem);
  return {
    reading: withinBounds(problem, (wide ?? refined).reading, spotsOf(problem.model)),
    error: refined.error,
    warnings,
    options: { locallyRefined, widened: wide !== undefined },
    bumpDensity: affordableDensity(plan, Math.max(refined.density / 2, leastDensity), BUMP_WORK * mostWork),
  };
}
