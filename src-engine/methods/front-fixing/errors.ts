/** Error estimates from three refinement levels in a row. At third order, the finest is off by half the last change. */
import { largestMagnitude } from '../../math/matrix.ts';
import { hasLocalVolatility } from '../../models/model.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import { GREEK_FACTORS } from '../accuracy.ts';
import { BOUNDARY_TOLERANCES, isWithin } from '../derivative-errors.ts';
import { thetaOf } from '../greeks.ts';
import { pointAt } from './basket.ts';
import type { Level } from './level.ts';
import type { Solution } from './solver.ts';

/** Finest first. */
export type Levels = readonly Level<Solution>[];

/** The change before the last counts for this much, in case the last is small by chance. */
const EARLIER_FRACTION = 0.3;
/**
 * Changes that shrink slowly, as after a jump of the boundary, are summed as a geometric series: at worst, of first
 * order.
 */
const SLOWEST_RATIO = 1 / 1.4;
/** Of the notional: what rounding may leave, which refinement does not show. */
const ROUNDING_ERROR = 1e-8;
/** In deviations: a boundary that converges is known far better than this on the coarsest grids. */
const MOST_BOUNDARY_ERROR = 0.1;

/** At `standard`. */
const TOLERANCES = {
  delta: { relative: 1e-3, negligible: 2e-4 },
  gamma: { relative: 1e-2, negligible: 1e-3 },
  theta: { relative: 1e-2, negligible: 2e-4 },
  level: { relative: 7e-4, negligible: 0 },
  ...BOUNDARY_TOLERANCES.frontFixing,
};
type Figure = keyof typeof TOLERANCES;
/** These are allowed several percent as it is. Any more, and they would mislead even at `fast`. */
const NEVER_LOOSENED: readonly Figure[] = ['dTime', 'gradient', 'hessian'];

/** From a figure's values on the three finest levels. */
export function errorOf([fine, middle, coarse]: readonly number[]): number {
  const ratio = Math.min((fine - middle) / (middle - coarse) || 0, SLOWEST_RATIO);
  const tail = Math.max(ratio / (1 - ratio) || 0, 1);
  return Math.max(tail * Math.abs(fine - middle), EARLIER_FRACTION * Math.abs(middle - coarse));
}

function boundaryError(levels: Levels, spots: readonly number[]): number {
  return errorOf(levels.map((level) => level.signedDistance(0, spots)));
}

/** For a figure that swings from one level to the next, so that two often agree by chance. */
function rangeOf(values: readonly number[]): number {
  return Math.max(errorOf(values), Math.max(...values) - Math.min(...values));
}

/** Where a steep skew drives the boundary toward zero, each grid finds it deeper, and prices agree only by chance. */
export function boundaryDiverges(levels: Levels, spots: readonly number[]): boolean {
  const { basket, layout } = levels[0].context;
  if (!layout.hasBoundary || basket.side < 0 || !hasLocalVolatility(basket.problem.model)) return false;
  return boundaryError(levels, spots) > MOST_BOUNDARY_ERROR * layout.deviation;
}

/** The continuation value less the payoff, if the boundary were misplaced by its whole error. */
function forgoneValue(levels: Levels, spots: readonly number[]): number {
  const [fine] = levels;
  const { side, problem } = fine.context.basket;
  const misplacement = boundaryError(levels, spots);
  const moved = spots.map((spot) => spot * Math.exp(side * misplacement));
  return Math.abs(fine.rawPrice(moved) - intrinsic(problem.payoff, moved));
}

export function priceError(levels: Levels, spots: readonly number[]): number {
  const [fine] = levels;
  const error = errorOf(levels.map((level) => level.rawPrice(spots)));
  if (fine.signedDistance(0, spots) <= 0) return Math.max(error, forgoneValue(levels, spots));
  return error + ROUNDING_ERROR * fine.context.basket.problem.notional;
}

function agree(levels: Levels, figure: Figure, entries: number[][], naturalSize: number): boolean {
  const [fine] = entries;
  const measure = figure === 'dTime' && levels[0].solver.fitsInTime ? rangeOf : errorOf;
  const change = largestMagnitude(fine.map((_, i) => measure(entries.map((entry) => entry[i]))));
  const toleranceFactor = GREEK_FACTORS[levels[0].context.basket.problem.accuracy];
  const factor = NEVER_LOOSENED.includes(figure) ? Math.min(toleranceFactor, 1) : toleranceFactor;
  return isWithin(TOLERANCES[figure], fine, change / factor, naturalSize);
}

/** At today's spots. Gamma jumps at the boundary, so levels on opposite sides of it are not compared. */
export function unconvergedGreeks(levels: Levels, spots: readonly number[]): Figure[] {
  if (levels.some((level) => level.signedDistance(0, spots) <= 0)) return [];
  const { basket, layout } = levels[0].context;
  const { payoff } = basket.problem;
  const weight = Math.max(...payoff.weights);
  const sizes = { delta: weight, gamma: weight ** 2 / (payoff.level(spots) * layout.deviation), theta: payoff.strike };
  const greeks = levels.map((level) => level.at(spots)).map((own) => ({ ...own, theta: thetaOf(basket.problem, own) }));
  return (['delta', 'gamma', 'theta'] as const).filter((figure) => {
    const entries = greeks.map((own) => [own[figure]].flat(2));
    return !agree(levels, figure, entries, sizes[figure]);
  });
}

export function unconvergedBoundaryFigures(levels: Levels, time: number, spots: ArrayLike<number>): Figure[] {
  const { shares } = pointAt(levels[0].context.basket, spots);
  const greeks = levels.flatMap(({ front }) => front?.greeks(time, shares) ?? []);
  if (greeks.length === 0) return [];
  return (['level', 'dTime', 'gradient', 'hessian'] as const).filter((figure) => {
    const entries = greeks.map((own) => [own[figure]].flat(2));
    return !agree(levels, figure, entries, greeks[0].level);
  });
}

/** Of the root time: long enough to stride over the swings of a fit. */
const LONG_STEP = 0.2;

/** The slope in time by long steps, extrapolated. Null unless both step lengths and all the levels agree on it. */
export function longStepSlope(levels: Levels, time: number, spots: ArrayLike<number>): number | null {
  const { basket } = levels[0].context;
  const { shares } = pointAt(basket, spots);
  const pairs = levels.map(({ front }) =>
    [LONG_STEP, LONG_STEP / 2].map((step) => front?.slopeOver(time, shares, step) ?? NaN),
  );
  const slopes = pairs.map(([long, short]) => (4 * short - long) / 3);
  const error = Math.max(errorOf(slopes), Math.abs(slopes[0] - pairs[0][1]));
  return isWithin(TOLERANCES.dTime, [slopes[0]], error, 0) ? slopes[0] : null;
}
