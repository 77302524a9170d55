/**
 * The five coefficients as cubics in two coordinates: x = ln z, and ξ less its regression on x. Each is standardised and
 * then squashed, so that a cubic levels off where the paths end.
 */
import { allAt, clamp, div, mul, mulAdd, one, sub, zero } from './lanes';
import { COEFFICIENTS } from './mesh';
import { get, multiply, put, STRIP, strip } from './strips';

const TERMS = 10;
/** Floats from the caller: x's mean and 1/deviation; ξ's mean, slope on the first coordinate and 1/deviation; then each cubic. */
const FIT_HEAD = 5;
export const fit = memory.data(4 * (FIT_HEAD + COEFFICIENTS * TERMS), 16);
/** Strips. */
export const fitted = memory.data(256 * COEFFICIENTS, 16);
const terms = memory.data(256 * TERMS, 16);
/** A coordinate never passes 2.5. This is one over its square. */
const SQUASH = memory.data<f32>([0.16]);

/** `coordinates` holds a strip of x and one of ξ. */
function writeTerms(coordinates: usize): void {
  for (let at: usize = 0; at < STRIP; at += 16) {
    const first = mul(sub(get(coordinates, 0, at), allAt(fit, 0)), allAt(fit, 1));
    const second = mul(sub(get(coordinates, 1, at), mulAdd(first, allAt(fit, 3), allAt(fit, 2))), allAt(fit, 4));
    put(terms, 1, at, div(first, f32x4.sqrt(mulAdd(mul(first, first), allAt(SQUASH, 0), one()))));
    put(terms, 2, at, div(second, f32x4.sqrt(mulAdd(mul(second, second), allAt(SQUASH, 0), one()))));
  }
  for (let at: usize = 0; at < STRIP; at += 16) {
    const a = get(terms, 1, at);
    const b = get(terms, 2, at);
    const aa = mul(a, a);
    const bb = mul(b, b);
    put(terms, 0, at, one());
    put(terms, 3, at, aa);
    put(terms, 4, at, mul(a, b));
    put(terms, 5, at, bb);
    put(terms, 6, at, mul(aa, a));
    put(terms, 7, at, mul(aa, b));
    put(terms, 8, at, mul(a, bb));
    put(terms, 9, at, mul(bb, b));
  }
}

/** Fills `fitted`, with the covariances held semi-definite. */
export function evaluateFit(coordinates: usize): void {
  writeTerms(coordinates);
  multiply(fit + 4 * FIT_HEAD, COEFFICIENTS, TERMS, TERMS, terms, fitted);
  for (let at: usize = 0; at < STRIP; at += 16) {
    const pp = f32x4.pmax(zero(), get(fitted, 0, at));
    const qq = f32x4.pmax(zero(), get(fitted, 2, at));
    const most = f32x4.sqrt(mul(pp, qq));
    put(fitted, 0, at, pp);
    put(fitted, 1, at, clamp(get(fitted, 1, at), f32x4.neg(most), most));
    put(fitted, 2, at, qq);
  }
}

/** Vectors: the lower triangle of the terms' products by rows, then the terms times each coefficient. */
export const NORMAL_SUMS = (TERMS * (TERMS + 1)) / 2 + COEFFICIENTS * TERMS;
export const normalSums = memory.data(16 * NORMAL_SUMS, 16);

function addProducts(sum: usize, first: usize, second: usize): usize {
  let total = v128.load(sum);
  for (let at: usize = 0; at < STRIP; at += 16) total = mulAdd(v128.load(first + at), v128.load(second + at), total);
  v128.store(sum, total);
  return sum + 16;
}

/** Adds a strip of paths to the normal equations. `point` holds their x, ξ and five coefficients. */
export function observe(point: usize): void {
  writeTerms(point);
  let sum = normalSums;
  for (let i = 0; i < TERMS; i++) for (let j = 0; j <= i; j++) sum = addProducts(sum, strip(terms, i), strip(terms, j));
  for (let k = 0; k < COEFFICIENTS; k++) {
    for (let j = 0; j < TERMS; j++) sum = addProducts(sum, strip(point, 2 + k), strip(terms, j));
  }
}
