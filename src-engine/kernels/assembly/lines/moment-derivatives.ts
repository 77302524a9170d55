/** The derivatives of the chart of moments, at a pair of points: methods/integral/surface/moment-chart.ts. */
import { add, at, both, bothAt, div, from, mul, mulAdd, sub } from '../shared/pair';
import { get, MOST_LEGS, put, raise, side } from './arrays';
import { basisGradient, basisHessian } from './basis';
import { legCount } from './nodes';
import { axisCount, axisMoments, axisWeights, constants, covariance, exposure, kinds, mix } from './chart';
import { perVariance, perWidths, powers, squaredExposure, normalScale, normalExposure } from './chart';
import { CUBIC, LINEAR, LOGARITHM, QUADRATIC, SQUARED, NORMAL_VARIANCE, VARIANCE } from './chart';
import { clear, multiply, placeOf, TRIANGLE_BYTES } from './symmetric';

/** With more legs than this, C·diag(b)·C averages over them and hardly varies, so its first value is kept. */
const MOST_LEGS_EXACT = 12;

/**
 * The moments' Hessian is Cᵢⱼ(edgeᵢ + edgeⱼ + squared·Cᵢⱼ + scaled·tᵢtⱼ) + cubic·C·diag(b)·C, with a weight for each kind
 * of moment. Dividing by the variance adds the outer products of `partner` and m.
 */
const edge = memory.data(16 * MOST_LEGS, 16);
const kindWeights = memory.data(16 * (NORMAL_VARIANCE + 1), 16);
const partner = memory.data(16 * MOST_LEGS, 16);
const sandwich = memory.data(TRIANGLE_BYTES, 16);
const scratch = memory.data(16 * MOST_LEGS, 16);
/** Pairs by side and then leg: the mean of the leg's row of the Hessian over that side. */
const rowMeans = memory.data(32 * MOST_LEGS, 16);
const sideMeans = memory.data(16 * 4, 16);

let hasSandwich = false;

export function forgetSandwich(): void {
  hasSandwich = false;
}

function updateSandwich(): void {
  const isKept = legCount > MOST_LEGS_EXACT;
  if (isKept && hasSandwich) return;
  for (let i = 0, place = 0; i < legCount; i++) {
    for (let k = 0; k < legCount - 1; k++) put(scratch, k, mul(bothAt(covariance, i * legCount + k), get(mix, k)));
    for (let j = 0; j <= i; j++) {
      const row = from(covariance, j * legCount);
      let sum = both(0);
      for (let k = 0; k < legCount - 1; k++) sum = mulAdd(bothAt(row, k), get(scratch, k), sum);
      put(sandwich, place++, isKept ? f64x2.shuffle(sum, sum, 0, 0) : sum);
    }
  }
  hasSandwich = true;
}

/** A moment's gradient by the mix. */
function writeGradient(kind: i32, weights: usize, out: usize): void {
  if (kind === LINEAR) {
    for (let j = 0; j < legCount; j++) put(out, j, bothAt(weights, j));
  } else if (kind === QUADRATIC || kind === CUBIC) {
    for (let j = 0; j < legCount; j++) {
      const own = get(exposure, j);
      put(scratch, j, mul(kind === CUBIC ? add(own, own) : bothAt(weights, j), get(mix, j)));
    }
    for (let i = 0; i < legCount; i++) {
      const row = from(covariance, i * legCount);
      let sum = mul(kind === CUBIC ? get(exposure, i) : bothAt(weights, i), get(exposure, i));
      for (let j = 0; j < legCount - 1; j++) sum = mulAdd(bothAt(row, j), get(scratch, j), sum);
      put(out, i, sum);
    }
  } else {
    const image = kind === VARIANCE ? exposure : kind === SQUARED ? squaredExposure : normalExposure;
    for (let j = 0; j < legCount; j++) put(out, j, add(get(image, j), get(image, j)));
  }
}

