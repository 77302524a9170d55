/** Questions about a solved option at other spots and times, each answered with what refinement says of its error. */
import type { ExerciseRegion, Explorer } from '../../method.ts';
import { pointAt } from './basket.ts';
import { boundaryDoubts, errorOf, priceError, type Readings } from './doubts.ts';

/** An edge this well known, as a relative move, is good enough to draw. */
const GOOD_TO_DRAW = 2.5e-3;

export function covers([{ setup }]: Readings, spots: ArrayLike<number>): boolean {
  return setup.grid.covers(pointAt(setup.basket, spots).shares);
}

function uncertainty(readings: Readings, time: number, spots: ArrayLike<number>): number {
  if (!readings[0].front) return 0;
  return covers(readings, spots) ? errorOf(readings.map((reading) => reading.margin(time, spots))) : Infinity;
}

export function isGoodToDraw(readings: Readings, anchors: readonly (readonly number[])[]): boolean {
  return anchors.every((spots) => uncertainty(readings, 0, spots) <= GOOD_TO_DRAW);
}

function regionOf(readings: Readings): ExerciseRegion {
  const [fine] = readings;
  const { basket } = fine.setup;
  return {
    margin: (time, spots) => (!fine.front || covers(readings, spots) ? fine.margin(time, spots) : NaN),
    uncertainty: (time, spots) => uncertainty(readings, time, spots),
    boundaryGreeks(time, spots) {
      if (!fine.front || !covers(readings, spots) || boundaryDoubts(readings, time, spots).length > 0) return null;
      return fine.front.greeks(time, pointAt(basket, spots).shares);
    },
  };
}

export function explorerOf(readings: Readings): Explorer {
  return {
    region: regionOf(readings),
    at: (spots) =>
      covers(readings, spots) ? { ...readings[0].at(spots), errorEstimate: priceError(readings, spots) } : null,
  };
}
