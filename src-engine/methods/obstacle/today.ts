/** The price, delta, gamma and theta at today's spots, and the choice of grid for the other Greeks. */
import type { Problem } from '../../job/problem.ts';
import { spotsOf } from '../../models/model.ts';
import { shortfallWarnings, stateCount } from '../accuracy.ts';
import { kinkWarnings, tieWarnings } from '../kinks.ts';
import type { Progress } from '../method.ts';
import { extrapolated, type Estimate, type Level } from './extrapolate.ts';
import { solve } from './march.ts';
import { valuationPlan, type Plan, type PlanOptions } from './plan.ts';
import { read, settle, type Reading } from './reading.ts';
import { affordableFineness, effortFor, FINENESSES, refine, roughnessOf, targetFor, type Refined } from './refine.ts';

export interface Valuation extends Estimate {
  warnings: string[];
  /** The grid for the bumps. */
  options: PlanOptions;
  bumpFineness: number;
}

/** A bump's solves may each take this share of the work allowed for the price. */
const BUMP_WORK = 0.1;
/** On one axis, where gamma has settled this far within what is allowed, a coarse grid gives vega and rho to three digits. */
const SMOOTH = { roughness: 0.02, fineness: 16 };
/** A widened grid that moves a delta by more than this share of its weight has smeared a kink, and is not used. */
const SMEARED = 0.003;
/** A cell at this fineness is about a fifth of a standard deviation. */
const EDGE_PROBE = 4;

/**
 * The edge's place in its cell adds an error that follows no order, and that the spots feel from a few cells away. On
 * more axes the edge cuts each line at another place, and the errors average out.
 */
function feelsEdge(problem: Problem, plan: Plan, { exercised, nearEdge }: Reading): boolean {
  if (nearEdge) return true;
  if (exercised || stateCount(problem) > 1 || problem.exercise.style !== 'american') return false;
  const coarse = read(solve(problem, plan, EDGE_PROBE), spotsOf(problem.model));
  return coarse.nearEdge || coarse.exercised;
}

/** Next to the edge of the exercise region, a grid that closes in on the spots is taken if it does as well. */
function refineNearSpots(problem: Problem, progress: Progress): Refined & { zoomed: boolean } {
  const plan = valuationPlan(problem);
  const plain = { ...refine(problem, plan, (share) => progress(share / 2)), zoomed: false };
  const isNear = feelsEdge(problem, plan, plain.reading);
  if (!isNear && (plain.roughness <= 1 || plan.thin)) return plain;
  const close = refine(problem, valuationPlan(problem, { zoomed: true }), (share) => progress((1 + share) / 2));
  const helps = isNear || close.roughness < plain.roughness;
  return helps && close.error <= Math.max(plain.error, targetFor(problem, plain)) ? { ...close, zoomed: true } : plain;
}

function warningsAboutGreeks(problem: Problem, { reading, roughness }: Refined): string[] {
  if (!problem.outputs.has('greeks')) return [];
  if (reading.exercised) return tieWarnings(problem);
  const warnings = kinkWarnings(problem);
  if (roughness > 1) warnings.push('Gamma and theta had not settled on the finest grid.');
  if (!reading.nearEdge) return warnings;
  return [
    ...warnings,
    'The spots are within a grid cell of the exercise boundary, so theta, vega, rho and correlation risk, which vanish there, are rough.',
  ];
}

/**
 * Across a thin axis, differences see the grid's ripples instead of a gamma, and a wider axis may smear a kink. These are
 * the wider axis's Greeks, on finer grids until its gamma settles; undefined if they are the worse.
 */
function widened(problem: Problem, refined: Refined, zoomed: boolean): Refined | undefined {
  const plan = valuationPlan(problem, { widened: true, zoomed });
  const spots = spotsOf(problem.model);
  const indexUpTo = (most: number): number =>
    FINENESSES.indexOf(affordableFineness(plan, most, effortFor(problem).work));
  const levelAt = (fineness: number): Level => ({ fineness, reading: read(solve(problem, plan, fineness), spots) });
  const tolerance = (i: number): number => SMEARED * Math.abs(problem.payoff.weights[i] || Infinity);
  let index = Math.max(indexUpTo(refined.fineness), 2);
  let levels = FINENESSES.slice(index - 2, index + 1).map(levelAt);
  while (roughnessOf(problem, levels) > 1 && refined.roughness > 1 && index < indexUpTo(Infinity)) {
    levels = [...levels.slice(1), levelAt(FINENESSES[++index])];
  }
  const [wide, roughness] = [extrapolated(levels[1], levels[2]), roughnessOf(problem, levels)];
  const { delta, price } = refined.reading;
  const agrees = !wide.exercised && wide.delta.every((own, i) => Math.abs(own - delta[i]) < tolerance(i));
  return agrees && roughness <= refined.roughness ? { ...refined, reading: { ...wide, price }, roughness } : undefined;
}

export function valueToday(problem: Problem, progress: Progress): Valuation {
  const { zoomed, ...refined } = refineNearSpots(problem, progress);
  const warnings = shortfallWarnings('obstacle', problem, refined.reading.price, refined.error);
  const plan = valuationPlan(problem, { zoomed });
  const wantsWidth = plan.thin && problem.outputs.has('greeks') && !refined.reading.exercised;
  const wide = wantsWidth ? widened(problem, refined, zoomed) : undefined;
  warnings.push(...warningsAboutGreeks(problem, wide ?? refined));
  const { least, work } = effortFor(problem);
  const isSmooth =
    stateCount(problem) === 1 && !zoomed && !refined.reading.nearEdge && refined.roughness <= SMOOTH.roughness;
  const leastForBumps = isSmooth ? Math.min(least, SMOOTH.fineness) : least;
  return {
    reading: settle(problem, (wide ?? refined).reading, spotsOf(problem.model)),
    error: refined.error,
    warnings,
    options: { zoomed, widened: wide !== undefined },
    bumpFineness: affordableFineness(plan, Math.max(refined.fineness / 2, leastForBumps), BUMP_WORK * work),
  };
}
