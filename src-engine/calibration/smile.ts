/**
 * An arbitrage-free smile and its local volatility, found together, after Andreasen and Huge. Between two expiries the
 * local volatility is constant in time, and its logarithm is a spline in ln S. The spline is chosen, one expiry after
 * another, so that Dupire's forward equation carries the last smile into one that meets the quotes. Prices that come
 * from a positive local volatility have no butterfly or calendar arbitrage, whatever the quotes have.
 */
import { smoothSpline } from '../math/spline.ts';
import { flat } from './american.ts';
import type { CallCurve, Dupire } from './dupire.ts';
import { leastSquares } from './least-squares.ts';
import { storedSurface, type SmilePeriod } from './surface.ts';
import { atTheMoneyVol, residual, type ExpirySlice } from './targets.ts';
import { logLevel } from './term-structure.ts';
import type { ModelParameters } from './types.ts';

/** Knots lie at width · sinh(n · step) standard deviations from the forward: 0, 0.6, 1.3, 2.3, 3.6, 5.4, 8.2… */
const KNOTS = { width: 1.5, step: 0.4, mostEachSide: 9 };
/** A change of slope of this size, in ln σ per standard deviation, costs as much as missing a quote by its spread. */
const USUAL_BEND = 0.2;
/** So does this change in the shape of ln σ from one period to the next. It settles what the quotes leave open. */
const USUAL_CHANGE = 0.5;

/** In standard deviations from the forward, out to the first knot beyond the quotes on each side. */
function knotsFor({ forward, targets }: ExpirySlice, deviation: number): number[] {
  const places = targets.map(({ quote }) => Math.log(quote.strike / forward) / deviation);
  const count = (reach: number): number =>
    Math.min(Math.ceil(Math.asinh(Math.max(reach, 0) / KNOTS.width) / KNOTS.step + 0.5), KNOTS.mostEachSide);
  const [below, above] = [count(-Math.min(...places)), count(Math.max(...places))];
  return Array.from({ length: below + above + 1 }, (_, n) => KNOTS.width * Math.sinh((n - below) * KNOTS.step));
}

function bends(knots: number[], values: number[]): number[] {
  const slopes = values.slice(1).map((value, j) => (value - values[j]) / (knots[j + 1] - knots[j]));
  return slopes.slice(1).map((slope, j) => (slope - slopes[j]) / USUAL_BEND);
}

function fitPeriod(
  dupire: Dupire,
  start: CallCurve,
  slice: ExpirySlice,
  before?: SmilePeriod,
): [SmilePeriod, CallCurve] {
  const implied = atTheMoneyVol(slice);
  const deviation = implied * Math.sqrt(slice.expiry);
  const knots = knotsFor(slice, deviation);
  const centre = knots.indexOf(0);
  const logSpots = knots.map((knot) => Math.log(slice.forward) + knot * deviation);
  // The shape carries over in standard deviations, as smiles do.
  const shape = knots.map((knot) =>
    before ? before.spline.at(Math.log(slice.forward) + knot * before.deviation) - before.level : 0,
  );
  const curveOf = (values: number[]): CallCurve => {
    const spline = smoothSpline(logSpots, values);
    return dupire.advance(start, slice.expiry, { ...flat(1), skew: (_, spot) => Math.exp(spline.at(Math.log(spot))) });
  };
  const residuals = (values: number[]): number[] => {
    const curve = curveOf(values);
    return [
      ...slice.targets.map((target) => residual(target, target.black.vol(dupire.price(curve, target.quote)))),
      ...bends(knots, values),
      ...values.map((value, j) => (value - values[centre] - shape[j]) / USUAL_CHANGE),
    ];
  };
  // Starting too high is safe; too low, a far option has no price left to steer by.
  const nearestVol = (logSpot: number): number =>
    (slice.targets.find(({ quote }) => Math.log(quote.strike) >= logSpot) ?? slice.targets[slice.targets.length - 1])
      .vol;
  const values = leastSquares(
    residuals,
    logSpots.map((logSpot) => logLevel(slice, nearestVol(logSpot))),
  );
  return [{ logSpots, spline: smoothSpline(logSpots, values), level: values[centre], deviation }, curveOf(values)];
}

export function fitSmile(dupire: Dupire, slices: ExpirySlice[], tick: () => void): ModelParameters {
  const periods: SmilePeriod[] = [];
  let curve = dupire.today();
  for (const slice of slices) {
    tick();
    const [period, next] = fitPeriod(dupire, curve, slice, periods.at(-1));
    periods.push(period);
    curve = next;
  }
  return storedSurface(dupire.carry.spot, slices, periods);
}
