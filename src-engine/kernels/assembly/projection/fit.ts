/**
 * The five coefficients as quartics in two coordinates: x = ln z, and ξ less its regression on x. Each is standardised and
 * then squashed, so that a quartic levels off where the paths end. Outlying paths count for little: a smile's wing can be
 * hundreds of times the variance in its middle, and would bend the fit where it matters.
 */
import { allAt, clamp, div, mul, mulAdd, one, sub } from './lanes';
import { COEFFICIENTS } from './mesh';
import { get, multiply, put, STRIP, strip } from './strips';

const TERMS = 15;
/**
 * Floats from the caller: x's mean and 1/deviation; ξ's mean, slope on the first coordinate and 1/deviation; the least and
 * most of each coefficient, with the correlation in place of the covariance; then each quartic.
 */
const RANGES = 5;
const FIT_HEAD = RANGES + 2 * COEFFICIENTS;
export const fit = memory.data(4 * (FIT_HEAD + COEFFICIENTS * TERMS), 16);
/** Strips. */
export const fitted = memory.data(256 * COEFFICIENTS, 16);
const terms = memory.data(256 * TERMS, 16);
/** The terms times the path's weight, then its squared radius. */
const weighted = memory.data(256 * (TERMS + 1), 16);
/** One over the squares of two radii: no squashed coordinate passes the first, and a path at the second has a quarter of the weight. */
const RADII = memory.data<f32>([0.2, 0.2]);

/** `coordinates` holds a strip of x and one of ξ. */
function writeTerms(coordinates: usize): void {
  for (let at: usize = 0; at < STRIP; at += 16) {
    const first = mul(sub(get(coordinates, 0, at), allAt(fit, 0)), allAt(fit, 1));
    const second = mul(sub(get(coordinates, 1, at), mulAdd(first, allAt(fit, 3), allAt(fit, 2))), allAt(fit, 4));
    put(weighted, TERMS, at, mulAdd(first, first, mul(second, second)));
    put(terms, 1, at, div(first, f32x4.sqrt(mulAdd(mul(first, first), allAt(RADII, 0), one()))));
    put(terms, 2, at, div(second, f32x4.sqrt(mulAdd(mul(second, second), allAt(RADII, 0), one()))));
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
    put(terms, 10, at, mul(aa, aa));
    put(terms, 11, at, mul(aa, mul(a, b)));
    put(terms, 12, at, mul(aa, bb));
    put(terms, 13, at, mul(mul(a, b), bb));
    put(terms, 14, at, mul(bb, bb));
  }
}

function held(index: i32, at: usize, unit: v128): v128 {
  return clamp(
    get(fitted, index, at),
    mul(unit, allAt(fit, RANGES + 2 * index)),
    mul(unit, allAt(fit, RANGES + 2 * index + 1)),
  );
}

/** Fills `fitted`, within the ranges. */
export function evaluateFit(coordinates: usize): void {
  writeTerms(coordinates);
  // Yields that are the same on every path are set by their ranges alone.
  const yields = v128.load(fit, 4 * (RANGES + 6));
  const areFixed = i32x4.all_true(f32x4.eq(yields, f32x4.shuffle(yields, yields, 1, 0, 3, 2)));
  multiply(fit + 4 * FIT_HEAD, areFixed ? 3 : COEFFICIENTS, TERMS, TERMS, terms, fitted);
  for (let at: usize = 0; at < STRIP; at += 16) {
    const pp = inline.always(held(0, at, one()));
    const qq = inline.always(held(2, at, one()));
    put(fitted, 0, at, pp);
    put(fitted, 1, at, inline.always(held(1, at, f32x4.sqrt(mul(pp, qq)))));
    put(fitted, 2, at, qq);
    put(fitted, 3, at, inline.always(held(3, at, one())));
    put(fitted, 4, at, inline.always(held(4, at, one())));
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
  for (let at: usize = 0; at < STRIP; at += 16) {
    const far = mul(get(weighted, TERMS, at), allAt(RADII, 1));
    const root = div(one(), mulAdd(far, far, one()));
    for (let i = 0; i < TERMS; i++) put(weighted, i, at, mul(mul(root, root), get(terms, i, at)));
  }
  let sum = normalSums;
  for (let i = 0; i < TERMS; i++)
    for (let j = 0; j <= i; j++) sum = addProducts(sum, strip(weighted, i), strip(terms, j));
  for (let k = 0; k < COEFFICIENTS; k++) {
    for (let j = 0; j < TERMS; j++) sum = addProducts(sum, strip(point, 2 + k), strip(weighted, j));
  }
}
