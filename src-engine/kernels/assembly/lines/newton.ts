/** The crossings of two lines that each leave the exercise region once, by Newton's method within a bracket. */
import { add, both, clamp, div, mul, sub } from '../shared/pair';
import { probe, slope } from './probe';
import { recordCrossing, recordLine } from './record';
import { addCrossings, addWholeLines, wanted } from './sums';

const MOST_STEPS = 12;

/** Where the last two lines crossed, or the end of the range beyond which they do. */
export let found = f64x2(0, 0);

/** Whether both lines rise at four places spread over their range, and so can be taken to rise throughout. */
export function seemToRise(reach: f64): bool {
  for (let place = -1.0; place <= 1; place += 0.5) {
    if (place === 0) continue;
    probe(both(place * reach));
    if (!i64x2.all_true(f64x2.gt(slope, both(0)))) return false;
  }
  return true;
}

function record(position: f64, isBeyond: bool): void {
  recordLine(!isBeyond || position > 0);
  if (!isBeyond) recordCrossing(position);
}

/** `beyond` marks the lines that are on one side of the boundary throughout. */
function settle(weights: v128, beyond: v128): void {
  const lanes = i64x2.bitmask(beyond);
  record(f64x2.extract_lane(found, 0), (lanes & 1) !== 0);
  record(f64x2.extract_lane(found, 1), (lanes & 2) !== 0);
  if (lanes !== 0) addWholeLines(v128.and(weights, v128.and(beyond, f64x2.lt(mul(found, both(wanted)), both(0)))));
  if (lanes !== 3) addCrossings(found, v128.bitselect(both(1), slope, beyond), v128.andnot(weights, beyond));
}

/** Adds nothing, and returns false, if either line does not behave as if it crossed once. */
export function crossOnce(guess: v128, weights: v128, reach: f64, tolerance: f64): bool {
  const zero = both(0);
  const far = both(reach);
  let low = both(-Infinity);
  let high = both(Infinity);
  let position = clamp(guess, f64x2.neg(far), far);
  for (let attempt = 0; attempt < MOST_STEPS; attempt++) {
    const signedDistance = probe(position);
    const beyond = v128.and(f64x2.eq(f64x2.abs(position), far), f64x2.lt(mul(signedDistance, position), zero));
    if (!i64x2.all_true(v128.or(beyond, f64x2.gt(slope, zero)))) return false;
    const step = v128.andnot(div(signedDistance, slope), beyond);
    const done = f64x2.lt(f64x2.abs(step), both(tolerance));
    if (i64x2.all_true(done)) {
      found = sub(position, step);
      settle(weights, beyond);
      return true;
    }
    const isInside = f64x2.lt(signedDistance, zero);
    low = v128.bitselect(position, low, isInside);
    high = v128.bitselect(high, position, isInside);
    const next = clamp(sub(position, step), f64x2.neg(far), far);
    const strays = v128.or(f64x2.le(next, low), f64x2.ge(next, high));
    position = v128.bitselect(position, v128.bitselect(mul(add(low, high), both(0.5)), next, strays), done);
  }
  return false;
}
