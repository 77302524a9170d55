/** The exponential and the logarithm of a pair, to a few units in the last place. Call them with `inline.always`. */
import { add, bothAt, clamp, div, mul, mulAdd, sub } from './pair';

/** ln 2 in two parts. The first has few digits, so that a whole multiple of it is exact. */
const LN2_HIGH: f64 = 0.693145751953125;
const LN2_LOW: f64 = 1.4286068203094173e-6;
/** 1.5·2⁵² + 1023. Adding it rounds to a whole number, and leaves that plus the exponent's bias in the low bits. */
const ROUNDER: f64 = 6755399441056767;
const REDUCTION = memory.data<f64>([-708, 709, 1.4426950408889634, ROUNDER, LN2_HIGH, LN2_LOW]);
/** 1/k! */
const TAYLOR = memory.data<f64>([
  1.0,
  1.0,
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
  1.0 / 479001600,
]);

function linear(coefficients: usize, first: i32, x: v128): v128 {
  return mulAdd(bothAt(coefficients, first + 1), x, bothAt(coefficients, first));
}

/** Just below ½ ln 2. */
export const SMALL_EXPONENT = memory.data<f64>([0.34]);

/** eʳ for |r| ≤ ½ ln 2. */
export function expNearZero(r: v128): v128 {
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  const low = mulAdd(inline.always(linear(TAYLOR, 2, r)), r2, inline.always(linear(TAYLOR, 0, r)));
  const middle = mulAdd(inline.always(linear(TAYLOR, 6, r)), r2, inline.always(linear(TAYLOR, 4, r)));
  const high = mulAdd(inline.always(linear(TAYLOR, 10, r)), r2, inline.always(linear(TAYLOR, 8, r)));
  return mulAdd(mulAdd(mulAdd(bothAt(TAYLOR, 12), r4, high), r4, middle), r4, low);
}

export const TINY_EXPONENT: f64 = 0.03;

/** eʳ for |r| ≤ `TINY_EXPONENT`. */
export function expOfTiny(r: v128): v128 {
  const r2 = mul(r, r);
  const low = mulAdd(inline.always(linear(TAYLOR, 2, r)), r2, inline.always(linear(TAYLOR, 0, r)));
  const high = mulAdd(inline.always(linear(TAYLOR, 6, r)), r2, inline.always(linear(TAYLOR, 4, r)));
  return mulAdd(high, mul(r2, r2), low);
}

/** eˣ = 2ⁿ·eʳ with |r| ≤ ½ ln 2. x is held within [−708, 709], so the result is never 0 or infinite. */
export function exp(x: v128): v128 {
  const held = clamp(x, bothAt(REDUCTION, 0), bothAt(REDUCTION, 1));
  const rounded = mulAdd(held, bothAt(REDUCTION, 2), bothAt(REDUCTION, 3));
  const n = sub(rounded, bothAt(REDUCTION, 3));
  const r = sub(sub(held, mul(n, bothAt(REDUCTION, 4))), mul(n, bothAt(REDUCTION, 5)));
  const series = inline.always(expNearZero(r));
  return mul(series, i64x2.shl(rounded, 52));
}

/** √½ and 1, whose bits split off the exponent; then 2⁵², and 2⁵² plus the exponent's bias, which turn it into a double. */
const SPLITTING = memory.data<f64>([0.7071067811865476, 1.0, 4503599627370496, 4503599627371519]);
/** 2/(2k + 1) */
const ODD = memory.data<f64>([
  2.0,
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
]);

/** ln x = n ln 2 + 2 artanh((m − 1)/(m + 1)), where x = 2ⁿm with √½ ≤ m < √2. x must be positive, normal and finite. */
export function log(x: v128): v128 {
  const one = bothAt(SPLITTING, 1);
  const biased = i64x2.shr_u(i64x2.add(i64x2.sub(x, bothAt(SPLITTING, 0)), one), 52);
  const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one);
  const n = sub(v128.or(biased, bothAt(SPLITTING, 2)), bothAt(SPLITTING, 3));
  const s = div(sub(m, one), add(m, one));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  const s8 = mul(s4, s4);
  const low = mulAdd(inline.always(linear(ODD, 2, s2)), s4, inline.always(linear(ODD, 0, s2)));
  const middle = mulAdd(inline.always(linear(ODD, 6, s2)), s4, inline.always(linear(ODD, 4, s2)));
  const series = mulAdd(mulAdd(inline.always(linear(ODD, 8, s2)), s8, middle), s8, low);
  return mulAdd(n, bothAt(REDUCTION, 4), mulAdd(n, bothAt(REDUCTION, 5), mul(s, series)));
}
