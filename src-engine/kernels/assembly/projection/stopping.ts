/** When paths stop: each one's chance of being alive, what the grid's policy loses there, and the dual's maximum. */
import { fitted } from './fit';
import { add, all, allAt, clamp, div, half, mul, mulAdd, one, sub, tiny, zero } from './lanes';
import { DISTANCE, found, point, PREMIUM, RESIDUAL, X_VARIANCE } from './residual';
import { fill, get, put, raise, STRIP, strip, takeExponentials } from './strips';

/** How a path may have stopped since the last node. 1 is not at all. */
const START = 0;
/** By touching the boundary, with the Brownian bridge's chance. */
const BY_TOUCHING = 2;
/** The same, where the boundary appeared on the way. */
const SINCE_OPENING = 3;
/** By a choice at the node itself, blurred over a fraction of a step's deviation so that the sums are smooth in the spots. */
const BY_CHOICE = 4;

/** A bridge from this many deviations outside has the mean survival of a boundary that appeared halfway through the step. */
const OPENING_DISTANCE: f32 = 0.89;
/** The largest exponent of the bridge's chance, from a start just inside the region. */
const LARGEST_EXPONENT = memory.data<f32>([3]);
/** Within this many of a step's deviations, a path counts as having touched the boundary. */
const TOUCHING: f32 = 2;

let stopping = START;
let elapsed: f32 = 0;
/** Strips: the variance of x over the step, and the chance of having stopped in it. */
const step = memory.data(256 * 2, 16);

export function setStopping(how: i32, sinceLast: f32): void {
  stopping = how;
  elapsed = sinceLast;
}

export function mayStop(): boolean {
  return stopping >= BY_TOUCHING;
}

function writeChances(state: usize): void {
  const duration = all(elapsed);
  for (let at: usize = 0; at < STRIP; at += 16) {
    const variance = mulAdd(f32x4.pmax(zero(), get(point, X_VARIANCE, at)), duration, tiny());
    const distance = get(found, DISTANCE, at);
    put(step, 0, at, variance);
    if (stopping === BY_CHOICE) {
      put(step, 1, at, clamp(sub(half(), div(distance, f32x4.sqrt(variance))), zero(), one()));
      continue;
    }
    let before = get(state, 1, at);
    if (stopping === SINCE_OPENING) before = mul(all(OPENING_DISTANCE), f32x4.sqrt(variance));
    const exponent = div(mul(before, f32x4.pmax(zero(), distance)), mul(half(), variance));
    put(step, 1, at, f32x4.pmin(allAt(LARGEST_EXPONENT, 0), f32x4.neg(exponent)));
  }
  if (stopping !== BY_CHOICE) takeExponentials(strip(step, 1), 1);
}

/** Follows `readFields`. `state` holds a scenario's survival, then its distance at the last node. */
export function survive(state: usize): void {
  if (stopping === START) {
    fill(state, 1, one());
    memory.copy(strip(state, 1), strip(found, DISTANCE), STRIP);
  }
  if (!mayStop()) return;
  writeChances(state);
  for (let at: usize = 0; at < STRIP; at += 16) {
    const alive = mul(get(state, 0, at), sub(one(), get(step, 1, at)));
    // Denormal floats are slow.
    put(state, 0, at, v128.and(alive, f32x4.gt(f32x4.abs(alive), tiny())));
    put(state, 1, at, f32x4.pmax(zero(), get(found, DISTANCE, at)));
  }
}

/**
 * Follows `survive`, and adds what the grid's policy gives up to `out`. A residual that is ε times the gamma term, and
 * lasts, moves the true boundary by δ = ε·√(2Aτ/π). That costs ½δ²·V_xx for each path that touches, and at a choice
 * ½δ²·W_x for each unit of density on the edge.
 */
export function addPolicyLoss(aliveBefore: usize, discount: f32, timeLeft: f32, out: usize): void {
  const factor = all((discount * timeLeft * 2) / Mathf.PI);
  for (let at: usize = 0; at < STRIP; at += 16) {
    const mixed = mulAdd(get(fitted, 0, at), get(found, 0, at), mul(get(fitted, 1, at), get(found, 1, at)));
    const gammaTerm = f32x4.abs(mulAdd(get(fitted, 2, at), get(found, 2, at), mixed));
    const ratio = f32x4.pmin(one(), f32x4.abs(div(get(point, RESIDUAL, at), f32x4.pmax(tiny(), gammaTerm))));
    const weight = mul(mul(factor, v128.load(aliveBefore + at)), mul(ratio, ratio));
    const distance = f32x4.abs(get(found, DISTANCE, at));
    const deviation = f32x4.sqrt(get(step, 0, at));
    if (stopping === BY_CHOICE) {
      const slope = div(f32x4.abs(get(found, PREMIUM, at)), add(distance, mul(all(0.01), deviation)));
      const density = v128.and(div(weight, deviation), f32x4.lt(distance, mul(half(), deviation)));
      raise(out, 0, at, mul(mul(density, mul(half(), slope)), get(point, X_VARIANCE, at)));
    } else {
      // A path that is found deep inside was not misled.
      const touched = v128.and(get(step, 1, at), f32x4.lt(distance, mul(all(TOUCHING), deviation)));
      raise(out, 0, at, mul(mul(touched, weight), gammaTerm));
    }
  }
}

/**
 * Follows `survive`. With V's own martingale, the dual's payoff is V(S₀) plus the residual summed outside the region, less
 * the premium and the carry given up inside. Leaving the carry out, and the premium near the edge, can only raise it.
 */
export function raiseDual(record: usize, weight: f32, discount: f32): void {
  if (stopping === START) fill(strip(record, 1), 1, all(-1e9));
  for (let at: usize = 0; at < STRIP; at += 16) {
    const distance = get(found, DISTANCE, at);
    const before = get(record, 0, at);
    const after = mulAdd(all(weight), v128.and(get(point, RESIDUAL, at), f32x4.gt(distance, zero())), before);
    put(record, 0, at, after);
    if (!mayStop()) continue;
    const isFar = f32x4.gt(distance, mul(all(TOUCHING), f32x4.sqrt(get(step, 0, at))));
    const premium = v128.and(mul(all(discount), get(found, PREMIUM, at)), isFar);
    put(record, 1, at, f32x4.pmax(get(record, 1, at), sub(f32x4.pmax(before, after), premium)));
  }
}
