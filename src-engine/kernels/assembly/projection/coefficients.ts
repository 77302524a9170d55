/** The covariances and yields of P and Q at each node: exact for one or two assets, and fitted for more. */
import { exp } from '../shared/exponential';
import { at, both, mul, mulAdd, pairAt, setPair } from '../shared/pair';
import { evaluateFit, fitted } from './fit';
import { COEFFICIENTS, coefficients, lines, logLevels, mixes, nodeAt, plane, rows, skews } from './mesh';
import { PATHS, STRIP, strip } from './strips';

const coordinates = memory.data(2 * 256, 16);

/** Sets one asset's variance. The weights are Hermite's, in time, on its four arrays in `skews`. */
export function setLocalVariance(asset: i32, variance: f64, w0: f64, w1: f64, w2: f64, w3: f64): void {
  const out = plane(coefficients, 2 * asset);
  const before = plane(skews, 4 * asset);
  const rateBefore = plane(skews, 4 * asset + 1);
  const after = plane(skews, 4 * asset + 2);
  const rateAfter = plane(skews, 4 * asset + 3);
  for (let row = 0; row < rows; row++) {
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      const early = mulAdd(both(2 * w0), pairAt(before, node), mul(both(2 * w1), pairAt(rateBefore, node)));
      const whole = mulAdd(both(2 * w2), pairAt(after, node), mulAdd(both(2 * w3), pairAt(rateAfter, node), early));
      setPair(out, node, mul(both(variance), inline.always(exp(whole))));
    }
  }
}

/** Sets one of the five coefficients to the same value everywhere. */
export function setConstant(index: i32, value: f64): void {
  const out = plane(coefficients, index);
  for (let row = 0; row < rows; row++) {
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) setPair(out, node, both(value));
  }
}

/** Follows both variances. */
export function setCovariance(correlation: f64): void {
  const first = plane(coefficients, 0);
  const out = plane(coefficients, 1);
  const second = plane(coefficients, 2);
  for (let row = 0; row < rows; row++) {
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      setPair(out, node, mul(both(correlation), f64x2.sqrt(mul(pairAt(first, node), pairAt(second, node)))));
    }
  }
}

/** Sets all five from the fit, a strip of nodes at a time. */
export function setFitted(): void {
  const count = rows * lines;
  for (let first = 0, row = 0, line = 0; first < count; first += PATHS) {
    const taken = min(PATHS, count - first);
    for (let k = 0, own = row, across = line; k < taken; k += 2) {
      v128.store64_lane(coordinates + usize(4 * k), f32x4.splat(f32(at(logLevels, own))), 0);
      v128.store64_lane(coordinates + STRIP + usize(4 * k), f32x4.demote_f64x2_zero(pairAt(mixes, across)), 0);
      across += 2;
      if (across < lines) continue;
      across = 0;
      own++;
    }
    evaluateFit(coordinates);
    for (let k = 0; k < taken; k += 2) {
      for (let which = 0; which < COEFFICIENTS; which++) {
        const two = v128.load64_zero(strip(fitted, which) + usize(4 * k));
        setPair(plane(coefficients, which), nodeAt(row, line), f64x2.promote_low_f32x4(two));
      }
      line += 2;
      if (line < lines) continue;
      line = 0;
      row++;
    }
  }
}
