/**
 * The known path of a market with no volatility, and the stops on it at which exercising could be best.
 *
 * Everything is discounted to the start of the path. While the curves are flat, the amount Aᵢ = wᵢSᵢ then decays at
 * its yield qᵢ and the strike K at the rate r, so exercising after s years pays
 *
 *     g(s) = ±(level of the Aᵢ·e^(−qᵢs) − K·e^(−rs)).
 *
 * Its maximum is at an end of such a period, where g′ = 0, or where another asset takes the lead of a min or a max.
 */
import type { Problem } from '../../job/problem.ts';
import { curveKnots, dividendTimes } from '../../models/model.ts';
import { buildPayoff, type Payoff } from '../../payoffs/payoff.ts';
import { exponentialRoots } from './exponentials.ts';

/** Times closer than this, a third of a second, are one instant: nothing is gained by waiting for so short a time. */
export const INSTANT = 1e-8;

/** A stretch of time with flat curves. */
export interface FlatPeriod {
  end: number;
  rate: number;
  yields: number[];
  /** The cash each asset pays at the end. */
  dividends: number[];
}

export interface State {
  time: number;
  /** The wᵢSᵢ. */
  amounts: number[];
  discount: number;
}

export interface Stop extends State {
  /** What exercising here pays; negative out of the money. */
  gain: number;
  /** Whether a dividend due at `time` has yet to be paid. */
  beforeDividend?: boolean;
  /** Set inside a period, where the stop's time moves with the spots. `tie` names the two assets that swap the lead. */
  turn?: { period: FlatPeriod; tie?: [number, number] };
}

function periodsOf({ model, expiry, exercise }: Problem): FlatPeriod[] {
  const dates = exercise.style === 'bermudan' ? exercise.times : [];
  const ends = [...new Set([...curveKnots(model), ...dividendTimes(model), ...dates, expiry])]
    .filter((end) => end > 0)
    .sort((a, b) => a - b);
  const payments = model.assets.map(({ dividends }) => new Map(dividends.map(({ time, amount }) => [time, amount])));
  return ends.map((end, k) => {
    const start = k === 0 ? 0 : ends[k - 1];
    return {
      end,
      rate: model.rate.at(start),
      yields: model.assets.map((asset) => asset.yield.at(start)),
      dividends: payments.map((byTime) => byTime.get(end) ?? 0),
    };
  });
}

function advance({ time, amounts, discount }: State, { rate, yields }: FlatPeriod, to: number): State {
  return {
    time: to,
    amounts: amounts.map((amount, i) => amount * Math.exp(-yields[i] * (to - time))),
    discount: discount * Math.exp(-rate * (to - time)),
  };
}

export class KnownPath {
  private readonly problem: Problem;
  private readonly periods: FlatPeriod[];
  private readonly dates: ReadonlySet<number>;
  /** The payoff as a function of the amounts, without its strike. */
  readonly ofAmounts: Payoff;

  constructor(problem: Problem) {
    const { payoff, exercise, expiry } = problem;
    this.problem = problem;
    this.periods = periodsOf(problem);
    this.dates = new Set(exercise.style === 'bermudan' ? exercise.times : [expiry]);
    const right = payoff.sign > 0 ? 'call' : 'put';
    this.ofAmounts = buildPayoff({ payoff: payoff.kind, right, strike: 0, weights: payoff.weights.map(() => 1) });
  }

  allows(time: number): boolean {
    return this.problem.exercise.style === 'american' || this.dates.has(time);
  }

  /** The period that runs on from `time`; undefined at expiry. */
  periodAfter(time: number): FlatPeriod | undefined {
    return this.periods.find(({ end }) => end > time);
  }

  start(time: number, spots: ArrayLike<number>): Stop {
    return this.stop({ time, amounts: this.problem.payoff.weights.map((weight, i) => weight * spots[i]), discount: 1 });
  }

  /** The stops after `start`, in order of time. */
  stopsAfter(start: State): Stop[] {
    const stops: Stop[] = [];
    let state = start;
    for (const period of this.periods) {
      if (period.end <= start.time) continue;
      const atEnd = advance(state, period, period.end);
      if (this.problem.exercise.style === 'american') {
        stops.push(...this.turns(state, period));
        if (period.dividends.some(Boolean)) stops.push({ ...this.stop(atEnd), beforeDividend: true });
      }
      state = this.paid(atEnd, period.dividends);
      if (this.allows(period.end)) stops.push(this.stop(state));
    }
    return stops;
  }

  private stop({ time, amounts, discount }: State, turn?: Stop['turn']): Stop {
    const { sign, strike } = this.problem.payoff;
    return { time, amounts, discount, turn, gain: this.ofAmounts.gain(amounts) - sign * strike * discount };
  }

  private paid(state: State, dividends: readonly number[]): State {
    const amounts = this.problem.payoff.weights.map((weight, i) => {
      const left = Math.abs(state.amounts[i]) - Math.abs(weight) * dividends[i] * state.discount;
      return Math.sign(weight) * Math.max(left, 0);
    });
    return { ...state, amounts };
  }

  /** The stops up to `until` at which g′ = 0, while the level is the sum of the amounts of `assets`. */
  private stationary(from: State, period: FlatPeriod, assets: readonly number[], until: number): Stop[] {
    const { rate, yields } = period;
    const slope = assets.map((i) => ({ coefficient: -yields[i] * from.amounts[i], decay: yields[i] }));
    slope.push({ coefficient: rate * this.problem.payoff.strike * from.discount, decay: rate });
    return exponentialRoots(slope, until - from.time).map((wait) =>
      this.stop(advance(from, period, from.time + wait), { period }),
    );
  }

  private turns(start: State, period: FlatPeriod): Stop[] {
    const { shape } = this.ofAmounts;
    if (shape.form === 'linear') return this.stationary(start, period, [...start.amounts.keys()], period.end);
    const stops: Stop[] = [];
    let state = start;
    let leader = start.amounts.indexOf(this.ofAmounts.level(start.amounts));
    for (;;) {
      const next = this.nextLeader(state, period, leader, shape.direction);
      stops.push(...this.stationary(state, period, [leader], next?.time ?? period.end));
      if (!next) return stops;
      state = advance(state, period, next.time);
      if (next.time > start.time) stops.push(this.stop(state, { period, tie: [leader, next.asset] }));
      leader = next.asset;
    }
  }

  private nextLeader(
    state: State,
    period: FlatPeriod,
    leader: number,
    direction: number,
  ): { asset: number; time: number } | undefined {
    let next: { asset: number; time: number } | undefined;
    for (const [asset, amount] of state.amounts.entries()) {
      const ratio = state.amounts[leader] / amount;
      const yieldGap = period.yields[leader] - period.yields[asset];
      if (!(ratio > 0 && direction * amount * yieldGap > 0)) continue;
      const time = state.time + Math.max(Math.log(ratio) / yieldGap, 0);
      if (time < (next?.time ?? period.end)) next = { asset, time };
    }
    return next;
  }
}
