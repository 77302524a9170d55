/** One solve on a wide grid that remembers the exercise region at every time. */
import type { Problem } from '../../job/problem.ts';
import { dividendTimes } from '../../models/model.ts';
import { cellOf } from './axis.ts';
import { edgeDistances, FAR, logNodes } from './boundary.ts';
import type { Grid } from './grid.ts';
import { solve, type Choice, type Solution } from './march.ts';
import { once } from '../../math/once.ts';
import { RIM, type Plan } from './plan.ts';
import { mayExercise } from './schedule.ts';

/** The region at one time. */
interface Slice {
  time: number;
  grid: Grid;
  scales: () => number[];
  /** Undefined where exercising is optimal nowhere. */
  distances: () => Float32Array | undefined;
}

/** A time this close before a dividend, a few seconds, means the last moment to exercise and receive it. */
const EVE = 1e-7;
/** A time this close to a Bermudan date means that date. */
const SAME_TIME = 1e-12;

function covers({ nodes }: Grid, point: readonly number[], spotAxes: number): boolean {
  return point.every((at, k) => at >= nodes[k][0] && at * (k < spotAxes ? RIM : 1) <= nodes[k][nodes[k].length - 1]);
}

/** Whether today's values on a survey's grid hold at these spots. */
export function sees({ grid, coordinates }: Solution, spots: readonly number[]): boolean {
  return covers(grid, coordinates.pointOf(0, spots), spots.length);
}

/** Whether it is known without a solve that an American option is not exercised at `time`, whatever the spots. */
export function isIdle(problem: Problem, time: number): boolean {
  if (problem.exercise.style !== 'american' || mayExercise(problem, time, time + EVE)) return false;
  return !dividendTimes(problem.model).some((paid) => time < paid && time > paid - EVE);
}

export class Survey {
  readonly fineness: number;
  readonly solution: Solution;
  private readonly problem: Problem;
  private readonly slices: Record<Choice['kind'], Slice[]> = { step: [], date: [], eve: [] };
  private readonly stepTimes: number[];
  private readonly periodEnds: number[];
  private readonly logs = new Map<Float64Array, Float64Array>();

  constructor(problem: Problem, plan: Plan, fineness: number) {
    this.problem = problem;
    this.fineness = fineness;
    this.solution = solve(problem, plan, fineness, { onChoice: (choice) => this.remember(choice) });
    this.stepTimes = this.slices.step.reverse().map(({ time }) => time);
    this.periodEnds = [0, ...plan.stages.flatMap(({ periods }) => periods.map(({ to }) => to))];
  }

  /** As `edgeDistances`, before the expiry; Infinity if there is no region at `time`, and NaN off the grid. */
  distance(time: number, spots: ArrayLike<number>, variance?: number): number {
    const [earlier, later, share] = this.slicesAt(time);
    const before = earlier ? this.distanceOn(earlier, spots, variance) : Infinity;
    if (!later || share === 0) return before;
    const after = this.distanceOn(later, spots, variance);
    // A step whose start has no region lies in a stretch without one; a region that ends is held to the step's end.
    return before === Infinity || after === Infinity ? before : before + share * (after - before);
  }

  /** The sides, in the logarithm, of the cell that holds the spots. The first reaches down to zero. */
  cellWidths(time: number, spots: ArrayLike<number>): number[] {
    const [slice] = this.slicesAt(time);
    if (!slice) return [];
    return slice.scales().map((scale, k) => {
      const logs = this.logsOf(slice.grid.nodes[k]);
      const cell = cellOf(logs, Math.log(spots[k] / scale));
      return cell === 0 ? FAR : logs[cell + 1] - logs[cell];
    });
  }

  private remember({ time, grid, kind, excess }: Choice): void {
    let kept = excess && new Float32Array(excess());
    let distances: Float32Array | undefined;
    this.slices[kind].push({
      time,
      grid,
      scales: once(() => this.solution.coordinates.scales(time)),
      // Few slices are ever asked about. The distances take the place of the excess, to save room.
      distances: () => {
        if (kept) distances = edgeDistances(grid, kept, this.problem.model.assets.length, kind === 'step');
        kept = undefined;
        return distances;
      },
    });
  }

  /** The slice that holds at `time`, or the two around it and the later one's weight. */
  private slicesAt(time: number): [Slice | undefined, Slice | undefined, number] {
    const { step, date, eve } = this.slices;
    const instant =
      date.find((slice) => Math.abs(slice.time - time) < SAME_TIME) ??
      eve.find((slice) => time < slice.time && time > slice.time - EVE);
    if (instant || step.length === 0) return [instant, undefined, 0];
    const index = time >= this.stepTimes[step.length - 1] ? step.length - 1 : cellOf(this.stepTimes, time);
    const end = this.periodEnds[cellOf(this.periodEnds, time) + 1];
    const [earlier, later] = [step[index], step.at(index + 1)];
    if (!later || later.time >= end) return [earlier, undefined, 0];
    // The edge moves with the square root of the time to the period's end.
    const [from, to, now] = [earlier.time, later.time, time].map((moment) => Math.sqrt(end - moment));
    return [earlier, later, (now - from) / (to - from)];
  }

  private logsOf(nodes: Float64Array): Float64Array {
    const logs = this.logs.get(nodes) ?? logNodes(nodes);
    this.logs.set(nodes, logs);
    return logs;
  }

  private distanceOn(slice: Slice, spots: ArrayLike<number>, variance?: number): number {
    const { time, grid, scales } = slice;
    const distances = slice.distances();
    if (!distances) return Infinity;
    const point = this.solution.coordinates.pointOf(time, spots, variance, scales());
    if (!covers(grid, point, spots.length)) return NaN;
    const places = point.map((at, k) => {
      const nodes = k < spots.length ? this.logsOf(grid.nodes[k]) : grid.nodes[k];
      const own = k < spots.length ? Math.max(Math.log(at), nodes[0]) : at;
      const cell = cellOf(nodes, own);
      return { cell, share: (own - nodes[cell]) / (nodes[cell + 1] - nodes[cell]), stride: grid.strides[k] };
    });
    // Linear on the simplices that share the cell's diagonal, so that a region along a ridge stays unbroken.
    let p = places.reduce((sum, { cell, stride }) => sum + cell * stride, 0);
    let distance = distances[p];
    for (const { share, stride } of places.sort((a, b) => b.share - a.share)) {
      distance += share * (distances[p + stride] - distances[p]);
      p += stride;
    }
    return distance;
  }
}
