/** Answers about other spots and times, from wide surveys at two finenesses. Each is solved when first needed. */
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';
import { spotsOf } from '../../models/model.ts';
import { isLinear, type Payoff } from '../../payoffs/payoff.ts';
import { priceTarget, stateCount } from '../accuracy.ts';
import type { ExerciseRegion, Explorer, SpotFigures } from '../method.ts';
import { closeUp, type CloseUp } from './local-boundary.ts';
import { extrapolated } from './extrapolate.ts';
import { solve } from './march.ts';
import { once } from '../../math/once.ts';
import { surveyPlan, type Plan } from './plan.ts';
import { read, settle, type Reading } from './reading.ts';
import { affordableFineness, effortFor, FINENESSES } from './refine.ts';
import { isIdle, sees, Survey } from './global-grid.ts';

export interface ObstacleRegion extends ExerciseRegion {
  /** At today's variance factor, unless another `variance` is given. */
  signedDistance(time: number, spots: ArrayLike<number>, variance?: number): number;
  uncertainty(time: number, spots: ArrayLike<number>, variance?: number): number;
}

export interface ObstacleExplorer extends Explorer {
  region: ObstacleRegion;
}

/** The most nodes times steps in a survey, by the number of axes. It keeps four bytes for each. */
const SURVEY_WORK: Record<Accuracy, number[]> = {
  fast: [2e5, 3e6, 1e7],
  standard: [1e6, 1.5e7, 4e7],
  high: [8e6, 5e7, 8e7],
};
/** Without anchors, as for the summary in every row of a book, a survey gets this share of that. */
const GLANCE = 0.4;
/** Two surveys may agree by chance; an edge is never known better than this share of a cell. */
const CELL_SHARE = 0.15;
/** The share grows with the cell. In one this wide in the logarithm, as next to zero, the edge may be anywhere. */
const BLIND_CELL = 0.4;
/** On one axis the cells are so small that the steps count, and an edge that moves fast converges below first order. */
const LINE_SAFETY = 1.5;
/** Quick figures stand if their two grids differ by this many targets at most: extrapolation removes nearly all of it. */
const QUICK_CHANGE = 3;
/** Spots further than this factor from the money are not worth a dense grid between. */
const FURTHEST_FOCUS = 4;

/** Today's spots scaled to where the option is at the money, near which the region starts. */
function moneyFocus({ payoff, model }: Problem): number[][] {
  const spots = spotsOf(model);
  const factor = payoff.strike / payoff.level(spots);
  const isSpread = Math.min(...payoff.weights) < 0 && Math.max(...payoff.weights) > 0;
  if (isSpread || !(factor > 0)) return [];
  return [spots.map((spot) => spot * Math.min(Math.max(factor, 1 / FURTHEST_FOCUS), FURTHEST_FOCUS))];
}

/** The relative move of the underlying for a relative move of each asset. */
function leverages(payoff: Payoff, spots: ArrayLike<number>): number[] {
  const amounts = payoff.gainSlopes(spots).map((slope, i) => slope * spots[i]);
  const side = (sign: number): number => amounts.reduce((sum, amount) => sum + Math.max(sign * amount, 0), 0);
  const size = Math.max(side(1), side(-1));
  return amounts.map((amount) => (size > 0 ? Math.abs(amount) / size : 1));
}

/** The survey's distances are moves of the one asset that counts most. */
function leverage(payoff: Payoff, spots: ArrayLike<number>): number {
  return isLinear(payoff) ? Math.max(...leverages(payoff, spots)) : 1;
}

