import { factorCholesky, solveCholesky } from './cholesky.ts';

/**
 * The value and the first two derivatives at 0 of a polynomial fitted by weighted least squares. `offsets` should be of
 * the order of 1. The degree is lowered where there are too few points for it.
 */
export function localFit(
  offsets: readonly number[],
  values: readonly number[],
  weights: readonly number[],
  degree: number,
): number[] {
  const size = Math.min(degree + 1, offsets.length);
  const matrix = new Float64Array(size * size);
  const side = new Float64Array(size);
  offsets.forEach((x, k) => {
    for (let i = 0, row = weights[k]; i < size; i++, row *= x) {
      side[i] += row * values[k];
      for (let j = 0, term = row; j <= i; j++, term *= x) matrix[i * size + j] += term;
    }
  });
  factorCholesky(matrix, size);
  solveCholesky(matrix, side);
  return [side.at(0) ?? NaN, side.at(1) ?? NaN, 2 * (side.at(2) ?? NaN)];
}
