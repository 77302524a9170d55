/**
 * What the lines add up to. The part of a lognormal leg's expectation above a crossing ξ* is meanⱼ·Φ(δⱼ − ξ*), which
 * is yⱼφ at the crossing times the Mills ratio of ξ* − δⱼ.
 */
import { density, millsRatio } from '../shared/normal';
import { add, at, both, bothAt, div, mul, mulAdd, set, sub, total } from '../shared/pair';
import { get, MOST_LEGS, MOST_TERMS, multiples, put, raise, values } from './arrays';
import { accumulate } from './basis';
import { along, legCount, means, shiftTo } from './nodes';
import { hasSlice } from './probe';

/**
 * For the caller. By leg: its expectation over the part of space asked for, and yⱼφ at the crossings. Then the
 * responses of the legs with positive multiples and of those with negative ones, alternately: first to a rise of ln f
 * everywhere, and then to each coefficient.
 */
export const parts = memory.data(8 * MOST_LEGS, 16);
export const crossed = memory.data(8 * MOST_LEGS, 16);
export const responses = memory.data(16 * (MOST_TERMS + 1), 16);

const partSums = memory.data(16 * MOST_LEGS, 16);
const crossedSums = memory.data(16 * MOST_LEGS, 16);
let bendSum = f64x2(0, 0);

/** +1 for the part that is not exercised, and −1 for the part that is. */
export let wanted: f64 = 1;
let termCount = 0;
let constant: f64 = 0;
let perPosition: f64 = 0;

/**
 * A crossing's response is its yⱼφ·(`constantTerm` + `linearTerm`·ξ)/g′. With no terms, those to the coefficients are
 * not wanted.
 */
export function clearSums(part: f64, terms: i32, constantTerm: f64, linearTerm: f64): void {
  wanted = part;
  termCount = terms;
  constant = constantTerm;
  perPosition = linearTerm;
  const zero = both(0);
  bendSum = zero;
  for (let j = 0; j < legCount; j++) {
    put(partSums, j, zero);
    put(crossedSums, j, zero);
  }
  for (let k = 0; k <= terms; k++) put(responses, k, zero);
}

export function addWholeLines(weights: v128): void {
  for (let j = 0; j < legCount; j++) raise(partSums, j, mul(weights, get(means, j)));
}

/** A weight is negative where its line enters the exercise region. The last probe must have been next to `position`. */
export function addCrossings(position: v128, slope: v128, weights: v128): void {
  shiftTo(position);
  const height = inline.always(density(position));
  const zero = both(0);
  let gain = zero;
  let loss = zero;
  for (let j = 0; j < legCount; j++) {
    const own = mul(height, get(values, j));
    const distance = mul(both(wanted), sub(position, bothAt(along, j)));
    const tail = mul(own, inline.always(millsRatio(f64x2.abs(distance))));
    const weighted = mul(weights, own);
    raise(partSums, j, mul(weights, v128.bitselect(tail, sub(get(means, j), tail), f64x2.gt(distance, zero))));
    raise(crossedSums, j, weighted);
    if (at(multiples, j) > 0) gain = mulAdd(bothAt(multiples, j), weighted, gain);
    else loss = sub(loss, mul(bothAt(multiples, j), weighted));
  }
  bendSum = mulAdd(sub(loss, gain), position, bendSum);
  const response = div(mulAdd(both(perPosition), position, both(constant)), slope);
  gain = mul(gain, response);
  loss = mul(loss, response);
  raise(responses, 0, add(f64x2.shuffle(gain, loss, 0, 2), f64x2.shuffle(gain, loss, 1, 3)));
  if (hasSlice && termCount > 0) accumulate(gain, loss, responses + 16);
}

/** Adds the lanes together. Returns the payment's second derivative along the lines, were the boundary straight. */
export function closeSums(): f64 {
  for (let j = 0; j < legCount; j++) {
    set(parts, j, total(get(partSums, j)));
    set(crossed, j, total(get(crossedSums, j)));
  }
  return total(bendSum);
}
