/** What three discretisations in a row still disagree on. At third order, the finest is off by half the last change. */
import { largestMagnitude } from '../../math/matrix.ts';
import { hasLocalVolatility } from '../../models/model.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import { GREEK_FACTORS } from '../accuracy.ts';
import { BOUNDARY_TOLERANCES, isWithin } from '../derivative-errors.ts';
import { thetaOf } from '../greeks.ts';
import { pointAt } from './basket.ts';
import type { Reading } from './level.ts';
import type { Solution } from './solver.ts';

/** Finest first. */
export type Readings = readonly Reading<Solution>[];

/** The change before the last counts for this much, in case the last is small by chance. */
const EARLIER_SHARE = 0.3;
/** Changes that shrink slowly, as after a jump of the boundary, are summed as a geometric series: at worst, of first order. */
const SLOWEST_RATIO = 1 / 1.4;
/** Of the notional: what rounding may leave, which refinement does not show. */
const UNSEEN_ERROR = 1e-8;
/** In deviations: a boundary that converges is known far better than this on the coarsest grids. */
const SINKING = 0.1;

/** At `standard`. */
const AGREEMENT = {
  delta: { relative: 1e-3, negligible: 2e-4 },
  gamma: { relative: 1e-2, negligible: 1e-3 },
  theta: { relative: 1e-2, negligible: 2e-4 },
  level: { relative: 7e-4, negligible: 0 },
  ...BOUNDARY_TOLERANCES.frontFixing,
};
type Figure = keyof typeof AGREEMENT;
/** These are allowed several percent as it is. Any more, and they would mislead even at `fast`. */
const NO_LATITUDE: readonly Figure[] = ['dTime', 'gradient', 'hessian'];

/** From a figure's values on the three finest discretisations. */
export function errorOf([fine, middle, coarse]: readonly number[]): number {
  const ratio = Math.min((fine - middle) / (middle - coarse) || 0, SLOWEST_RATIO);
  const tail = Math.max(ratio / (1 - ratio) || 0, 1);
  return Math.max(tail * Math.abs(fine - middle), EARLIER_SHARE * Math.abs(middle - coarse));
}

function boundaryError(readings: Readings, spots: readonly number[]): number {
  return errorOf(readings.map((reading) => reading.margin(0, spots)));
}

/** For a figure that swings from one discretisation to the next, so that two often agree by chance. */
function rangeOf(values: readonly number[]): number {
  return Math.max(errorOf(values), Math.max(...values) - Math.min(...values));
}

/** Where a steep skew drives the boundary toward zero, each grid finds it deeper, and prices agree only by chance. */
export function isSinking(readings: Readings, spots: readonly number[]): boolean {
  const { basket, layout } = readings[0].setup;
  if (!layout.hasBoundary || basket.side < 0 || !hasLocalVolatility(basket.problem.model)) return false;
  return boundaryError(readings, spots) > SINKING * layout.deviation;
}

/** What holding would be worth over exercising, if the boundary were misplaced by its whole error. */
function forgoneValue(readings: Readings, spots: readonly number[]): number {
  const [fine] = readings;
  const { side, problem } = fine.setup.basket;
  const misplacement = boundaryError(readings, spots);
  const moved = spots.map((spot) => spot * Math.exp(side * misplacement));
  return Math.abs(fine.rawPrice(moved) - intrinsic(problem.payoff, moved));
}

export function priceError(readings: Readings, spots: readonly number[]): number {
  const [fine] = readings;
  const error = errorOf(readings.map((reading) => reading.rawPrice(spots)));
  if (fine.margin(0, spots) <= 0) return Math.max(error, forgoneValue(readings, spots));
  return error + UNSEEN_ERROR * fine.setup.basket.problem.notional;
}

function agree(readings: Readings, figure: Figure, entries: number[][], naturalSize: number): boolean {
  const [fine] = entries;
  const measure = figure === 'dTime' && readings[0].scheme.fitsInTime ? rangeOf : errorOf;
  const change = largestMagnitude(fine.map((_, i) => measure(entries.map((entry) => entry[i]))));
  const latitude = GREEK_FACTORS[readings[0].setup.basket.problem.accuracy];
  const factor = NO_LATITUDE.includes(figure) ? Math.min(latitude, 1) : latitude;
  return isWithin(AGREEMENT[figure], fine, change / factor, naturalSize);
}

/** At today's spots. Gamma jumps at the boundary, so readings on opposite sides of it are not compared. */
export function greekDoubts(readings: Readings, spots: readonly number[]): Figure[] {
  if (readings.some((reading) => reading.margin(0, spots) <= 0)) return [];
  const { basket, layout } = readings[0].setup;
  const { payoff } = basket.problem;
  const weight = Math.max(...payoff.weights);
  const sizes = { delta: weight, gamma: weight ** 2 / (payoff.level(spots) * layout.deviation), theta: payoff.strike };
  const greeks = readings
    .map((reading) => reading.at(spots))
    .map((own) => ({ ...own, theta: thetaOf(basket.problem, own) }));
  return (['delta', 'gamma', 'theta'] as const).filter((figure) => {
    const entries = greeks.map((own) => [own[figure]].flat(2));
    return !agree(readings, figure, entries, sizes[figure]);
  });
}

export function boundaryDoubts(readings: Readings, time: number, spots: ArrayLike<number>): Figure[] {
  const { shares } = pointAt(readings[0].setup.basket, spots);
  const greeks = readings.flatMap(({ front }) => front?.greeks(time, shares) ?? []);
  if (greeks.length === 0) return [];
  return (['level', 'dTime', 'gradient', 'hessian'] as const).filter((figure) => {
    const entries = greeks.map((own) => [own[figure]].flat(2));
    return !agree(readings, figure, entries, greeks[0].level);
  });
}

/** Of the clock: long enough to stride over the swings of a fit. */
const LONG_STEP = 0.2;

/** The slope in time by long steps, extrapolated. Null unless both step lengths and all the levels agree on it. */
export function longStepSlope(readings: Readings, time: number, spots: ArrayLike<number>): number | null {
  const { basket } = readings[0].setup;
  const { shares } = pointAt(basket, spots);
  const pairs = readings.map(({ front }) =>
    [LONG_STEP, LONG_STEP / 2].map((step) => front?.slopeOver(time, shares, step) ?? NaN),
  );
  const slopes = pairs.map(([long, short]) => (4 * short - long) / 3);
  const error = Math.max(errorOf(slopes), Math.abs(slopes[0] - pairs[0][1]));
  return isWithin(AGREEMENT.dTime, [slopes[0]], error, 0) ? slopes[0] : null;
}
