/** When to look at the boundary. It moves like the square root of the time left to expiry, or to a jump. */
import type { Problem } from '../job/problem.ts';
import { curveKnots, dividendTimes } from '../models/model.ts';

/** How long before a jump or the expiry its limit from the left is taken: a thirtieth of a second. */
export const JUST_BEFORE = 1e-9;
/** Frames show both sides of no more than this many dividends. */
const MOST_DIVIDEND_FRAMES = 8;

export interface Moment {
  /** The time that is shown. */
  time: number;
  /** The time at which the method is asked. */
  asked: number;
}

export const momentAt = (time: number): Moment => ({ time, asked: time });
const momentBefore = (time: number): Moment => ({ time, asked: Math.max(time - JUST_BEFORE, 0) });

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

/** The times at which an American option's boundary may jump, increasing and ending with the expiry. */
export function jumpTimes({ model, expiry }: Problem): number[] {
  return [...new Set([...dividendTimes(model), ...curveKnots(model), expiry])].sort((a, b) => a - b);
}

/** About `count` moments for the frames of a picture. */
export function frameMoments({ model, expiry, exercise }: Problem, count: number): Moment[] {
  if (exercise.style === 'bermudan') return spread(exercise.times, 2 * count).map(momentAt);
  if (expiry === 0) return [momentAt(0)];
  const dividends = spread(dividendTimes(model), MOST_DIVIDEND_FRAMES).filter((time) => time < expiry);
  return [
    ...gradedMoments(0, expiry, count - 1).filter(({ time }) => !dividends.includes(time)),
    ...dividends.flatMap((time) => [momentBefore(time), momentAt(time)]),
  ].sort((a, b) => a.time - b.time || a.asked - b.asked);
}
