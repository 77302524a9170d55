/** Heston's five parameters, by least squares in volatility on the liquid quotes. */
import type { Carry } from './carry.ts';
import { hestonTimeValues, type Heston } from './heston-price.ts';
import { leastSquares, type Parameter } from './least-squares.ts';
import { atTheMoneyVol, liquidOf, residual, type ExpirySlice, type Target } from './targets.ts';

/** The mean is in units of today's variance, and volOfVol of its root. Beyond these the engine's grids would suffer. */
const RANGES = {
  initial: { least: 1e-4, most: 25 },
  mean: { least: 0.02, most: 50 },
  speed: { least: 0.05, most: 30 },
  volOfVol: { least: 0.05, most: 15 },
  correlation: { least: -0.98, most: 0.98 },
};
const FIRST = { speed: 2, volOfVol: 4, correlation: -0.5 };
/** A faint pull toward the first guess settles what short expiries cannot tell: the speed and the long-run mean. */
const PULL = 0.05;
/** A price below this fraction of the forward is lost in the integral's error. */
const FAINTEST = 1e-10;

function logarithm(start: number, { least, most }: Omit<Parameter, 'start'>): Parameter {
  return { start: Math.log(start), least: Math.log(least), most: Math.log(most) };
}

function hestonAt(point: number[]): Heston {
  const [initial, mean, speed, volOfVol] = point.map(Math.exp);
  return { initial, mean: mean * initial, speed, volOfVol: volOfVol * Math.sqrt(initial), correlation: point[4] };
}

export function hestonVols(
  carry: Carry,
  heston: Heston,
  { expiry, forward }: ExpirySlice,
  targets: Target[],
): number[] {
  const strikes = targets.map(({ quote }) => quote.strike);
  const discount = carry.discount(expiry);
  return hestonTimeValues(heston, expiry, forward, strikes).map((value, i) => {
    const { black } = targets[i];
    return black.vol(black.floor + discount * Math.max(value, FAINTEST * forward));
  });
}

export function fitHeston(carry: Carry, slices: ExpirySlice[], tick: () => void): Heston {
  const [near, far] = [slices[0], slices[slices.length - 1]].map(atTheMoneyVol);
  const parameters = [
    logarithm(near ** 2, RANGES.initial),
    logarithm((far / near) ** 2, RANGES.mean),
    logarithm(FIRST.speed, RANGES.speed),
    logarithm(FIRST.volOfVol, RANGES.volOfVol),
    { start: FIRST.correlation, ...RANGES.correlation },
  ];
  const chosen = slices.map(liquidOf);
  const residuals = (point: number[]): number[] => {
    tick();
    const heston = hestonAt(point);
    const misses = slices.flatMap((slice, k) =>
      hestonVols(carry, heston, slice, chosen[k]).map((vol, i) => residual(chosen[k][i], vol)),
    );
    return [...misses, ...point.map((value, i) => PULL * (value - parameters[i].start))];
  };
  return hestonAt(leastSquares(residuals, parameters));
}
