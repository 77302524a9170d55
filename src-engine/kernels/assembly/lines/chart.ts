/** The two charts of methods/integral/surface/, with their derivatives along the lines, at a pair of points. */
import { log } from '../shared/exponential';
import { add, at, both, bothAt, div, from, mul, mulAdd, set, sub } from '../shared/pair';
import { coordinates, get, logRates, logs, MOST_AXES, MOST_LEGS, put, rates, side, values } from './arrays';

/** What an axis measures: a linear form in the logs, or one of the sums of surface/moment-chart.ts. */
export const RATIO = 0;
export const VARIANCE = 1;
export const LINEAR = 2;
export const QUADRATIC = 3;
export const CUBIC = 4;
export const SQUARED = 5;
export const NORMAL_VARIANCE = 6;
/** In place of a power of the variance: the moment's logarithm. */
export const LOGARITHM = -1;

/** By axis, `MOST_LEGS` apart: its form, or its moment's weights. */
export const axisWeights = memory.data(8 * MOST_AXES * MOST_LEGS, 16);
export const covariance = memory.data(8 * MOST_LEGS * MOST_LEGS, 16);
export const normalScale = memory.data(8 * MOST_LEGS, 16);

export const kinds = memory.data(4 * MOST_AXES, 16);
export const powers = memory.data(4 * MOST_AXES, 16);
export const centres = memory.data(8 * MOST_AXES, 16);
export const perWidths = memory.data(8 * MOST_AXES, 16);
/** A ratio's gain, or the floor under a logarithm. */
export const constants = memory.data(8 * MOST_AXES, 16);

/** Pairs by leg: b, its rate, b scaled to the boundary's normal, and C times the first two. */
export const mix = memory.data(16 * MOST_LEGS, 16);
const mixRate = memory.data(16 * MOST_LEGS, 16);
const scaledMix = memory.data(16 * MOST_LEGS, 16);
export const exposure = memory.data(16 * MOST_LEGS, 16);
const exposureRate = memory.data(16 * MOST_LEGS, 16);
/** Pairs by kind: the moments that have no weights, and their rates. */
const moments = memory.data(16 * (NORMAL_VARIANCE + 1), 16);
const momentRates = memory.data(16 * (NORMAL_VARIANCE + 1), 16);

/** Pairs by leg: M·b for the squared moment and the normal's variance, bᵀMb. Pairs by axis: its moment. */
export const squaredExposure = memory.data(16 * MOST_LEGS, 16);
export const normalExposure = memory.data(16 * MOST_LEGS, 16);
export const axisMoments = memory.data(16 * MOST_AXES, 16);
/** 1/(v + floor) at the point last located. */
export let perVariance = f64x2(0, 0);

export let axisCount = 0;
let varianceFloor: f64 = 0;

export function setChart(axes: i32, floor: f64): void {
  axisCount = axes;
  varianceFloor = floor;
}

export function setAxis(axis: i32, kind: i32, power: i32, centre: f64, halfWidth: f64, constant: f64): void {
  store<i32>(kinds + usize(4 * axis), kind);
  store<i32>(powers + usize(4 * axis), power);
  set(centres, axis, centre);
  set(perWidths, axis, 1 / halfWidth);
  set(constants, axis, constant);
}

export function usesMoments(): bool {
  return axisCount > 0 && load<i32>(kinds) !== RATIO;
}

export function locateByRatios(legCount: i32): void {
  const one = both(1);
  for (let axis = 0; axis < axisCount; axis++) {
    const form = from(axisWeights, axis * MOST_LEGS);
    let ratio = f64x2.neg(bothAt(centres, axis));
    let rate = both(0);
    for (let j = 0; j < legCount; j++) {
      ratio = mulAdd(bothAt(form, j), get(logs, j), ratio);
      rate = mulAdd(bothAt(form, j), get(logRates, j), rate);
    }
    const sinh = mul(bothAt(constants, axis), ratio);
    const cosh = f64x2.sqrt(mulAdd(sinh, sinh, one));
    const size = f64x2.abs(sinh);
    const sign = v128.xor(sinh, size);
    put(coordinates, axis, mul(v128.xor(inline.always(log(add(size, cosh))), sign), bothAt(perWidths, axis)));
    put(rates, axis, div(mul(mul(bothAt(constants, axis), bothAt(perWidths, axis)), rate), cosh));
  }
}

