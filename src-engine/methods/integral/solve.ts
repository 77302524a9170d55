/** The price and the boundary, refined until they can be trusted or refused. */
import { EngineError } from '../../errors.ts';
import type { Sweep } from '../../job/result.ts';
import { normalDensity } from '../../math/normal.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import { spotsOf } from '../../models/model.ts';
import { largestError, shortfallWarnings } from '../accuracy.ts';
import type { Progress } from '../method.ts';
import { adjointOf, type Adjoint } from './adjoint.ts';
import { boundaryDoubts } from './boundary-greeks.ts';
import { usesRatios } from './collocation.ts';
import { errorIfExercised, premiumError } from './estimate.ts';
import { europeanPart, ROUNDING, type European } from './european.ts';
import { climb } from './ladder.ts';
import { PAID } from './legs.ts';
import { premiumAt, type Premium } from './price.ts';
import { Representation } from './representation.ts';
import {
  ladderFor,
  LEVEL_TOLERANCES,
  priceTolerance,
  WORK_LIMITS,
  workAllowance,
  type Resolution,
} from './resolution.ts';
import type { Rung } from './rung.ts';
import { firstExerciseTime, type Setting } from './setting.ts';
import type { SurfaceData } from './surface/surface.ts';
import type { TimeNode } from './time-rule.ts';
import { truncationError } from './wkb/truncation.ts';

export interface Solution {
  price: number;
  errorEstimate: number;
  european: European;
  exerciseNow: boolean;
  warnings: string[];
  sweeps: Sweep[];
  resolution: Resolution;
  timeNodes: TimeNode[];
  /** The boundary, then the coarser one it was checked against. Empty without early exercise. */
  surfaces: SurfaceData[];
  /** Present when there is a boundary and the Greeks are asked for. */
  adjoint?: Adjoint;
}

/** Each step's own stopping rule leaves an error of about this share of the tolerance, which two rungs may share. */
const LEAST_SHARE = 0.04;
/** Past a rung with this many lines, doubt about the boundary's derivatives alone gets a warning, not another rung. */
const MOST_LINES_FOR_DERIVATIVES = { fast: 2e4, standard: 2e5, high: 1e6 };
/**
 * In many legs the levels after this one take seconds. A price alone goes on to them for its own error, but not for the
 * boundary's, if today's point lies so many times further from the boundary than the last two lie apart.
 */
const LAST_CHEAP_LEVEL = 2;
const CLEAR_SHIFTS = 5;

function solveEuropean(setting: Setting, european: European): Solution {
  return {
    price: european.value,
    errorEstimate: european.error,
    european,
    exerciseNow: false,
    warnings: shortfallWarnings('integral', setting.problem, european.value, european.error),
    sweeps: [],
    resolution: ladderFor(setting)[1],
    timeNodes: [],
    surfaces: [],
  };
}

/** No policy earns more than all the carry that is ever positive. */
function premiumCeiling({ legs, periods, diffusion, today }: Setting): number {
  let ceiling = 0;
  for (const { start, end } of periods) {
    const [before, after] = [start, end].map((time) => diffusion.step(0, time).logGrowth.map(Math.exp));
    legs.side.forEach((side, j) => {
      ceiling += today.values[j] * Math.max((side === PAID ? 1 : -1) * (after[j] - before[j]), 0);
    });
  }
  return ceiling;
}

function withoutBoundary(setting: Setting, part: European): Solution {
  const ceiling = premiumCeiling(setting);
  if (ceiling > priceTolerance(setting) / 2) {
    throw new EngineError(
      'not-converged',
      "the boundary's iteration found no fixed point at two resolutions within its limit of work",
    );
  }
  const european = solveEuropean(setting, part);
  const note = 'Early exercise is worth less than the accuracy asked for, and its boundary is too remote to locate.';
  const price = Math.max(european.price, intrinsic(setting.problem.payoff, spotsOf(setting.problem.model)));
  return {
    ...european,
    price,
    errorEstimate: european.errorEstimate + ceiling,
    warnings: [...european.warnings, note],
  };
}

