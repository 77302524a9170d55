/**
 * The exercise region, read from the fitted continuation value C and the payoff g.
 *
 * A holder who may exercise only every h years does so too readily. Let c be what waiting one step costs in carry, and
 * y the distance from the American boundary in standard deviations of one step. Smooth fit gives C − g ≈ c·y² well
 * outside the region, −c well inside it, and −0.59c on its edge (the edge of the Bermudan region is at y = 0.58, as in
 * Broadie, Glasserman and Kou, 1997). So the American edge is where C − g + 0.59c = 0.
 */
import { intrinsic } from '../../payoffs/payoff.ts';
import type { ExerciseRegion } from '../method.ts';
import { EdgeCheck } from './edge-check.ts';
import type { ExercisePolicy } from './policy.ts';

export const EDGE_CARRY = 0.59;
/** Turns C − g, as a fraction of the scale, into a relative move: the deltas of the two differ by about a quarter. */
const MOVE_PER_EXCESS = 8;
/** Within this many years of a dividend, the question is whether to exercise before the drop. */
const LAST_MOMENT = 1e-7;
/** The error of the edge's formula, as a fraction of one step's deviation. */
const EDGE_ERROR_FRACTION = 0.15;
/** The relative move over which the slope of C − g is measured, in deviations up to expiry. */
const SLOPE_MOVE = 0.05;

interface Reading {
  /** Zero on the edge, in money; NaN where the fits have not been. */
  excess: number;
  signedDistance: number;
  /** The relative move by which the time step may misplace the edge. */
  stepError: number;
  /** And that by which it may have fallen since the last date, as its window closes. */
  closingError?: number;
  /** Where the continuation value was read, if it was. */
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

const NEVER: Reading = { excess: Infinity, signedDistance: Infinity, stepError: 0 };
const NOT_COVERED: Reading = { ...NEVER, excess: NaN, signedDistance: NaN };

/** The coarsest level that has every dividend's date: its c is the largest beside the fits' errors. */
function levelForRegion({ problem, schedule, stepper }: ExercisePolicy): number {
  return schedule.levels.findLastIndex(
    (allowed, level) =>
      level === 0 || (problem.payoff.isConvex && allowed.every((may, date) => may || !stepper.dividends[date])),
  );
}

export class FittedRegion implements ExerciseRegion {
  private readonly policy: ExercisePolicy;
  private readonly state: Float64Array;
  private readonly level: number;

  constructor(policy: ExercisePolicy, level = levelForRegion(policy)) {
    this.policy = policy;
    this.state = policy.stepper.today();
    this.level = level;
  }

  signedDistance(time: number, spots: ArrayLike<number>): number {
    return this.read(time, spots).signedDistance;
  }

  uncertainty(time: number, spots: ArrayLike<number>): number {
    const { excess, source, stepError, closingError = 0 } = this.read(time, spots);
    if (!Number.isFinite(excess)) return excess === Infinity ? 0 : Infinity;
    const move = SLOPE_MOVE * Math.min(this.policy.features.deviation, 1);
    let slope = 0;
    for (let i = 0; i < spots.length; i++) {
      const moved = Array.from(spots, (spot, j) => (i === j ? spot * (1 + move) : spot));
      const change = Math.abs(this.read(time, moved).excess - excess);
      if (Number.isFinite(change)) slope += change / move;
    }
    if (!source) return stepError;
    const { smoothFit } = source;
    const check = new EdgeCheck(this.policy, this.level, source.date);
    const fitError = check.fitError(source.spots);
    if (!smoothFit) return Math.hypot(fitError / slope || 0, stepError);
    const error = Math.hypot(fitError, check.policyError(source.spots, smoothFit.carry));
    const least = Math.hypot(Math.max(error / slope || 0, moveFor(error, smoothFit)), stepError, closingError);
    return check.confirmedMove(this.outward(time, spots, smoothFit.step), least, EDGE_CARRY * smoothFit.carry);
  }

  /** The spots after a move straight across the edge, to the side where the option is held. */
  private outward(time: number, spots: ArrayLike<number>, step: number): (move: number) => number[] {
    const { ray } = this.policy.features;
    const sides = ray.includes(1) && ray.includes(-1) ? 2 : 1;
    const moved = (move: number): number[] => Array.from(spots, (spot, i) => spot * Math.exp((move * ray[i]) / sides));
    const [up, down] = [step, -step].map((move) => this.read(time, moved(move)).excess);
    const gains = this.policy.problem.payoff.gain(moved(step)) > this.policy.problem.payoff.gain(spots);
    const isUp = Number.isNaN(up - down) ? !gains : up > down;
    return (move) => moved(isUp ? move : -move);
  }

