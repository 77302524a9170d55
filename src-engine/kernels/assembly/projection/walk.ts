/** All the paths at one node: either their records for the fit, or their terms in the correction's sums. */
import { at, set } from '../shared/pair';
import { assetOf, totals, visitAssets, visitBumps } from './assets';
import { fitted, NORMAL_SUMS, normalSums, observe } from './fit';
import {
  add,
  all,
  allAt,
  clamp,
  div,
  exp,
  get,
  half,
  mul,
  mulAdd,
  one,
  put,
  raise,
  sub,
  tiny,
  total,
  zero,
} from './lanes';
import { amounts, assetCount, batchCount, blocksPerBatch, BUMP_CHANGES, changes, correlations } from './paths';
import { exposuresP, exposuresQ, OTHER_SUMS, partialPairs, partialSums, RECORD, records } from './paths';
import { scenarioCount, scenarios, sums, sumsPerBatch, survivals, withP, withQ } from './paths';
import { drawShocks } from './random';
import { found, locate, point, residualAt, X_VARIANCE } from './residual';

function recordOf(block: i32): usize {
  return records + (usize(RECORD * block) << 4);
}

/** Writes each path's x, ξ and coefficients into `records`. */
export function recordNode(): void {
  for (let block = 0; block < batchCount * blocksPerBatch; block++) {
    drawShocks(block);
    visitAssets(block);
    locate(totals);
    for (let k = 0; k < RECORD; k++) put(recordOf(block), k, get(point, k));
  }
}

/** Follows `recordNode` and the head of `fit`. */
export function sumNormalEquations(): void {
  memory.fill(normalSums, 0, 16 * NORMAL_SUMS);
  for (let block = 0; block < batchCount * blocksPerBatch; block++) {
    observe(get(recordOf(block), 0), get(recordOf(block), 1), recordOf(block) + 32);
  }
}

/** How a path may have stopped since the last node. */
export const START = 0;
export const NOT_AT_ALL = 1;
/** By touching the boundary, with the Brownian bridge's chance. */
export const BY_TOUCHING = 2;
/** The same, where the boundary appeared or jumped on the way. */
export const SINCE_OPENING = 3;
/** By a choice at the node itself, blurred over a fraction of a step's deviation so that the sums are smooth in the spots. */
export const BY_CHOICE = 4;

let stopping = START;
let elapsed: f32 = 0;
let weight: f32 = 0;
let discount: f32 = 0;
let timeLeft: f32 = 0;

/**
 * 0: a bridge from 0.89 deviations outside has the mean survival of a boundary that appeared halfway through the step.
 * 1: the bridge's largest exponent, from a start just inside. 2: 2/π. 3: the deviations within which the dual takes the
 * boundary as touched.
 */
const CONSTANTS = memory.data<f32>([0.89, 3, 0.6366, 2]);
const FIELD_VALUE = 5;
const FIELD_PREMIUM = 6;
const FIELD_DISTANCE = 7;

function stepVariance(): v128 {
  return mulAdd(f32x4.pmax(zero(), get(point, X_VARIANCE)), all(elapsed), tiny());
}

/** Updates a scenario's survival and last distance, at `state`, and returns the survival. */
function survive(state: usize): v128 {
  const distance = get(found, FIELD_DISTANCE);
  let alive = stopping === START ? one() : get(state, 0);
  if (stopping === BY_CHOICE) {
    alive = mul(alive, clamp(add(half(), div(distance, f32x4.sqrt(stepVariance()))), zero(), one()));
  } else if (stopping >= BY_TOUCHING) {
    const variance = stepVariance();
    let before = get(state, 1);
    if (stopping === SINCE_OPENING) before = f32x4.pmin(before, mul(allAt(CONSTANTS, 0), f32x4.sqrt(variance)));
    const exponent = div(mul(before, f32x4.pmax(zero(), distance)), mul(half(), variance));
    alive = mul(alive, sub(one(), inline.always(exp(f32x4.pmin(allAt(CONSTANTS, 1), f32x4.neg(exponent))))));
    // Denormal floats are slow.
    alive = v128.and(alive, f32x4.gt(f32x4.abs(alive), tiny()));
  }
  put(state, 0, alive);
  put(state, 1, stopping === START ? distance : f32x4.pmax(zero(), distance));
  return alive;
}

