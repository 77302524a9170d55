/** What a model is fitted to: each quote as a European option, by its Black volatility. */
import { Black } from './black.ts';
import { byExpiry, type Carry } from './carry.ts';
import type { ImpliedQuote } from './types.ts';

/** However tight its spread, a quote is not held to less than this in volatility. */
const TIGHTEST = 0.002;
/** Beyond this many of its own tolerances, a miss counts in proportion and not by its square. */
const OUTLIER = 2;

export interface Target {
  quote: ImpliedQuote;
  black: Black;
  vol: number;
  /** About half the spread, in volatility. */
  tolerance: number;
}

export interface ExpirySlice {
  expiry: number;
  forward: number;
  /** In order of strike. */
  targets: Target[];
}

/** Starts from the American implied volatilities, which is to take early exercise as worth what it is with no smile. */
export function slicesOf(carry: Carry, quotes: readonly ImpliedQuote[]): ExpirySlice[] {
  return byExpiry(quotes).map((own) => ({
    expiry: own[0].expiry,
    forward: carry.forward(own[0].expiry),
    targets: own.map((quote) => ({
      quote,
      black: new Black(carry, quote),
      vol: quote.vol,
      tolerance: Math.hypot(((quote.askVol ?? 2 * quote.vol) - (quote.bidVol ?? 0)) / 2, TIGHTEST),
    })),
  }));
}

/** The liquid targets; or all of them, if too few are liquid to show a smile. */
export function liquidOf({ targets }: ExpirySlice): Target[] {
  const liquid = targets.filter(({ quote }) => quote.liquid);
  const oneSided = targets.every(({ quote }) => quote.right === targets[0].quote.right);
  return liquid.length < 3 || oneSided ? targets : liquid;
}

/** A residual whose square is the pseudo-Huber loss of a miss, so that one bad quote does not bend the fit. */
export function residual({ vol, tolerance }: Target, modelVol: number): number {
  const miss = (modelVol - vol) / tolerance;
  return miss * Math.sqrt(2 / (1 + Math.sqrt(1 + (miss / OUTLIER) ** 2)));
}

/** The targets on either side of the forward, weighted to interpolate at it. */
export function atTheMoney({ forward, targets }: ExpirySlice): { target: Target; weight: number }[] {
  const below = targets.findLast(({ quote }) => quote.strike < forward);
  const above = targets.find(({ quote }) => quote.strike >= forward);
  if (!below || !above) return [{ target: below ?? targets[0], weight: 1 }];
  const fraction = (forward - below.quote.strike) / (above.quote.strike - below.quote.strike);
  return [
    { target: below, weight: 1 - fraction },
    { target: above, weight: fraction },
  ];
}

export function atTheMoneyVol(slice: ExpirySlice): number {
  return atTheMoney(slice).reduce((sum, { target, weight }) => sum + weight * target.vol, 0);
}
