/** The `integral` method: the exercise boundary as the fixed point of an integral equation, for linear payoffs. */
import { exercisedGreeks } from '../greeks.ts';
import type { Problem } from '../../job/problem.ts';
import { hasLocalVolatility, dividendTimes, spotsOf } from '../../models/model.ts';
import { mergeHedging } from '../../simulation/hedging.ts';
import type { Figures, Method } from '../method.ts';
import { explore, NO_REGION } from './explore.ts';
import { buildLegs, hasBothSides } from './legs.ts';
import { finishOneSided, oneSidedFigures, takingTime } from './one-sided.ts';
import { plannedParts, runPart, type Part } from './parts.ts';
import { periodsOf } from './periods.ts';
import { priceTolerance } from './resolution.ts';
import { addSensitivities, greeksFrom, noSensitivities } from './sensitivities.ts';
import { buildSetting, type Setting } from './setting.ts';
import { withSingle } from './single/index.ts';
import { solve, type Solution } from './solve.ts';
import { mergeBounds } from './verify/bounds.ts';
import { truncationError } from './wkb/truncation.ts';

const MOST_LOCAL_ASSETS = 25;
/** By how many tolerances the WKB expansion may be off before a grid, or else a simulation, does better. */
const WKB_LATITUDE = { few: 0.5, many: 3 };

function reservation(problem: Problem): string | undefined {
  if (!hasLocalVolatility(problem.model)) return undefined;
  const setting = buildSetting(problem);
  if (!hasBothSides(setting.legs)) return undefined;
  const latitude = WKB_LATITUDE[problem.model.assets.length <= 3 ? 'few' : 'many'];
  if (truncationError(setting) <= latitude * priceTolerance(setting)) return undefined;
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

function finishSolved(setting: Setting, solution: Solution, parts: Part[]): Figures {
  const { problem } = setting;
  const { price, errorEstimate, exerciseNow, warnings, sweeps } = solution;
  const figures: Figures = { price, errorEstimate, exerciseNow, warnings, sweeps };
  if (problem.outputs.has('greeks')) {
    const sum = parts.flatMap((part) => part.greeks ?? []).reduce(addSensitivities, noSensitivities(setting));
    Object.assign(
      figures,
      exerciseNow ? exercisedGreeks(problem.payoff, spotsOf(problem.model)) : greeksFrom(setting, setting.today, sum),
    );
  }
  if (problem.outputs.has('bounds')) {
    figures.bounds = mergeBounds(
      setting,
      parts.flatMap((part) => part.bounds ?? []),
      solution.european,
    );
  }
  if (problem.outputs.has('hedging'))
    figures.hedging = mergeHedging(
      problem,
      price,
      parts.flatMap((part) => part.hedging ?? []),
    );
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
    const setting = buildSetting(problem);
    return hasBothSides(setting.legs) ? solve(setting, progress) : null;
  },

  missedBy: (problem, solution) =>
    solution && solution.warnings.length > 0 && solution.errorEstimate > priceTolerance(buildSetting(problem))
      ? solution.errorEstimate
      : undefined,

  partCount: (problem, solution) => (solution ? plannedParts(buildSetting(problem), solution).length : 0),

  runPart: (problem, solution, index, progress) =>
    solution ? runPart(buildSetting(problem), solution, index, progress) : {},

  finish(problem, solution, parts) {
    const setting = buildSetting(problem);
    return solution ? finishSolved(setting, solution, parts) : finishOneSided(setting);
  },

  explore(problem, solution, anchors = []) {
    const setting = buildSetting(problem);
    if (solution) return explore(setting, solution, anchors);
    const signedDistance = (time: number): number => (time >= takingTime(setting) ? -1 : Infinity);
    return {
      region: { ...NO_REGION, signedDistance },
      at: (spots) => ({ ...oneSidedFigures(setting, spots), errorEstimate: 0 }),
    };
  },
};

export const integral: Method = withSingle(general);
