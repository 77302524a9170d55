/** The times at which paths are looked at: the middles of equal parts of each interval, and wherever many stop at once. */
import type { Problem } from '../../job/problem.ts';
import type { Interval } from './schedule.ts';

export interface PathNode {
  time: number;
  interval: number;
  /** How much of the interval lies before it: 0 at an opening, and 1 for a choice at its end. */
  fraction: number;
  /** The stretch of time that it stands for in the correction's integral. Empty unless it is a middle. */
  from: number;
  to: number;
  /** Whether the dividends at its own time are still to come. */
  isEve: boolean;
}

/** `hasRegion` tells at which choices and openings there is anything to exercise. */
export function pathNodes(
  { exercise }: Problem,
  intervals: readonly Interval[],
  parts: number,
  hasRegion: (interval: number, fraction: number) => boolean,
): PathNode[] {
  const nodes: PathNode[] = [{ time: 0, interval: 0, fraction: 0, from: 0, to: 0, isEve: false }];
  intervals.forEach(({ start, end, endsInChoice }, interval) => {
    const timeAt = (part: number): number => start + ((end - start) * part) / parts;
    if (interval > 0 && intervals[interval - 1].endsInOpening && hasRegion(interval, 0)) {
      nodes.push({ time: start, interval, fraction: 0, from: start, to: start, isEve: false });
    }
    for (let part = 0; part < parts; part++) {
      const [from, time, to] = [part, part + 0.5, part + 1].map(timeAt);
      nodes.push({ time, interval, fraction: (part + 0.5) / parts, from, to, isEve: true });
    }
    if (endsInChoice && hasRegion(interval, 1)) {
      nodes.push({ time: end, interval, fraction: 1, from: end, to: end, isEve: exercise.style === 'american' });
    }
  });
  return nodes;
}
