/** The price and the boundary, refined until they can be trusted or refused. */
import { EngineError } from '../../../errors.ts';
import type { Sweep } from '../../../job/result.ts';
import { normalDensity } from '../../../math/normal.ts';
import { spotsOf } from '../../../models/model.ts';
import { intrinsic } from '../../../payoffs/payoff.ts';
import { largestError, shortfallWarnings } from '../../accuracy.ts';
import type { Progress } from '../../method.ts';
import { refine, workAllowance, type SolvedLevel } from '../equation/refinement.ts';
import { europeanPart, type European } from '../expectation/european.ts';
import { originToday, premiumAt, pricingRepresentation, type Premium } from '../expectation/representation.ts';
import { adjointOf } from '../greeks/adjoint.ts';
import { unsettledDerivatives } from '../greeks/boundary-greeks.ts';
import type { GreekInputs } from '../greeks/greeks.ts';
import { firstExerciseTime, priceTolerance, usesRatios, type SolverContext } from '../problem/context.ts';
import { PAID } from '../problem/legs.ts';
import { resolutionsFor } from '../problem/resolution.ts';
import { ROUNDING, SCHEMES } from '../schemes.ts';
import type { SurfaceData } from '../surface/surface.ts';
import { errorIfExercised, premiumError } from './estimate.ts';
import { truncationError } from './truncation.ts';

export interface Solution extends GreekInputs {
  price: number;
  errorEstimate: number;
  exerciseNow: boolean;
  warnings: string[];
  sweeps: Sweep[];
  /** The boundary, then the coarser one it was checked against. Empty without early exercise. */
  surfaces: SurfaceData[];
}

/** Each step's own stopping rule leaves an error of about this fraction of the tolerance, which two levels may share. */
const LEAST_FRACTION = 0.04;
/**
 * In many legs the levels after this one take seconds. A price alone goes on to them for its own error, but not for the
 * boundary's, if today's point lies so many times further from the boundary than the last two lie apart.
 */
const LAST_CHEAP_LEVEL = 2;
const CLEAR_SHIFTS = 5;

function solveEuropean(context: SolverContext, european: European): Solution {
  return {
    price: european.value,
    errorEstimate: european.error,
    european,
    exerciseNow: false,
    warnings: shortfallWarnings('integral', context.problem, european.value, european.error),
    sweeps: [],
    resolution: resolutionsFor(context)[1],
    timeNodes: [],
    surfaces: [],
  };
}

/** No policy earns more than all the carry that is ever positive. */
function premiumCeiling({ legs, periods, diffusion, today }: SolverContext): number {
  let ceiling = 0;
  for (const { start, end } of periods) {
    const [before, after] = [start, end].map((time) => diffusion.step(0, time).logGrowth.map(Math.exp));
    legs.side.forEach((side, j) => {
      ceiling += today.values[j] * Math.max((side === PAID ? 1 : -1) * (after[j] - before[j]), 0);
    });
  }
  return ceiling;
}

function withoutBoundary(context: SolverContext, part: European): Solution {
  const ceiling = premiumCeiling(context);
  if (ceiling > priceTolerance(context) / 2) {
    throw new EngineError(
      'not-converged',
      "the boundary's iteration found no fixed point at two resolutions within its limit of work",
    );
  }
  const european = solveEuropean(context, part);
  const note = 'Early exercise is worth less than the accuracy asked for, and its boundary is too remote to locate.';
  const price = Math.max(european.price, intrinsic(context.problem.payoff, spotsOf(context.problem.model)));
  return {
    ...european,
    price,
    errorEstimate: european.errorEstimate + ceiling,
    warnings: [...european.warnings, note],
  };
}