/**
 * What the grid's policy gives up where a path stops. A residual that is ε times the gamma term, and lasts, moves the
 * true boundary by δ = ε·√(2Aτ/π). That costs ½δ²·V_xx for each path that touches, and at a choice ½δ²·W_x for each unit
 * of density on the edge.
 */
function policyLoss(residual: v128, before: v128, after: v128): v128 {
  let gammaTerm = tiny();
  for (let k = 0; k < 3; k++) gammaTerm = mulAdd(get(fitted, k), get(found, k), gammaTerm);
  gammaTerm = f32x4.abs(gammaTerm);
  const ratio = f32x4.pmin(one(), f32x4.abs(div(residual, f32x4.pmax(tiny(), gammaTerm))));
  const squared = mul(mul(ratio, ratio), mul(allAt(CONSTANTS, 2), all(timeLeft)));
  const distance = get(found, FIELD_DISTANCE);
  const variance = stepVariance();
  const closeness = div(mul(distance, distance), variance);
  if (stopping !== BY_CHOICE) {
    // A path that an opening window finds deep inside was not misled.
    const touched = v128.and(sub(before, after), f32x4.lt(closeness, all(4)));
    return mul(touched, mul(squared, gammaTerm));
  }
  const slope = div(f32x4.abs(get(found, FIELD_PREMIUM)), add(f32x4.abs(distance), all(1e-4)));
  const density = v128.and(div(before, f32x4.sqrt(variance)), f32x4.lt(closeness, all(0.25)));
  return mul(mul(density, mul(half(), slope)), mul(squared, get(point, X_VARIANCE)));
}

/** The dual's payoff less its martingale is the residual summed outside the region, less the premium. */
function raiseDual(record: usize, residual: v128): void {
  const distance = get(found, FIELD_DISTANCE);
  const before = get(record, 0);
  const after = mulAdd(all(weight), v128.and(residual, f32x4.gt(distance, zero())), before);
  const isFar = f32x4.gt(distance, mul(allAt(CONSTANTS, 3), f32x4.sqrt(stepVariance())));
  if (stopping === START) put(record, 1, all(-1e9));
  put(record, 0, after);
  if (stopping < BY_TOUCHING) return;
  const premium = v128.and(mul(all(discount), get(found, FIELD_PREMIUM)), isFar);
  put(record, 1, f32x4.pmax(get(record, 1), sub(f32x4.pmax(before, after), premium)));
}

/** Adds σᵢSᵢ·σⱼSⱼ·Vᵢⱼ for each pair, the direct part of its correlation risk. Overwrites `withP` and `withQ`. */
function raisePairs(share: v128): void {
  const p = get(totals, 0);
  const q = get(totals, 1);
  const pp = div(mul(share, add(get(found, 0), get(found, 0))), mul(p, p));
  const pq = div(mul(share, get(found, 1)), mul(p, q));
  const qq = div(mul(share, add(get(found, 2), get(found, 2))), mul(q, q));
  for (let i = 0, pair = 0; i < assetCount; i++) {
    const ownP = get(exposuresP, i);
    const ownQ = get(exposuresQ, i);
    put(withP, i, mulAdd(pp, ownP, mul(pq, ownQ)));
    put(withQ, i, mulAdd(pq, ownP, mul(qq, ownQ)));
    for (let j = 0; j < i; j++) raise(partialPairs, pair++, mulAdd(ownP, get(withP, j), mul(ownQ, get(withQ, j))));
  }
}

const bumped = memory.data(16 * 7, 16);

