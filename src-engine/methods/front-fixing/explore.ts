/** Questions about a solved option at other spots and times, each answered with what refinement says of its error. */
import type { BoundaryGreeks } from '../../job/result.ts';
import { dot } from '../../math/matrix.ts';
import { spotsOf } from '../../models/model.ts';
import type { BoundaryDerivatives, ExerciseRegion, Explorer } from '../method.ts';
import { pointAt } from './basket.ts';
import { boundaryDoubts, errorOf, longStepSlope, priceError, type Readings } from './errors.ts';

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

/** Each is withheld if the grids disagree on it. */
function derivativesOf(readings: Readings): BoundaryDerivatives {
  const [{ front, setup }] = readings;
  const sharesAt = (spots: readonly number[]): number[] => pointAt(setup.basket, spots).shares;
  function confirmed<K extends keyof BoundaryGreeks>(
    figure: K,
    time: number,
    spots: readonly number[],
  ): BoundaryGreeks[K] | null {
    if (!front || !covers(readings, spots) || boundaryDoubts(readings, time, spots).includes(figure)) return null;
    return front.greeks(time, sharesAt(spots))[figure];
  }
  return {
    byTime: (time, spots) =>
      confirmed('dTime', time, spots) ?? (covers(readings, spots) ? longStepSlope(readings, time, spots) : null),
    byShare(time, spotsAt, share) {
      // The angles are linear in the share.
      const [low, high] = [0, 1].map((end) => sharesAt(spotsAt(end)).slice(1));
      const direction = high.map((angle, j) => angle - low[j]);
      const [gradient, hessian] = [
        confirmed('gradient', time, spotsAt(share)),
        confirmed('hessian', time, spotsAt(share)),
      ];
      const bends = hessian?.map((row) => dot(row, direction));
      return [gradient && dot(gradient, direction), bends ? dot(bends, direction) : null];
    },
    byAngles() {
      const spots = spotsOf(setup.basket.problem.model);
      return { gradient: confirmed('gradient', 0, spots), hessian: confirmed('hessian', 0, spots) };
    },
  };
}

function regionOf(readings: Readings): ExerciseRegion {
  const [fine] = readings;
  const { basket } = fine.setup;
  return {
    signedDistance: (time, spots) => (!fine.front || covers(readings, spots) ? fine.margin(time, spots) : NaN),
    uncertainty: (time, spots) => uncertainty(readings, time, spots),
    derivatives: derivativesOf(readings),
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
