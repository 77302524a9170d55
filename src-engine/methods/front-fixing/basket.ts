/**
 * A basket with positive weights in the paper's terms, with the strike as the unit of money:
 *
 *     τ   the time to expiry                    ℓ = ln(Σ wᵢSᵢ / K), the log level
 *     aᵢ  asset i's share of the level          b = ln(F/K), the log level of the boundary
 *
 * The option is held where side·(ℓ − b) > 0, with side = 1 for a put and −1 for a call.
 */
import type { Problem } from '../../job/problem.ts';
import { dot } from '../../math/matrix.ts';
import { curveKnots, dividendTimes } from '../../models/model.ts';

/** A stretch of τ over which no curve changes. */
export interface MarketPeriod {
  start: number;
  end: number;
  rate: number;
  yields: number[];
  vols: number[];
}

export interface Basket {
  problem: Problem;
  side: number;
  /** From the expiry back to today. */
  periods: MarketPeriod[];
}

export function buildBasket(problem: Problem): Basket {
  const { model, expiry, payoff } = problem;
  const times = [0, ...curveKnots(model), expiry];
  const periods = times.slice(0, -1).map((time, k) => ({
    start: expiry - times[k + 1],
    end: expiry - time,
    rate: model.rate.at(time),
    yields: model.assets.map((asset) => asset.yield.at(time)),
    vols: model.assets.map((asset) => asset.vol.at(time)),
  }));
  return { problem, side: -payoff.sign, periods: periods.filter(({ start, end }) => end > start).reverse() };
}

export interface Point {
  logLevel: number;
  shares: number[];
}

export function pointAt({ problem: { payoff } }: Basket, spots: ArrayLike<number>): Point {
  const level = payoff.level(spots);
  return { logLevel: Math.log(level / payoff.strike), shares: payoff.weights.map((w, i) => (w * spots[i]) / level) };
}

/** The covariance rate of two combinations of the log spots. */
export function covariance(
  correlation: readonly number[][],
  vols: ArrayLike<number>,
  first: ArrayLike<number>,
  second: ArrayLike<number>,
): number {
  let sum = 0;
  for (let i = 0; i < vols.length; i++) {
    for (let j = 0; j < vols.length; j++) sum += first[i] * vols[i] * correlation[i][j] * vols[j] * second[j];
  }
  return sum;
}

/** What the strike and each asset, delivered at expiry, are worth a time τ before it. */
export interface Discounts {
  strike: number;
  assets: number[];
}

export function discountsAt({ problem: { model, expiry } }: Basket, timeToExpiry: number): Discounts {
  const [strike, ...assets] = [model.rate, ...model.assets.map((asset) => asset.yield)].map((curve) =>
    Math.exp(-curve.integral(expiry - timeToExpiry, expiry)),
  );
  return { strike, assets };
}

/** The European put less the European call. */
export function forwardSale(discounts: Discounts, { logLevel, shares }: Point): number {
  return discounts.strike - Math.exp(logLevel) * dot(shares, discounts.assets);
}

/**
 * The early-exercise premium of an option exercised at this point, and its slope by ℓ. By parity they follow from
 * the value and slope of the opposite European option, which is small there, so that nothing cancels.
 */
export function exercisedPremium(
  { side }: Basket,
  discounts: Discounts,
  { logLevel, shares }: Point,
  [opposite, oppositeSlope]: readonly number[],
): [value: number, slope: number] {
  const dividends = Math.exp(logLevel) * (1 - dot(shares, discounts.assets));
  return [side * (1 - discounts.strike - dividends) - opposite, -side * dividends - oppositeSlope];
}

/** What having exercised earns per year, over waiting. */
export function carry({ side }: Basket, { rate, yields }: MarketPeriod, { logLevel, shares }: Point): number {
  return side * (rate - dot(shares, yields) * Math.exp(logLevel));
}

/** The boundary lies where the payoff and the carry are positive, and at expiry at the very end of that range. */
export function boundaryLimit({ side }: Basket, { rate, yields }: MarketPeriod, shares: readonly number[]): number {
  const mixYield = dot(shares, yields);
  return rate > 0 && mixYield > 0 ? side * Math.min(side * Math.log(rate / mixYield), 0) : 0;
}

/** Of the rate and the yields, those that exercising starts to earn and those that it gives up. */
function flows({ side }: Basket, { rate, yields }: MarketPeriod): [earned: number[], lost: number[]] {
  return side > 0 ? [[rate], yields] : [yields, [rate]];
}

export function isNeverExercised(basket: Basket): boolean {
  const waits = (period: MarketPeriod): boolean => {
    const [earned, lost] = flows(basket, period);
    return Math.max(...earned) <= Math.min(0, ...lost);
  };
  return basket.problem.exercise.style === 'european' || basket.periods.every(waits);
}

/** The paper's graph condition: at all times, every ray of fixed shares meets the boundary once. */
function meetsGraphCondition(basket: Basket): boolean {
  return basket.periods.every((period) => {
    const [earned, lost] = flows(basket, period);
    return Math.min(...earned) >= 0 && (Math.max(...earned) > 0 || Math.max(...lost) < 0);
  });
}

/** Why the paper's coordinates do not fit this problem, if they do not. */
export function frontFixingObjection(problem: Problem, mostAssets: number): string | undefined {
  const { payoff, exercise, model } = problem;
  const negative = payoff.weights.find((weight) => weight < 0);
  if (negative !== undefined) return `needs positive weights, and one here is ${negative}`;
  if (payoff.strike <= 0) return `needs a positive strike, and this is ${payoff.strike}`;
  const size = model.assets.length;
  if (size > mostAssets) return `cannot value more than ${mostAssets} assets, and this has ${size}`;
  if (exercise.style === 'bermudan') return 'cannot value Bermudan exercise';
  if (dividendTimes(model).length > 0) return 'cannot value cash dividends';
  if (model.variance) return 'cannot value stochastic variance';
  const basket = buildBasket(problem);
  if (basket.periods.some(({ vols }) => vols.every((vol) => vol === 0))) return 'needs some volatility at all times';
  if (isNeverExercised(basket) || meetsGraphCondition(basket)) return undefined;
  return 'needs one exercise boundary at every time and mix, which a zero or negative rate or yield here rules out';
}