/** An error below `floor` ends the refinement, as the model's own approximation then dominates. */
function solveAmerican(context: SolverContext, european: European, floor: number, progress: Progress): Solution {
  const { problem, today } = context;
  const scheme = SCHEMES[problem.accuracy];
  const tolerance = priceTolerance(context);
  const firstLive = firstExerciseTime(context);
  const payoff = intrinsic(problem.payoff, spotsOf(problem.model));
  const premiums = new Map<SolvedLevel, Premium>();
  const priceOf = (level: SolvedLevel): Premium => {
    const { surface, resolution } = level;
    const priced =
      premiums.get(level) ??
      premiumAt(context, pricingRepresentation(context, surface, resolution), originToday(context));
    premiums.set(level, priced);
    return priced;
  };
  const exercises = (level: SolvedLevel): boolean => today.logRatio <= level.surface.logBoundary(0, today);
  const shiftOf = (fine: SolvedLevel, coarse: SolvedLevel): number =>
    Math.abs(fine.surface.logBoundary(firstLive, today) - coarse.surface.logBoundary(firstLive, today));
  const needsLevel = ({ resolution, surface }: SolvedLevel, shift: number): boolean =>
    problem.outputs.size > 0 ||
    usesRatios(context) ||
    resolution.index < LAST_CHEAP_LEVEL ||
    Math.abs(today.logRatio - surface.logBoundary(firstLive, today)) < CLEAR_SHIFTS * shift;
  const errors = new Map<SolvedLevel, number>();
  const errorOf = (fine: SolvedLevel, coarse: SolvedLevel): number => {
    if (exercises(fine) && exercises(coarse))
      return errorIfExercised(context, [fine, coarse]) + ROUNDING * problem.notional;
    const priced = priceOf(fine);
    const ofPremium = premiumError(context, [fine, coarse], priced, { shift: shiftOf(fine, coarse), time: firstLive });
    // The true premium is at least this, so the computed one is known to be off by any shortfall.
    const least = Math.max(payoff - european.value, 0);
    return european.error + Math.max(ofPremium, least - priced.premium) + LEAST_FRACTION * tolerance;
  };
  const compare = (fine: SolvedLevel, coarse: SolvedLevel, withDerivatives: boolean) => {
    const shift = shiftOf(fine, coarse);
    const unsettled = withDerivatives ? unsettledDerivatives(context, fine.surface, coarse.surface, 0, today) : [];
    if (shift > scheme.boundaryTolerance && needsLevel(fine, shift))
      unsettled.unshift(`its level by up to ${(100 * shift).toPrecision(2)}%`);
    const error = errors.get(fine) ?? errorOf(fine, coarse);
    errors.set(fine, error);
    return { error, unsettled };
  };
  const isSettled = (level: SolvedLevel, coarser: SolvedLevel | undefined): boolean => {
    // In many legs the derivatives are limited by the moments chosen, and a finer level is little help.
    const mostLines = scheme.mostLinesForDerivatives * workAllowance(level.system.minorKnotWork);
    const canImprove = usesRatios(context) && level.system.lineCount < mostLines;
    const verdict = coarser && compare(level, coarser, problem.outputs.has('boundary') && canImprove);
    if (!verdict) return false;
    return verdict.error <= floor || (verdict.error <= tolerance && verdict.unsettled.length === 0);
  };
  const { levels, sweeps } = refine(context, {
    anchors: [today.logs],
    workLimit: scheme.mostWork,
    isSettled,
    progress,
  });
  if (levels.length < 2) return withoutBoundary(context, european);

  const [fine, coarse] = levels;
  const { error, unsettled } = compare(fine, coarse, problem.outputs.has('boundary'));
  const warnings = shortfallWarnings('integral', problem, european.value, error);
  if (unsettled.length > 0) warnings.push(`The boundary did not settle fully and may be off: ${unsettled.join(', ')}.`);
  const solved = {
    errorEstimate: error,
    european,
    warnings,
    sweeps,
    resolution: fine.resolution,
    surfaces: levels.map(({ surface }) => surface.data),
  };
  if (exercises(fine)) return { ...solved, price: payoff, exerciseNow: true, timeNodes: [] };
  const { premium, timeNodes } = priceOf(fine);
  // In many legs the coarser fit is too stiff in the mix: near the boundary it would put vega several per cent off.
  const differentiated = usesRatios(context) && coarse.resolution.index > 0 ? coarse : fine;
  const adjoint = problem.outputs.has('greeks')
    ? adjointOf(context, fine.surface, differentiated, timeNodes)
    : undefined;
  return {
    ...solved,
    price: Math.max(european.value + Math.max(premium, 0), payoff),
    exerciseNow: false,
    timeNodes,
    adjoint,
  };
}

function withTruncationError(context: SolverContext, solve: (floor: number) => Solution): Solution {
  const error = truncationError(context);
  if (error === 0) return solve(0);
  const text = `one WKB expansion over this expiry may leave an error of ${error.toPrecision(2)} in the price`;
  if (error > largestError('integral', context.problem)) throw new EngineError('not-converged', text);
  const solution = solve(error > priceTolerance(context) ? error : 0);
  const warnings =
    error > priceTolerance(context) ? [...solution.warnings, `Under local volatility, ${text}.`] : solution.warnings;
  return { ...solution, warnings, errorEstimate: solution.errorEstimate + (solution.exerciseNow ? 0 : error) };
}

export function solve(context: SolverContext, progress: Progress): Solution {
  const exercisable = firstExerciseTime(context) < context.expiry;
  const solution = withTruncationError(context, (floor) => {
    const european = europeanPart(context);
    return exercisable ? solveAmerican(context, european, floor, progress) : solveEuropean(context, european);
  });
  // No option gains more from a deviation than one at the money.
  const added = solution.exerciseNow ? 0 : normalDensity(0) * context.diffusion.addedDeviation(context.expiry);
  return { ...solution, errorEstimate: solution.errorEstimate + added * context.problem.notional };
}
