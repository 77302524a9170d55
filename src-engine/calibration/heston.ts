/** Heston's five parameters, by least squares in volatility on the liquid quotes. */
import type { Carry } from './carry.ts';
import { hestonTimeValues, type Heston } from './heston-price.ts';
import { leastSquares, type Parameter } from './least-squares.ts';
import { atTheMoneyVol, liquidOf, residual, type Slice, type Target } from './targets.ts';

/** The mean is in units of today's variance, and volOfVol of its root. Beyond these the engine's grids would suffer. */
const RANGES = {
  initial: [1e-4, 25],
  mean: [0.02, 50],
  speed: [0.05, 30],
  volOfVol: [0.05, 15],
  correlation: [-0.98, 0.98],
};
const FIRST = { speed: 2, volOfVol: 4, correlation: -0.5 };
/** A faint pull toward the first guess settles what short expiries cannot tell: the speed and the long-run mean. */
const PULL = 0.05;
/** A price below this share of the forward is lost in the integral's error. */
const FAINTEST = 1e-10;

function logarithm(start: number, [least, most]: number[]): Parameter {
  return { start: Math.log(start), least: Math.log(least), most: Math.log(most) };
}

function hestonAt(point: number[]): Heston {
  const [initial, mean, speed, volOfVol] = point.map(Math.exp);
  return { initial, mean: mean * initial, speed, volOfVol: volOfVol * Math.sqrt(initial), correlation: point[4] };
}

export function hestonVols(carry: Carry, heston: Heston, { expiry, forward }: Slice, targets: Target[]): number[] {
  const strikes = targets.map(({ quote }) => quote.strike);
  const discount = carry.discount(expiry);
  return hestonTimeValues(heston, expiry, forward, strikes).map((value, i) => {
    const { black } = targets[i];
    return black.vol(black.floor + discount * Math.max(value, FAINTEST * forward));
  });
}

export function fitHeston(carry: Carry, slices: Slice[], tick: () => void): Heston {
  const [near, far] = [slices[0], slices[slices.length - 1]].map(atTheMoneyVol);
  const [least, most] = RANGES.correlation;
  const parameters = [
    logarithm(near ** 2, RANGES.initial),
    logarithm((far / near) ** 2, RANGES.mean),
    logarithm(FIRST.speed, RANGES.speed),
    logarithm(FIRST.volOfVol, RANGES.volOfVol),
    { start: FIRST.correlation, least, most },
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
