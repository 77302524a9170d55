/** The exercise region, as the views ask about it. It is solved for when first needed. */
import type { Problem } from '../../job/problem.ts';
import { once } from '../../math/once.ts';
import type { ExerciseRegion } from '../method.ts';
import { derivativesOf } from './boundary-greeks.ts';
import { signedDistance } from './edges.ts';
import { Portfolios } from './portfolios.ts';
import type { Ray } from './ray.ts';
import { LEVEL_TOLERANCE } from './schemes.ts';
import { surfaceFor } from './surface.ts';

export function regionOf(
  problem: Problem,
  today: () => Ray,
  anchors: readonly (readonly number[])[] = [],
): ExerciseRegion {
  const { payoff, expiry, exercise, notional } = problem;
  const portfolios = new Portfolios(problem);
  const surface = once(() => surfaceFor(problem, today(), anchors));
  const isFinal = (time: number): boolean => time >= expiry || exercise.style === 'european';
  return {
    signedDistance(time, spots) {
      if (isFinal(time)) return time === expiry ? -payoff.gain(spots) / notional : Infinity;
      return signedDistance(surface().edge(time, spots), portfolios.ratioAt(spots));
    },
    uncertainty: (time, spots) => (isFinal(time) ? 0 : surface().error(time, spots, portfolios.ratioAt(spots))),
    tolerance: LEVEL_TOLERANCE,
    solvesEachAnchor: !portfolios.isExact,
    derivatives: derivativesOf(problem, portfolios, surface),
  };
}
