/** Symmetric matrices of pairs, each stored as its lower triangle, row after row. */
import { add, both, mul, mulAdd } from '../shared/pair';
import { get, MOST_LEGS, put, raise } from './arrays';

export const TRIANGLE_BYTES = 8 * MOST_LEGS * (MOST_LEGS + 1);

/** The place of entry (i, j), for j ≤ i. */
export function placeOf(i: i32, j: i32): i32 {
  return ((i * (i + 1)) >> 1) + j;
}

export function clear(pairs: usize, length: i32): void {
  for (let k = 0; k < length; k++) put(pairs, k, both(0));
}

/** matrix ← matrix + abᵀ + baᵀ */
export function addOuterProducts(matrix: usize, size: i32, a: usize, b: usize): void {
  for (let i = 0, place = 0; i < size; i++) {
    const ownA = get(a, i);
    const ownB = get(b, i);
    for (let j = 0; j <= i; j++) raise(matrix, place++, mulAdd(ownA, get(b, j), mul(ownB, get(a, j))));
  }
}

/** image ← matrix · vector */
export function multiply(matrix: usize, size: i32, vector: usize, image: usize): void {
  for (let i = 0, place = 0; i < size; i++) {
    const own = get(vector, i);
    let sum = both(0);
    for (let j = 0; j < i; j++) {
      const entry = get(matrix, place++);
      sum = mulAdd(entry, get(vector, j), sum);
      raise(image, j, mul(entry, own));
    }
    put(image, i, add(sum, mul(get(matrix, place++), own)));
  }
}
