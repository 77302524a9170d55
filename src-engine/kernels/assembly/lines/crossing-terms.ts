/**
 * What the crossings add to an expectation's derivatives by the starting logs, for lognormal legs and two crossings at a
 * time. methods/integral/expectation/crossing-terms.ts has the formula.
 */
import { density } from '../shared/normal';
import { add, at, both, bothAt, div, from, mul, mulAdd, set, sub, total } from '../shared/pair';
import { get, logRates, MOST_LEGS, multiples, put, raise, side, values } from './arrays';
import { legCount, lineCount, take, weightOf } from './nodes';
import { mix } from './chart';
import { hasSlice, locate } from './probe';
import { differentiateShape, shapeGradient, shapeHessian } from './shape';
import { addOuterProducts, clear, multiply, placeOf, TRIANGLE_BYTES } from './symmetric';

/** For the caller: by leg, and by leg and leg. */
export const gradient = memory.data(8 * MOST_LEGS, 16);
export const hessian = memory.data(8 * MOST_LEGS * MOST_LEGS, 16);

const gradientSums = memory.data(16 * MOST_LEGS, 16);
const hessianSums = memory.data(TRIANGLE_BYTES, 16);
/** Pairs by leg: the gradient of g, which then becomes n; the Hessian of g times δ; and what n is multiplied by. */
const normal = memory.data(16 * MOST_LEGS, 16);
const bent = memory.data(16 * MOST_LEGS, 16);
const partner = memory.data(16 * MOST_LEGS, 16);

function setMix(): void {
  let paid = both(0);
  let received = paid;
  for (let j = 0; j < legCount; j++) {
    if (at(side, j) > 0) paid = add(paid, get(values, j));
    else received = sub(received, get(values, j));
  }
  for (let j = 0; j < legCount; j++) put(mix, j, div(get(values, j), at(side, j) > 0 ? paid : received));
}

/** Turns the Hessian of ln f into that of g = ln(P/R) − ln f, and adds `pull` times that to the sums. */
function addCurvature(pull: v128): void {
  for (let i = 0, place = 0; i < legCount; i++) {
    const share = f64x2.neg(f64x2.abs(get(mix, i)));
    for (let j = 0; j <= i; j++, place++) {
      let entry = f64x2.neg(get(shapeHessian, place));
      if (at(side, i) === at(side, j)) entry = mulAdd(share, get(mix, j), entry);
      if (j === i) entry = add(entry, get(mix, i));
      put(shapeHessian, place, entry);
      raise(hessianSums, place, mul(pull, entry));
    }
  }
}

/** A weight is negative where its line enters the exercise region. */
function addPair(position: v128, lineWeights: v128, constantTerm: f64, linearTerm: f64): void {
  locate(position);
  setMix();
  if (hasSlice) differentiateShape();
  const height = inline.always(density(position));
  const weight = mul(lineWeights, mulAdd(both(linearTerm), position, both(constantTerm)));
  let slope = both(0);
  let payment = slope;
  for (let j = 0; j < legCount; j++) {
    put(normal, j, hasSlice ? sub(get(mix, j), get(shapeGradient, j)) : get(mix, j));
    slope = mulAdd(get(normal, j), get(logRates, j), slope);
    const own = mul(bothAt(multiples, j), mul(height, get(values, j)));
    put(partner, j, mul(weight, own));
    // At expiry the payment is zero on the boundary.
    if (hasSlice) payment = add(payment, own);
  }
  const perSlope = div(both(-1), slope);
  const mass = mul(weight, payment);
  if (hasSlice) {
    const pull = mul(mass, perSlope);
    addCurvature(pull);
    multiply(shapeHessian, legCount, logRates, bent);
    for (let j = 0; j < legCount; j++) raise(partner, j, mul(pull, get(bent, j)));
  }
  let twiceAlong = mul(sub(mul(lineWeights, both(linearTerm)), mul(weight, position)), payment);
  for (let j = 0; j < legCount; j++) twiceAlong = mulAdd(get(partner, j), get(logRates, j), twiceAlong);
  const half = mul(both(0.5), twiceAlong);
  for (let j = 0; j < legCount; j++) {
    const response = mul(get(normal, j), perSlope);
    put(normal, j, response);
    raise(partner, j, mul(half, response));
    raise(gradientSums, j, mul(mass, response));
  }
  addOuterProducts(hessianSums, legCount, partner, normal);
}

function closeSums(): void {
  for (let i = 0, place = 0; i < legCount; i++) {
    set(gradient, i, total(get(gradientSums, i)));
    for (let j = 0; j <= i; j++) {
      const entry = total(get(hessianSums, place++));
      set(hessian, i * legCount + j, entry);
      set(hessian, j * legCount + i, entry);
    }
  }
}

/** Over the crossings in the record of the last `cross`, with the payment multiplied by `constantTerm` + `linearTerm`·ξ. */
export function sumCrossingTerms(record: usize, constantTerm: f64, linearTerm: f64): void {
  clear(gradientSums, legCount);
  clear(hessianSums, placeOf(legCount, 0));
  // A crossing that waits for another to pair with.
  let waitingLine = -1;
  let waitingPosition: f64 = 0;
  let waitingWeight: f64 = 0;
  for (let line = 0; line < lineCount; line++) {
    const count = i32(at(record, 1));
    let weight = at(record, 0) === 1 ? weightOf(line) : -weightOf(line);
    for (let crossing = 0; crossing < count; crossing++, weight = -weight) {
      const position = at(record, 2 + crossing);
      if (waitingLine < 0) {
        waitingLine = line;
        waitingPosition = position;
        waitingWeight = weight;
        continue;
      }
      take(waitingLine, line);
      addPair(f64x2(waitingPosition, position), f64x2(waitingWeight, weight), constantTerm, linearTerm);
      waitingLine = -1;
    }
    record = from(record, 2 + count);
  }
  if (waitingLine >= 0) {
    take(waitingLine, waitingLine);
    addPair(both(waitingPosition), f64x2(waitingWeight, 0), constantTerm, linearTerm);
  }
  closeSums();
}
