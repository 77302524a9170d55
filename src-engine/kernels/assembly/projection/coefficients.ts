/** The covariances and yields of P and Q at each node: exact for one or two assets, and fitted for more. */
import { at, both, pairAt, setPair } from '../shared/pair';
import { evaluateFit, fitted } from './fit';
import { add, allAt, exp, mul, mulAdd } from './lanes';
import {
  COEFFICIENTS,
  coefficients,
  hasMix,
  lines,
  logLevels,
  mixes,
  nodeAt,
  plane,
  rows,
  skews,
  stride,
} from './mesh';
import { sparePlane } from './step';
import { PATHS, STRIP, strip } from './strips';

const coordinates = memory.data(2 * 256, 16);

/** Floats from the caller: Hermite's four weights in time on the arrays in `skews`, for P and then for Q. */
export const skewWeights = memory.data(4 * 8, 16);

/** Writes the skew of P (0) or Q (1) at every node, as floats: it needs no more than their seven digits. */
function writeSkews(side: i32, out: usize): void {
  const bytes = usize(4 * rows * stride);
  const first = skews + 4 * bytes * usize(side);
  const second = first + bytes;
  const third = second + bytes;
  const fourth = third + bytes;
  const a = allAt(skewWeights, 4 * side);
  const b = allAt(skewWeights, 4 * side + 1);
  const c = allAt(skewWeights, 4 * side + 2);
  const d = allAt(skewWeights, 4 * side + 3);
  for (let at: usize = 0; at < bytes; at += 16) {
    const early = mulAdd(a, v128.load(first + at), mul(b, v128.load(second + at)));
    v128.store(out + at, add(early, mulAdd(c, v128.load(third + at), mul(d, v128.load(fourth + at)))));
  }
  for (let at = out, end = out + bytes; at < end; at += 16) v128.store(at, inline.always(exp(v128.load(at))));
}

/** Sets the three covariances. */
export function setLocalCovariances(volP: f64, volQ: f64, correlation: f64, mostVol: f64): void {
  const pp = plane(coefficients, 0);
  const pq = plane(coefficients, 1);
  const qq = plane(coefficients, 2);
  const count = rows * stride;
  const ofP = sparePlane(0);
  const ofQ = ofP + usize(4 * count);
  writeSkews(0, ofP);
  if (hasMix) writeSkews(1, ofQ);
  else memory.fill(ofQ, 0, 4 * count);
  const most = both(mostVol);
  const scaleP = both(volP);
  const scaleQ = both(volQ);
  const rho = both(correlation);
  for (let node = 0; node < count; node += 2) {
    const p = f64x2.pmin(most, f64x2.mul(scaleP, f64x2.promote_low_f32x4(v128.load64_zero(ofP + usize(4 * node)))));
    const q = f64x2.pmin(most, f64x2.mul(scaleQ, f64x2.promote_low_f32x4(v128.load64_zero(ofQ + usize(4 * node)))));
    setPair(pp, node, f64x2.mul(p, p));
    setPair(pq, node, f64x2.mul(rho, f64x2.mul(p, q)));
    setPair(qq, node, f64x2.mul(q, q));
  }
}

/** Sets one of the five coefficients to the same value everywhere. */
export function setConstant(index: i32, value: f64): void {
  const out = plane(coefficients, index);
  for (let row = 0; row < rows; row++) {
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) setPair(out, node, both(value));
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
