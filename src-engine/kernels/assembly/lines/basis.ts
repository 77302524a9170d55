/** The basis of methods/integral/surface/basis.ts, with its derivative along the lines, at a pair of points. */
import { add, both, bothAt, clamp, div, mul, mulAdd, sub } from '../shared/pair';
import { coefficients, coordinates, get, MOST_AXES, MOST_POLYNOMIALS, put, raise, rates } from './arrays';
import { clear, placeOf } from './symmetric';

const MOST_BLOCKS = 256;
/** Whole numbers: by axis, its first and last place in the table; by block, those of its outer and inner factors. */
const axisPlaces = memory.data(8 * MOST_AXES, 16);
const blockPlaces = memory.data(12 * MOST_BLOCKS, 16);
/** The table: each polynomial's value, and its derivative along the lines. */
const heights = memory.data(16 * MOST_POLYNOMIALS, 16);
const slopes = memory.data(16 * MOST_POLYNOMIALS, 16);
/** Second derivatives, by the coordinates. */
const curvatures = memory.data(16 * MOST_POLYNOMIALS, 16);
/** Set by `differentiateBasis`. The Hessian is a lower triangle. */
export const basisGradient = memory.data(16 * MOST_AXES, 16);
export const basisHessian = memory.data(8 * MOST_AXES * (MOST_AXES + 1), 16);

let axisCount = 0;
/** The places in the table from one axis to the next. */
let stride = 1;
let blockCount = 0;
let perOverhang: f64 = 0;
/** The derivative along the lines of the last `evaluate`. */
export let rate = f64x2(0, 0);

export function setBasis(axes: i32, blocks: i32, axisStride: i32, overhang: f64): void {
  stride = axisStride;
  axisCount = axes;
  blockCount = blocks;
  perOverhang = 1 / overhang;
  // Without axes, the one term is the constant.
  put(heights, 0, both(1));
  put(slopes, 0, both(0));
}

export function setAxisPlaces(axis: i32, first: i32, last: i32): void {
  store<i32>(axisPlaces + usize(8 * axis), first);
  store<i32>(axisPlaces + usize(8 * axis), last, 4);
}

export function setBlockPlaces(block: i32, outer: i32, first: i32, last: i32): void {
  store<i32>(blockPlaces + usize(12 * block), outer);
  store<i32>(blockPlaces + usize(12 * block), first, 4);
  store<i32>(blockPlaces + usize(12 * block), last, 8);
}

/** Beyond [−1, 1] the curved polynomials leave along their tangents and level off. */
function extend(first: i32, last: i32, beyond: v128, axisRate: v128): void {
  const scaled = mul(beyond, both(perOverhang));
  const damping = div(both(1), f64x2.sqrt(mulAdd(scaled, scaled, both(1))));
  const run = mul(beyond, damping);
  const factor = mul(axisRate, mul(damping, mul(damping, damping)));
  raise(heights, first + 1, beyond);
  for (let k = first + 2; k <= last; k++) {
    raise(heights, k, mul(get(slopes, k), run));
    put(slopes, k, mul(get(slopes, k), factor));
  }
}

function tabulate(axis: i32): void {
  const first = load<i32>(axisPlaces + usize(8 * axis));
  const last = load<i32>(axisPlaces + usize(8 * axis), 4);
  const one = both(1);
  const raw = get(coordinates, axis);
  const x = clamp(raw, f64x2.neg(one), one);
  const twiceX = add(x, x);
  const isOutside = last > first + 1 && v128.any_true(f64x2.ne(raw, x));
  // The tangents need the slopes by the coordinate itself.
  const unit = isOutside ? one : get(rates, axis);
  const twiceUnit = add(unit, unit);
  let before = one;
  let height = x;
  let slopeBefore = both(0);
  let slope = unit;
  put(heights, first, one);
  put(slopes, first, slopeBefore);
  put(heights, first + 1, isOutside ? x : raw);
  put(slopes, first + 1, get(rates, axis));
  for (let k = first + 2; k <= last; k++) {
    const nextSlope = mulAdd(twiceX, slope, sub(mul(twiceUnit, height), slopeBefore));
    const next = sub(mul(twiceX, height), before);
    before = height;
    slopeBefore = slope;
    height = next;
    slope = nextSlope;
    put(heights, k, height);
    put(slopes, k, slope);
  }
  if (isOutside) extend(first, last, sub(raw, x), get(rates, axis));
}

