/**
 * The five coefficients as cubics in two coordinates: x = ln z, and ξ less its regression on x. Each is standardised and
 * then squashed, so that a cubic levels off where the paths end.
 */
import { add, allAt, clamp, div, get, mul, mulAdd, one, put, raise, sub, zero } from './lanes';
import { COEFFICIENTS } from './mesh';

export const TERMS = 10;
/** Floats from the caller: x's mean and 1/deviation; ξ's mean, slope on the first coordinate and 1/deviation; then each cubic. */
export const FIT_HEAD = 5;
export const fit = memory.data(4 * (FIT_HEAD + COEFFICIENTS * TERMS), 16);
export const fitted = memory.data(16 * COEFFICIENTS, 16);
const terms = memory.data(16 * TERMS, 16);
/** A coordinate never passes 2.5. This is one over its square. */
const SQUASH = memory.data<f32>([0.16]);

function squashed(x: v128): v128 {
  return div(x, f32x4.sqrt(mulAdd(mul(x, x), allAt(SQUASH, 0), one())));
}

function writeTerms(logLevel: v128, mix: v128): void {
  const standard = mul(sub(logLevel, allAt(fit, 0)), allAt(fit, 1));
  const a = inline.always(squashed(standard));
  const b = inline.always(squashed(mul(sub(mix, mulAdd(standard, allAt(fit, 3), allAt(fit, 2))), allAt(fit, 4))));
  const aa = mul(a, a);
  const bb = mul(b, b);
  put(terms, 0, one());
  put(terms, 1, a);
  put(terms, 2, b);
  put(terms, 3, aa);
  put(terms, 4, mul(a, b));
  put(terms, 5, bb);
  put(terms, 6, mul(aa, a));
  put(terms, 7, mul(aa, b));
  put(terms, 8, mul(a, bb));
  put(terms, 9, mul(bb, b));
}

function two(own: usize, k: i32): v128 {
  return mulAdd(allAt(own, k), get(terms, k), mul(allAt(own, k + 1), get(terms, k + 1)));
}

function cubic(index: i32): v128 {
  const own = fit + usize(4 * (FIT_HEAD + index * TERMS));
  const low = add(inline.always(two(own, 0)), inline.always(two(own, 2)));
  return add(add(low, inline.always(two(own, 4))), add(inline.always(two(own, 6)), inline.always(two(own, 8))));
}

/** Fills `fitted`, with the covariances held semi-definite. */
export function evaluateFit(logLevel: v128, mix: v128): void {
  inline.always(writeTerms(logLevel, mix));
  const pp = f32x4.pmax(zero(), inline.always(cubic(0)));
  const qq = f32x4.pmax(zero(), inline.always(cubic(2)));
  const most = f32x4.sqrt(mul(pp, qq));
  put(fitted, 0, pp);
  put(fitted, 1, clamp(inline.always(cubic(1)), f32x4.neg(most), most));
  put(fitted, 2, qq);
  put(fitted, 3, inline.always(cubic(3)));
  put(fitted, 4, inline.always(cubic(4)));
}

/** Vectors: the lower triangle of the terms' products by rows, then the terms times each coefficient. */
export const NORMAL_SUMS = (TERMS * (TERMS + 1)) / 2 + COEFFICIENTS * TERMS;
export const normalSums = memory.data(16 * NORMAL_SUMS, 16);

/** Adds four paths to the normal equations. `observed` holds their five coefficients. */
export function observe(logLevel: v128, mix: v128, observed: usize): void {
  writeTerms(logLevel, mix);
  let sum = 0;
  for (let i = 0; i < TERMS; i++)
    for (let j = 0; j <= i; j++) raise(normalSums, sum++, mul(get(terms, i), get(terms, j)));
  for (let k = 0; k < COEFFICIENTS; k++) {
    for (let j = 0; j < TERMS; j++) raise(normalSums, sum++, mul(get(observed, k), get(terms, j)));
  }
}
