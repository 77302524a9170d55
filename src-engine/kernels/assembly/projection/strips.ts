/**
 * A strip is one figure for 64 paths: sixteen vectors of four floats. Each step of the work is a short loop along a strip,
 * because a processor overlaps many short chains of arithmetic far better than a few long ones.
 */
import { allAt, asinh, exp, log, mulAdd, zero } from './lanes';

export const PATHS = 64;
/** In bytes. A loop along a strip counts `at` from 0 to this, by 16. */
export const STRIP: usize = 256;

/** Strip number `index` of an array of strips. */
export function strip(array: usize, index: i32): usize {
  return array + (usize(index) << 8);
}

/** The vector at byte `at` of strip number `index`. */
export function get(array: usize, index: i32, at: usize): v128 {
  return v128.load(array + (usize(index) << 8) + at);
}

export function put(array: usize, index: i32, at: usize, x: v128): void {
  v128.store(array + (usize(index) << 8) + at, x);
}

export function raise(array: usize, index: i32, at: usize, x: v128): void {
  const address = array + (usize(index) << 8) + at;
  v128.store(address, f32x4.add(v128.load(address), x));
}

export function fill(array: usize, count: i32, x: v128): void {
  for (let at = array, end = strip(array, count); at < end; at += 16) v128.store(at, x);
}

/** These three take `count` strips in place. */
export function takeExponentials(array: usize, count: i32): void {
  for (let at = array, end = strip(array, count); at < end; at += 16) v128.store(at, inline.always(exp(v128.load(at))));
}

export function takeLogarithms(array: usize, count: i32): void {
  for (let at = array, end = strip(array, count); at < end; at += 16) v128.store(at, inline.always(log(v128.load(at))));
}

export function takeAsinh(array: usize, count: i32): void {
  for (let at = array, end = strip(array, count); at < end; at += 16)
    v128.store(at, inline.always(asinh(v128.load(at))));
}

/** out[i] = Σⱼ matrix[i][j]·source[j], where row i of the floats in `matrix` is 0 from column i + `band` on. */
export function multiply(matrix: usize, rows: i32, columns: i32, band: i32, source: usize, out: usize): void {
  if (rows & 1) multiplyRow(matrix, min(band, columns), source, out);
  for (let i = rows & 1; i < rows; i += 2) {
    const other = i + 1;
    const firstRow = matrix + usize(4 * i * columns);
    const secondRow = matrix + usize(4 * other * columns);
    const end = min(other + band, columns);
    for (let at: usize = 0; at < STRIP; at += 64) {
      let a0 = zero();
      let a1 = a0;
      let a2 = a0;
      let a3 = a0;
      let b0 = a0;
      let b1 = a0;
      let b2 = a0;
      let b3 = a0;
      for (let j = 0, from = source + at; j < end; j++, from += STRIP) {
        const first = allAt(firstRow, j);
        const second = allAt(secondRow, j);
        a0 = mulAdd(first, v128.load(from), a0);
        b0 = mulAdd(second, v128.load(from), b0);
        a1 = mulAdd(first, v128.load(from, 16), a1);
        b1 = mulAdd(second, v128.load(from, 16), b1);
        a2 = mulAdd(first, v128.load(from, 32), a2);
        b2 = mulAdd(second, v128.load(from, 32), b2);
        a3 = mulAdd(first, v128.load(from, 48), a3);
        b3 = mulAdd(second, v128.load(from, 48), b3);
      }
      storeFour(strip(out, i) + at, a0, a1, a2, a3);
      storeFour(strip(out, other) + at, b0, b1, b2, b3);
    }
  }
}

function multiplyRow(row: usize, columns: i32, source: usize, out: usize): void {
  for (let at: usize = 0; at < STRIP; at += 64) {
    let a0 = zero();
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    for (let j = 0, from = source + at; j < columns; j++, from += STRIP) {
      const factor = allAt(row, j);
      a0 = mulAdd(factor, v128.load(from), a0);
      a1 = mulAdd(factor, v128.load(from, 16), a1);
      a2 = mulAdd(factor, v128.load(from, 32), a2);
      a3 = mulAdd(factor, v128.load(from, 48), a3);
    }
    storeFour(out + at, a0, a1, a2, a3);
  }
}

function storeFour(address: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(address, a);
  v128.store(address, b, 16);
  v128.store(address, c, 32);
  v128.store(address, d, 48);
}

/** Four vectors in a row become four vectors `gap` bytes apart, with lanes and vectors exchanged. */
export function transposeFour(from: usize, out: usize, gap: usize): void {
  const lowFirst = f32x4.shuffle(v128.load(from), v128.load(from, 16), 0, 4, 1, 5);
  const highFirst = f32x4.shuffle(v128.load(from), v128.load(from, 16), 2, 6, 3, 7);
  const lowLast = f32x4.shuffle(v128.load(from, 32), v128.load(from, 48), 0, 4, 1, 5);
  const highLast = f32x4.shuffle(v128.load(from, 32), v128.load(from, 48), 2, 6, 3, 7);
  v128.store(out, i64x2.shuffle(lowFirst, lowLast, 0, 2));
  v128.store(out + gap, i64x2.shuffle(lowFirst, lowLast, 1, 3));
  v128.store(out + 2 * gap, i64x2.shuffle(highFirst, highLast, 0, 2));
  v128.store(out + 3 * gap, i64x2.shuffle(highFirst, highLast, 1, 3));
}

/** Turns records of four floats, one for each path, into a strip for each of the four. */
export function transpose(records: usize, out: usize): void {
  for (let at: usize = 0; at < STRIP; at += 16) transposeFour(records + 4 * at, out + at, STRIP);
}
