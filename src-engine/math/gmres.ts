import { addScaled, dot, scale } from './matrix.ts';

/**
 * Solves A·x = b by Saad and Schultz's GMRES, given only the product with A, as a new array. Stops when the residual has shrunk by
 * `tolerance`; `shrunkBy` says how far it got.
 */
export function gmres(
  multiply: (x: Float64Array) => Float64Array,
  rightSide: Float64Array,
  tolerance: number,
  mostSteps: number,
): { solution: Float64Array; shrunkBy: number } {
  const solution = new Float64Array(rightSide.length);
  const size = Math.sqrt(dot(rightSide, rightSide));
  if (size === 0) return { solution, shrunkBy: 0 };
  const basis: Float64Array[] = [scale(rightSide.slice(), 1 / size)];
  const columns: number[][] = [];
  const rotations: [cosine: number, sine: number][] = [];
  const target = [size];
  for (let k = 0; k < mostSteps && Math.abs(target[k]) > tolerance * size; k++) {
    const next = multiply(basis[k]);
    const column = basis.map((vector) => {
      const overlap = dot(next, vector);
      addScaled(next, -overlap, vector);
      return overlap;
    });
    const length = Math.sqrt(dot(next, next));
    rotations.forEach(([cosine, sine], i) => {
      [column[i], column[i + 1]] = [
        cosine * column[i] + sine * column[i + 1],
        cosine * column[i + 1] - sine * column[i],
      ];
    });
    const pivot = Math.hypot(column[k], length);
    rotations.push([column[k] / pivot, length / pivot]);
    target.push((-length / pivot) * target[k]);
    target[k] *= column[k] / pivot;
    column[k] = pivot;
    columns.push(column);
    basis.push(scale(next, 1 / length));
  }
  const shrunkBy = Math.abs(target[columns.length]) / size;
  for (let k = columns.length - 1; k >= 0; k--) {
    const amount = target[k] / columns[k][k];
    for (let i = 0; i < k; i++) target[i] -= amount * columns[k][i];
    addScaled(solution, amount, basis[k]);
  }
  return { solution, shrunkBy };
}
