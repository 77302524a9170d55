/**
 * Where cash dividends rule exercise out, whatever the volatilities. A holder can always wait from t until a later date
 * T and exercise then. For a gain of s·(Σ wᵢSᵢ − K), with discount factors d of the rate and Qᵢ of the yields, that is
 * worth more than exercising at t by
 *
 *     s·[ K·(1 − d(t,T)) − Σᵢ wᵢ Σₖ Dᵢₖ d(t,tₖ) Qᵢ(tₖ,T) ]  +  Σᵢ s·wᵢ·(Qᵢ(t,T) − 1)·Sᵢ,
 *
 * where the dividends Dᵢₖ fall in (t, T]. Wherever this advantage is positive the option is held. The gain of a call on
 * the maximum or a put on the minimum is never less than the leading asset's own, so there it holds for the leader.
 *
 * The dividends are taken as paid in full. In the model a share worth less than its dividend pays only what it is worth,
 * which leaves a put a sliver of exercise region next to zero. That is left out, unless today's spots are so low.
 */
import type { Problem } from '../job/problem.ts';
import { dot } from '../math/matrix.ts';
import type { Curve } from '../models/curve.ts';
import { dividendTimes } from '../models/model.ts';
import { isPositiveBasket, type Payoff } from '../payoffs/payoff.ts';

/** A wait shorter than this, a third of a second, is none unless a dividend is paid in it. */
const SAME_INSTANT = 1e-8;

/** A moment of possible exercise: on the `eve` of `time`, before its dividends, or after them. */
interface Stop {
  time: number;
  eve: boolean;
}

/** The market from today up to a stop. */
interface Carry {
  discount: number;
  yieldDiscounts: number[];
  /** For each asset Σₖ Dₖ d(0,tₖ) / Q(0,tₖ): the part of today's spot that the dividends so far have used up. */
  paidOut: number[];
}

/** The advantage of one wait: `constant` + `slopes`·spots. */
interface Advantage {
  constant: number;
  slopes: number[];
}

/** Waits that beat exercising at some spots, or `everywhere` if one does wherever the option is in the money. */
type Waits = Advantage[] | 'everywhere';

const discountTo = (curve: Curve, time: number): number => Math.exp(-curve.integral(0, time));

function stopsOf({ model, expiry, exercise }: Problem): Stop[] {
  if (exercise.style === 'bermudan') return exercise.times.map((time) => ({ time, eve: false }));
  const stops = dividendTimes(model).flatMap((time) => [true, false].map((eve) => ({ time, eve })));
  return stops.at(-1)?.time === expiry ? stops : [...stops, { time: expiry, eve: true }];
}

/** The weights of the linear gains of which a convex gain is the greatest. */
function linearPieces({ shape, weights }: Payoff): (readonly number[])[] {
  switch (shape.form) {
    case 'linear':
      return [weights];
    case 'extreme':
      return weights.map((_, i) => weights.map((weight, j) => (i === j ? weight : 0)));
  }
}

export class DividendBound {
  private readonly problem: Problem;
  /** The weights of each linear gain that the option's is never below: the basket's, or one for each leader. */
  private readonly gains: (readonly number[])[];
  /** For each asset and dividend, its term of `Carry.paidOut`. */
  private readonly payouts: number[][];
  private readonly stops: Stop[];
  private readonly carries: (Carry | undefined)[] = [];
  private readonly byTime = new Map<number, Waits[]>();

  /** Undefined where the argument has nothing to say. */
  static of(problem: Problem): DividendBound | undefined {
    const { payoff, model, exercise, expiry } = problem;
    const applies = exercise.style !== 'european' && payoff.isConvex;
    if (!applies || model.assets.every(({ dividends }) => dividends.length === 0)) return undefined;
    const bound = new DividendBound(problem);
    const { paidOut } = bound.carryTo({ time: expiry, eve: false });
    return model.assets.every(({ spot }, i) => spot > paidOut[i]) ? bound : undefined;
  }

  private constructor(problem: Problem) {
    const { payoff, model } = problem;
    this.problem = problem;
    this.gains = linearPieces(payoff);
    this.payouts = model.assets.map((asset) =>
      asset.dividends.map(
        ({ time, amount }) => (amount * discountTo(model.rate, time)) / discountTo(asset.yield, time),
      ),
    );
    this.stops = stopsOf(problem);
  }

  /** Whether waiting beats exercising at `time` at every spot. */
  rulesOutEverywhere(time: number): boolean {
    return this.waitsFrom(time).every((waits) => waits === 'everywhere');
  }

  /** Whether it does at these spots, which are in the money. */
  rulesOutAt(time: number, spots: readonly number[]): boolean {
    const { payoff } = this.problem;
    const leader = this.gains.length === 1 ? 0 : Math.max(payoff.gainSlopes(spots).findIndex(Boolean), 0);
    const waits = this.waitsFrom(time)[leader];
    return waits === 'everywhere' || waits.some(({ constant, slopes }) => constant + dot(slopes, spots) > 0);
  }

  private waitsFrom(time: number): Waits[] {
    let waits = this.byTime.get(time);
    if (!waits) {
      const now = this.carryTo({ time, eve: false });
      waits = this.gains.map((weights) => this.bestWaits(time, now, weights));
      this.byTime.set(time, waits);
    }
    return waits;
  }

  /**
   * Only a wait that wins at spots of zero can add to what a method knows. Of those, the first has the least slopes
   * and the best has the largest constant; keeping just the two keeps `rulesOutAt` cheap.
   */
  private bestWaits(time: number, now: Carry, weights: readonly number[]): Waits {
    const { sign, strike } = this.problem.payoff;
    const kept: Advantage[] = [];
    for (const [k, stop] of this.stops.entries()) {
      if (stop.time <= (stop.eve ? time + SAME_INSTANT : time)) continue;
      const then = (this.carries[k] ??= this.carryTo(stop));
      let dividends = 0;
      for (let i = 0; i < weights.length; i++) {
        dividends += weights[i] * then.yieldDiscounts[i] * (then.paidOut[i] - now.paidOut[i]);
      }
      const constant = (sign * (strike * (now.discount - then.discount) - dividends)) / now.discount;
      if (constant <= (kept.at(-1)?.constant ?? 0)) continue;
      const slopes = weights.map((weight, i) => sign * weight * (then.yieldDiscounts[i] / now.yieldDiscounts[i] - 1));
      if (this.isPositiveInTheMoney({ constant, slopes })) return 'everywhere';
      kept[Math.min(kept.length, 1)] = { constant, slopes };
    }
    return kept;
  }

  /** A put on a positive basket is in the money only where each amount wᵢSᵢ is below the strike. */
  private isPositiveInTheMoney({ constant, slopes }: Advantage): boolean {
    const { payoff } = this.problem;
    const bounded = payoff.sign < 0 && isPositiveBasket(payoff);
    return slopes.every(
      (slope, i) => slope >= 0 || (bounded && constant + (slope * payoff.strike) / payoff.weights[i] > 0),
    );
  }

  private carryTo({ time, eve }: Stop): Carry {
    const { rate, assets } = this.problem.model;
    const isPaid = (when: number): boolean => (eve ? when < time : when <= time);
    return {
      discount: discountTo(rate, time),
      yieldDiscounts: assets.map((asset) => discountTo(asset.yield, time)),
      paidOut: assets.map(({ dividends }, i) =>
        dividends.reduce((sum, dividend, k) => (isPaid(dividend.time) ? sum + this.payouts[i][k] : sum), 0),
      ),
    };
  }
}
