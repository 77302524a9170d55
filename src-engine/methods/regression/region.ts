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
import { EdgeCheck } from './edge-check.ts';
import type { Holder } from './policy.ts';

export const EDGE_CARRY = 0.59;
/** Turns C − g, as a share of the scale, into a relative move: the deltas of the two differ by about a quarter. */
const MOVE_PER_EXCESS = 8;
/** Within this many years of a dividend, the question is whether to exercise before the drop. */
const LAST_MOMENT = 1e-7;
/** The error of the edge's formula, as a share of one step's deviation. */
const EDGE_ERROR_SHARE = 0.15;
/** The relative move over which the slope of C − g is measured, in deviations up to expiry. */
const SLOPE_MOVE = 0.05;

interface Reading {
  /** Zero on the edge, in money; NaN where the fits have not been. */
  excess: number;
  margin: number;
  /** The relative move by which the time step blurs the edge. */
  blur: number;
  /** And that by which it may have fallen since the last date, as its window closes. */
  plunge?: number;
  /** Where the value of holding on was read, if it was. */
  source?: Source;
}

interface Source {
  date: number;
  spots: ArrayLike<number>;
  /** Where the value meets the payoff smoothly: c, and one step's deviation. */
  smoothFit?: { carry: number; step: number };
}

/** The relative move from the edge at which smooth fit gives this excess. */
function moveFor(excess: number, { carry, step }: NonNullable<Source['smoothFit']>): number {
  return (step * excess) / Math.sqrt(carry * (Math.abs(excess) + carry / 2));
}

const NEVER: Reading = { excess: Infinity, margin: Infinity, blur: 0 };
const UNSEEN: Reading = { ...NEVER, excess: NaN, margin: NaN };

/** The coarsest rung that has every dividend's date: its c is the largest beside the fits' errors. */
function clearestRung({ problem, policy, stepper }: Holder): number {
  return policy.schedule.rungs.findLastIndex(
    (allowed, rung) =>
      rung === 0 || (problem.payoff.isConvex && allowed.every((may, date) => may || !stepper.dividends[date])),
  );
}

export class FittedRegion implements ExerciseRegion {
  private readonly holder: Holder;
  private readonly state: Float64Array;
  private readonly rung: number;

  constructor(holder: Holder, rung = clearestRung(holder)) {
    this.holder = holder;
    this.state = holder.stepper.today();
    this.rung = rung;
  }

  signedDistance(time: number, spots: ArrayLike<number>): number {
    return this.read(time, spots).margin;
  }

  uncertainty(time: number, spots: ArrayLike<number>): number {
    const { excess, source, blur, plunge = 0 } = this.read(time, spots);
    if (!Number.isFinite(excess)) return excess === Infinity ? 0 : Infinity;
    const move = SLOPE_MOVE * Math.min(this.holder.features.deviation, 1);
    let slope = 0;
    for (let i = 0; i < spots.length; i++) {
      const moved = Array.from(spots, (spot, j) => (i === j ? spot * (1 + move) : spot));
      const change = Math.abs(this.read(time, moved).excess - excess);
      if (Number.isFinite(change)) slope += change / move;
    }
    if (!source) return blur;
    const { smoothFit } = source;
    const check = new EdgeCheck(this.holder, this.rung, source.date);
    const fitError = check.fitError(source.spots);
    if (!smoothFit) return Math.hypot(fitError / slope || 0, blur);
    const error = Math.hypot(fitError, check.policyError(source.spots, smoothFit.carry));
    const least = Math.hypot(Math.max(error / slope || 0, moveFor(error, smoothFit)), blur, plunge);
    return check.confirmedMove(this.outward(time, spots, smoothFit.step), least, EDGE_CARRY * smoothFit.carry);
  }

  /** The spots after a move straight across the edge, to the side where the option is held. */
  private outward(time: number, spots: ArrayLike<number>, step: number): (move: number) => number[] {
    const { ray } = this.holder.features;
    const sides = ray.includes(1) && ray.includes(-1) ? 2 : 1;
    const moved = (move: number): number[] => Array.from(spots, (spot, i) => spot * Math.exp((move * ray[i]) / sides));
    const [up, down] = [step, -step].map((move) => this.read(time, moved(move)).excess);
    const gains = this.holder.problem.payoff.gain(moved(step)) > this.holder.problem.payoff.gain(spots);
    const isUp = Number.isNaN(up - down) ? !gains : up > down;
    return (move) => moved(isUp ? move : -move);
  }

  private read(time: number, spots: ArrayLike<number>): Reading {
    const { problem, policy, stepper } = this.holder;
    const { times, rungs, american, closings } = policy.schedule;
    const last = times.length - 1;
    const date = times.findLastIndex((start, k) => start <= time && (!american || rungs[this.rung][k]));
    if (date === last) return this.atOnce(-problem.payoff.gain(spots));
    if (!american) return times[date] === time && rungs[0][date] ? this.onDate(date, spots, spots) : NEVER;
    const next = rungs[this.rung].indexOf(true, date + 1);
    const remaining = (times[next] - time) / (times[next] - times[date]);
    const own = this.onDate(date, spots, spots);
    if (stepper.dividends[next]) {
      if (times[next] - time > LAST_MOMENT) return own;
      const beforeDrop = this.beforeDrop(next, spots);
      return own.margin < beforeDrop.margin ? own : beforeDrop;
    }
    if (closings.includes(times[next])) return { ...own, plunge: this.plunge(remaining) };
    const later = next === last ? this.atOnce(-problem.payoff.gain(spots)) : this.onDate(next, spots, spots);
    if (!Number.isFinite(own.margin + later.margin)) return own;
    const weight = next === last ? Math.sqrt(remaining) : remaining;
    return { ...own, margin: weight * own.margin + (1 - weight) * later.margin };
  }

  /**
   * The carry to be had shrinks with the fraction of the window that remains. The time value, which it must match, falls
   * like exp(−y²/2) at y deviations from the strike, so y grows by about ln(1/remaining)/y. At the state last read.
   */
  private plunge(remaining: number): number {
    const { deviation, moneyness } = this.holder.features;
    return (-deviation * Math.log(remaining)) / Math.max(2 * moneyness, 1);
  }

  /** A choice that needs no fit. */
  private atOnce(excess: number): Reading {
    return { excess, margin: excess / this.holder.problem.notional, blur: 0 };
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
    const { times, american, rungs } = policy.schedule;
    state.set(spots);
    const gain = problem.payoff.gain(exercised);
    const continuous = american && spots === exercised;
    if (continuous && gain > 0 && holder.shouldSurelyWait(gain, date, state)) return NEVER;
    if (!holder.hasSeen(date, state)) return UNSEEN;

    const source = { date, spots };
    const wait = times[rungs[this.rung].indexOf(true, date + 1)] - times[date];
    const lead = Math.max(holder.holding(this.rung), 0) - gain;
    const step = features.deviation * Math.sqrt(wait / (problem.expiry - times[date]));
    if (!continuous || !problem.payoff.isConvex) {
      return { excess: lead, margin: (MOVE_PER_EXCESS * lead) / features.scale, source, blur: continuous ? step : 0 };
    }
    const carryRate = (gain - holder.forwardGain(date, state)) / (times[date + 1] - times[date]);
    const carry = Math.max(carryRate * wait, Number.EPSILON * features.scale);
    const excess = Math.max(lead + EDGE_CARRY * carry, -gain);
    const smoothFit = { carry, step };
    return {
      excess,
      margin: moveFor(excess, smoothFit),
      source: { ...source, smoothFit },
      blur: EDGE_ERROR_SHARE * step,
    };
  }
}
