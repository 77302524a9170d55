/**
 * American prices fast enough to invert by the thousand. A small grid gives only the difference between two prices, in
 * which its errors nearly cancel: the American option against the European one, or against Black's.
 *
 * The grid solves the backward equation for u = D(t)·V in the deflated spot X, above the obstacle ±D(t)(G(t)X − K).
 */
import { Curve } from '../models/curve.ts';
import { Black, LEAST_VOL, MOST_VOL } from './black.ts';
import { signOf, type Carry } from './carry.ts';
import { Line, type Volatility } from './line.ts';
import type { Vanilla } from './types.ts';

/** With these the difference is good to about 0.01 volatility point near the money. */
const HALF_NODES = 45;
const STEPS = 28;
const LEAST_STEPS = 5;
/** The premium grows with the interest, yield or dividends over the option's life, and the grid with it, up to a limit. */
const GRID_DENSITY = { perCarry: 6, most: 3 };
/** The first steps after a kink are implicit, so that it does not ring. */
const DAMPED_STEPS = 2;
/** The grid ends this many standard deviations beyond the spot, and half as many beyond the strike. */
const REACH = 4.5;
/** A period with less than this fraction of the implied volatility comes from noise in the quotes. */
const LEAST_TERM_FRACTION = 0.3;
const VOL_TOLERANCE = 1e-5;
const MOST_ITERATIONS = 40;

export const flat = (vol: number): Volatility => ({ vol: new Curve([], [vol]) });

/** An expiry's implied volatility at the money. */
export interface TermPoint {
  expiry: number;
  vol: number;
}

/**
 * The volatility through time that the at-the-money `points` imply, scaled to a root mean square of `vol` up to
 * `expiry`. Volatility that comes early makes early exercise worth more than the same spread evenly.
 */
export function alongTerm(points: readonly TermPoint[], expiry: number, vol: number): Volatility {
  const due = points.filter((point) => point.expiry <= expiry);
  if (due.length < 2) return flat(vol);
  const variances = due.map((point, k) => {
    const before = k === 0 ? { expiry: 0, vol: 0 } : due[k - 1];
    const added = point.vol ** 2 * point.expiry - before.vol ** 2 * before.expiry;
    return Math.max(added / (point.expiry - before.expiry), (LEAST_TERM_FRACTION * point.vol) ** 2);
  });
  const knots = due.slice(0, -1).map((point) => point.expiry);
  const mean = new Curve(knots, variances).integral(0, expiry) / expiry;
  const values = variances.map((variance) => vol * Math.sqrt(variance / mean));
  return { vol: new Curve(knots, values) };
}

function gridDensity(carry: Carry, expiry: number): number {
  const factors = [carry.discount(expiry), carry.growth(expiry), carry.deflatedForward(expiry) / carry.spot];
  const sizes = factors.map((factor) => Math.abs(Math.log(factor)));
  return Math.min(1 + GRID_DENSITY.perCarry * Math.max(...sizes), GRID_DENSITY.most);
}

function lineFor(carry: Carry, { strike, expiry }: Vanilla, vol: number): Line {
  const deviation = vol * Math.sqrt(expiry);
  const paidOut = Math.log(carry.spot / carry.deflatedForward(expiry));
  const toStrike = Math.log(strike / carry.forward(expiry));
  const reach = (distance: number): number => Math.max(REACH * deviation, distance + (REACH / 2) * deviation);
  const width = 1.5 * deviation + paidOut;
  return new Line(
    { centre: carry.spot, below: reach(-toStrike) + paidOut, above: reach(toStrike), width },
    Math.round(HALF_NODES * gridDensity(carry, expiry)),
  );
}

/** `unpaid` is the European option as Black sees it: the dividends come off today's spot, and none is paid later. */
type Style = 'american' | 'european' | 'unpaid';