function differentiateAxis(axis: i32, slopes: usize): void {
  const kind = load<i32>(kinds + usize(4 * axis));
  const power = load<i32>(powers + usize(4 * axis));
  const weights = from(axisWeights, axis * MOST_LEGS);
  const weight = get(basisGradient, axis);
  const moment = get(axisMoments, axis);
  // The coordinate's derivative by its own moment.
  let byMoment = bothAt(perWidths, axis);
  if (power === LOGARITHM) {
    byMoment = div(byMoment, add(moment, bothAt(constants, axis)));
    // The logarithm's own bend is a multiple of the square of the coordinate's gradient, and so joins the basis's.
    raise(basisHessian, placeOf(axis, axis), f64x2.neg(div(weight, bothAt(perWidths, axis))));
  }
  for (let k = 0; k < power; k++) byMoment = mul(byMoment, perVariance);
  const own = mul(weight, byMoment);
  raise(kindWeights, kind, own);
  if (kind === QUADRATIC) for (let j = 0; j < legCount; j++) raise(edge, j, mul(own, bothAt(weights, j)));
  writeGradient(kind, weights, slopes);
  if (power <= 0) {
    for (let j = 0; j < legCount; j++) put(slopes, j, mul(byMoment, get(slopes, j)));
    return;
  }
  const fall = mul(both(-f64(power)), perVariance);
  const byVariance = mul(fall, mul(moment, byMoment));
  // The variance's gradient is 2m.
  const byExposure = add(byVariance, byVariance);
  const fromOwn = mul(add(own, own), fall);
  const fromExposure = mul(mul(weight, byExposure), sub(fall, perVariance));
  raise(kindWeights, VARIANCE, mul(weight, byVariance));
  for (let j = 0; j < legCount; j++) {
    const slope = get(slopes, j);
    raise(partner, j, mulAdd(fromOwn, slope, mul(fromExposure, get(exposure, j))));
    put(slopes, j, mulAdd(byMoment, slope, mul(byExposure, get(exposure, j))));
  }
}

/** By the mix: each coordinate's gradient, and the sum of their Hessians weighted by the basis's gradient. */
export function differentiateMoments(jacobian: usize, hessian: usize): void {
  clear(edge, legCount);
  clear(partner, legCount);
  clear(kindWeights, NORMAL_VARIANCE + 1);
  for (let axis = 0; axis < axisCount; axis++) differentiateAxis(axis, from(jacobian, 2 * axis * legCount));
  updateSandwich();
  const squared = mul(both(2), get(kindWeights, SQUARED));
  const scaled = mul(both(2), get(kindWeights, NORMAL_VARIANCE));
  const cubic = mul(both(2), get(kindWeights, CUBIC));
  for (let i = 0, place = 0; i < legCount; i++) {
    const ownExposure = get(exposure, i);
    const ownPartner = get(partner, i);
    const ownScale = mul(scaled, bothAt(normalScale, i));
    const ownEdge = add(get(edge, i), mulAdd(cubic, ownExposure, get(kindWeights, VARIANCE)));
    const row = from(covariance, i * legCount);
    put(edge, i, ownEdge);
    for (let j = 0; j <= i; j++, place++) {
      const entry = bothAt(row, j);
      const factor = add(mulAdd(squared, entry, ownEdge), mulAdd(ownScale, bothAt(normalScale, j), get(edge, j)));
      const outer = mulAdd(ownPartner, get(exposure, j), mul(ownExposure, get(partner, j)));
      put(hessian, place, add(mulAdd(entry, factor, outer), mul(cubic, get(sandwich, place))));
    }
  }
}

/** 0 for a leg received, and 1 for one paid. */
function sideOf(j: i32): i32 {
  return i32(at(side, j) > 0);
}

function meansOver(own: i32): usize {
  return from(rowMeans, 2 * own * legCount);
}

/**
 * Turns derivatives by the mix b into those by the logs. With a bar for the mean over a leg's side, weighted by |b|, the
 * gradient becomes gᵢ = bᵢ(gᵢ − ḡ), and likewise each row and column of the Hessian. That then gains the bend of the mix.
 */
export function carryToLogs(gradient: usize, hessian: usize): void {
  clear(sideMeans, 2);
  for (let j = 0; j < legCount; j++) raise(sideMeans, sideOf(j), mul(f64x2.abs(get(mix, j)), get(gradient, j)));
  for (let j = 0; j < legCount; j++) {
    put(gradient, j, mul(get(mix, j), sub(get(gradient, j), get(sideMeans, sideOf(j)))));
  }
  clear(sideMeans, 4);
  for (let own = 0; own < 2; own++) {
    for (let j = 0; j < legCount; j++) put(scratch, j, sideOf(j) === own ? f64x2.abs(get(mix, j)) : both(0));
    multiply(hessian, legCount, scratch, meansOver(own));
    for (let j = 0; j < legCount; j++) {
      raise(sideMeans, 2 * own + sideOf(j), mul(f64x2.abs(get(mix, j)), get(meansOver(own), j)));
    }
  }
  for (let i = 0, place = 0; i < legCount; i++) {
    const own = sideOf(i);
    const share = get(mix, i);
    const slope = get(gradient, i);
    for (let j = 0; j <= i; j++, place++) {
      const other = sideOf(j);
      const means = sub(add(get(meansOver(other), i), get(meansOver(own), j)), get(sideMeans, 2 * own + other));
      let entry = mul(mul(share, get(mix, j)), sub(get(hessian, place), means));
      if (own === other)
        entry = sub(entry, mulAdd(slope, f64x2.abs(get(mix, j)), mul(f64x2.abs(share), get(gradient, j))));
      put(hessian, place, entry);
    }
    raise(hessian, place - 1, slope);
  }
}