  private read(time: number, spots: ArrayLike<number>): Reading {
    const { problem, schedule, stepper } = this.policy;
    const { times, levels, american, closings } = schedule;
    const last = times.length - 1;
    const date = times.findLastIndex((start, k) => start <= time && (!american || levels[this.level][k]));
    if (date === last) return this.exact(-problem.payoff.gain(spots));
    if (!american) return times[date] === time && levels[0][date] ? this.onDate(date, spots, spots) : NEVER;
    const next = levels[this.level].indexOf(true, date + 1);
    const remaining = (times[next] - time) / (times[next] - times[date]);
    const own = this.onDate(date, spots, spots);
    if (stepper.dividends[next]) {
      if (times[next] - time > LAST_MOMENT) return own;
      const beforeDrop = this.beforeDrop(next, spots);
      return own.signedDistance < beforeDrop.signedDistance ? own : beforeDrop;
    }
    if (closings.includes(times[next])) return { ...own, closingError: this.closingError(remaining) };
    const later = next === last ? this.exact(-problem.payoff.gain(spots)) : this.onDate(next, spots, spots);
    if (!Number.isFinite(own.signedDistance + later.signedDistance)) return own;
    const weight = next === last ? Math.sqrt(remaining) : remaining;
    return { ...own, signedDistance: weight * own.signedDistance + (1 - weight) * later.signedDistance };
  }

  /**
   * The carry to be had shrinks with the fraction of the window that remains. The time value, which it must match, falls
   * like exp(−y²/2) at y deviations from the strike, so y grows by about ln(1/remaining)/y. At the state last read.
   */
  private closingError(remaining: number): number {
    const { deviation, moneyness } = this.policy.features;
    return (-deviation * Math.log(remaining)) / Math.max(2 * moneyness, 1);
  }

  /** A choice that needs no fit. */
  private exact(excess: number): Reading {
    return { excess, signedDistance: excess / this.policy.problem.notional, stepError: 0 };
  }

  private beforeDrop(date: number, spots: ArrayLike<number>): Reading {
    const { problem, stepper } = this.policy;
    const after = Float64Array.from(spots);
    stepper.payDividends(date, after);
    const gain = problem.payoff.gain(spots);
    const exDividend = intrinsic(problem.payoff, after);
    if (gain > 0 && gain <= exDividend) return NEVER;
    return date === stepper.times.length - 1 ? this.exact(exDividend - gain) : this.onDate(date, after, spots);
  }

  /** Continuing from `spots` against exercising at `exercised`, which differ only across a dividend. */
  private onDate(date: number, spots: ArrayLike<number>, exercised: ArrayLike<number>): Reading {
    const { policy, state } = this;
    const { problem, schedule, features } = policy;
    const { times, american, levels } = schedule;
    state.set(spots);
    const gain = problem.payoff.gain(exercised);
    const continuous = american && spots === exercised;
    if (continuous && gain > 0 && policy.shouldSurelyWait(gain, date, state)) return NEVER;
    if (!policy.covers(date, state)) return NOT_COVERED;

    const source = { date, spots };
    const wait = times[levels[this.level].indexOf(true, date + 1)] - times[date];
    const timeValue = Math.max(policy.continuationValue(this.level), 0) - gain;
    const step = features.deviation * Math.sqrt(wait / (problem.expiry - times[date]));
    if (!continuous || !problem.payoff.isConvex) {
      return {
        excess: timeValue,
        signedDistance: (MOVE_PER_EXCESS * timeValue) / features.scale,
        source,
        stepError: continuous ? step : 0,
      };
    }
    const carryRate = (gain - policy.forwardGain(date, state)) / (times[date + 1] - times[date]);
    const carry = Math.max(carryRate * wait, Number.EPSILON * features.scale);
    const excess = Math.max(timeValue + EDGE_CARRY * carry, -gain);
    const smoothFit = { carry, step };
    return {
      excess,
      signedDistance: moveFor(excess, smoothFit),
      source: { ...source, smoothFit },
      stepError: EDGE_ERROR_FRACTION * step,
    };
  }
}
