/**
 * Fitted periods in the engine's form, `vol` times a surface. `vol` carries each period's level, so that the engine's
 * methods step exactly to the times at which the surface jumps.
 */
import type { Cubic } from '../math/spline.ts';
import { gradedPoints } from './line.ts';
import type { ExpirySlice } from './targets.ts';
import { volCurve } from './term-structure.ts';
import type { ModelParameters } from './types.ts';

/** The surface has twice this many spots, and two more. */
const HALF_SPOTS = 50;
/** A period's first row follows the last of the one before by this many years, about half a minute. */
const JUMP_WIDTH = 1e-6;
/** Past the last expiry its shape widens with the square root of time, as smiles do, at these multiples of it. */
const LATER = [2, 4, 8, 16, 32, 64];
const HORIZON_YEARS = 5;
const STORED_DIGITS = 6;
/** The job format's limit. */
const MOST_MULTIPLE = 100;

export interface SmilePeriod {
  logSpots: number[];
  /** ln σ against ln S. */
  spline: Cubic;
  /** ln σ at the forward. */
  level: number;
  /** σ√T at the money, at the period's end. */
  deviation: number;
}

const rounded = (value: number): number => Number(value.toPrecision(STORED_DIGITS));

export function storedSurface(spot: number, slices: ExpirySlice[], periods: SmilePeriod[]): ModelParameters {
  const { expiry: end, forward } = slices[slices.length - 1];
  const last = periods[periods.length - 1];
  const later = LATER.filter((multiple) => multiple * end <= HORIZON_YEARS);
  const places = periods.flatMap(({ logSpots }) => logSpots.map((logSpot) => logSpot - Math.log(spot)));
  const width = 2 * Math.min(...periods.map(({ deviation }) => deviation));
  const widest = 2 * last.deviation * Math.sqrt(later.at(-1) ?? 1);
  const [below, above] = [Math.max(-Math.min(...places), widest), Math.max(...places, widest)];
  const spots = gradedPoints({ centre: spot, below, above, width }, HALF_SPOTS).map(rounded);
  const rowOf = ({ spline, level }: SmilePeriod, widening = 1): number[] =>
    spots.map((at) => {
      const logSpot = Math.log(forward) + Math.log(at / forward) / widening;
      return rounded(Math.min(Math.exp(spline.at(logSpot) - level), MOST_MULTIPLE));
    });
  const times = slices.flatMap(({ expiry }, k) => [k === 0 ? 0 : slices[k - 1].expiry + JUMP_WIDTH, expiry]);
  const values = periods.flatMap((period) => [rowOf(period), rowOf(period)]);
  return {
    vol: volCurve(
      slices,
      periods.map(({ level }) => Math.exp(level)),
    ),
    localVol: {
      times: [...times, ...later.map((multiple) => multiple * end)],
      spots,
      values: [...values, ...later.map((multiple) => rowOf(last, Math.sqrt(multiple)))],
    },
  };
}
