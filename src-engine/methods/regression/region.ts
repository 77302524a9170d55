/**
 * The exercise region, read from the fitted value C of holding on and the payoff g.
 *
 * A holder who may exercise only every h years does so too readily. Let c be what waiting one step costs in carry, and
 * y the distance from the American boundary in standard deviations of one step. Smooth fit gives C − g ≈ c·y² well
 * outside the region, −c well inside it, and −0.59c on its edge (the edge of the Bermudan region is at y = 0.58, as in
 * Broadie, Glasserman and Kou, 1997). So the American edge is where C − g + 0.59c = 0.
 */
import { intrinsic } from '../../payoffs/payoff.ts';
import type { ExerciseRegion } from '../method.ts';
import { isKinked } from './features/index.ts';
import type { Holder } from './policy.ts';

export const EDGE_CARRY = 0.59;
/** Turns C − g, as a share of the scale, into a relative move: the deltas of the two differ by about a quarter. */
const MOVE_PER_EXCESS = 8;
/** Within this many years of a dividend, the question is whether to exercise before the drop. */
const LAST_MOMENT = 1e-7;
/** A fit's error is about this share of its scatter; and the edge's own, this share of one step's deviation. */
const FIT_ERROR_SHARE = 0.3;
const EDGE_ERROR_SHARE = 0.25;
/** The relative move over which the slope of C − g is measured, in deviations up to expiry. */
const SLOPE_MOVE = 0.05;

interface Reading {
  /** Zero on the edge, in money; NaN where the fits have not been. */
  excess: number;
  margin: number;
  /** The error of `excess`, and the deviation of one step that the edge is blurred by. */
  fitError: number;
  blur: number;
}

const NEVER: Reading = { excess: Infinity, margin: Infinity, fitError: 0, blur: 0 };
const UNSEEN: Reading = { ...NEVER, excess: NaN, margin: NaN };

export class FittedRegion implements ExerciseRegion {
  private readonly holder: Holder;
  private readonly state: Float64Array;

  constructor(holder: Holder) {
    this.holder = holder;
    this.state = holder.stepper.today();
  }

  margin(time: number, spots: ArrayLike<number>): number {
    return this.read(time, spots).margin;
  }

  uncertainty(time: number, spots: ArrayLike<number>): number {
    const { excess, fitError, blur } = this.read(time, spots);
    if (!Number.isFinite(excess)) return excess === Infinity ? 0 : Infinity;
    const move = SLOPE_MOVE * Math.min(this.holder.features.deviation, 1);
    let slope = 0;
    for (let i = 0; i < spots.length; i++) {
      const moved = Array.from(spots, (spot, j) => (i === j ? spot * (1 + move) : spot));
      const change = Math.abs(this.read(time, moved).excess - excess);
      if (Number.isFinite(change)) slope += change / move;
    }
    return Math.hypot(fitError / slope || 0, blur);
  }

  private read(time: number, spots: ArrayLike<number>): Reading {
    const { problem, policy, stepper } = this.holder;
    const { times, rungs, american } = policy.schedule;
    const last = times.length - 1;
    const date = times.findLastIndex((start) => start <= time);
    if (date === last) return this.atOnce(-problem.payoff.gain(spots));
    if (!american) return times[date] === time && rungs[0][date] ? this.onDate(date, spots, spots) : NEVER;
    const next = date + 1;
    const remaining = (times[next] - time) / (times[next] - times[date]);
    const own = this.onDate(date, spots, spots);
    if (stepper.dividends[next]) {
      if (times[next] - time > LAST_MOMENT) return own;
      const beforeDrop = this.beforeDrop(next, spots);
      return own.margin < beforeDrop.margin ? own : beforeDrop;
    }
    const later = next === last ? this.atOnce(-problem.payoff.gain(spots)) : this.onDate(next, spots, spots);
    if (!Number.isFinite(own.margin + later.margin)) return own;
    const weight = next === last ? Math.sqrt(remaining) : remaining;
    return { ...own, margin: weight * own.margin + (1 - weight) * later.margin };
  }

  /** A choice that needs no fit. */
  private atOnce(excess: number): Reading {
    return { excess, margin: excess / this.holder.problem.notional, fitError: 0, blur: 0 };
  }

  private beforeDrop(date: number, spots: ArrayLike<number>): Reading {
    const { problem, stepper } = this.holder;
    const after = Float64Array.from(spots);
    stepper.payDividends(date, after);
    const gain = problem.payoff.gain(spots);
    const exDividend = intrinsic(problem.payoff, after);
    if (gain > 0 && gain <= exDividend) return NEVER;
    return date === stepper.times.length - 1 ? this.atOnce(exDividend - gain) : this.onDate(date, after, spots);
  }

  /** Holding on from `spots` against exercising at `exercised`, which differ only across a dividend. */
  private onDate(date: number, spots: ArrayLike<number>, exercised: ArrayLike<number>): Reading {
    const { holder, state } = this;
    const { problem, policy, features } = holder;
    const { times, american } = policy.schedule;
    state.set(spots);
    const gain = problem.payoff.gain(exercised);
    const continuous = american && spots === exercised;
    if (continuous && gain > 0 && holder.shouldSurelyWait(gain, date, state)) return NEVER;
    if (!holder.hasSeen(date, state)) return UNSEEN;

    const fitError = FIT_ERROR_SHARE * holder.scatter;
    const lead = Math.max(holder.holding(0), 0) - gain;
    const step = features.deviation * Math.sqrt((times[date + 1] - times[date]) / (problem.expiry - times[date]));
    if (!continuous || isKinked(problem)) {
      return { excess: lead, margin: (MOVE_PER_EXCESS * lead) / features.scale, fitError, blur: continuous ? step : 0 };
    }
    const carry = Math.max(gain - holder.forwardGain(date, state), Number.EPSILON * features.scale);
    const excess = Math.max(lead + EDGE_CARRY * carry, -gain);
    const margin = (step * excess) / Math.sqrt(carry * (Math.abs(excess) + carry / 2));
    return { excess, margin, fitError, blur: EDGE_ERROR_SHARE * step };
  }
}
