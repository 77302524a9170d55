/**
 * The boundary's derivatives by differences, for methods that do not supply them. Each is taken at two steps and
 * extrapolated. Its error is the gap between the two, plus what the edge's own error can do to the difference.
 */
import type { MixAxis } from './shares.ts';
import type { Crossing, Survey } from './survey.ts';
import { jumpTimes } from './times.ts';

/** A derivative is shown if its error is below this share of its size, or negligible. */
const TRUSTED = 0.05;
/** What is negligible in a first and in a second derivative, as shares of the level. */
export const NEGLIGIBLE_SLOPE = 0.002;
export const NEGLIGIBLE_CURVATURE = 0.01;
/** Long steps, because the edge's error is divided by them. */
const SHARE_STEP = 0.2;
const TIME_STEP = 0.15;
/** Nearer than an hour to a jump or the expiry, the slope in time has no useful value. */
const LEAST_TIME_LEFT = 1e-4;

/** NaN where the boundary is missing at one of the points needed. */
export interface Estimate {
  value: number;
  error: number;
}

export function trusted({ value, error }: Estimate, negligible: number): number | null {
  return error <= Math.max(TRUSTED * Math.abs(value), negligible) ? value : null;
}

/** For a difference whose error goes with the square of its step. */
function extrapolated(difference: (step: number) => number, step: number, noise: number): Estimate {
  const fine = difference(step / 2);
  const correction = (fine - difference(step)) / 3;
  return { value: fine + correction, error: Math.abs(correction) + noise };
}

/** The level's change per year at `start`, an edge known to within `error`; null if it cannot be trusted. */
export function timeSlope(survey: Survey, start: Crossing, error: number): number | null {
  const { problem } = survey;
  const left = (jumpTimes(problem).find((jump) => jump > start.time) ?? 0) - start.time;
  if (problem.exercise.style !== 'american' || left < LEAST_TIME_LEFT) return null;
  const rise = (wait: number): number => (survey.start(start.time + wait, start.spots)?.level ?? NaN) - start.level;
  const step = TIME_STEP * left;
  const estimate = extrapolated((h) => (4 * rise(h) - rise(2 * h)) / (2 * h), step, (2 * error) / step);
  return trusted(estimate, (NEGLIGIBLE_SLOPE * survey.movingAmount(start)) / problem.expiry);
}

/** The level's derivatives by the share, at `start`, which lies at `share` and is known to within `error`. */
export function shareDerivatives(
  survey: Survey,
  axis: MixAxis,
  share: number,
  start: Crossing,
  error: number,
): { slope: Estimate; curvature: Estimate } {
  const step = Math.min(SHARE_STEP, share / 2, (1 - share) / 2);
  const rises = new Map(
    [-step, -step / 2, step / 2, step].map((by) => [by, survey.start(start.time, axis.spotsAt(share + by))?.level]),
  );
  const rise = (by: number): number => (rises.get(by) ?? NaN) - start.level;
  return {
    slope: extrapolated((h) => (rise(h) - rise(-h)) / (2 * h), step, (2 * error) / step),
    curvature: extrapolated((h) => (rise(h) + rise(-h)) / h ** 2, step, (8 * error) / step ** 2),
  };
}