/** An error below `floor` ends the refinement, as the model's own approximation then dominates. */
function solveAmerican(setting: Setting, european: European, floor: number, progress: Progress): Solution {
  const { problem, today } = setting;
  const tolerance = priceTolerance(setting);
  const firstLive = firstExerciseTime(setting);
  const payoff = intrinsic(problem.payoff, spotsOf(problem.model));
  const premiums = new Map<Rung, Premium>();
  const priceOf = (rung: Rung): Premium => {
    const { surface, resolution } = rung;
    const priced =
      premiums.get(rung) ??
      premiumAt(setting, new Representation(setting, surface, resolution.pricing, resolution.index), {
        time: 0,
        point: today,
      });
    premiums.set(rung, priced);
    return priced;
  };
  const exercises = (rung: Rung): boolean => today.logRatio <= rung.surface.logBoundary(0, today);
  const shiftOf = (fine: Rung, coarse: Rung): number =>
    Math.abs(fine.surface.logBoundary(firstLive, today) - coarse.surface.logBoundary(firstLive, today));
  const needsLevel = ({ resolution, surface }: Rung, shift: number): boolean =>
    problem.outputs.size > 0 ||
    usesRatios(setting) ||
    resolution.index < LAST_CHEAP_LEVEL ||
    Math.abs(today.logRatio - surface.logBoundary(firstLive, today)) < CLEAR_SHIFTS * shift;
  const errors = new Map<Rung, number>();
  const errorOf = (fine: Rung, coarse: Rung): number => {
    if (exercises(fine) && exercises(coarse))
      return errorIfExercised(setting, [fine, coarse]) + ROUNDING * problem.notional;
    const priced = priceOf(fine);
    const ofPremium = premiumError(setting, [fine, coarse], priced, { shift: shiftOf(fine, coarse), time: firstLive });
    // The true premium is at least this, so the computed one is known to be off by any shortfall.
    const least = Math.max(payoff - european.value, 0);
    return european.error + Math.max(ofPremium, least - priced.premium) + LEAST_SHARE * tolerance;
  };
  const compare = (fine: Rung, coarse: Rung, withDerivatives: boolean): { error: number; doubts: string[] } => {
    const shift = shiftOf(fine, coarse);
    const doubts = withDerivatives ? boundaryDoubts(setting, fine.surface, coarse.surface, 0, today) : [];
    if (shift > LEVEL_TOLERANCES[problem.accuracy] && needsLevel(fine, shift))
      doubts.unshift(`its level by up to ${(100 * shift).toPrecision(2)}%`);
    const error = errors.get(fine) ?? errorOf(fine, coarse);
    errors.set(fine, error);
    return { error, doubts };
  };
  const isSettled = (rung: Rung, below: Rung | undefined): boolean => {
    // In many legs the derivatives are limited by the moments chosen, and a finer rung is little help.
    const mostLines = MOST_LINES_FOR_DERIVATIVES[problem.accuracy] * workAllowance(rung.system.minorKnotWork);
    const canImprove = usesRatios(setting) && rung.system.lineCount < mostLines;
    const verdict = below && compare(rung, below, problem.outputs.has('boundary') && canImprove);
    if (!verdict) return false;
    return verdict.error <= floor || (verdict.error <= tolerance && verdict.doubts.length === 0);
  };
  const { rungs, sweeps } = climb(setting, {
    anchors: [today.logs],
    workLimit: WORK_LIMITS[problem.accuracy],
    isSettled,
    progress,
  });
  if (rungs.length < 2) return withoutBoundary(setting, european);

  const [fine, coarse] = rungs;
  const { error, doubts } = compare(fine, coarse, problem.outputs.has('boundary'));
  const warnings = shortfallWarnings('integral', problem, european.value, error);
  if (doubts.length > 0) warnings.push(`The boundary did not settle fully and may be off: ${doubts.join(', ')}.`);
  const solved = {
    errorEstimate: error,
    european,
    warnings,
    sweeps,
    resolution: fine.resolution,
    surfaces: rungs.map(({ surface }) => surface.data),
  };
  if (exercises(fine)) return { ...solved, price: payoff, exerciseNow: true, timeNodes: [] };
  const { premium, timeNodes } = priceOf(fine);
  // In many legs the coarser fit is too stiff in the mix: near the boundary it would put vega several per cent off.
  const differentiated = usesRatios(setting) && coarse.resolution.index > 0 ? coarse : fine;
  const adjoint = problem.outputs.has('greeks')
    ? adjointOf(setting, fine.surface, differentiated, timeNodes)
    : undefined;
  return {
    ...solved,
    price: Math.max(european.value + Math.max(premium, 0), payoff),
    exerciseNow: false,
    timeNodes,
    adjoint,
  };
}

function withTruncationError(setting: Setting, solve: (floor: number) => Solution): Solution {
  const error = truncationError(setting);
  if (error === 0) return solve(0);
  const text = `one WKB expansion over this expiry may leave an error of ${error.toPrecision(2)} in the price`;
  if (error > largestError('integral', setting.problem)) throw new EngineError('not-converged', text);
  const solution = solve(error > priceTolerance(setting) ? error : 0);
  const warnings =
    error > priceTolerance(setting) ? [...solution.warnings, `Under local volatility, ${text}.`] : solution.warnings;
  return { ...solution, warnings, errorEstimate: solution.errorEstimate + (solution.exerciseNow ? 0 : error) };
}

export function solve(setting: Setting, progress: Progress): Solution {
  const exercisable = firstExerciseTime(setting) < setting.expiry;
  const solution = withTruncationError(setting, (floor) => {
    const european = europeanPart(setting);
    return exercisable ? solveAmerican(setting, european, floor, progress) : solveEuropean(setting, european);
  });
  // No option gains more from a deviation than one at the money.
  const added = solution.exerciseNow ? 0 : normalDensity(0) * setting.diffusion.addedDeviation(setting.expiry);
  return { ...solution, errorEstimate: solution.errorEstimate + added * setting.problem.notional };
}
