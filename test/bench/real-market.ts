/** Synthetic curves and smiles, shaped like those that the Treasury's file and the chain calibration give. */
import { DAYS_A_YEAR, type Between } from './drawing.ts';

/** Piecewise constant: each value holds until its day. */
export type Steps = { day: number; value: number }[];

/** What the volatility is multiplied by, with a row for each time and an entry for each spot. */
export interface Smile {
  times: number[];
  spots: number[];
  values: number[][];
}

/** From one month to thirty years. */
const TREASURY_DAYS = [31, 46, 61, 92, 122, 184, 365, 731, 1096, 1826, 2557, 3653, 7305, 10958];
const LISTED_DAYS = [32, 60, 123, 214, 396];
/** A chain is densest in its weekly expiries. */
const CHAIN_DAYS = [4, 11, 18, 25, 60, 151, 390];
const SMOOTH_TIMES = [0, 0.1, 0.3, 0.6, 1, 2];
/** A fitted surface is constant in each period, and passes to the next within this many years. */
const SWITCH = 1e-6;

const spaced = (count: number, place: (x: number) => number): number[] =>
  Array.from({ length: count }, (_, k) => place((2 * k) / (count - 1) - 1));

/** Forward rates that leave `short` on a slope of either sign, and zigzag by up to 0.15 points as a bootstrap's do. */
export function treasuryCurve(between: Between, short: number): Steps {
  const rise = short * between(-0.2, 0.4);
  return TREASURY_DAYS.map((day) => ({
    day,
    value: short - rise * Math.expm1(-day / (3 * DAYS_A_YEAR)) + between(-0.0015, 0.0015),
  }));
}

/** Forward volatilities within 13% of `level`. */
export function volTermStructure(between: Between, level: number, days = LISTED_DAYS): Steps {
  return days.map((day) => ({ day, value: level * between(0.87, 1.13) }));
}

/** An equity skew: about twice the volatility far below the spot and a little less far above, flatter at longer times. */
function smoothSmile(between: Between, spot: number, vol: number): Smile {
  const [left, right, width] = [between(0.6, 1.2), between(0.1, 0.25), vol * between(0.6, 1.2)];
  const logMoneyness = spaced(17, (x) => 1.2 * x);
  const values = SMOOTH_TIMES.map((time) =>
    logMoneyness.map((x) => {
      const depth = -Math.tanh(x / (width * Math.sqrt(0.3 + time)));
      return 1 + (depth * (left + right) + depth * depth * (left - right)) / 2;
    }),
  );
  return { times: SMOOTH_TIMES, spots: logMoneyness.map((x) => spot * Math.exp(x)), values };
}

/** As a fit to a chain: a shape of its own between each two expiries, rippled, with wings up to 16 times its middle. */
function sharpSmile(between: Between, spot: number, vol: number): Smile {
  const logMoneyness = spaced(101, (x) => 0.11 * Math.sinh(3.6 * x));
  const rows = CHAIN_DAYS.map((day) => {
    const [left, right, skew] = [between(0.02, 0.06), between(0.02, 0.1), between(0, 0.2)];
    const [phase, highest] = [between(0, 2 * Math.PI), between(2.5, 16)];
    return logMoneyness.map((x) => {
      const z = x / (vol * Math.sqrt(day / DAYS_A_YEAR));
      const ripple = 0.04 * (Math.sin(3 * z + phase) - Math.sin(phase));
      return Math.min(Math.exp((z < 0 ? left : right) * z * z - skew * Math.tanh(z) + ripple), highest);
    });
  });
  return {
    times: CHAIN_DAYS.flatMap((day, k) => [k === 0 ? 0 : CHAIN_DAYS[k - 1] / DAYS_A_YEAR + SWITCH, day / DAYS_A_YEAR]),
    spots: logMoneyness.map((x) => spot * Math.exp(x)),
    values: rows.flatMap((row) => [row, row]),
  };
}

/** A term structure around `level`, and the smile that multiplies it. */
export function smiledVol(
  between: Between,
  spot: number,
  level: number,
  isSharp: boolean,
): { vol: Steps; smile: Smile } {
  return isSharp
    ? { vol: volTermStructure(between, level, CHAIN_DAYS), smile: sharpSmile(between, spot, level) }
    : { vol: volTermStructure(between, level), smile: smoothSmile(between, spot, level) };
}
