/** The fixed point of the boundary's equation, by Newton's method with a line search. */
import { largestMagnitude } from '../../math/matrix.ts';
import { naturalLength, type Setting } from './setting.ts';
import { Surface } from './surface/surface.ts';
import type { System } from './system.ts';

export interface FixedPoint {
  coefficients: Float64Array;
  /** Each sweep's change, in the paper's norm. */
  changes: number[];
  converged: boolean;
}

const MOST_SWEEPS = 24;
const LINEAR_TOLERANCE = 1e-4;
/** The longest step, in ln f, plus as many natural lengths: further than this the linearisation means little. */
const LONGEST_STEP = 0.25;
const LONGEST_NATURAL_STEP = 1;
const SHORTEST_SHARE = 1 / 40;

/** The largest value of a surface at each time node. */
function peaks(system: System, coefficients: Float64Array): number[] {
  return system.starts.map((starts, node) =>
    largestMagnitude(starts.map((_, p) => system.valueAt(coefficients, node, p))),
  );
}

function rootMeanSquare(system: System, coefficients: Float64Array): number {
  const values = system.starts.flatMap((starts, node) => starts.map((_, p) => system.valueAt(coefficients, node, p)));
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

/**
 * The paper's stopping norm: the change in ln f with that in its time derivative, gradient and Hessian, weighted by the
 * time to expiry τ so that it vanishes there. Values are taken at every collocation point, derivatives at today's mix.
 */
function paperNorm(setting: Setting, system: System, step: Float64Array): number {
  const { spec, panels, shape, times } = system.collocation;
  const surface = new Surface({ shape: spec, panels, coefficients: step }, setting.legs.count, shape);
  const sizes = peaks(system, step).map((peak, node) => {
    const time = times[node];
    const life = setting.expiry - time;
    shape.differentiate(step.subarray(node * shape.basis.size), setting.today);
    const derivatives = largestMagnitude(shape.gradient) + largestMagnitude(shape.hessian);
    return (life / setting.expiry) * (peak + derivatives + life * Math.abs(surface.timeSlope(time, setting.today)));
  });
  return Math.max(...sizes);
}

/** Stops after a full step shorter than `tolerance` natural lengths: the next would be about its square. */
export function findFixedPoint(setting: Setting, system: System, start: Float64Array, tolerance: number): FixedPoint {
  const lengths = system.collocation.times.map((time) => naturalLength(setting, setting.today.mix, time));
  const widest = Math.max(...lengths);
  const changes: number[] = [];
  let coefficients = start;
  let residual = system.evaluate(coefficients);
  let size = rootMeanSquare(system, residual);
  for (let sweeps = 1; Number.isFinite(size) && sweeps < MOST_SWEEPS;) {
    const step = system.solve(residual, LINEAR_TOLERANCE);
    const stepPeaks = peaks(system, step);
    const moved = (share: number): Float64Array => coefficients.map((entry, at) => entry - share * step[at]);
    if (stepPeaks.every((peak, node) => peak < tolerance * Math.sqrt(lengths[node] * widest))) {
      return { coefficients: moved(1), changes: [...changes, paperNorm(setting, system, step)], converged: true };
    }
    let share = Math.min(
      1,
      ...stepPeaks.map((peak, node) => (LONGEST_STEP + LONGEST_NATURAL_STEP * lengths[node]) / peak),
    );
    const before = size;
    for (const first = share; ; share /= 3) {
      residual = system.evaluate(moved(share));
      size = rootMeanSquare(system, residual);
      sweeps++;
      if (size < before) break;
      if (!(share > SHORTEST_SHARE * first) || sweeps >= MOST_SWEEPS)
        return { coefficients, changes, converged: false };
    }
    coefficients = moved(share);
    changes.push(share * paperNorm(setting, system, step));
  }
  return { coefficients, changes, converged: false };
}
