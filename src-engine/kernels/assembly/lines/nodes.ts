/**
 * The lines through a cubature's nodes, laid over one step. Along a line ξ is a standard normal variable, and
 *
 *     ln yⱼ = baseⱼ + scale · offsetⱼ + δⱼξ.
 *
 * The bases are set leg by leg so that the weighted lines give every forward exactly. The last leg is the numeraire.
 */
import { exp, expOfTiny, log, TINY_EXPONENT } from '../shared/exponential';
import { add, at, both, bothAt, div, from, mul, mulAdd, pairAt, set, setPair, sub, total } from '../shared/pair';
import { get, logForwards, logRates, logs, MOST_LEGS, put, raise, side, values } from './arrays';
import { isCurved, readCurve } from './curves';

/** By leg, from the caller, for curved legs only: what turns a move of the log into one of the asset's normal. */
export const perDeviation = memory.data(8 * MOST_LEGS, 16);
/** By leg: δⱼ, or for a curved leg the rate of its normal. */
export const along = memory.data(8 * MOST_LEGS, 16);
/** By leg, for the caller: the base of a lognormal leg. */
export const bases = memory.data(8 * MOST_LEGS, 16);
/** Pairs by leg: its expectation on a line without offset. */
const forwards = memory.data(16 * MOST_LEGS, 16);
/** Pairs by leg, on the two lines at hand: its log, or its normal, at ξ = 0, and its expectation. */
const centres = memory.data(16 * MOST_LEGS, 16);
export const means = memory.data(16 * MOST_LEGS, 16);

export let legCount = 0;
export let lineCount = 0;
let direction: usize = 0;
let normal: usize = 0;
let weights: usize = 0;
let offsets: usize = 0;
/** Pairs by leg, for each pair of lines in turn: exp(scale · offset). */
let growths: usize = 0;
let scale: f64 = 0;
let perSlope: f64 = 0;
/** Of the last `moveTo`. */
let lastPosition = f64x2(0, 0);
/** The largest |δⱼ| of lognormal legs. */
export let steepest: f64 = 0;

/** `data` is that of a `LineNodes`, and `scratch` has room for a pair for each leg on each pair of lines. */
export function setNodes(legs: i32, lines: i32, data: usize, scratch: usize): void {
  legCount = legs;
  lineCount = lines;
  direction = data;
  normal = from(direction, legs);
  weights = from(normal, legs);
  offsets = from(weights, lines);
  growths = scratch;
}

/** The lines are taken two by two. An odd one out is paired with itself, and that copy has no weight. */
export function partnerOf(line: i32): i32 {
  return min(line + 1, lineCount - 1);
}

export function weightOf(line: i32): f64 {
  return at(weights, line);
}

export function weightsFrom(line: i32): v128 {
  return f64x2.replace_lane(bothAt(weights, line), 1, line + 1 < lineCount ? at(weights, line + 1) : 0);
}

function offsetsOf(first: i32, second: i32, j: i32): v128 {
  return v128.load64_lane(from(offsets, second * legCount + j), bothAt(offsets, first * legCount + j), 1);
}

function layLognormal(): void {
  const last = legCount - 1;
  const scales = both(scale);
  for (let j = 0; j < last; j++) put(forwards, j, both(0));
  for (let line = 0, place = 0; line < lineCount; line += 2) {
    const pairWeights = weightsFrom(line);
    for (let j = 0; j < last; j++, place++) {
      const growth = inline.always(exp(mul(scales, inline.always(offsetsOf(line, partnerOf(line), j)))));
      put(growths, place, growth);
      raise(forwards, j, mul(pairWeights, growth));
    }
  }
  // Two legs at a time. The last of an odd number goes with the numeraire, whose entries are not used.
  for (let j = 0; j < last; j += 2) {
    const weighted = f64x2(total(get(forwards, j)), j + 1 < last ? total(get(forwards, j + 1)) : 1);
    // A sparse grid has negative weights, and over a wild enough step their sum means nothing.
    const sums = v128.bitselect(weighted, both(NaN), f64x2.gt(weighted, both(0)));
    const logForward = pairAt(logForwards, j);
    const own = div(inline.always(exp(logForward)), sums);
    const deltas = mul(scales, pairAt(direction, j));
    put(forwards, j, f64x2.shuffle(own, own, 0, 0));
    put(forwards, j + 1, f64x2.shuffle(own, own, 1, 1));
    setPair(bases, j, sub(sub(logForward, mul(mul(both(0.5), deltas), deltas)), inline.always(log(sums))));
  }
  let slope: f64 = 0;
  for (let j = 0; j < last; j++) {
    const delta = scale * at(direction, j);
    set(along, j, delta);
    put(logRates, j, both(delta));
    steepest = max(steepest, abs(delta));
    slope += at(normal, j) * delta;
  }
  perSlope = slope > 0 ? 1 / slope : 0;
}

