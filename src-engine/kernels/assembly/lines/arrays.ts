/** The arrays of fixed size. Those of pairs hold two lines at once, one in each lane. */

export const MOST_LEGS = 101;
export const MOST_AXES = 9;
export const MOST_TERMS = 4096;
/** Polynomials in the table, over all the axes. */
export const MOST_POLYNOMIALS = 256;

/** By leg, from the caller: +1 if paid and −1 if received, the log of its forward, and its multiple in the payment. */
export const side = memory.data(8 * MOST_LEGS, 16);
export const logForwards = memory.data(8 * MOST_LEGS, 16);
export const multiples = memory.data(8 * MOST_LEGS, 16);
/** Of ln f, by term. */
export const coefficients = memory.data(8 * MOST_TERMS, 16);

/** Pairs by leg: ln yⱼ at the point last probed, its derivative along the lines, and yⱼ. */
export const logs = memory.data(16 * MOST_LEGS, 16);
export const logRates = memory.data(16 * MOST_LEGS, 16);
export const values = memory.data(16 * MOST_LEGS, 16);

/** Pairs by axis: that point's place on the chart, and its derivative along the lines. */
export const coordinates = memory.data(16 * MOST_AXES, 16);
export const rates = memory.data(16 * MOST_AXES, 16);

/** Pair number `index` of an array of pairs. */
export function get(pairs: usize, index: i32): v128 {
  return v128.load(pairs + (usize(index) << 4));
}

export function put(pairs: usize, index: i32, x: v128): void {
  v128.store(pairs + (usize(index) << 4), x);
}

export function raise(pairs: usize, index: i32, x: v128): void {
  const address = pairs + (usize(index) << 4);
  v128.store(address, f64x2.add(v128.load(address), x));
}
