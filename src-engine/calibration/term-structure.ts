/**
 * Local volatility vol(t) · (S/pivot)^(beta − 1), with the pivot at the spot. `vol` is constant between expiries, and
 * each value is chosen in turn to meet that expiry at the money. Beta 1 gives the at-the-money term structure; for CEV,
 * beta is fitted to the smiles.
 */
import { Curve, type CurveInput } from '../models/curve.ts';
import { skewOf } from '../models/local-vol.ts';
import { flat } from './american.ts';
import { MOST_VOL } from './black.ts';
import { curveThrough } from './carry.ts';
import type { CallCurve, Dupire } from './dupire.ts';
import { leastSquares, type Parameter } from './least-squares.ts';
import { atTheMoney, atTheMoneyVol, liquidOf, residual, type ExpirySlice } from './targets.ts';
import type { ModelParameters } from './types.ts';

/** The job format's limits. */
const BETA: Parameter = { start: 1, least: -2, most: 2 };
/** Far above the error to which the levels are solved at each beta. */
const BETA_DIFFERENCE = 1e-2;
/** A period's volatility falls to this fraction of the implied one where the quotes would have it at zero or below. */
const LEAST_FRACTION = 0.1;
/** Nor is it above this multiple of the expiry's highest implied volatility, which leaves room for a day of news. */
const MOST_MULTIPLE = 6;
/** An expiry with no quote within this many standard deviations of its forward says nothing of the level there. */
const NEAR = 1;

/** The logarithm of a period's volatility. */
export function logLevel(slice: ExpirySlice, start = atTheMoneyVol(slice)): Parameter {
  const most = Math.min(MOST_MULTIPLE * Math.max(...slice.targets.map(({ vol }) => vol)), MOST_VOL);
  return { start: Math.log(start), least: Math.log(LEAST_FRACTION * atTheMoneyVol(slice)), most: Math.log(most) };
}

/** After the last expiry it is the root mean square of the levels, so the implied volatility stays where it is. */
export function volCurve(slices: ExpirySlice[], levels: number[]): CurveInput {
  if (slices.length === 1) return levels[0];
  const times = slices.map(({ expiry }) => expiry);
  const last = times[times.length - 1];
  const variance = Curve.from({ times, values: levels.map((level) => level * level) }).integral(0, last);
  return curveThrough(slices, levels, Math.sqrt(variance / last));
}

function nearTheMoney(slices: ExpirySlice[]): ExpirySlice[] {
  const near = slices.filter(({ expiry, forward, targets }) =>
    targets.some(({ quote, vol }) => Math.abs(Math.log(quote.strike / forward)) < NEAR * vol * Math.sqrt(expiry)),
  );
  return near.length > 0 ? near : slices;
}

function bootstrap(dupire: Dupire, slices: ExpirySlice[], beta: number): { levels: number[]; curves: CallCurve[] } {
  const { spot } = dupire.carry;
  const skew = skewOf({ cev: { beta, pivot: spot } });
  const levels: number[] = [];
  const curves: CallCurve[] = [];
  for (const slice of slices) {
    const start = curves.at(-1) ?? dupire.today();
    const curveAt = (log: number): CallCurve => dupire.advance(start, slice.expiry, { ...flat(Math.exp(log)), skew });
    const missAt = (curve: CallCurve): number =>
      atTheMoney(slice).reduce(
        (sum, { target: { black, quote, vol }, weight }) =>
          sum + weight * (black.vol(dupire.price(curve, quote)) - vol),
        0,
      );
    const [log] = leastSquares(([trial]) => [missAt(curveAt(trial))], [logLevel(slice)]);
    levels.push(Math.exp(log));
    curves.push(curveAt(log));
  }
  return { levels, curves };
}

export function fitAtTheMoney(dupire: Dupire, all: ExpirySlice[]): ModelParameters {
  const slices = nearTheMoney(all);
  return { vol: volCurve(slices, bootstrap(dupire, slices, 1).levels) };
}

export function fitCev(
  dupire: Dupire,
  all: ExpirySlice[],
  tick: () => void,
  earlier?: ModelParameters,
): ModelParameters {
  const slices = nearTheMoney(all);
  const residuals = ([beta]: number[]): number[] => {
    tick();
    return bootstrap(dupire, slices, beta).curves.flatMap((curve, k) =>
      liquidOf(slices[k]).map((target) => residual(target, target.black.vol(dupire.price(curve, target.quote)))),
    );
  };
  const [beta] = leastSquares(residuals, [{ ...BETA, start: earlier?.cev?.beta ?? BETA.start }], BETA_DIFFERENCE);
  return { vol: volCurve(slices, bootstrap(dupire, slices, beta).levels), cev: { beta, pivot: dupire.carry.spot } };
}
