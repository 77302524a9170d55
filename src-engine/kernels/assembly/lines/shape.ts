/** The gradient and Hessian of ln f by the logs of the legs, at a pair of points: methods/integral/surface/shape.ts. */
import { add, both, bothAt, div, from, mul, mulAdd, sub } from '../shared/pair';
import { get, logs, MOST_AXES, MOST_LEGS, put, raise } from './arrays';
import { basisGradient, basisHessian, differentiateBasis } from './basis';
import { legCount } from './nodes';
import { axisCount, axisWeights, centres, constants, perWidths, usesMoments } from './chart';
import { carryToLogs, differentiateMoments } from './moment-derivatives';
import { addOuterProducts, clear, placeOf, TRIANGLE_BYTES } from './symmetric';

export const shapeGradient = memory.data(16 * MOST_LEGS, 16);
export const shapeHessian = memory.data(TRIANGLE_BYTES, 16);

/** Pairs by axis and then leg: the coordinates' derivatives, by the logs on one chart and by the mix on the other. */
const jacobian = memory.data(16 * MOST_AXES * MOST_LEGS, 16);
const row = memory.data(16 * MOST_LEGS, 16);

function slopesOf(axis: i32): usize {
  return from(jacobian, 2 * axis * legCount);
}

/** A coordinate's Hessian is a multiple of its gradient's square, and so joins the basis's own. */
function differentiateRatios(): void {
  for (let axis = 0; axis < axisCount; axis++) {
    const form = from(axisWeights, axis * MOST_LEGS);
    let ratio = f64x2.neg(bothAt(centres, axis));
    for (let j = 0; j < legCount; j++) ratio = mulAdd(bothAt(form, j), get(logs, j), ratio);
    const sinh = mul(bothAt(constants, axis), ratio);
    const cosh = f64x2.sqrt(mulAdd(sinh, sinh, both(1)));
    const slope = div(mul(bothAt(constants, axis), bothAt(perWidths, axis)), cosh);
    for (let j = 0; j < legCount; j++) put(slopesOf(axis), j, mul(slope, bothAt(form, j)));
    const bend = div(sinh, mul(cosh, bothAt(perWidths, axis)));
    const place = placeOf(axis, axis);
    put(basisHessian, place, sub(get(basisHessian, place), mul(get(basisGradient, axis), bend)));
  }
}

/** Adds one column of the basis's Hessian, from its diagonal down. Most are empty, as minor coordinates enter linearly. */
function addColumn(axis: i32): void {
  let isEmpty = true;
  for (let other = axis; other < axisCount; other++) {
    const whole = get(basisHessian, placeOf(other, axis));
    if (!v128.any_true(f64x2.ne(whole, both(0)))) continue;
    const entry = other === axis ? mul(whole, both(0.5)) : whole;
    const slopes = slopesOf(other);
    if (isEmpty) for (let j = 0; j < legCount; j++) put(row, j, mul(entry, get(slopes, j)));
    else for (let j = 0; j < legCount; j++) raise(row, j, mul(entry, get(slopes, j)));
    isEmpty = false;
  }
  if (!isEmpty) addOuterProducts(shapeHessian, legCount, row, slopesOf(axis));
}

/** At the point last located. */
export function differentiateShape(): void {
  differentiateBasis();
  if (usesMoments()) differentiateMoments(jacobian, shapeHessian);
  else {
    clear(shapeHessian, placeOf(legCount, 0));
    differentiateRatios();
  }
  for (let j = 0; j < legCount; j++) {
    let sum = both(0);
    for (let axis = 0; axis < axisCount; axis++) sum = add(sum, mul(get(basisGradient, axis), get(slopesOf(axis), j)));
    put(shapeGradient, j, sum);
  }
  for (let axis = 0; axis < axisCount; axis++) addColumn(axis);
  if (usesMoments()) carryToLogs(shapeGradient, shapeHessian);
}
