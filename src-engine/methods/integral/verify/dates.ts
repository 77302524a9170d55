/** The exercise dates of a simulated policy, and the value of the representation summed over them. */
import type { LegPoint } from '../legs.ts';
import type { Representation } from '../representation.ts';
import type { Setting } from '../setting.ts';
import { settlingCuts, spanNodes, spansFrom } from '../time-rule.ts';

/** Cells tile each period, and the dates are their middles, with today and the expiry as cells of no width. */
export interface ExerciseDate {
  time: number;
  width: number;
}

/** The nearest dates are summed one by one. Beyond them the sum is a midpoint rule, and equals its integral. */
const SUMMED_DATES = 2;
const SPAN_POINTS = 7;

export function exerciseDates({ periods, expiry }: Setting, count: number): ExerciseDate[] {
  const middles = periods.flatMap(({ start, end }) => {
    const cells = Math.ceil((count * (end - start)) / expiry);
    const width = (end - start) / cells;
    return Array.from({ length: cells }, (_, k) => ({ time: start + (k + 0.5) * width, width }));
  });
  return [{ time: 0, width: 0 }, ...middles, { time: expiry, width: 0 }];
}

/** Σ width · E[discounted carry; exercise region] over the dates after date `index`, from a point near the boundary. */
export function premiumAfter(
  setting: Setting,
  representation: Representation,
  dates: readonly ExerciseDate[],
  index: number,
  point: LegPoint,
): number {
  const origin = { time: dates[index].time, point };
  const near = dates.slice(index + 1, Math.min(index + 1 + SUMMED_DATES, dates.length - 1));
  const nodes = near.map(({ time, width }) => ({ elapsed: time - origin.time, weight: width }));
  const last = near.at(-1);
  if (last && index + 2 + SUMMED_DATES < dates.length) {
    const from = last.time + last.width / 2 - origin.time;
    const cuts = settlingCuts(setting, point.mix, origin.time);
    nodes.push(...spansFrom(setting.periods, origin.time, cuts, from).flatMap((span) => spanNodes(span, SPAN_POINTS)));
  }
  return nodes.reduce(
    (sum, { elapsed, weight }) => sum + weight * (representation.after(origin, elapsed, 'value')?.value ?? 0),
    0,
  );
}
