/** Answers about other spots and times, from global grids at two densities. Each is solved when first needed. */
import type { Problem } from '../../job/problem.ts';
import { spotsOf } from '../../models/model.ts';
import { isLinear, type Payoff } from '../../payoffs/payoff.ts';
import { stateCount } from '../accuracy.ts';
import type { ExerciseRegion, Explorer, SpotFigures } from '../method.ts';
import { localBoundary, type LocalBoundary } from './local-boundary.ts';
import { extrapolated } from './extrapolate.ts';
import { once } from '../../math/once.ts';
import { globalPlan } from './plan.ts';
import { read, withinBounds } from './reading.ts';
import { affordableDensity } from './refine.ts';
import { isHeldEverywhere, coversSpots, GlobalGrid } from './global-grid.ts';
import { DENSITIES, schemeFor } from './schemes.ts';

export interface ObstacleRegion extends ExerciseRegion {
  /** At today's variance factor, unless another `variance` is given. */
  signedDistance(time: number, spots: ArrayLike<number>, variance?: number): number;
  uncertainty(time: number, spots: ArrayLike<number>, variance?: number): number;
}

export interface ObstacleExplorer extends Explorer {
  region: ObstacleRegion;
}

/** Without anchors, as for the summary in every row of a book, a global grid gets this fraction of its work. */
const SUMMARY_FRACTION = 0.4;
/** Two global grids may agree by chance; a boundary is never known better than this fraction of a cell. */
const CELL_FRACTION = 0.15;
/**
 * The fraction grows with the cell. In one this wide in the logarithm, as next to zero, the boundary may be anywhere.
 */
const WIDEST_RESOLVED_CELL = 0.4;
/**
 * On one axis the cells are so small that the steps count, and a boundary that moves fast converges below first order.
 */
const LINE_SAFETY = 1.5;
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

/** The global grid's distances are moves of the one asset that counts most. */
function leverage(payoff: Payoff, spots: ArrayLike<number>): number {
  return isLinear(payoff) ? Math.max(...leverages(payoff, spots)) : 1;
}

function regionOf(problem: Problem, fine: () => GlobalGrid, coarse: () => GlobalGrid): ObstacleRegion {
  const { payoff, expiry, exercise, notional } = problem;
  const isFinal = (time: number): boolean => time >= expiry || exercise.style === 'european';
  const today = once(() => localBoundary(problem));
  const localAt = (time: number): LocalBoundary | undefined => (time === 0 ? today() : undefined);
  return {
    signedDistance(time, spots, variance) {
      if (isFinal(time)) return time === expiry ? -payoff.gain(spots) / notional : Infinity;
      if (isHeldEverywhere(problem, time)) return Infinity;
      const local = localAt(time);
      if (local) return payoff.sign * Math.log(local.spot / spots[0]);
      return leverage(payoff, spots) * fine().distance(time, spots, variance);
    },
    uncertainty(time, spots, variance) {
      if (isFinal(time) || isHeldEverywhere(problem, time)) return 0;
      const local = localAt(time);
      if (local) return local.uncertainty;
      const [better, rough] = [fine(), coarse()].map((grid) => grid.distance(time, spots, variance));
      if (better === Infinity && rough === Infinity) return 0;
      const exposures = leverages(payoff, spots);
      const cells = fine()
        .cellWidths(time, spots)
        .map((width, i) => exposures[i] * width * Math.min(Math.max(width / WIDEST_RESOLVED_CELL, CELL_FRACTION), 1));
      const safety = stateCount(problem) === 1 ? LINE_SAFETY : 1;
      return Math.max(safety * leverage(payoff, spots) * Math.abs(better - rough), Math.hypot(...cells));
    },
    boundaryGreeks(time) {
      const local = isFinal(time) ? undefined : localAt(time);
      const [weight] = payoff.weights;
      return local ? { level: weight * local.spot, dTime: weight * local.slope, gradient: [], hessian: [] } : null;
    },
  };
}

function figuresAt(problem: Problem, pair: GlobalGrid[], spots: readonly number[]): SpotFigures | null {
  if (!coversSpots(pair[1].solution, spots)) return null;
  const [coarse, fine] = pair.map(({ density, solution }) => ({ density, reading: read(solution, spots) }));
  const { price, delta, gamma, exercised, exerciseError } = withinBounds(problem, extrapolated(coarse, fine), spots);
  const change = exercised ? 0 : Math.abs(fine.reading.price - coarse.reading.price);
  return { price, delta, gamma, errorEstimate: Math.max(change, exerciseError) };
}

export function explorerFor(problem: Problem, anchors: readonly (readonly number[])[]): ObstacleExplorer {
  const plan = once(() => globalPlan(problem, [spotsOf(problem.model), ...moneyFocus(problem), ...anchors]));
  const work = schemeFor(problem).mostGlobalWork * (anchors.length > 0 ? 1 : SUMMARY_FRACTION);
  const index = (): number => Math.max(DENSITIES.indexOf(affordableDensity(plan(), Infinity, work)), 2);
  const fine = once(() => new GlobalGrid(problem, plan(), DENSITIES[index()]));
  const coarse = once(() => new GlobalGrid(problem, plan(), DENSITIES[index() - 2]));
  return {
    region: regionOf(problem, fine, coarse),
    at: (spots) => figuresAt(problem, [coarse(), fine()], spots),
  };
}