function gridPrice(carry: Carry, option: Vanilla, volatility: Volatility, line: Line, style: Style): number {
  const { strike, expiry } = option;
  const { nodes } = line;
  const sign = signOf(option);
  const scale = carry.discount(expiry) * carry.growth(expiry);
  let u: Float64Array = line.payoff(sign, strike / carry.growth(expiry)).map((gain) => scale * gain);
  // Ikonen and Toivanen's splitting: what the obstacle pushed in one step is offered to the next as a source.
  const multiplier = new Float64Array(nodes.length);
  const exercise = (time: number): void => {
    const discount = sign * carry.discount(time);
    const growth = carry.growth(time);
    for (let j = 0; j < nodes.length; j++) {
      const held = j > 0 && j < nodes.length - 1 ? u[j] - multiplier[j] : u[j];
      u[j] = Math.max(held, discount * (growth * nodes[j] - strike));
      multiplier[j] = u[j] - held;
    }
  };
  const steps = STEPS * gridDensity(carry, expiry);
  let end = expiry;
  for (const { time: start, amount } of [{ time: 0, amount: 0 }, ...carry.drops(0, expiry)].reverse()) {
    const count = start < end ? Math.max(Math.ceil(steps * Math.sqrt((end - start) / expiry)), LEAST_STEPS) : 0;
    const timeAt = (k: number): number => end - (end - start) * (k / count) ** 2;
    for (let k = 0; k < count; k++) {
      line.cover(carry, volatility, timeAt(k + 1), timeAt(k));
      const lengthening = k === 0 ? 0 : (2 * k + 1) / (2 * k - 1);
      for (let j = 0; j < multiplier.length; j++) multiplier[j] *= lengthening;
      line.step(u, k < DAMPED_STEPS, multiplier);
      if (style === 'american') exercise(timeAt(k + 1));
    }
    end = start;
    if (amount === 0 || style === 'unpaid') continue;
    u = line.shifted(u, -amount);
    multiplier.fill(0);
    if (style === 'american') exercise(start);
  }
  return line.read(u, style === 'unpaid' ? carry.deflatedForward(expiry) : carry.spot);
}

/** What the right to exercise early adds. `typicalVol`, near the option's implied one, sizes the grid. */
export function exercisePremium(carry: Carry, option: Vanilla, volatility: Volatility, typicalVol: number): number {
  if (!carry.mayExerciseEarly(option)) return 0;
  const line = lineFor(carry, option, typicalVol);
  const price = (style: Style): number => gridPrice(carry, option, volatility, line, style);
  return Math.max(price('american') - price('european'), 0);
}

/** What early exercise and the timing of cash dividends add to Black's price, at a flat volatility. */
function aboveBlack(carry: Carry, option: Vanilla, vol: number): number {
  const early = carry.mayExerciseEarly(option);
  if (!early && carry.drops(0, option.expiry).length === 0) return 0;
  const line = lineFor(carry, option, vol);
  const price = (style: Style): number => gridPrice(carry, option, flat(vol), line, style);
  return price(early ? 'american' : 'european') - price('unpaid');
}

/**
 * The flat volatility that gives `price`; undefined if there is none. The root of
 * Black⁻¹(price − aboveBlack(σ)) − σ, which is nearly a straight line, by secants kept within a bracket.
 */
export function impliedVol(carry: Carry, option: Vanilla, price: number, guess?: number): number | undefined {
  const exerciseValue = carry.american ? signOf(option) * (carry.spot - option.strike) : 0;
  const black = new Black(carry, option);
  if (price <= Math.max(exerciseValue, black.floor)) return undefined;
  let [low, high] = [LEAST_VOL, MOST_VOL];
  let vol = guess ?? black.vol(price);
  let previous: { vol: number; shortfall: number } | undefined;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const shortfall = black.vol(price - aboveBlack(carry, option, vol)) - vol;
    if (shortfall > 0) low = vol;
    else high = vol;
    if (Math.abs(shortfall) < VOL_TOLERANCE || high - low < VOL_TOLERANCE) break;
    const slope = previous ? (shortfall - previous.shortfall) / (vol - previous.vol) : -1;
    previous = { vol, shortfall };
    vol -= shortfall / slope;
    if (!(vol > low && vol < high)) vol = (low + high) / 2;
  }
  return vol > 2 * LEAST_VOL && vol < MOST_VOL - LEAST_VOL ? vol : undefined;
}
