/** Small dense systems. */
import { at, from, set } from '../shared/pair';

function swapRows(first: usize, second: usize, width: i32): void {
  for (let j = 0; j < width; j++) {
    const kept = at(first, j);
    set(first, j, at(second, j));
    set(second, j, kept);
  }
}

/** Gaussian elimination with partial pivoting. Each row of `system` ends with its right side, and is overwritten. */
export function solveLinear(system: usize, size: i32, solution: usize): void {
  const width = size + 1;
  for (let i = 0; i < size; i++) {
    const row = from(system, i * width);
    let best = row;
    for (let k = i + 1; k < size; k++) {
      if (Math.abs(at(system, k * width + i)) > Math.abs(at(best, i))) best = from(system, k * width);
    }
    if (best !== row) swapRows(row, best, width);
    const inverse = 1 / at(row, i);
    for (let j = i + 1; j < width; j++) set(row, j, at(row, j) * inverse);
    for (let k = i + 1; k < size; k++) {
      const other = from(system, k * width);
      const multiple = at(other, i);
      for (let j = i + 1; j < width; j++) set(other, j, at(other, j) - multiple * at(row, j));
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = from(system, i * width);
    let sum = at(row, size);
    for (let j = i + 1; j < size; j++) sum -= at(row, j) * at(solution, j);
    set(solution, i, sum);
  }
}
