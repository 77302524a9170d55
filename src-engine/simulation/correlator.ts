/**
 * Correlated normals ε = Lz, where LLᵀ = ρ is Cholesky's factorisation. A column of L is zero where ρ is singular.
 * When all pairs share one correlation each column is constant below the diagonal, and the work is linear in the size.
 */
import { factorCholesky } from '../math/cholesky.ts';
import type { Random } from '../math/random.ts';

export class Correlator {
  readonly size: number;
  private readonly matrix: Float64Array;
  private readonly lower: Float64Array;
  private readonly independent: Float64Array;
  private readonly uniform: boolean;

  constructor(matrix: readonly number[][]) {
    this.size = matrix.length;
    this.matrix = Float64Array.from(matrix.flat());
    this.lower = this.matrix.slice();
    factorCholesky(this.lower, this.size);
    this.independent = new Float64Array(this.size);
    this.uniform = this.size > 2 && matrix.every((row, i) => row.every((rho, j) => i === j || rho === matrix[0][1]));
  }

  /** Writes one draw into `out`, from `offset` on. */
  draw(random: Random, out: Float64Array, offset: number): void {
    const { size, lower, independent, uniform } = this;
    let shared = 0;
    for (let i = 0; i < size; i++) {
      const row = i * size;
      const own = lower[row + i] > 0 ? random.normal() : 0;
      if (uniform) {
        out[offset + i] = shared + lower[row + i] * own;
        shared += lower[(size - 1) * size + i] * own;
        continue;
      }
      independent[i] = own;
      let sum = 0;
      for (let k = 0; k <= i; k++) sum += lower[row + k] * independent[k];
      out[offset + i] = sum;
    }
  }

  /** Writes ρ·vector into `out`. */
  multiply(vector: Float64Array, out: Float64Array): void {
    const { size, matrix } = this;
    if (this.uniform) {
      let total = 0;
      for (let i = 0; i < size; i++) total += vector[i];
      for (let i = 0; i < size; i++) out[i] = vector[i] + matrix[1] * (total - vector[i]);
      return;
    }
    for (let i = 0; i < size; i++) {
      const row = i * size;
      const own = vector[i];
      let sum = own;
      for (let j = 0; j < i; j++) {
        sum += matrix[row + j] * vector[j];
        out[j] += matrix[row + j] * own;
      }
      out[i] = sum;
    }
  }
}
