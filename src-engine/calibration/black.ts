/**
 * Black's formula, and its inverse. With forward F, strike K and deviation s = σ√T, an option's undiscounted value
 * above max(±(F − K), 0) is the same for the put and the call:
 *
 *     min(F, K) Φ(s/2 − m/s) − max(F, K) Φ(−s/2 − m/s),    m = |ln(F/K)|
 */
import { normalCdf } from '../math/normal.ts';
import { findRoot } from '../math/roots.ts';
import { signOf, type Carry } from './carry.ts';
import type { Vanilla } from './types.ts';

/** The volatilities that are searched. The most is the job format's limit. */
export const [LEAST_VOL, MOST_VOL] = [1e-3, 10];
const LOG_VOL_TOLERANCE = 1e-10;

export function timeValue(forward: number, strike: number, deviation: number): number {
  const [low, high] = forward < strike ? [forward, strike] : [strike, forward];
  const distance = Math.log(high / low) / deviation;
  return low * normalCdf(deviation / 2 - distance) - high * normalCdf(-deviation / 2 - distance);
}

/** One option's price against its volatility. */
export class Black {
  private readonly option: Vanilla;
  private readonly forward: number;
  private readonly discount: number;
  /** The price at no volatility. */
  readonly floor: number;

  constructor(carry: Carry, option: Vanilla) {
    this.option = option;
    this.forward = carry.forward(option.expiry);
    this.discount = carry.discount(option.expiry);
    this.floor = this.discount * Math.max(signOf(option) * (this.forward - option.strike), 0);
  }

  price(vol: number): number {
    const { strike, expiry } = this.option;
    return this.floor + this.discount * timeValue(this.forward, strike, vol * Math.sqrt(expiry));
  }

  /** The nearer end of the range searched, for a price that has no volatility within it. */
  vol(price: number): number {
    const wanted = price - this.floor;
    if (!(wanted > 0)) return LEAST_VOL;
    const { strike, expiry } = this.option;
    const excess = (logVol: number): number => {
      const value = timeValue(this.forward, strike, Math.exp(logVol) * Math.sqrt(expiry));
      return Math.log((this.discount * Math.max(value, 0)) / wanted);
    };
    const [low, high] = [Math.log(LEAST_VOL), Math.log(MOST_VOL)];
    const [atLow, atHigh] = [excess(low), excess(high)];
    if (atLow >= 0) return LEAST_VOL;
    return atHigh <= 0 ? MOST_VOL : Math.exp(findRoot(excess, low, atLow, high, atHigh, LOG_VOL_TOLERANCE));
  }
}