/** Fills `bumped` with a scenario's sums over assets. */
function applyBumps(scenario: i32): void {
  const first = load<i32>(scenarios + usize(8 * scenario));
  const second = load<i32>(scenarios + usize(8 * scenario), 4);
  const own = changes + (usize(BUMP_CHANGES * first) << 4);
  for (let k = 0; k < 7; k++) put(bumped, k, add(get(totals, k), get(own, k)));
  if (second >= 0) {
    const other = changes + (usize(BUMP_CHANGES * second) << 4);
    const i = assetOf(first);
    const j = assetOf(second);
    const cross = mul(allAt(correlations, i * assetCount + j), mul(get(own, 7), get(other, 7)));
    const firstP = mul(cross, allAt(amounts, 2 * i));
    const firstQ = mul(cross, allAt(amounts, 2 * i + 1));
    const secondP = allAt(amounts, 2 * j);
    const secondQ = allAt(amounts, 2 * j + 1);
    for (let k = 0; k < 7; k++) raise(bumped, k, get(other, k));
    raise(bumped, 2, mul(add(firstP, firstP), secondP));
    raise(bumped, 3, mulAdd(firstP, secondQ, mul(firstQ, secondP)));
    raise(bumped, 4, mul(add(firstQ, firstQ), secondQ));
  }
  put(bumped, 0, f32x4.pmax(tiny(), get(bumped, 0)));
  put(bumped, 1, f32x4.pmax(tiny(), get(bumped, 1)));
}

function correctBlock(block: i32, withPairs: boolean): void {
  const states = survivals + (usize(2 * scenarioCount * block) << 4);
  drawShocks(block);
  visitAssets(block);
  visitBumps(block);
  const before = get(states, 0);
  const residual = residualAt(totals);
  const alive = survive(states);
  raise(partialSums, 0, mul(alive, residual));
  raise(partialSums, scenarioCount, mul(alive, sub(add(get(found, 3), get(found, 4)), get(found, FIELD_VALUE))));
  if (stopping >= BY_TOUCHING) raise(partialSums, scenarioCount + 1, policyLoss(residual, before, alive));
  raiseDual(recordOf(block), residual);
  if (withPairs) raisePairs(alive);
  for (let scenario = 1; scenario < scenarioCount; scenario++) {
    inline.always(applyBumps(scenario));
    const own = inline.always(residualAt(bumped));
    raise(partialSums, scenario, mul(inline.always(survive(states + usize(32 * scenario))), own));
  }
}

function addTo(index: i32, amount: f64): void {
  set(sums, index, at(sums, index) + amount);
}

export function setNode(stops: i32, sinceLast: f32, ownWeight: f32, ownDiscount: f32, toExpiry: f32): void {
  stopping = stops;
  elapsed = sinceLast;
  weight = ownWeight * ownDiscount;
  discount = ownDiscount;
  timeLeft = toExpiry;
}

/** Follows `setNode`. `time` runs from the walk's start. */
export function correctNode(time: f64, withPairs: boolean): void {
  const pairs = withPairs ? (assetCount * (assetCount - 1)) / 2 : 0;
  const perPath = 1 / f64(4 * blocksPerBatch);
  const share = f64(weight) * perPath;
  for (let batch = 0; batch < batchCount; batch++) {
    memory.fill(partialSums, 0, sums - partialSums);
    for (let k = 0; k < blocksPerBatch; k++) correctBlock(batch * blocksPerBatch + k, withPairs);
    const first = batch * sumsPerBatch;
    const timed = first + scenarioCount + OTHER_SUMS;
    for (let scenario = 0; scenario < scenarioCount; scenario++) {
      const term = share * total(get(partialSums, scenario));
      addTo(first + scenario, term);
      addTo(timed + scenario, time * term);
    }
    addTo(first + scenarioCount, share * total(get(partialSums, scenarioCount)));
    addTo(first + scenarioCount + 1, f64(discount) * perPath * total(get(partialSums, scenarioCount + 1)));
    for (let pair = 0; pair < pairs; pair++)
      addTo(timed + scenarioCount + pair, share * total(get(partialPairs, pair)));
  }
}

/** Follows the last node. */
export function closeDual(): void {
  for (let block = 0; block < batchCount * blocksPerBatch; block++) {
    const best = f32x4.pmax(get(recordOf(block), 0), get(recordOf(block), 1));
    addTo((block / blocksPerBatch) * sumsPerBatch + scenarioCount + 2, total(best) / f64(4 * blocksPerBatch));
  }
}
