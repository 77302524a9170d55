/** When to look at the boundary. It moves like the square root of the time left to expiry, or to a jump. */
import type { Problem } from '../job/problem.ts';
import { DividendBound } from '../methods/dividend-bound.ts';
import { exerciseWindows, JUST_BEFORE, type ExerciseInterval } from '../methods/exercise-windows.ts';
import { dividendTimes } from '../models/model.ts';

/** Frames show both sides of no more than this many dividends, or this many windows of exercise. */
const MOST_DIVIDEND_FRAMES = 8;

export interface Moment {
  /** The time that is shown. */
  time: number;
  /** The time at which the method is asked. */
  asked: number;
}

export const momentAt = (time: number): Moment => ({ time, asked: time });
export const momentBefore = (time: number): Moment => ({ time, asked: Math.max(time - JUST_BEFORE, 0) });

/** `count` of the items, evenly spread and with both ends; all of them if there are no more. */
export function spread<T>(items: readonly T[], count: number): T[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, k) => items[Math.round((k * (items.length - 1)) / (count - 1))]);
}

/** From `from` to just before `to` in `steps` steps that shrink toward the end. */
export function gradedMoments(from: number, to: number, steps: number): Moment[] {
  const inner = Array.from({ length: steps }, (_, k) => momentAt(from + (to - from) * (1 - (1 - k / steps) ** 2)));
  return [...inner, momentBefore(to)];
}

/** Frames in each window, and an empty one where it closes. The edge plunges just before that, so they stop short. */
function windowMoments(windows: readonly ExerciseInterval[], expiry: number, count: number): Moment[] {
  const total = windows.reduce((sum, { from, to }) => sum + to - from, 0);
  return windows.flatMap(({ from, to }, k) => {
    const closing = to < expiry && windows.at(k + 1)?.from !== to ? [momentAt(to)] : [];
    if (from === to) return [momentBefore(to), ...closing];
    const steps = Math.max(Math.round(((count - 1) * (to - from)) / total), 2);
    const graded = gradedMoments(from, to, steps);
    return to === expiry ? graded : [...graded.slice(0, -1), ...closing];
  });
}

/** About `count` moments for the frames of a picture. The first is today, or the next on which exercise is not ruled out. */
export function frameMoments(problem: Problem, count: number): Moment[] {
  const { model, expiry, exercise } = problem;
  const dividendBound = DividendBound.of(problem);
  if (exercise.style === 'bermudan') {
    const dates = exercise.times.filter((time) => !dividendBound?.rulesOutEverywhere(time));
    return spread(dates, 2 * count).map(momentAt);
  }
  if (expiry === 0) return [momentAt(0)];
  const windows = exerciseWindows(problem);
  const isBroken = windows.some(({ from, to }) => from > 0 || to < expiry);
  if (isBroken) return windowMoments(spread(windows, MOST_DIVIDEND_FRAMES), expiry, count);
  const dividends = spread(dividendTimes(model), MOST_DIVIDEND_FRAMES).filter((time) => time < expiry);
  return [
    ...gradedMoments(0, expiry, count - 1).filter(({ time }) => !dividends.includes(time)),
    ...dividends.flatMap((time) => [momentBefore(time), momentAt(time)]),
  ].sort((a, b) => a.time - b.time || a.asked - b.asked);
}