/** ln f at `coordinates`. */
export function evaluate(): v128 {
  for (let axis = 0; axis < axisCount; axis++) tabulate(axis);
  let value = both(0);
  let change = value;
  let term = coefficients;
  for (let block = blockPlaces, end = block + usize(12 * blockCount); block < end; block += 12) {
    let sum = both(0);
    let slope = sum;
    // By addresses, which spares the hottest loop its index arithmetic.
    const last = usize(load<i32>(block, 8)) << 4;
    for (let place = usize(load<i32>(block, 4)) << 4; place <= last; place += 16, term += 8) {
      const coefficient = v128.load64_splat(term);
      sum = mulAdd(coefficient, v128.load(place, heights), sum);
      slope = mulAdd(coefficient, v128.load(place, slopes), slope);
    }
    const outer = load<i32>(block);
    value = mulAdd(get(heights, outer), sum, value);
    change = add(change, mulAdd(get(heights, outer), slope, mul(get(slopes, outer), sum)));
  }
  rate = change;
  return value;
}

/** Follows `tabulate` at a rate of 1. */
function tabulateCurvatures(axis: i32): void {
  const first = load<i32>(axisPlaces + usize(8 * axis));
  const last = load<i32>(axisPlaces + usize(8 * axis), 4);
  put(curvatures, first, both(0));
  put(curvatures, first + 1, both(0));
  if (last === first + 1) return;
  const x = get(coordinates, axis);
  const beyond = sub(x, clamp(x, both(-1), both(1)));
  const isInside = f64x2.eq(beyond, both(0));
  const levelling = div(mul(both(-3), beyond), mulAdd(beyond, beyond, both(1 / (perOverhang * perOverhang))));
  for (let k = first + 2; k <= last; k++) {
    const recurrence = sub(mul(add(x, x), get(curvatures, k - 1)), get(curvatures, k - 2));
    const inside = mulAdd(both(4), get(slopes, k - 1), recurrence);
    put(curvatures, k, v128.bitselect(inside, mul(levelling, get(slopes, k)), isInside));
  }
}

/** The gradient and Hessian of ln f by the coordinates, at `coordinates`. It overwrites `rates`. */
export function differentiateBasis(): void {
  if (axisCount === 0) return;
  for (let axis = 0; axis < axisCount; axis++) {
    put(rates, axis, both(1));
    tabulate(axis);
    tabulateCurvatures(axis);
  }
  clear(basisGradient, axisCount);
  clear(basisHessian, placeOf(axisCount, 0));
  let term = 0;
  for (let block = blockPlaces, end = block + usize(12 * blockCount); block < end; block += 12) {
    let sum = both(0);
    let slope = sum;
    let curvature = sum;
    for (let k = load<i32>(block, 4), last = load<i32>(block, 8); k <= last; k++) {
      const coefficient = bothAt(coefficients, term++);
      sum = mulAdd(coefficient, get(heights, k), sum);
      slope = mulAdd(coefficient, get(slopes, k), slope);
      curvature = mulAdd(coefficient, get(curvatures, k), curvature);
    }
    const place = load<i32>(block);
    const outer = place / stride;
    const inner = load<i32>(block, 4) / stride;
    const mixed = mul(get(slopes, place), slope);
    raise(basisGradient, inner, mul(get(heights, place), slope));
    raise(basisGradient, outer, mul(get(slopes, place), sum));
    raise(basisHessian, placeOf(inner, inner), mul(get(heights, place), curvature));
    raise(basisHessian, placeOf(outer, outer), mul(get(curvatures, place), sum));
    raise(basisHessian, placeOf(max(inner, outer), min(inner, outer)), inner === outer ? add(mixed, mixed) : mixed);
  }
}

/**
 * Adds each term's value at the two points last evaluated to that term's pair in `sums`: times `firstWeights` in the
 * first lane, and times `secondWeights` in the second.
 */
export function accumulate(firstWeights: v128, secondWeights: v128, sums: usize): void {
  for (let block = blockPlaces, end = block + usize(12 * blockCount); block < end; block += 12) {
    const outer = get(heights, load<i32>(block));
    const first = mul(firstWeights, outer);
    const second = mul(secondWeights, outer);
    const atOne = f64x2.shuffle(first, second, 0, 2);
    const atOther = f64x2.shuffle(first, second, 1, 3);
    const last = heights + (usize(load<i32>(block, 8)) << 4);
    for (let height = heights + (usize(load<i32>(block, 4)) << 4); height <= last; height += 16, sums += 16) {
      const own = mulAdd(atOne, v128.load64_splat(height), mul(atOther, v128.load64_splat(height, 8)));
      v128.store(sums, add(v128.load(sums), own));
    }
  }
}
