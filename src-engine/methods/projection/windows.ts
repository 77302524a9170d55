/**
 * A put is not exercised while the dividends to come are worth more than the interest on the strike until then. So its
 * boundary is a row of teeth: a window opens at an ex-date, and closes some time before a later one. The edge falls to 0
 * as the logarithm of the time left to the closing, which even steps cannot follow.
 */
import { findRoot } from '../../math/roots.ts';
import { spotsOf } from '../../models/model.ts';
import type { Portfolios } from './portfolios.ts';
import type { Interval } from './schedule.ts';

export interface Window {
  opening: number;
  closing: number;
}

/** The times to a closing at which a grid also stops, as fractions of the window. */
const APPROACH = [0, 0.012, 0.04, 0.12, 0.3];
const TIME_TOLERANCE = 1e-12;

/** The windows that close before an ex-date, in order. They are exact for a basket, and at today's Q for a spread. */
export function windowsOf(portfolios: Portfolios, intervals: readonly Interval[]): Window[] {
  const { problem, isSpread, inQ, orientation } = portfolios;
  const { rate, assets } = problem.model;
  if (problem.exercise.style !== 'american' || orientation < 0) return [];
  const cash = isSpread ? portfolios.cash : portfolios.cash * portfolios.strike;
  const received = spotsOf(problem.model).map((spot, i) => (isSpread ? inQ[i] * spot : 0));
  /** What waiting until `to` gains over exercising at `from`, at z = 0, if from `to` on it gains `later`. */
  const advantage = (from: number, to: number, later: number): number =>
    received.reduce(
      (sum, amount, i) => sum + (amount > 0 ? amount * Math.expm1(-assets[i].yield.integral(from, to)) : 0),
      (cash + later) * Math.exp(-rate.integral(from, to)) - cash,
    );
  const windows: Window[] = [];
  let later = 0;
  let closing: number | undefined;
  for (const { start, end, drops } of intervals.toReversed()) {
    if (drops && closing !== undefined) windows.push({ opening: end, closing });
    if (drops) closing = undefined;
    const atEnd = Math.max(later + (drops ? drops[0] + (isSpread ? -drops[1] : drops[1]) : 0), 0);
    const atStart = advantage(start, end, atEnd);
    if (atEnd > 0 && atStart < 0)
      closing = findRoot((time) => advantage(time, end, atEnd), start, atStart, end, atEnd, TIME_TOLERANCE);
    later = Math.max(atStart, 0);
  }
  if (closing !== undefined) windows.push({ opening: 0, closing });
  return windows.reverse();
}

/** In decreasing order. */
export function approachTimes(windows: readonly Window[]): number[] {
  return windows
    .toReversed()
    .flatMap(({ opening, closing }) => APPROACH.map((left) => closing - left * (closing - opening)));
}
