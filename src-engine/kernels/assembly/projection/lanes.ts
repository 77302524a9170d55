/**
 * Arithmetic on four floats, one path in each lane. Paths only measure a small correction, so seven digits are plenty.
 * Call `exp`, `log` and `asinh` with `inline.always`.
 */

export function all(x: f32): v128 {
  return f32x4.splat(x);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

/** a·b + c */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** NaN becomes `low`, so that no index made from the result can leave its table. */
export function clamp(x: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(f32x4.pmax(low, x), high);
}

/** Float number `index` of an array, in every lane. */
export function allAt(array: usize, index: i32): v128 {
  return v128.load32_splat(array + (usize(index) << 2));
}

/** Adding 1.5·2²³ rounds to a whole number and leaves it in the low bits. */
const CONSTANTS = memory.data<f32>([0, 1, 0.5, 2, 12582912, 1e-12]);

export function zero(): v128 {
  return i32x4.splat(0);
}

export function one(): v128 {
  return allAt(CONSTANTS, 1);
}

export function half(): v128 {
  return allAt(CONSTANTS, 2);
}

/** Keeps a quotient finite. Its cube is still a normal float. */
export function tiny(): v128 {
  return allAt(CONSTANTS, 5);
}

/** The whole numbers in a vector of floats, as integers. */
export function integers(whole: v128): v128 {
  return i32x4.sub(add(whole, allAt(CONSTANTS, 4)), allAt(CONSTANTS, 4));
}

/** The range; 1/ln 2; the rounder plus the exponent's bias; ln 2 in two parts; then 1/k!. */
const EXPONENTIAL = memory.data<f32>([
  -40, 40, 1.442695041, 12583039, 0.693359375, -2.1219444e-4, 0.5, 0.1666666667, 0.0416666667, 0.0083333333,
  0.0013888889,
]);

/** eˣ = 2ⁿ·eʳ with |r| ≤ ½ ln 2. x is held within ±40. */
export function exp(x: v128): v128 {
  const held = clamp(x, allAt(EXPONENTIAL, 0), allAt(EXPONENTIAL, 1));
  const rounded = mulAdd(held, allAt(EXPONENTIAL, 2), allAt(EXPONENTIAL, 3));
  const n = sub(rounded, allAt(EXPONENTIAL, 3));
  const r = sub(sub(held, mul(n, allAt(EXPONENTIAL, 4))), mul(n, allAt(EXPONENTIAL, 5)));
  const r2 = mul(r, r);
  const middle = mulAdd(allAt(EXPONENTIAL, 7), r, allAt(EXPONENTIAL, 6));
  const high = mulAdd(allAt(EXPONENTIAL, 10), r2, mulAdd(allAt(EXPONENTIAL, 9), r, allAt(EXPONENTIAL, 8)));
  return mul(mulAdd(mulAdd(high, r2, middle), r2, add(r, one())), i32x4.shl(rounded, 23));
}

/** √½, ln 2, then 2/(2k + 1). */
const LOGARITHM = memory.data<f32>([0.7071067812, 0.6931471806, 2, 0.6666666667, 0.4, 0.2857142857]);

/** ln x = n ln 2 + 2 artanh((m − 1)/(m + 1)), where x = 2ⁿm with √½ ≤ m < √2. x must be positive. */
export function log(x: v128): v128 {
  const n = i32x4.shr_s(i32x4.sub(x, allAt(LOGARITHM, 0)), 23);
  const m = i32x4.sub(x, i32x4.shl(n, 23));
  const s = div(sub(m, one()), add(m, one()));
  const s2 = mul(s, s);
  const low = mulAdd(allAt(LOGARITHM, 3), s2, allAt(LOGARITHM, 2));
  const series = mulAdd(mulAdd(allAt(LOGARITHM, 5), s2, allAt(LOGARITHM, 4)), mul(s2, s2), low);
  return mulAdd(f32x4.convert_i32x4_s(n), allAt(LOGARITHM, 1), mul(s, series));
}

export function asinh(x: v128): v128 {
  const size = f32x4.abs(x);
  return v128.or(inline.always(log(add(size, f32x4.sqrt(mulAdd(x, x, one()))))), v128.xor(x, size));
}
