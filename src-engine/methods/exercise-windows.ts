/** The parts of an American option's life in which cash dividends do not rule exercise out. */
import type { Problem } from '../job/problem.ts';
import { dividendTimes, jumpTimes } from '../models/model.ts';
import { DividendBound } from './dividend-bound.ts';

/** How long before a jump or the expiry its limit from the left is taken: a thirtieth of a second. */
export const JUST_BEFORE = 1e-9;
/** Half a minute: so long before a jump, a method no longer answers for the last moment before it. */
export const BEFORE_THE_EVE = 1e-6;

/** A stretch of an American option's life. It is `open` unless waiting is sure to beat exercising all through it. */
export interface ExerciseInterval {
  from: number;
  to: number;
  open: boolean;
}

/** The life cut at `jumps`, which end with the expiry, and wherever between them `rulesOut` changes its answer. */
export function exerciseIntervals(jumps: readonly number[], rulesOut: (time: number) => boolean): ExerciseInterval[] {
  return jumps.flatMap((to, k) => {
    const from = k === 0 ? 0 : jumps[k - 1];
    const open = !rulesOut(from);
    let [early, late] = [from, Math.max(to - BEFORE_THE_EVE, from)];
    if (rulesOut(late) !== open) return [{ from, to, open }];
    while (late - early > BEFORE_THE_EVE) {
      const middle = (early + late) / 2;
      if (rulesOut(middle) === open) late = middle;
      else early = middle;
    }
    return [
      { from, to: late, open },
      { from: late, to, open: !open },
    ];
  });
}

/**
 * The longest stretches in which exercise is not ruled out. The eve of an ex-date may be one, of no length.
 * There are none where dividends have nothing to say.
 */
export function exerciseWindows(problem: Problem): ExerciseInterval[] {
  const dividendBound = DividendBound.of(problem);
  if (!dividendBound) return [];
  const exDates = dividendTimes(problem.model);
  const windows: ExerciseInterval[] = [];
  const rulesOut = (time: number): boolean => dividendBound.rulesOutEverywhere(time);
  for (const { from, to, open } of exerciseIntervals(jumpTimes(problem), rulesOut)) {
    const last = windows.at(-1);
    if (open && last?.to === from && last.from < from) last.to = to;
    else if (open) windows.push({ from, to, open });
    else if (exDates.includes(to) && !rulesOut(Math.max(to - JUST_BEFORE, 0)))
      windows.push({ from: to, to, open: true });
  }
  return windows;
}