function regionOf(problem: Problem, fine: () => Survey, coarse: () => Survey): ObstacleRegion {
  const { payoff, expiry, exercise, notional } = problem;
  const isFinal = (time: number): boolean => time >= expiry || exercise.style === 'european';
  const today = once(() => closeUp(problem));
  const closeAt = (time: number): CloseUp | undefined => (time === 0 ? today() : undefined);
  return {
    signedDistance(time, spots, variance) {
      if (isFinal(time)) return time === expiry ? -payoff.gain(spots) / notional : Infinity;
      if (isIdle(problem, time)) return Infinity;
      const close = closeAt(time);
      if (close) return payoff.sign * Math.log(close.spot / spots[0]);
      return leverage(payoff, spots) * fine().distance(time, spots, variance);
    },
    uncertainty(time, spots, variance) {
      if (isFinal(time) || isIdle(problem, time)) return 0;
      const close = closeAt(time);
      if (close) return close.uncertainty;
      const [better, rough] = [fine(), coarse()].map((survey) => survey.distance(time, spots, variance));
      if (better === Infinity && rough === Infinity) return 0;
      const shares = leverages(payoff, spots);
      const cells = fine()
        .cellWidths(time, spots)
        .map((width, i) => shares[i] * width * Math.min(Math.max(width / BLIND_CELL, CELL_SHARE), 1));
      const safety = stateCount(problem) === 1 ? LINE_SAFETY : 1;
      return Math.max(safety * leverage(payoff, spots) * Math.abs(better - rough), Math.hypot(...cells));
    },
    boundaryGreeks(time) {
      const close = isFinal(time) ? undefined : closeAt(time);
      const [weight] = payoff.weights;
      return close ? { level: weight * close.spot, dTime: weight * close.slope, gradient: [], hessian: [] } : null;
    },
  };
}

type Solved = Pick<Survey, 'fineness' | 'solution'>;

function figuresAt(problem: Problem, pair: Solved[], spots: readonly number[]): (Reading & SpotFigures) | null {
  if (!sees(pair[1].solution, spots)) return null;
  const [coarse, fine] = pair.map(({ fineness, solution }) => ({ fineness, reading: read(solution, spots) }));
  const reading = settle(problem, extrapolated(coarse, fine), spots);
  const change = reading.exercised ? 0 : Math.abs(fine.reading.price - coarse.reading.price);
  return { ...reading, errorEstimate: Math.max(change, reading.doubt) };
}

/** On one axis a survey is far finer than a price needs, away from the edge. Grids like a valuation's come first. */
function quickFigures(problem: Problem, plan: Plan, surveyFineness: number): Explorer['at'] {
  const { least } = effortFor(problem);
  if (stateCount(problem) > 1 || least >= surveyFineness) return () => null;
  const pair = once(() =>
    [least / 2, least].map((fineness) => ({ fineness, solution: solve(problem, plan, fineness) })),
  );
  return (spots) => {
    const figures = figuresAt(problem, pair(), spots);
    return figures?.nearEdge === false && figures.errorEstimate <= QUICK_CHANGE * priceTarget('obstacle', problem)
      ? figures
      : null;
  };
}

export function explorerFor(problem: Problem, anchors: readonly (readonly number[])[]): ObstacleExplorer {
  const plan = once(() => surveyPlan(problem, [spotsOf(problem.model), ...moneyFocus(problem), ...anchors]));
  const work = SURVEY_WORK[problem.accuracy][stateCount(problem) - 1] * (anchors.length > 0 ? 1 : GLANCE);
  const index = (): number => Math.max(FINENESSES.indexOf(affordableFineness(plan(), Infinity, work)), 2);
  const fine = once(() => new Survey(problem, plan(), FINENESSES[index()]));
  const coarse = once(() => new Survey(problem, plan(), FINENESSES[index() - 2]));
  const quick = once(() => quickFigures(problem, plan(), FINENESSES[index()]));
  return {
    region: regionOf(problem, fine, coarse),
    at(spots) {
      const figures = quick()(spots) ?? figuresAt(problem, [coarse(), fine()], spots);
      if (!figures) return null;
      const { price, delta, gamma, errorEstimate } = figures;
      return { price, delta, gamma, errorEstimate };
    },
  };
}
