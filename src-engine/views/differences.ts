/**
 * The boundary's derivatives by differences, for methods that do not supply them. Each is taken at two steps and
 * extrapolated. Its error is the gap between the two, plus what the edge's own error can do to the difference.
 */
import { BOUNDARY_TOLERANCES, isWithin, type BoundaryDerivative } from '../methods/derivative-errors.ts';
import { jumpTimes } from '../models/model.ts';
import { lifeDeviation } from './ranges.ts';
import type { MixAxis } from './shares.ts';
import type { Crossing, BoundaryLocator } from './locator.ts';

const TOLERANCES = BOUNDARY_TOLERANCES.differences;
/** Long steps, because the edge's error is divided by them. */
const SHARE_STEP = 0.2;
/** But the boundary is smooth only over the shares that paths can reach: a longer step may stride over a kink. */
const SMOOTHED_DEVIATIONS = 2;
const LEAST_SHARE_STEP = 0.02;
/** As a fraction of the square root of the time left, in which the boundary is nearly straight. */
const ROOT_TIME_STEP = 0.2;
/** A difference that has not settled by now is at a kink. */
const MOST_SHRINKING = 8;
/** Nearer than an hour to a jump or the expiry, the slope in time has no useful value. */
const LEAST_TIME_LEFT = 1e-4;

/** NaN where the boundary is missing at one of the points needed. */
export interface Estimate {
  value: number;
  error: number;
}

export function trusted(derivative: BoundaryDerivative, { value, error }: Estimate, level: number): number | null {
  return isWithin(TOLERANCES[derivative], [value], error, level) ? value : null;
}

/**
 * For a difference whose error goes with the square of its step. The step is halved for as long as that error is
 * larger than the `noise` and still matters.
 */
function extrapolated(
  difference: (step: number) => number,
  longest: number,
  noise: (step: number) => number,
): Estimate {
  let coarse = difference(longest);
  for (let step = longest; ; step /= 2) {
    const fine = difference(step / 2);
    const correction = Math.abs(fine - coarse) / 3;
    const helps = correction > Math.max(noise(step / 2), (TOLERANCES.gradient.relative / 4) * Math.abs(fine));
    if (!helps || step < longest / MOST_SHRINKING)
      return { value: (4 * fine - coarse) / 3, error: correction + noise(step) };
    coarse = fine;
  }
}

/** The level's change per year at `start`, an edge known to within `error`; null if it cannot be trusted. */
export function timeSlope(locator: BoundaryLocator, start: Crossing, error: number): number | null {
  const { problem } = locator;
  const left = (jumpTimes(problem).find((jump) => jump > start.time) ?? 0) - start.time;
  if (problem.exercise.style !== 'american' || left < LEAST_TIME_LEFT) return null;
  if (locator.derivatives) return locator.derivatives.byTime(start.time, start.spots);
  const rise = (h: number): number =>
    (locator.start(start.time + left * (1 - (1 - h) ** 2), start.spots)?.level ?? NaN) - start.level;
  const slope = (h: number): number => (4 * rise(h) - rise(2 * h)) / (2 * h) / (2 * left);
  const estimate = extrapolated(slope, ROOT_TIME_STEP, (step) => error / (step * left));
  return trusted('dTime', estimate, locator.movingAmount(start) / problem.expiry);
}

/** The level's derivatives by the share, at `start`, which lies at `share` and is known to within `error`. */
export function shareDerivatives(
  locator: BoundaryLocator,
  axis: MixAxis,
  share: number,
  start: Crossing,
  error: number,
): { slope: Estimate; curvature: Estimate } {
  const deviation = Math.max(...start.spots.map((spot, i) => lifeDeviation(locator.problem, i, spot)));
  const smoothed = Math.max(SMOOTHED_DEVIATIONS * share * (1 - share) * deviation, LEAST_SHARE_STEP);
  const step = Math.min(SHARE_STEP, smoothed, share / 2, (1 - share) / 2);
  const starts = new Map<number, Crossing | undefined>();
  const startAt = (by: number): Crossing | undefined => {
    if (!starts.has(by)) starts.set(by, locator.start(start.time, axis.spotsAt(share + by)));
    return starts.get(by);
  };
  const rise = (by: number): number => (startAt(by)?.level ?? NaN) - start.level;
  const beside = [-step / 2, step / 2].map(startAt).filter((edge) => edge !== undefined);
  const worst = Math.max(error, ...beside.map((edge) => locator.edge(edge, locator.uncertaintyAlong(edge)).error));
  const slope = (h: number): number => (rise(h) - rise(-h)) / (2 * h);
  const curvature = (h: number): number => (rise(h) + rise(-h)) / h ** 2;
  return {
    slope: extrapolated(slope, step, (h) => (2 * worst) / h),
    curvature: extrapolated(curvature, step, (h) => (8 * worst) / h ** 2),
  };
}
