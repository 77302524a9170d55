/** One solve on a global grid, from zero to far above the spots, that keeps the exercise region at every time. */
import type { Problem } from '../../job/problem.ts';
import { dividendTimes } from '../../models/model.ts';
import { cellOf } from './axis.ts';
import { boundaryDistances, FAR, logNodes } from './boundary.ts';
import type { Grid } from './grid.ts';
import { solve, type ExerciseDecision, type Solution } from './march.ts';
import { once } from '../../math/once.ts';
import { FAR_FIELD, type Plan } from './plan.ts';
import { mayExercise } from './schedule.ts';

/** The region at one time. */
interface RegionSnapshot {
  time: number;
  grid: Grid;
  scales: () => number[];
  /** Undefined where exercising is optimal nowhere. */
  distances: () => Float32Array | undefined;
}

/** A time this close before a dividend, a few seconds, means the last moment to exercise and receive it. */
const CUM_DIVIDEND = 1e-7;
/** A time this close to a Bermudan date means that date. */
const SAME_TIME = 1e-12;

function covers({ nodes }: Grid, point: readonly number[], spotAxes: number): boolean {
  return point.every(
    (at, k) => at >= nodes[k][0] && at * (k < spotAxes ? FAR_FIELD : 1) <= nodes[k][nodes[k].length - 1],
  );
}

/** Whether today's values on a global grid hold at these spots. */
export function coversSpots({ grid, coordinates }: Solution, spots: readonly number[]): boolean {
  return covers(grid, coordinates.pointOf(0, spots), spots.length);
}

/** Whether it is known without a solve that an American option is not exercised at `time`, whatever the spots. */
export function isHeldEverywhere(problem: Problem, time: number): boolean {
  if (problem.exercise.style !== 'american' || mayExercise(problem, time, time + CUM_DIVIDEND)) return false;
  return !dividendTimes(problem.model).some((paid) => time < paid && time > paid - CUM_DIVIDEND);
}

export class GlobalGrid {
  readonly density: number;
  readonly solution: Solution;
  private readonly problem: Problem;
  private readonly snapshots: Record<ExerciseDecision['kind'], RegionSnapshot[]> = {
    step: [],
    date: [],
    cumDividend: [],
  };
  private readonly stepTimes: number[];
  private readonly periodEnds: number[];
  private readonly logs = new Map<Float64Array, Float64Array>();

  constructor(problem: Problem, plan: Plan, density: number) {
    this.problem = problem;
    this.density = density;
    this.solution = solve(problem, plan, density, { onDecision: (decision) => this.remember(decision) });
    this.stepTimes = this.snapshots.step.reverse().map(({ time }) => time);
    this.periodEnds = [0, ...plan.segments.flatMap(({ periods }) => periods.map(({ to }) => to))];
  }

  /** As `boundaryDistances`, before the expiry; Infinity if there is no region at `time`, and NaN off the grid. */
  distance(time: number, spots: ArrayLike<number>, variance?: number): number {
    const [earlier, later, fraction] = this.snapshotsAt(time);
    const before = earlier ? this.distanceOn(earlier, spots, variance) : Infinity;
    if (!later || fraction === 0) return before;
    const after = this.distanceOn(later, spots, variance);
    // A step whose start has no region lies in a stretch without one; a region that ends is held to the step's end.
    return before === Infinity || after === Infinity ? before : before + fraction * (after - before);
  }

  /** The sides, in the logarithm, of the cell that holds the spots. The first reaches down to zero. */
  cellWidths(time: number, spots: ArrayLike<number>): number[] {
    const [snapshot] = this.snapshotsAt(time);
    if (!snapshot) return [];
    return snapshot.scales().map((scale, k) => {
      const logs = this.logsOf(snapshot.grid.nodes[k]);
      const cell = cellOf(logs, Math.log(spots[k] / scale));
      return cell === 0 ? FAR : logs[cell + 1] - logs[cell];
    });
  }

  private remember({ time, grid, kind, excess }: ExerciseDecision): void {
    let kept = excess && new Float32Array(excess());
    let distances: Float32Array | undefined;
    this.snapshots[kind].push({
      time,
      grid,
      scales: once(() => this.solution.coordinates.scales(time)),
      // Few snapshots are ever asked about. The distances take the place of the excess, to save room.
      distances: () => {
        if (kept) distances = boundaryDistances(grid, kept, this.problem.model.assets.length, kind === 'step');
        kept = undefined;
        return distances;
      },
    });
  }

  /** The snapshot that holds at `time`, or the two around it and the later one's weight. */
  private snapshotsAt(time: number): [RegionSnapshot | undefined, RegionSnapshot | undefined, number] {
    const { step, date, cumDividend } = this.snapshots;
    const instant =
      date.find((snapshot) => Math.abs(snapshot.time - time) < SAME_TIME) ??
      cumDividend.find((snapshot) => time < snapshot.time && time > snapshot.time - CUM_DIVIDEND);
    if (instant || step.length === 0) return [instant, undefined, 0];
    const index = time >= this.stepTimes[step.length - 1] ? step.length - 1 : cellOf(this.stepTimes, time);
    const end = this.periodEnds[cellOf(this.periodEnds, time) + 1];
    const [earlier, later] = [step[index], step.at(index + 1)];
    if (!later || later.time >= end) return [earlier, undefined, 0];
    // The boundary moves with the square root of the time to the period's end.
    const [from, to, now] = [earlier.time, later.time, time].map((moment) => Math.sqrt(end - moment));
    return [earlier, later, (now - from) / (to - from)];
  }

  private logsOf(nodes: Float64Array): Float64Array {
    const logs = this.logs.get(nodes) ?? logNodes(nodes);
    this.logs.set(nodes, logs);
    return logs;
  }

  private distanceOn(snapshot: RegionSnapshot, spots: ArrayLike<number>, variance?: number): number {
    const { time, grid, scales } = snapshot;
    const distances = snapshot.distances();
    if (!distances) return Infinity;
    const point = this.solution.coordinates.pointOf(time, spots, variance, scales());
    if (!covers(grid, point, spots.length)) return NaN;
    const places = point.map((at, k) => {
      const nodes = k < spots.length ? this.logsOf(grid.nodes[k]) : grid.nodes[k];
      const own = k < spots.length ? Math.max(Math.log(at), nodes[0]) : at;
      const cell = cellOf(nodes, own);
      return { cell, fraction: (own - nodes[cell]) / (nodes[cell + 1] - nodes[cell]), stride: grid.strides[k] };
    });
    // Linear on the simplices that share the cell's diagonal, so that a region along a ridge stays unbroken.
    let p = places.reduce((sum, { cell, stride }) => sum + cell * stride, 0);
    let distance = distances[p];
    for (const { fraction, stride } of places.sort((a, b) => b.fraction - a.fraction)) {
      distance += fraction * (distances[p + stride] - distances[p]);
      p += stride;
    }
    return distance;
  }
}