export function lay(stepScale: f64): void {
  const last = legCount - 1;
  scale = stepScale;
  steepest = 0;
  perSlope = 0;
  if (isCurved()) for (let j = 0; j < last; j++) set(along, j, at(direction, j) * at(perDeviation, j));
  else layLognormal();
  set(along, last, 0);
  set(bases, last, at(logForwards, last));
  put(logRates, last, both(0));
  put(logs, last, bothAt(logForwards, last));
  put(values, last, inline.always(exp(get(logs, last))));
  put(means, last, get(values, last));
}

function growthOf(line: i32, j: i32): usize {
  return from(growths, (line & ~1) * (legCount - 1) + 2 * j + (line & 1));
}

/** Puts two lines, which may be the same, into the lanes. */
export function take(first: i32, second: i32): void {
  for (let j = 0; j < legCount - 1; j++) {
    const offset = inline.always(offsetsOf(first, second, j));
    if (isCurved()) put(centres, j, mul(offset, bothAt(perDeviation, j)));
    else {
      const growth = v128.load64_lane(
        inline.always(growthOf(second, j)),
        v128.load64_splat(inline.always(growthOf(first, j))),
        1,
      );
      put(centres, j, mulAdd(both(scale), offset, bothAt(bases, j)));
      put(means, j, mul(growth, get(forwards, j)));
    }
  }
}

/**
 * About how far the crossings of the lines from `line` lie from that of the middle one: where ln(P/R) would keep its
 * value, were the boundary's normal the mix.
 */
export function expectedShifts(line: i32): v128 {
  if (perSlope === 0) return both(0);
  const last = legCount - 1;
  const growth = inline.always(growthOf(line, 0));
  const still = at(normal, last);
  let paid = both(max(still, 0));
  let received = both(max(-still, 0));
  for (let j = 0; j < last; j++) {
    const part = mul(f64x2.abs(bothAt(normal, j)), get(growth, j));
    if (at(side, j) > 0) paid = add(paid, part);
    else received = add(received, part);
  }
  return mul(inline.always(log(div(received, paid))), both(perSlope));
}

/** Sets `logs`, `logRates` and `values` at a position on each of the two lines. */
export function moveTo(position: v128): void {
  lastPosition = position;
  for (let j = 0; j < legCount - 1; j++) {
    let own = mulAdd(bothAt(along, j), position, get(centres, j));
    if (isCurved()) {
      put(logs, j, own);
      put(logRates, j, bothAt(along, j));
      readCurve(j, 0);
      readCurve(j, 1);
      own = add(get(logs, j), bothAt(logForwards, j));
    }
    put(logs, j, own);
    put(values, j, inline.always(exp(own)));
  }
}

/** Sets `values` at a position that is usually next to that of the last `moveTo`, on the same two lines. */
export function shiftTo(position: v128): void {
  const move = sub(position, lastPosition);
  const isTiny = i64x2.all_true(f64x2.lt(mul(f64x2.abs(move), both(steepest)), both(TINY_EXPONENT)));
  if (isCurved() || !isTiny) {
    moveTo(position);
    return;
  }
  for (let j = 0; j < legCount - 1; j++) {
    const exponent = mul(bothAt(along, j), move);
    put(values, j, mul(get(values, j), inline.always(expOfTiny(exponent))));
  }
}
