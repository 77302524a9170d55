/** Solves the projected obstacle problem, from the expiry back to today. kernels/assembly/projection/step.ts has the equation. */
import type { Curve } from '../../models/curve.ts';
import { GHOSTS, isSame, type Coefficients } from './coefficients.ts';
import { doubles, floats, kernel, makeRoom } from './kernel.ts';
import type { Mesh } from './mesh.ts';
import type { Portfolios } from './portfolios.ts';
import type { Interval } from './schedule.ts';

export interface GridPlan {
  portfolios: Portfolios;
  intervals: readonly Interval[];
  mesh: Mesh;
  /** In each interval. */
  steps: number;
  /** Further times at which to stop and keep the edges, in decreasing order. */
  stops?: readonly number[];
  /** The edge at a time is extrapolated from rows this far apart in ln z. By default they are neighbours. */
  edgeGap?: (time: number) => number;
  rate: Curve;
  coefficients: Coefficients;
}

/** The grid at one time. */
export interface Snapshot {
  time: number;
  interval: number;
  /** How many of the interval's steps lie before it: all of them for a choice at the end, and not a whole number at a further stop. */
  step: number;
  /** ζ on each line at the edge nearer the strike, then at the other. Absent if no line meets the exercise region. */
  edges?: Float64Array;
  /** What paths read: see kernels/assembly/projection/fields.ts. */
  fields?: Float32Array;
}

export interface GridSolution {
  mesh: Mesh;
  steps: number;
  /** Today's continuation value, over Y, by row and then line. */
  values: Float64Array;
  /** In order of time. Today's is always kept. */
  snapshots: Snapshot[];
}

/** What is kept of a snapshot. Its fields come with its edges. */
export type Kept = 'nothing' | 'edges' | 'fields' | 'fieldsIfExercised';
export type Keeping = (interval: number, step: number) => Kept;

export const FIELD_COUNT = 8;

function loadMesh({ portfolios, mesh }: GridPlan): void {
  const { levels, mixes, lines } = mesh;
  const run = kernel();
  run.layOutMesh(levels.length, mixes.length);
  makeRoom();
  doubles('levels', levels.length).set(levels);
  run.setMixAxis(lines.centre, lines.core, lines.step, lines.middle);
  run.setMesh(portfolios.hasMix, portfolios.isSpread, portfolios.cash, portfolios.orientation * portfolios.strike);
}

function todaysValues({ levels, mixes }: Mesh): Float64Array {
  const stride = mixes.length + 2 * GHOSTS;
  const padded = doubles('values', levels.length * stride);
  const values = new Float64Array(levels.length * mixes.length);
  for (let row = 0, at = 0; row < levels.length; row++) {
    for (let line = 0; line < mixes.length; line++) values[at++] = padded[row * stride + GHOSTS + line];
  }
  return values;
}

/** `onInterval` must not use the kernel. */
export function solveGrid(plan: GridPlan, keeping?: Keeping, onInterval?: () => void): GridSolution {
  const { portfolios, intervals, mesh, steps, stops = [] } = plan;
  const { exercise } = portfolios.problem;
  const isAmerican = exercise.style === 'american';
  const run = kernel();
  loadMesh(plan);
  const setCoefficients = plan.coefficients(mesh);
  const edges = doubles('edges', 2 * mesh.mixes.length);
  const fields = floats('fields', FIELD_COUNT * mesh.levels.length * mesh.mixes.length);
  const snapshots: Snapshot[] = [];
  const look = (time: number, interval: number, step: number, rate: number, isChoice: boolean): void => {
    const kept = keeping?.(interval, step) ?? 'nothing';
    if (kept === 'nothing' && time > 0) return;
    const snapshot: Snapshot = { time, interval, step };
    if ((isAmerican || isChoice) && run.findEdges(rate, plan.edgeGap?.(time) ?? 0, isChoice))
      snapshot.edges = edges.slice();
    if (kept === 'fields' || (kept === 'fieldsIfExercised' && snapshot.edges)) {
      run.writeFields(snapshot.edges !== undefined, isChoice);
      snapshot.fields = fields.slice();
    }
    snapshots.push(snapshot);
  };
  const choose = (index: number): void => {
    look(intervals[index].end, index, steps, 0, true);
    run.takeBetter();
  };

  let [lastDuration, lastRate] = [NaN, NaN];
  const stepBack = (index: number, step: number, from: number, to: number): void => {
    const rate = from < to ? plan.rate.integral(from, to) / (to - from) : plan.rate.at(from);
    // Events may lie closer together than a step can be rounded.
    if (from < to) {
      const isRepeat = !setCoefficients(index, from, to) && isSame(lastDuration, to - from) && isSame(lastRate, rate);
      run.stepBack(to - from, rate, isAmerican, isRepeat);
      if (!isRepeat) [lastDuration, lastRate] = [to - from, rate];
    }
    look(from, index, step, rate, from === 0 && exercise.style === 'bermudan' && exercise.times[0] === 0);
  };

  run.takeBetter();
  for (let index = intervals.length - 1, stop = 0; index >= 0; index--) {
    const { start, end, drops, endsInChoice } = intervals[index];
    if (endsInChoice && !isAmerican) choose(index);
    if (drops) run.undoDividends(drops[0], drops[1]);
    if (endsInChoice && isAmerican) choose(index);
    for (let step = steps - 1, to = end; step >= 0; step--) {
      const from = start + ((end - start) * step) / steps;
      for (; stop < stops.length && stops[stop] >= from; stop++) {
        if (stops[stop] === from || stops[stop] >= to) continue;
        stepBack(index, step + 0.5, stops[stop], to);
        to = stops[stop];
      }
      stepBack(index, step, from, to);
      to = from;
    }
    onInterval?.();
  }
  return { mesh, steps, values: todaysValues(mesh), snapshots: snapshots.reverse() };
}
