/** Levenberg and Marquardt's method within bounds, for parameters of order 1. It never takes a step uphill. */
import { factorCholesky, solveCholesky } from '../math/cholesky.ts';
import { clamp } from '../math/clamp.ts';
import { dot, largestMagnitude } from '../math/matrix.ts';

const MOST_ITERATIONS = 60;
/** A longer step leaves the region where the residuals are anything like straight. */
const LONGEST_STEP = 1;
const DAMPING = { first: 1e-3, most: 1e6, factor: 5 };
/** It stops when a step is this short, or gains this fraction of the sum of squares. */
const SETTLED = { step: 1e-6, gain: 1e-4 };

export interface Parameter {
  start: number;
  least: number;
  most: number;
}

function dampedStep(normal: number[][], downhill: number[], damping: number): Float64Array {
  const matrix = Float64Array.from(normal.flatMap((row, i) => row.with(i, row[i] * (1 + damping))));
  const step = Float64Array.from(downhill);
  factorCholesky(matrix, step.length);
  solveCholesky(matrix, step);
  const excess = Math.max(largestMagnitude(step) / LONGEST_STEP, 1);
  return step.map((move) => move / excess);
}

export function leastSquares(
  residualsAt: (point: number[]) => number[],
  parameters: readonly Parameter[],
  difference = 1e-5,
): number[] {
  let point = parameters.map((parameter) => clamp(parameter.start, parameter));
  let residuals = residualsAt(point);
  let damping = DAMPING.first;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const cost = dot(residuals, residuals);
    const columns = point.map((value, i) => {
      const column = residualsAt(point.with(i, value + difference)).map((r, k) => (r - residuals[k]) / difference);
      const pressed = value === (dot(column, residuals) > 0 ? parameters[i].least : parameters[i].most);
      return pressed ? column.fill(0) : column;
    });
    const normal = columns.map((a) => columns.map((b) => dot(a, b)));
    const downhill = columns.map((column) => -dot(column, residuals));
    for (; ; damping *= DAMPING.factor) {
      const step = dampedStep(normal, downhill, damping);
      if (damping > DAMPING.most || !(largestMagnitude(step) > SETTLED.step)) return point;
      const trial = point.map((value, i) => clamp(value + step[i], parameters[i]));
      const atTrial = residualsAt(trial);
      if (dot(atTrial, atTrial) < cost) {
        [point, residuals] = [trial, atTrial];
        break;
      }
    }
    if (cost - dot(residuals, residuals) < SETTLED.gain * cost) break;
    damping /= DAMPING.factor;
  }
  return point;
}

/** The line through points (x, y) that each have an error; `slopeError` grows if they scatter by more than that. */
export function straightLine(points: { x: number; y: number; error: number }[]): { slope: number; slopeError: number } {
  const sum = (term: (point: (typeof points)[number]) => number): number =>
    points.reduce((total, point) => total + term(point) / point.error ** 2, 0);
  const [meanX, meanY] = [sum(({ x }) => x), sum(({ y }) => y)].map((total) => total / sum(() => 1));
  const spread = sum(({ x }) => (x - meanX) ** 2);
  const slope = sum(({ x, y }) => (x - meanX) * (y - meanY)) / spread;
  const scatter = sum(({ x, y }) => (y - meanY - slope * (x - meanX)) ** 2) / Math.max(points.length - 2, 1);
  return { slope, slopeError: Math.sqrt(Math.max(scatter, 1) / spread) };
}
