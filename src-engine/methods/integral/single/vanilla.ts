/**
 * An option on one lognormal asset as a put. It receives one leg and pays the other, and is worth R·v(ln(P/R)), where
 * v is the value of a put struck at 1 whose rate r is the received leg's yield and whose yield q is the paid leg's.
 * A put receives the strike, and a call the asset.
 */
import type { Problem } from '../../../job/problem.ts';
import type { Curve } from '../../../models/curve.ts';
import { isLinear } from '../../../payoffs/payoff.ts';

/** A stretch of calendar time in which no curve changes. */
export interface VanillaPeriod {
  start: number;
  end: number;
  /** r and q */
  received: number;
  paid: number;
  vol: number;
  /** The inverse of the time after which drift and discounting outweigh diffusion. */
  stiffness: number;
  /** Whether it ends at a minor knot, and is no longer than the time from there to a major one or to expiry. */
  isSmooth: boolean;
}

export interface Vanilla {
  receivesAsset: boolean;
  /** The sizes of the legs, both positive: the asset's leg is worth `weight` times the spot. */
  strike: number;
  weight: number;
  expiry: number;
  periods: VanillaPeriod[];
  /** Whether there is an exercise boundary. If so, there is one at all times. */
  exercisable: boolean;
}

/** The room in the kernel. */
const MOST_PERIODS = 2048;
/** Knots closer than this fraction of the expiry are one date, rounded in two ways. */
const SLIVER = 1e-12;
/** Past this stiffness times the expiry, the path is all but certain and the time integrals are steps. */
const STIFFEST = 1e6;
/** Below this σ√T, rounding would show in the Greeks. */
const LEAST_DEVIATION = 1e-5;

/** At a minor knot, gamma at the boundary changes by at most about this fraction. */
const MINOR_JUMP = 0.25;
/** With r ≤ q, the carry at the boundary is about this fraction of r for each deviation. */
const CARRY_PER_DEVIATION = 0.5;

export function periodOf(start: number, end: number, received: number, paid: number, vol: number): VanillaPeriod {
  const stiffness = (Math.abs(received - paid) / vol + vol / 2) ** 2 + 2 * Math.abs(received);
  return { start, end, received, paid, vol, stiffness, isSmooth: false };
}

/**
 * The boundary's kink at a knot grows with the jump in its gamma, which is twice the carry over σ². `life` is the time
 * from the knot to the next major one, over which the boundary has moved away from where the carry vanishes.
 */
function isMinorKnot(before: VanillaPeriod, after: VanillaPeriod, life: number): boolean {
  const { received, paid, vol } = after;
  const carry = Math.max(received - paid, 0) + CARRY_PER_DEVIATION * received * Math.min(vol * Math.sqrt(life), 1);
  // The leg paid is worth less than the leg received there, and earns less.
  const paidLeg = paid > received ? received / paid : 1;
  const jump = Math.abs(before.received - received) + paidLeg * Math.abs(before.paid - paid);
  return jump / carry + 2 * Math.abs(before.vol / vol - 1) <= MINOR_JUMP;
}

function markSmooth(periods: VanillaPeriod[], expiry: number): void {
  let major = expiry;
  for (let k = periods.length - 2; k >= 0; k--) {
    const { start, end } = periods[k];
    if (!isMinorKnot(periods[k], periods[k + 1], major - end)) major = end;
    periods[k].isSmooth = end - start <= major - end;
  }
}

function nextKnot({ knots }: Curve, time: number): number {
  for (const knot of knots) if (knot > time) return knot;
  return Infinity;
}

function periodsOf({ model, expiry }: Problem, receivesAsset: boolean): VanillaPeriod[] {
  const { rate, assets } = model;
  const receivedCurve = receivesAsset ? assets[0].yield : rate;
  const paidCurve = receivesAsset ? rate : assets[0].yield;
  const periods: VanillaPeriod[] = [];
  let start = 0;
  for (let knot = 0; start < expiry;) {
    knot = Math.min(nextKnot(rate, knot), nextKnot(assets[0].yield, knot), nextKnot(assets[0].vol, knot), expiry);
    if (knot - start <= SLIVER * expiry) continue;
    const end = expiry - knot <= SLIVER * expiry ? expiry : knot;
    const middle = (start + end) / 2;
    periods.push(periodOf(start, end, receivedCurve.at(middle), paidCurve.at(middle), assets[0].vol.at(middle)));
    start = end;
  }
  markSmooth(periods, expiry);
  return periods;
}

/** The most that exercising earns in a year, for each unit received. */
export function carryOf({ received, paid }: VanillaPeriod): number {
  return Math.max(received, received - paid);
}

function isOneLognormalAsset({ payoff, exercise, model }: Problem): boolean {
  const [asset] = model.assets;
  if (model.assets.length > 1 || !isLinear(payoff) || exercise.style === 'bermudan') return false;
  return !model.variance && !asset.skew && asset.dividends.length === 0;
}

const isNegative = (value: number): boolean => value < 0;

/** One lognormal asset and no negative rate or yield, so one boundary at most: `integral` takes any such problem. */
export function isPlain(problem: Problem): boolean {
  const { rate, assets } = problem.model;
  return isOneLognormalAsset(problem) && !rate.values.some(isNegative) && !assets[0].yield.values.some(isNegative);
}

/** Null for any other problem, and for one whose boundary is double, or is there only some of the time. */
export function vanillaOf(problem: Problem): Vanilla | null {
  const { payoff, exercise, expiry } = problem;
  const [weight] = payoff.weights;
  if (!isOneLognormalAsset(problem) || !(weight * payoff.strike > 0)) return null;
  const receivesAsset = payoff.sign * weight > 0;
  const legs = { receivesAsset, strike: Math.abs(payoff.strike), weight: Math.abs(weight) };
  return vanillaOver(periodsOf(problem, receivesAsset), expiry, exercise.style === 'american', legs);
}

type VanillaLegs = Pick<Vanilla, 'receivesAsset' | 'strike' | 'weight'>;

const UNIT_PUT: VanillaLegs = { receivesAsset: false, strike: 1, weight: 1 };

/** Null if the kernel cannot take these periods. */
export function vanillaOver(
  periods: VanillaPeriod[],
  expiry: number,
  isAmerican: boolean,
  legs = UNIT_PUT,
): Vanilla | null {
  const diffuses = ({ vol, stiffness }: VanillaPeriod): boolean =>
    stiffness * expiry <= STIFFEST && vol * Math.sqrt(expiry) >= LEAST_DEVIATION;
  if (periods.length > MOST_PERIODS || !periods.every(diffuses)) return null;
  const exercisable = isAmerican && periods.some((period) => carryOf(period) > 0);
  if (exercisable && periods.some((period) => period.received < 0 || carryOf(period) === 0)) return null;
  const { receivesAsset, strike, weight } = legs;
  return { receivesAsset, strike, weight, expiry, periods, exercisable };
}

/** x = ln(P/R) */
export function logRatio({ receivesAsset, strike, weight }: Vanilla, spot: number): number {
  return Math.log(receivesAsset ? strike / (weight * spot) : (weight * spot) / strike);
}

/** R */
export function amountReceived({ receivesAsset, strike, weight }: Vanilla, spot: number): number {
  return receivesAsset ? weight * spot : strike;
}
