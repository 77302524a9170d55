/**
 * An option on one lognormal asset as a put. It receives one leg and pays the other, and is worth R·v(ln(P/R)), where
 * v is the value of a put struck at 1 whose rate r is the received leg's yield and whose yield q is the paid leg's.
 * A put receives the strike, and a call the asset.
 */
import type { Problem } from '../../../job/problem.ts';
import { knotsOf } from '../../../models/curve.ts';

/** A stretch of calendar time in which no curve changes. */
export interface Period {
  start: number;
  end: number;
  /** r and q */
  received: number;
  paid: number;
  vol: number;
  /** The inverse of the time after which drift and discounting outweigh diffusion. */
  stiffness: number;
}

export interface Vanilla {
  receivesAsset: boolean;
  /** The sizes of the legs, both positive: the asset's leg is worth `weight` times the spot. */
  strike: number;
  weight: number;
  expiry: number;
  periods: Period[];
  /** Whether there is an exercise boundary. If so, there is one at all times. */
  exercisable: boolean;
}

/** The room in the kernel. */
const MOST_PERIODS = 2048;
/** Knots closer than this share of the expiry are one date, rounded in two ways. */
const SLIVER = 1e-12;
/** Past this stiffness times the expiry, the path is all but certain and the time integrals are steps. */
const STIFFEST = 1e6;
/** Below this σ√T, rounding would show in the Greeks. */
const LEAST_DEVIATION = 1e-5;

export function periodOf(start: number, end: number, received: number, paid: number, vol: number): Period {
  const stiffness = (Math.abs(received - paid) / vol + vol / 2) ** 2 + 2 * Math.abs(received);
  return { start, end, received, paid, vol, stiffness };
}

function periodsOf({ model, expiry }: Problem, receivesAsset: boolean): Period[] {
  const { rate, assets } = model;
  const receivedCurve = receivesAsset ? assets[0].yield : rate;
  const paidCurve = receivesAsset ? rate : assets[0].yield;
  const periods: Period[] = [];
  const knots = knotsOf([rate, assets[0].yield, assets[0].vol]);
  let start = 0;
  for (let k = 0; k <= knots.length; k++) {
    const knot = k < knots.length ? knots[k] : expiry;
    if (knot - start <= SLIVER * expiry) continue;
    const end = expiry - knot <= SLIVER * expiry ? expiry : knot;
    const middle = (start + end) / 2;
    periods.push(periodOf(start, end, receivedCurve.at(middle), paidCurve.at(middle), assets[0].vol.at(middle)));
    start = end;
  }
  return periods;
}

/** The most that exercising earns in a year, for each unit received. */
export function carryOf({ received, paid }: Period): number {
  return Math.max(received, received - paid);
}

function isOneLognormalAsset({ payoff, exercise, model }: Problem): boolean {
  const [asset] = model.assets;
  if (model.assets.length > 1 || payoff.kind !== 'basket' || exercise.style === 'bermudan') return false;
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
export function vanillaOver(periods: Period[], expiry: number, isAmerican: boolean, legs = UNIT_PUT): Vanilla | null {
  const diffuses = ({ vol, stiffness }: Period): boolean =>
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
