/**
 * The fixed point of the boundary's equation, by Newton's method. With x the surface's coefficients, F(x) those of the
 * residuals and J their Jacobian, an iteration is
 *
 *     x ← x − (J + μI)⁻¹F(x).
 *
 * The damping μ is 0 until a step fails to shrink the residuals. Steps are measured in natural lengths, the distance in
 * ln f over which the value changes shape.
 */
import { dot, largestMagnitude } from '../../../math/matrix.ts';
import { naturalLength, type SolverContext } from '../problem/context.ts';
import { changeOn, valuesOf } from './collocation.ts';
import type { System } from './system.ts';

interface FixedPoint {
  coefficients: Float64Array;
  /** Each iteration's change, in the paper's norm. It is measured only when the boundary is asked for. */
  changes: number[];
  converged: boolean;
}

const LINEAR_TOLERANCE = 1e-3;
/** The longest step, in ln f, plus one natural length: further than this the linearisation means little. */
const LONGEST_STEP = 0.25;
const DAMPING_RATIO = 4;
const LEAST_DAMPING = 1 / 16;
const MOST_GROWTH = 1.5;
/** A damped step covers only part of the way: at least 1 / (1 + SLOWDOWN · damping) of it. */
const SLOWDOWN = 10;

/** The largest values lie far out in the mix, where few paths go. They count for this fraction of their size. */
const PEAK_FRACTION = 0.25;

const rootMeanSquare = (values: readonly number[]): number => Math.sqrt(dot(values, values) / values.length);

/** A surface's values, by collocation time. */
function byTime({ collocation }: System, coefficients: Float64Array): number[][] {
  const values = valuesOf(collocation, coefficients);
  const count = collocation.points.length;
  return collocation.times.map((_, node) => values.slice(node * count, (node + 1) * count));
}

/**
 * The paper's stopping norm: the change in ln f with that in its time derivative, gradient and Hessian, weighted by the
 * time to expiry τ so that it vanishes there. Values are taken at every collocation point, derivatives at today's mix.
 */
function paperNorm(context: SolverContext, system: System, step: Float64Array, stepPeaks: number[]): number {
  const { shape, times } = system.collocation;
  const surface = changeOn(system.collocation, step);
  const sizes = stepPeaks.map((peak, node) => {
    const time = times[node];
    const life = context.expiry - time;
    shape.differentiate(step.slice(node * shape.basis.size, (node + 1) * shape.basis.size), context.today);
    const derivatives = largestMagnitude(shape.gradient) + largestMagnitude(shape.hessian);
    return (life / context.expiry) * (peak + derivatives + life * Math.abs(surface.timeSlope(time, context.today)));
  });
  return Math.max(...sizes);
}

/**
 * Stops after an undamped step shorter than `tolerance` natural lengths: the next would be about its square. Damping by
 * 1 or more makes a step like the plain iteration f ← f·losses/gains, which is slow but does not mind a residual with
 * kinks; such steps are kept even if the residual grows.
 */
export function findFixedPoint(
  context: SolverContext,
  system: System,
  start: Float64Array,
  tolerance: number,
  mostIterations: number,
): FixedPoint {
  const lengths = system.collocation.times.map((time) => naturalLength(context, context.today.mix, time));
  const widest = Math.max(...lengths);
  const changes: number[] = [];
  let coefficients = start;
  let residual = system.evaluate(coefficients);
  let { linearisation } = system;
  let size = rootMeanSquare(valuesOf(system.collocation, residual));
  let damping = 0;
  for (let iterations = 1; Number.isFinite(size) && iterations <= mostIterations; iterations++) {
    const step = system.solve(residual, damping, LINEAR_TOLERANCE);
    const moves = byTime(system, step);
    const stepPeaks = moves.map(largestMagnitude);
    const allowedFractions = stepPeaks.map((peak, node) => (LONGEST_STEP + lengths[node]) / peak);
    const fraction = Math.min(1, ...allowedFractions);
    const moved = coefficients.map((entry, at) => entry - fraction * step[at]);
    const change = context.problem.outputs.has('boundary') ? fraction * paperNorm(context, system, step, stepPeaks) : 0;
    const allowed = tolerance / (1 + SLOWDOWN * damping);
    const sizes = moves.map((values, node) => Math.max(rootMeanSquare(values), PEAK_FRACTION * stepPeaks[node]));
    if (fraction === 1 && sizes.every((own, node) => own < allowed * Math.sqrt(lengths[node] * widest))) {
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
