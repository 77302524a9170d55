/** Cholesky's factorisation A = LLᵀ of a semi-definite matrix, stored by rows. A column of L is zero where A is singular. */

/** A pivot below this fraction of its diagonal entry is rounding in a singular matrix. */
const SMALLEST_PIVOT = 1e-10;

/** Overwrites the lower triangle with L. Entries `bandwidth` or more from the diagonal must be zero. */
export function factorCholesky(matrix: Float64Array, size: number, bandwidth = size): void {
  for (let i = 0; i < size; i++) {
    const first = Math.max(i - bandwidth + 1, 0);
    for (let j = first; j <= i; j++) {
      const entry = matrix[i * size + j];
      let rest = entry;
      for (let k = first; k < j; k++) rest -= matrix[i * size + k] * matrix[j * size + k];
      if (j === i) matrix[i * size + i] = rest > SMALLEST_PIVOT * entry ? Math.sqrt(rest) : 0;
      else matrix[i * size + j] = matrix[j * size + j] > 0 ? rest / matrix[j * size + j] : 0;
    }
  }
}

/** Overwrites b with a solution of LLᵀx = b, which is zero in the singular places. */
export function solveCholesky(lower: Float64Array, b: Float64Array, bandwidth = b.length): void {
  const size = b.length;
  const divide = (value: number, i: number): number => (lower[i * size + i] > 0 ? value / lower[i * size + i] : 0);
  for (let i = 0; i < size; i++) {
    let rest = b[i];
    for (let k = Math.max(i - bandwidth + 1, 0); k < i; k++) rest -= lower[i * size + k] * b[k];
    b[i] = divide(rest, i);
  }
  for (let i = size - 1; i >= 0; i--) {
    let rest = b[i];
    for (let k = i + 1; k < Math.min(i + bandwidth, size); k++) rest -= lower[k * size + i] * b[k];
    b[i] = divide(rest, i);
  }
}
