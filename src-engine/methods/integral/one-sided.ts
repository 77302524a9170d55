/** A payoff whose legs are all received, or all paid, has no kink: it is a holding of the legs, or nothing. */
import type { Greeks } from '../../job/result.ts';
import { dot, zeroMatrix, zeros } from '../../math/matrix.ts';
import { LegPoint, RECEIVED } from './legs.ts';
import { firstExerciseTime, type Setting } from './setting.ts';

/** When to take the legs: as soon as holding them costs a yield. (GG) rules out a later reason to wait. */
export function takingTime(setting: Setting): number {
  return setting.legs.side[0] === RECEIVED ? firstExerciseTime(setting) : setting.expiry;
}

export function oneSidedFigures(setting: Setting, spots: readonly number[]): Greeks & { price: number } {
  const { legs, diffusion } = setting;
  const time = takingTime(setting);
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