/** The one step whose cost is the square of the number of legs. The last leg is the numeraire, and has no covariance. */
function multiplyByCovariance(legCount: i32): void {
  const last = legCount - 1;
  for (let kind = VARIANCE; kind <= NORMAL_VARIANCE; kind++) {
    put(moments, kind, both(0));
    put(momentRates, kind, both(0));
  }
  for (let i = 0; i < legCount; i++) {
    const row = from(covariance, i * legCount);
    let plain = both(0);
    let rate = plain;
    let squared = plain;
    let scaled = plain;
    for (let j = 0; j < last; j++) {
      const entry = bothAt(row, j);
      const term = mul(entry, get(mix, j));
      plain = add(plain, term);
      squared = mulAdd(term, entry, squared);
      rate = mulAdd(entry, get(mixRate, j), rate);
      scaled = mulAdd(entry, get(scaledMix, j), scaled);
    }
    put(exposure, i, plain);
    put(exposureRate, i, rate);
    put(squaredExposure, i, squared);
    put(normalExposure, i, mul(scaled, bothAt(normalScale, i)));
    const share = get(mix, i);
    const twiceRate = add(get(mixRate, i), get(mixRate, i));
    addSymmetric(VARIANCE, plain, share, twiceRate);
    addSymmetric(SQUARED, squared, share, twiceRate);
    addSymmetric(NORMAL_VARIANCE, get(normalExposure, i), share, twiceRate);
    const own = mul(share, plain);
    put(moments, CUBIC, mulAdd(own, plain, get(moments, CUBIC)));
    const growth = mulAdd(get(mixRate, i), mul(plain, plain), mul(add(own, own), rate));
    put(momentRates, CUBIC, add(growth, get(momentRates, CUBIC)));
  }
}

/** One leg's part of a form bᵀMb and of its rate, given that leg's entry of M·b. */
function addSymmetric(kind: i32, image: v128, share: v128, twiceRate: v128): void {
  put(moments, kind, mulAdd(share, image, get(moments, kind)));
  put(momentRates, kind, mulAdd(twiceRate, image, get(momentRates, kind)));
}

function sumWeighted(kind: i32, weights: usize, legCount: i32): void {
  let value = both(0);
  let rate = value;
  if (kind === LINEAR) {
    for (let j = 0; j < legCount; j++) {
      value = mulAdd(bothAt(weights, j), get(mix, j), value);
      rate = mulAdd(bothAt(weights, j), get(mixRate, j), rate);
    }
  } else {
    for (let j = 0; j < legCount; j++) {
      const share = get(mix, j);
      const growth = mulAdd(get(mixRate, j), get(exposure, j), mul(share, get(exposureRate, j)));
      value = mulAdd(bothAt(weights, j), mul(share, get(exposure, j)), value);
      rate = mulAdd(bothAt(weights, j), growth, rate);
    }
  }
  put(moments, kind, value);
  put(momentRates, kind, rate);
}

/** `perPaid` and `perReceived` are 1/P and 1/R; the two rates are those of ln P and ln R. */
export function locateByMoments(
  legCount: i32,
  perPaid: v128,
  perReceived: v128,
  paidRate: v128,
  receivedRate: v128,
): void {
  for (let j = 0; j < legCount; j++) {
    const isPaid = at(side, j) > 0;
    const share = mul(get(values, j), isPaid ? perPaid : f64x2.neg(perReceived));
    put(mix, j, share);
    put(mixRate, j, mul(share, sub(get(logRates, j), isPaid ? paidRate : receivedRate)));
    put(scaledMix, j, mul(share, bothAt(normalScale, j)));
  }
  multiplyByCovariance(legCount);
  perVariance = div(both(1), add(get(moments, VARIANCE), both(varianceFloor)));
  const varianceGrowth = mul(get(momentRates, VARIANCE), perVariance);
  for (let axis = 0; axis < axisCount; axis++) {
    const kind = load<i32>(kinds + usize(4 * axis));
    const power = load<i32>(powers + usize(4 * axis));
    if (kind === LINEAR || kind === QUADRATIC) sumWeighted(kind, from(axisWeights, axis * MOST_LEGS), legCount);
    let value = get(moments, kind);
    let rate = get(momentRates, kind);
    put(axisMoments, axis, value);
    if (power === LOGARITHM) {
      value = add(value, bothAt(constants, axis));
      rate = div(rate, value);
      value = inline.always(log(value));
    }
    for (let k = 0; k < power; k++) {
      rate = mul(sub(rate, mul(value, varianceGrowth)), perVariance);
      value = mul(value, perVariance);
    }
    put(coordinates, axis, mul(sub(value, bothAt(centres, axis)), bothAt(perWidths, axis)));
    put(rates, axis, mul(rate, bothAt(perWidths, axis)));
  }
}
