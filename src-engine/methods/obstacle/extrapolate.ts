/** Richardson extrapolation over grids of growing density m, on which the error is about c/m². */
import type { Reading } from './reading.ts';

export interface Level {
  density: number;
  reading: Reading;
}

export interface Estimate {
  reading: Reading;
  error: number;
}

/** An estimate needs three extrapolations to compare. */
export const LEVELS_NEEDED = 4;
/** Extrapolation is trusted if the last change is within this factor of what second order predicts. */
const ORDER_SLACK = 2.5;
/**
 * The error is the largest of these multiples of the last change in the extrapolated price, the change before it, and
 * the extrapolation's own correction. At first order the true error is 2.5 times the last change; the other two guard
 * against a last change that is small by chance.
 */
const SAFETY = { last: 1.5, earlier: 0.6, correction: 0.15 };

const correctionWeight = (coarse: Level, fine: Level): number => 1 / ((fine.density / coarse.density) ** 2 - 1);

/** Near the exercise boundary the error depends on where the boundary falls in its cell, so nothing is gained. */
export function extrapolated(coarse: Level, fine: Level): Reading {
  const [from, to] = [coarse.reading, fine.reading];
  if (from.exercised || to.exercised || from.nearBoundary || to.nearBoundary) return to;
  const weight = correctionWeight(coarse, fine);
  const limit = (rough: number, better: number): number => better + weight * (better - rough);
  return {
    ...to,
    price: limit(from.price, to.price),
    delta: to.delta.map((delta, i) => limit(from.delta[i], delta)),
    gamma: to.gamma.map((row, i) => row.map((gamma, j) => limit(from.gamma[i][j], gamma))),
    theta: limit(from.theta, to.theta),
  };
}

/** The best figures from the last four levels, and the error of their price. */
export function estimateFrom(levels: readonly Level[]): Estimate {
  const [first, second, third, last] = levels.slice(-LEVELS_NEEDED);
  const pairs = [
    [first, second],
    [second, third],
    [third, last],
  ];
  const [oldest, older, newest] = pairs.map(([coarse, fine]) => extrapolated(coarse, fine));
  const changes = pairs.map(([coarse, fine]) => fine.reading.price - coarse.reading.price);
  const correction = changes[2] * correctionWeight(third, last);
  const predicted = changes[1] * correctionWeight(second, third) * (third.density / last.density) ** 2;
  const agreement = correction / predicted;
  const { exerciseError } = last.reading;
  if (!(agreement > 1 / ORDER_SLACK && agreement < ORDER_SLACK)) {
    const [earliest, earlier, latest] = changes.map(Math.abs);
    const error = Math.max(SAFETY.last * latest, earlier, SAFETY.earlier ** 2 * earliest, exerciseError);
    return { reading: last.reading, error };
  }
  const error = Math.max(
    SAFETY.last * Math.abs(newest.price - older.price),
    SAFETY.earlier * Math.abs(older.price - oldest.price),
    SAFETY.correction * Math.abs(correction),
    exerciseError,
  );
  return { reading: newest, error };
}
