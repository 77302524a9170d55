/** The fixed point of the boundary's equation, by Newton's method, damped when a step does not help. */
import { dot, largestMagnitude } from '../../math/matrix.ts';
import { valuesOf } from './collocation.ts';
import { naturalLength, type Setting } from './setting.ts';
import { Surface } from './surface/surface.ts';
import type { System } from './system.ts';

export interface FixedPoint {
  coefficients: Float64Array;
  /** Each sweep's change, in the paper's norm. It is measured only when the boundary is asked for. */
  changes: number[];
  converged: boolean;
}

const LINEAR_TOLERANCE = 1e-3;
/** The longest step, in ln f, plus as many natural lengths: further than this the linearisation means little. */
const LONGEST_STEP = 0.25;
const LONGEST_NATURAL_STEP = 1;
const DAMPING_RATIO = 4;
const LEAST_DAMPING = 1 / 16;
const MOST_GROWTH = 1.5;
/** A damped step covers only part of the way: at least 1 / (1 + SLOWDOWN · damping) of it. */
const SLOWDOWN = 10;

/** The largest values lie far out in the mix, where few paths go. They count for this share of their size. */
const PEAK_SHARE = 0.25;

const rootMeanSquare = (values: readonly number[]): number => Math.sqrt(dot(values, values) / values.length);

/** A surface's values, by time node. */
function byNode({ collocation }: System, coefficients: Float64Array): number[][] {
  const values = valuesOf(collocation, coefficients);
  const count = collocation.points.length;
  return collocation.times.map((_, node) => values.slice(node * count, (node + 1) * count));
}

/**
 * The paper's stopping norm: the change in ln f with that in its time derivative, gradient and Hessian, weighted by the
 * time to expiry τ so that it vanishes there. Values are taken at every collocation point, derivatives at today's mix.
 */
function paperNorm(setting: Setting, system: System, step: Float64Array, stepPeaks: number[]): number {
  const { shape, times } = system.collocation;
  const panels = system.collocation.panels.map((panel) => ({ ...panel, known: null }));
  const surface = new Surface({ shape: shape.spec, panels, coefficients: step }, setting.legs.count, shape);
  const sizes = stepPeaks.map((peak, node) => {
    const time = times[node];
    const life = setting.expiry - time;
    shape.differentiate(step.slice(node * shape.basis.size, (node + 1) * shape.basis.size), setting.today);
    const derivatives = largestMagnitude(shape.gradient) + largestMagnitude(shape.hessian);
    return (life / setting.expiry) * (peak + derivatives + life * Math.abs(surface.timeSlope(time, setting.today)));
  });
  return Math.max(...sizes);
}

/**
 * Stops after an undamped step shorter than `tolerance` natural lengths: the next would be about its square. Damping by
 * 1 or more makes a step like the plain iteration f ← f·losses/gains, which is slow but does not mind a residual with
 * kinks; such steps are kept even if the residual grows.
 */
export function findFixedPoint(
  setting: Setting,
  system: System,
  start: Float64Array,
  tolerance: number,
  mostSweeps: number,
): FixedPoint {
  const lengths = system.collocation.times.map((time) => naturalLength(setting, setting.today.mix, time));
  const widest = Math.max(...lengths);
  const changes: number[] = [];
  let coefficients = start;
  let residual = system.evaluate(coefficients);
  let { linearisation } = system;
  let size = rootMeanSquare(valuesOf(system.collocation, residual));
  let damping = 0;
  for (let sweeps = 1; Number.isFinite(size) && sweeps <= mostSweeps; sweeps++) {
    const step = system.solve(residual, damping, LINEAR_TOLERANCE);
    const moves = byNode(system, step);
    const stepPeaks = moves.map(largestMagnitude);
    const share = Math.min(
      1,
      ...stepPeaks.map((peak, node) => (LONGEST_STEP + LONGEST_NATURAL_STEP * lengths[node]) / peak),
    );
    const moved = coefficients.map((entry, at) => entry - share * step[at]);
    const change = setting.problem.outputs.has('boundary') ? share * paperNorm(setting, system, step, stepPeaks) : 0;
    const allowed = tolerance / (1 + SLOWDOWN * damping);
    const sizes = moves.map((values, node) => Math.max(rootMeanSquare(values), PEAK_SHARE * stepPeaks[node]));
    if (share === 1 && sizes.every((own, node) => own < allowed * Math.sqrt(lengths[node] * widest))) {
      return { coefficients: moved, changes: [...changes, change], converged: true };
    }
    const nextResidual = system.evaluate(moved);
    const nextSize = rootMeanSquare(valuesOf(system.collocation, nextResidual));
    if (nextSize < size || (damping >= 1 && nextSize < MOST_GROWTH * size)) {
      if (nextSize < size) damping = damping > LEAST_DAMPING ? damping / DAMPING_RATIO : 0;
      [coefficients, residual, size, linearisation] = [moved, nextResidual, nextSize, system.linearisation];
      changes.push(change);
    } else {
      system.linearisation = linearisation;
      damping = Math.max(DAMPING_RATIO * damping, DAMPING_RATIO * LEAST_DAMPING);
    }
  }
  return { coefficients, changes, converged: false };
}
