/** The times at which paths are looked at: the middles of equal parts of each interval, and wherever many stop at once. */
import type { Problem } from '../../job/problem.ts';
import { angleOf, type Interval } from './schedule.ts';

export interface PathNode {
  time: number;
  interval: number;
  /** How much of the interval lies before it: 0 at an opening, and 1 for a choice at its end. */
  fraction: number;
  /** The stretch of time over which its coefficients are averaged. Empty unless it is a middle. */
  from: number;
  to: number;
  /** The time that it stands for in the correction's integral. */
  weight: number;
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
  const nodes: PathNode[] = [{ time: 0, interval: 0, fraction: 0, from: 0, to: 0, weight: 0, isEve: false }];
  intervals.forEach(({ start, end, endsInChoice }, interval) => {
    const timeAt = (part: number): number => start + ((end - start) * part) / parts;
    if (interval > 0 && intervals[interval - 1].endsInOpening && hasRegion(interval, 0)) {
      nodes.push({ time: start, interval, fraction: 0, from: start, to: start, weight: 0, isEve: false });
    }
    for (let part = 0; part < parts; part++) {
      const [from, time, to] = [part, part + 0.5, part + 1].map(timeAt);
      nodes.push({ time, interval, fraction: (part + 0.5) / parts, from, to, weight: to - from, isEve: true });
    }
    if (endsInChoice && hasRegion(interval, 1)) {
      nodes.push({
        time: end,
        interval,
        fraction: 1,
        from: end,
        to: end,
        weight: 0,
        isEve: exercise.style === 'american',
      });
    }
  });
  return nodes;
}

/**
 * Where events crowd the intervals, one middle stands for a whole group of them, and one opening is kept. Groups are
 * about as long as the intervals of a schedule of `count`. The first node and every choice stay.
 */
export function thinned<Node extends PathNode>(
  [start, ...nodes]: readonly Node[],
  expiry: number,
  count: number,
): Node[] {
  const groups: Node[][] = [];
  for (const node of nodes) {
    const group = groups.at(-1);
    const isApart = !group || node.fraction === 1 || group[0].fraction === 1;
    if (isApart || angleOf(node.to, expiry) - angleOf(group[0].from, expiry) > 1.5 / count) groups.push([node]);
    else group.push(node);
  }
  const kept = groups.flatMap((group) => {
    const centre = (group[0].from + group[group.length - 1].to) / 2;
    const middle = group.find(({ weight, to }) => weight > 0 && to >= centre);
    const opening = group.find(({ weight }) => weight === 0);
    const weight = group.reduce((sum, own) => sum + own.weight, 0);
    return group.flatMap((node) => (node === middle ? [{ ...node, weight }] : node === opening ? [node] : []));
  });
  return [start, ...kept];
}
