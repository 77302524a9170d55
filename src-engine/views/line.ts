/** Straight paths through the space of spots, along which the views look for the edge of the exercise region. */
import { isLinear, type Payoff } from '../payoffs/payoff.ts';

/** The spots `origin`, with those of `assets` multiplied by e^u. */
export interface Line {
  origin: readonly number[];
  assets: readonly number[];
}

export function pointOn({ origin, assets }: Line, u: number): number[] {
  const spots = origin.slice();
  const factor = Math.exp(u);
  for (const i of assets) spots[i] *= factor;
  return spots;
}

/**
 * The assets whose common move leaves the mix as it is. In a basket they are the side that does not hold the strike,
 * or the side paid if the strike is 0.
 */
function triggerAssets(payoff: Payoff): number[] {
  const { weights, strike, sign } = payoff;
  const all = [...weights.keys()];
  const side = all.filter((i) => weights[i] * (strike === 0 ? -sign : strike) > 0);
  return isLinear(payoff) && side.length > 0 ? side : all;
}

/** The assets whose move crosses the edge at `spots` most directly. */
export function assetsAcrossEdge(payoff: Payoff, spots: ArrayLike<number>): number[] {
  switch (payoff.shape.form) {
    case 'linear':
      return triggerAssets(payoff);
    case 'extreme':
      return [payoff.gainSlopes(spots).findIndex(Boolean)];
  }
}

export function triggerRay(payoff: Payoff, origin: readonly number[]): Line {
  return { origin, assets: triggerAssets(payoff) };
}

export function leaderAlone(payoff: Payoff, origin: readonly number[]): Line {
  return { origin, assets: [Math.max(payoff.gainSlopes(origin).findIndex(Boolean), 0)] };
}

/** How much the level changes per unit of u, at `spots` on the line. */
export function levelSlope(payoff: Payoff, { assets }: Line, spots: readonly number[]): number {
  const slopes = payoff.gainSlopes(spots);
  return payoff.sign * assets.reduce((sum, i) => sum + slopes[i] * spots[i], 0);
}

/** The u at which the level meets the strike, if it is linear in e^u; 0 if it never does. */
export function atTheMoney(payoff: Payoff, line: Line): number {
  const factor = 1 + (payoff.strike - payoff.level(line.origin)) / levelSlope(payoff, line, line.origin);
  return factor > 0 && factor < Infinity ? Math.log(factor) : 0;
}

/** The item of least `distance`; undefined if there is none. */
export function nearest<T>(items: readonly T[], distance: (item: T) => number): T | undefined {
  return items.reduce<T | undefined>(
    (best, item) => (best === undefined || distance(item) < distance(best) ? item : best),
    undefined,
  );
}
