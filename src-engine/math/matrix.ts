/** Small dense vectors and matrices. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** `dot` of `b` with as many entries of `a` from `from` on. Four running sums keep the processor busy on a long one. */
export function dotFrom(a: Float64Array, from: number, b: Float64Array, length = b.length): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    first += a[from + i] * b[i];
    second += a[from + i + 1] * b[i + 1];
    third += a[from + i + 2] * b[i + 2];
    fourth += a[from + i + 3] * b[i + 3];
  }
  for (; i < length; i++) first += a[from + i] * b[i];
  return first + second + (third + fourth);
}

/** target ← target + multiple · source */
export function addScaled(target: Float64Array, multiple: number, source: ArrayLike<number>): void {
  for (let i = 0; i < target.length; i++) target[i] += multiple * source[i];
}

/** matrix ← matrix + multiple · (abᵀ + baᵀ), for a matrix stored row after row. b starts at `from` in its array. */
export function addOuterProducts(
  matrix: Float64Array,
  multiple: number,
  a: Float64Array,
  b: Float64Array,
  from = 0,
): void {
  const count = a.length;
  for (let i = 0, at = 0; i < count; i++) {
    const fromA = multiple * a[i];
    const fromB = multiple * b[from + i];
    for (let j = 0; j < count; j++) matrix[at++] += fromA * b[from + j] + fromB * a[j];
  }
}

/** In place. */
export function scale(vector: Float64Array, multiple: number): Float64Array {
  for (let i = 0; i < vector.length; i++) vector[i] *= multiple;
  return vector;
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export function zeros(size: number): number[] {
  return new Array<number>(size).fill(0);
}

export function zeroMatrix(size: number): number[][] {
  return Array.from({ length: size }, () => zeros(size));
}

export interface Eigensystem {
  /** Largest first. */
  values: number[];
  /** `vectors[k]` is the unit vector that belongs to `values[k]`. */
  vectors: number[][];
}

export function symmetricEigen(matrix: readonly ArrayLike<number>[]): Eigensystem {
  const rows = new Matrix(matrix.map((row) => Array.from(row)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows, { assumeSymmetric: true });
  const order = [...realEigenvalues.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]);
  return { values: order.map((k) => realEigenvalues[k]), vectors: order.map((k) => eigenvectorMatrix.getColumn(k)) };
}

/** Eigenvalues below this fraction of the largest are rounding, not risk. */
const RANK_THRESHOLD = 1e-12;

/** Vectors fₖ, largest first and as few as the rank, with Σ fₖfₖᵀ equal to a semi-definite matrix. */
export function principalFactors(covariance: readonly ArrayLike<number>[]): number[][] {
  const { values, vectors } = symmetricEigen(covariance);
  return vectors
    .filter((_, k) => values[k] > RANK_THRESHOLD * Math.max(values[0], 0))
    .map((vector, k) => vector.map((entry) => entry * Math.sqrt(values[k])));
}
