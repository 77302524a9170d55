/** The signed distance g = ln(P/R) − ln f at a position on each of two lines. Exercise is optimal where g ≤ 0. */
import { log } from '../shared/exponential';
import { add, at, both, clamp, div, mul, mulAdd, sub } from '../shared/pair';
import { get, logRates, side, values } from './arrays';
import { evaluate, rate } from './basis';
import { legCount, moveTo } from './nodes';
import { locateByMoments, locateByRatios, usesMoments } from './chart';

/** Keeps P/R within the logarithm's range. */
const LARGEST_RATIO: f64 = 1e300;

/** Without one, the boundary is P = R, as at expiry. */
export let hasSlice = false;
/** dg/dξ at the last probe. */
export let slope = f64x2(0, 0);

export function setHasSlice(has: boolean): void {
  hasSlice = has;
}

/** Finds the point's place on the chart, and returns ln(P/R). */
export function locate(position: v128): v128 {
  moveTo(position);
  let paid = both(0);
  let received = paid;
  let paidRate = paid;
  let receivedRate = paid;
  for (let j = 0; j < legCount; j++) {
    const value = get(values, j);
    if (at(side, j) > 0) {
      paid = add(paid, value);
      paidRate = mulAdd(value, get(logRates, j), paidRate);
    } else {
      received = add(received, value);
      receivedRate = mulAdd(value, get(logRates, j), receivedRate);
    }
  }
  const perPaid = div(both(1), paid);
  const perReceived = div(both(1), received);
  paidRate = mul(paidRate, perPaid);
  receivedRate = mul(receivedRate, perReceived);
  const logRatio = inline.always(log(clamp(mul(paid, perReceived), both(1 / LARGEST_RATIO), both(LARGEST_RATIO))));
  slope = sub(paidRate, receivedRate);
  if (!hasSlice) return logRatio;
  if (usesMoments()) locateByMoments(legCount, perPaid, perReceived, paidRate, receivedRate);
  else locateByRatios(legCount);
  return logRatio;
}

export function probe(position: v128): v128 {
  const logRatio = inline.always(locate(position));
  if (!hasSlice) return logRatio;
  const signedDistance = sub(logRatio, inline.always(evaluate()));
  slope = sub(slope, rate);
  return signedDistance;
}
