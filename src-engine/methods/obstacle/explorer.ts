/** Answers about other spots and times, from wide surveys at two finenesses. Each is solved when first needed. */
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';
import { spotsOf } from '../../models/model.ts';
import type { Payoff } from '../../payoffs/payoff.ts';
import type { ExerciseRegion, Explorer, SpotFigures } from '../method.ts';
import { extrapolated } from './extrapolate.ts';
import { surveyPlan } from './plan.ts';
import { read, settle } from './reading.ts';
import { affordableFineness, axisCount, FINENESSES } from './refine.ts';
import { Survey } from './survey.ts';

export interface ObstacleRegion extends ExerciseRegion {
  /** At today's variance factor, unless another `variance` is given. */
  margin(time: number, spots: ArrayLike<number>, variance?: number): number;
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
/** Spots further than this factor from the money are not worth a dense grid between. */
const FURTHEST_FOCUS = 4;

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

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
  return payoff.kind === 'basket' ? Math.max(...leverages(payoff, spots)) : 1;
}

function regionOf(
  { payoff, expiry, exercise, notional }: Problem,
  fine: () => Survey,
  coarse: () => Survey,
): ObstacleRegion {
  const isFinal = (time: number): boolean => time >= expiry || exercise.style === 'european';
  return {
    margin(time, spots, variance) {
      if (isFinal(time)) return time === expiry ? -payoff.gain(spots) / notional : Infinity;
      return leverage(payoff, spots) * fine().distance(time, spots, variance);
    },
    uncertainty(time, spots, variance) {
      if (isFinal(time)) return 0;
      const [better, rough] = [fine(), coarse()].map((survey) => survey.distance(time, spots, variance));
      if (better === Infinity && rough === Infinity) return 0;
      const shares = leverages(payoff, spots);
      const cells = fine()
        .cellWidths(time, spots)
        .map((width, i) => width * shares[i]);
      return Math.max(leverage(payoff, spots) * Math.abs(better - rough), CELL_SHARE * Math.hypot(...cells));
    },
  };
}

function figuresAt(problem: Problem, surveys: Survey[], spots: readonly number[]): SpotFigures | null {
  if (!surveys[1].sees(spots)) return null;
  const [coarse, fine] = surveys.map(({ fineness, solution }) => ({ fineness, reading: read(solution, spots) }));
  const { price, delta, gamma, exercised, doubt } = settle(problem, extrapolated(coarse, fine), spots);
  const change = exercised ? 0 : Math.abs(fine.reading.price - coarse.reading.price);
  return { price, delta, gamma, errorEstimate: Math.max(change, doubt) };
}

export function explorerFor(problem: Problem, anchors: readonly (readonly number[])[]): ObstacleExplorer {
  const plan = surveyPlan(problem, [spotsOf(problem.model), ...moneyFocus(problem), ...anchors]);
  const work = SURVEY_WORK[problem.accuracy][axisCount(problem) - 1] * (anchors.length > 0 ? 1 : GLANCE);
  const index = Math.max(FINENESSES.indexOf(affordableFineness(plan, Infinity, work)), 2);
  const fine = once(() => new Survey(problem, plan, FINENESSES[index]));
  const coarse = once(() => new Survey(problem, plan, FINENESSES[index - 2]));
  return {
    region: regionOf(problem, fine, coarse),
    at: (spots) => figuresAt(problem, [coarse(), fine()], spots),
  };
}
