/** Questions about a solved option at other spots and times, each answered with what refinement says of its error. */
import type { BoundaryGreeks } from '../../job/result.ts';
import { dot } from '../../math/matrix.ts';
import { spotsOf } from '../../models/model.ts';
import type { BoundaryDerivatives, ExerciseRegion, Explorer } from '../method.ts';
import { pointAt } from './basket.ts';
import { unconvergedBoundaryFigures, errorOf, longStepSlope, priceError, type Levels } from './errors.ts';

/** A boundary this well known, as a relative move, is good enough to draw. */
const GOOD_TO_DRAW = 2.5e-3;

export function covers([{ context }]: Levels, spots: ArrayLike<number>): boolean {
  return context.grid.covers(pointAt(context.basket, spots).shares);
}

function uncertainty(levels: Levels, time: number, spots: ArrayLike<number>): number {
  if (!levels[0].front) return 0;
  return covers(levels, spots) ? errorOf(levels.map((level) => level.signedDistance(time, spots))) : Infinity;
}

export function isGoodToDraw(levels: Levels, anchors: readonly (readonly number[])[]): boolean {
  return anchors.every((spots) => uncertainty(levels, 0, spots) <= GOOD_TO_DRAW);
}

/** Each is withheld if the grids disagree on it. */
function derivativesOf(levels: Levels): BoundaryDerivatives {
  const [{ front, context }] = levels;
  const sharesAt = (spots: readonly number[]): number[] => pointAt(context.basket, spots).shares;
  function confirmed<K extends keyof BoundaryGreeks>(
    figure: K,
    time: number,
    spots: readonly number[],
  ): BoundaryGreeks[K] | null {
    if (!front || !covers(levels, spots) || unconvergedBoundaryFigures(levels, time, spots).includes(figure))
      return null;
    return front.greeks(time, sharesAt(spots))[figure];
  }
  return {
    byTime: (time, spots) =>
      confirmed('dTime', time, spots) ?? (covers(levels, spots) ? longStepSlope(levels, time, spots) : null),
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
      const spots = spotsOf(context.basket.problem.model);
      return { gradient: confirmed('gradient', 0, spots), hessian: confirmed('hessian', 0, spots) };
    },
  };
}

function regionOf(levels: Levels): ExerciseRegion {
  const [fine] = levels;
  const { basket } = fine.context;
  return {
    signedDistance: (time, spots) => (!fine.front || covers(levels, spots) ? fine.signedDistance(time, spots) : NaN),
    uncertainty: (time, spots) => uncertainty(levels, time, spots),
    derivatives: derivativesOf(levels),
    boundaryGreeks(time, spots) {
      if (!fine.front || !covers(levels, spots) || unconvergedBoundaryFigures(levels, time, spots).length > 0)
        return null;
      return fine.front.greeks(time, pointAt(basket, spots).shares);
    },
  };
}

export function explorerOf(levels: Levels): Explorer {
  return {
    region: regionOf(levels),
    at: (spots) =>
      covers(levels, spots) ? { ...levels[0].at(spots), errorEstimate: priceError(levels, spots) } : null,
  };
}
