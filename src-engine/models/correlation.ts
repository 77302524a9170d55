/** Correlation matrices: building them from a job, and checking that they are possible. */
import { symmetricEigen } from '../math/matrix.ts';

/** Rounding in a stored or printed matrix may leave it this far from symmetric or semi-definite, and an entry this far past ±1. */
const ROUNDING = 1e-9;

/** ±1 for a correlation that rounding has carried past it. Any other number stays as it is. */
export function snapCorrelation(value: number): number {
  const excess = Math.abs(value) - 1;
  return excess > 0 && excess <= ROUNDING ? Math.sign(value) : value;
}

export function correlationMatrix(input: number | number[][] | undefined, size: number): number[][] {
  if (Array.isArray(input)) return input;
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? 1 : (input ?? 0))));
}

/** The assets' correlations with the variance factor as one more row and column. */
export function withVarianceFactor(matrix: number[][], toVariance: number[]): number[][] {
  return [...matrix.map((row, i) => [...row, toVariance[i]]), [...toVariance, 1]];
}

/** Why a square matrix is not a correlation matrix, in a sentence about `field`; undefined if it is one. */
export function correlationFault(matrix: number[][], field: string): string | undefined {
  for (const [i, row] of matrix.entries()) {
    if (Math.abs(row[i] - 1) > ROUNDING) return `${field}[${i}][${i}] is ${row[i]}: the diagonal must be 1`;
    const j = row.findIndex((entry, k) => Math.abs(entry - matrix[k][i]) > ROUNDING);
    if (j >= 0) return `${field}[${i}][${j}] is ${row[j]} but [${j}][${i}] is ${matrix[j][i]}: they must be equal`;
  }
  if (matrix.length === 1) return undefined;
  const smallest = symmetricEigen(matrix).values[matrix.length - 1];
  if (smallest >= -ROUNDING * matrix.length) return undefined;
  return `${field} is impossible: the matrix must be semi-definite, but has the eigenvalue ${smallest.toPrecision(3)}`;
}
