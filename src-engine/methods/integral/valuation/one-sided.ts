/** A payoff whose legs are all received, or all paid, has no kink: it is a holding of the legs, or nothing. */
import type { Greeks } from '../../../job/result.ts';
import { dot, zeroMatrix, zeros } from '../../../math/matrix.ts';
import { spotsOf } from '../../../models/model.ts';
import { mergeHedging } from '../../../simulation/hedging.ts';
import type { Figures } from '../../method.ts';
import { firstExerciseTime, type SolverContext } from '../problem/context.ts';
import { LegPoint, RECEIVED } from '../problem/legs.ts';

/** When to take the legs: as soon as holding them costs a yield. (GG) rules out a later reason to wait. */
export function takingTime(context: SolverContext): number {
  return context.legs.side[0] === RECEIVED ? firstExerciseTime(context) : context.expiry;
}

export function oneSidedFigures(context: SolverContext, spots: readonly number[]): Greeks & { price: number } {
  const { legs, diffusion } = context;
  const time = takingTime(context);
  const { values } = new LegPoint(legs).atSpots(spots);
  const { logGrowth } = diffusion.step(0, time);
  const worth = values.map((value, j) => (legs.side[j] === RECEIVED ? value * Math.exp(logGrowth[j]) : 0));
  return {
    price: worth.reduce((sum, part) => sum + part),
    delta: spots.map((spot, i) => worth[i] / spot),
    gamma: zeroMatrix(spots.length),
    theta: time === 0 ? 0 : dot(diffusion.yieldsAt(0), worth),
    vega: zeros(spots.length),
    rho: legs.count > legs.assetCount && time > 0 ? -time * worth[legs.assetCount] : 0,
    correlationRisk: zeroMatrix(spots.length),
  };
}

/** The value is linear in the spots, so its bounds are itself and its hedge is perfect. */
export function finishOneSided(context: SolverContext): Figures {
  const { problem } = context;
  const { price, ...greeks } = oneSidedFigures(context, spotsOf(problem.model));
  const taking = takingTime(context);
  const figures: Figures = { price, errorEstimate: Number.EPSILON * price, exerciseNow: taking === 0, warnings: [] };
  if (problem.outputs.has('greeks')) Object.assign(figures, greeks);
  if (problem.outputs.has('bounds')) figures.bounds = { lower: price, upper: price, lowerError: 0, upperError: 0 };
  if (problem.outputs.has('hedging')) {
    const batch = {
      proceeds: { daily: [price, price], weekly: [price, price] },
      exerciseTimes: taking < problem.expiry ? [taking, taking] : [],
    };
    figures.hedging = mergeHedging(problem, price, [batch]);
  }
  return figures;
}
