/** The `integral` method: the exercise boundary as the fixed point of an integral equation, for linear payoffs. */
import type { Problem } from '../../job/problem.ts';
import type { Greeks } from '../../job/result.ts';
import { zeroMatrix, zeros } from '../../math/matrix.ts';
import { dividendTimes, spotsOf } from '../../models/model.ts';
import type { Figures, Method } from '../method.ts';
import { explore, NO_REGION } from './explore.ts';
import { greekPart, greekPartCount } from './greeks.ts';
import { buildLegs, hasBothSides } from './legs.ts';
import { oneSidedFigures, takingTime } from './one-sided.ts';
import { periodsOf } from './periods.ts';
import { addSensitivities, greeksFrom, noSensitivities, type Sensitivities } from './sensitivities.ts';
import { buildSetting, type Setting } from './setting.ts';
import { solve, type Solution } from './solve.ts';

function objection(problem: Problem): string | undefined {
  const { payoff, exercise, model } = problem;
  if (payoff.kind !== 'basket') return `needs a linear payoff, and this is a ${payoff.kind}`;
  if (exercise.style === 'bermudan') return 'cannot value Bermudan exercise';
  if (dividendTimes(model).length > 0) return 'cannot value cash dividends';
  if (model.variance) return 'cannot value stochastic variance';
  if (model.assets.some(({ skew }) => skew)) return 'cannot value local volatility';
  if (periodsOf(problem, buildLegs(problem)).some((period) => period.exercise === 'irregular')) {
    return 'needs a single exercise boundary, which a negative rate or yield here rules out';
  }
  return undefined;
}

function exercisedGreeks({ payoff, model }: Problem): Greeks {
  const size = model.assets.length;
  const delta = payoff.gainSlopes(spotsOf(model));
  return { delta, gamma: zeroMatrix(size), theta: 0, vega: zeros(size), rho: 0, correlationRisk: zeroMatrix(size) };
}

function finishOneSided(setting: Setting): Figures {
  const { problem } = setting;
  const { price, ...greeks } = oneSidedFigures(setting, spotsOf(problem.model));
  const figures = {
    price,
    errorEstimate: Number.EPSILON * price,
    exerciseNow: takingTime(setting) === 0,
    warnings: [],
  };
  return problem.outputs.has('greeks') ? { ...figures, ...greeks } : figures;
}

/** A one-sided payoff needs no solution. */
export const integral: Method<Solution | null, Sensitivities> = {
  name: 'integral',
  simulates: false,
  objection,

  prepare(problem, progress) {
    const setting = buildSetting(problem);
    return hasBothSides(setting.legs) ? solve(setting, progress) : null;
  },

  partCount(problem, solution) {
    return solution && !solution.exerciseNow && problem.outputs.has('greeks')
      ? greekPartCount(buildSetting(problem))
      : 0;
  },

  runPart(problem, solution, index) {
    const setting = buildSetting(problem);
    return solution ? greekPart(setting, solution, index) : noSensitivities(setting);
  },

  finish(problem, solution, parts) {
    const setting = buildSetting(problem);
    if (!solution) return finishOneSided(setting);
    const { price, errorEstimate, exerciseNow, warnings, sweeps } = solution;
    const figures = { price, errorEstimate, exerciseNow, warnings, sweeps };
    if (!problem.outputs.has('greeks')) return figures;
    if (exerciseNow) return { ...figures, ...exercisedGreeks(problem) };
    return {
      ...figures,
      ...greeksFrom(setting, setting.today, parts.reduce(addSensitivities, noSensitivities(setting))),
    };
  },

  explore(problem, solution, anchors = []) {
    const setting = buildSetting(problem);
    if (solution) return explore(setting, solution, anchors);
    const margin = (time: number): number => (time >= takingTime(setting) ? -1 : Infinity);
    return {
      region: { ...NO_REGION, margin },
      at: (spots) => ({ ...oneSidedFigures(setting, spots), errorEstimate: 0 }),
    };
  },
};
