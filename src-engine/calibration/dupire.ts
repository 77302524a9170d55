/**
 * European prices under a local volatility, for all strikes at once, by Dupire's forward equation. With the deflated
 * strike k = K/G(T), the call c(T, k) = E[(X_T − k)⁺] solves
 *
 *     ∂c/∂T = ½ σ(T, G k)² k² ∂²c/∂k²,    and c(T, k) becomes c(T, k + drop) at a cash dividend.
 */
import { signOf, type Carry } from './carry.ts';
import { Line, type Volatility } from './line.ts';
import type { ImpliedQuote, Vanilla } from './types.ts';

/** With these, implied volatilities are good to a few hundredths of a point within three standard deviations. */
const HALF_NODES = 170;
/** From today; a later period takes fewer, in proportion to its length in the square root of time. */
const STEPS = 48;
const LEAST_STEPS = 5;
/** The volatility jumps as a period starts. This many implicit parts of the first step keep that from ringing. */
const DAMPED_PARTS = 3;
/** The grid ends this many of a quote's standard deviations beyond its strike: a steep smile has long tails. */
const REACH = 12;
const LONGEST_LOG_REACH = 12;
/** Prices that are out of order by less than this fraction of the spot are so by rounding. */
const ROUNDING = 1e-9;

export interface CallCurve {
  time: number;
  calls: Float64Array;
}

export class Dupire {
  readonly carry: Carry;
  private readonly line: Line;

  constructor(carry: Carry, quotes: readonly ImpliedQuote[]) {
    let [below, above, width] = [0, 0, Infinity];
    for (const { strike, expiry, vol } of quotes) {
      const deviation = vol * Math.sqrt(expiry);
      const place = Math.log(strike / carry.growth(expiry) / carry.spot);
      const reach = Math.min(REACH * deviation, LONGEST_LOG_REACH);
      below = Math.max(below, Math.max(-place, 0) + reach);
      above = Math.max(above, Math.max(place, 0) + reach);
      width = Math.min(width, 2 * deviation);
    }
    this.carry = carry;
    this.line = new Line({ centre: carry.spot, below, above, width }, HALF_NODES);
  }

  today(): CallCurve {
    return { time: 0, calls: this.line.payoff(-1, this.carry.spot) };
  }

  advance(from: CallCurve, time: number, volatility: Volatility): CallCurve {
    let calls: Float64Array = from.calls.slice();
    let start = from.time;
    for (const { time: end, amount } of [...this.carry.drops(start, time), { time, amount: 0 }]) {
      if (end > start) this.diffuse(calls, start, end, volatility);
      if (amount > 0) calls = this.line.shifted(calls, amount);
      start = end;
    }
    return { time, calls };
  }

  price({ time, calls }: CallCurve, option: Vanilla): number {
    const { carry } = this;
    const growth = carry.growth(time);
    const strike = option.strike / growth;
    const call = this.line.read(calls, strike);
    // The call at strike zero is the mean of X. It is above the forward if a dividend may be more than the spot can pay.
    return carry.discount(time) * growth * (signOf(option) > 0 ? call : call - calls[0] + strike);
  }

  /** At how many strikes a butterfly costs less than nothing, and a call less than that of the earlier expiry. */
  arbitrage(earlier: CallCurve, { time, calls }: CallCurve): { butterfly: number; calendar: number } {
    const { nodes } = this.line;
    const slack = ROUNDING * this.carry.spot;
    const paid = this.carry.deflatedForward(earlier.time) - this.carry.deflatedForward(time);
    const floor = this.line.shifted(earlier.calls, paid);
    let [butterfly, calendar] = [0, 0];
    for (let j = 1; j < nodes.length - 1; j++) {
      const fraction = (nodes[j] - nodes[j - 1]) / (nodes[j + 1] - nodes[j - 1]);
      if (calls[j] > (1 - fraction) * calls[j - 1] + fraction * calls[j + 1] + slack) butterfly++;
      if (calls[j] < floor[j] - slack) calendar++;
    }
    return { butterfly, calendar };
  }

  private diffuse(calls: Float64Array, from: number, to: number, volatility: Volatility): void {
    const [start, end] = [Math.sqrt(from), Math.sqrt(to)];
    const count = Math.max(Math.ceil(STEPS * (1 - start / end)), LEAST_STEPS);
    const timeAt = (k: number): number => (start + ((end - start) * k) / count) ** 2;
    for (let k = 0; k < count; k++) {
      const parts = k === 0 ? DAMPED_PARTS : 1;
      for (let part = 0; part < parts; part++) {
        this.line.cover(this.carry, volatility, timeAt(k + part / parts), timeAt(k + (part + 1) / parts));
        this.line.step(calls, k === 0);
      }
    }
  }
}
