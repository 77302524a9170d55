/**
 * Today's value v, with the leg received worth 1 and the leg paid eˣ. It is the European value plus the carry earned
 * inside the exercise region; over the points of points.ts,
 *
 *     v(x) = Σ received·Φ(−d₋) − eˣ·paid·Φ(−d₊)
 */
import { cdfGiven, density } from '../shared/normal';
import { add, at, both, mul, mulAdd, set, sub, total } from '../shared/pair';
import { panelAt } from './panel';
import { clearPoints, FIRST_PAIR, isFull, layExpiry, layLaterPeriods, layOwnPeriod, PAIR_BYTES } from './points';
import { passOver, Points, pointsEnd, startAtOrigin } from './points';

const DERIVATIVES = memory.data(24);

function sumPoints(level: f64): f64 {
  const x = both(level);
  const ratio = both(Math.exp(level));
  let value = both(0);
  let slopeSum = both(0);
  let curvatureSum = both(0);
  let responseSum = both(0);
  for (let address = FIRST_PAIR; address < pointsEnd(); address += PAIR_BYTES) {
    const points = changetype<Points>(address);
    const lower = mul(add(sub(x, points.boundary), points.drift), points.inverse);
    const upper = add(lower, points.deviation);
    const lowerDensity = inline.always(density(lower));
    const upperDensity = inline.always(density(upper));
    const paid = mul(ratio, points.paid);
    const paidMass = mul(paid, inline.always(cdfGiven(f64x2.neg(upper), upperDensity)));
    const receivedMass = mul(points.received, inline.always(cdfGiven(f64x2.neg(lower), lowerDensity)));
    const paidEdge = mul(mul(paid, upperDensity), points.inverse);
    const receivedEdge = mul(mul(points.received, lowerDensity), points.inverse);
    const edge = sub(paidEdge, receivedEdge);
    value = add(value, sub(receivedMass, paidMass));
    slopeSum = add(slopeSum, sub(edge, paidMass));
    curvatureSum = mulAdd(sub(mul(receivedEdge, upper), mul(paidEdge, lower)), points.inverse, curvatureSum);
    responseSum = add(responseSum, f64x2.abs(edge));
  }
  set(DERIVATIVES, 0, total(slopeSum));
  set(DERIVATIVES, 1, total(curvatureSum));
  set(DERIVATIVES, 2, total(responseSum));
  return total(value);
}

/**
 * The carry's part of v(x), where x is `distance` above today's boundary; NaN if the points do not fit. Near the
 * boundary gamma comes from the moments in which paths first spread that far, so the spans shrink down to those.
 */
export function premium(count: i32, x: f64, distance: f64, size: i32, least: i32): f64 {
  const panel = panelAt(0);
  clearPoints();
  startAtOrigin();
  layOwnPeriod(panel, panel.length, distance / panel.vol, size, true);
  layLaterPeriods(1, count, count, size, least);
  return isFull() ? NaN : sumPoints(x);
}

export function european(count: i32, x: f64): f64 {
  clearPoints();
  startAtOrigin();
  for (let k = 0; k < count; k++) passOver(panelAt(k), panelAt(k).length);
  layExpiry();
  return sumPoints(x);
}

/** v′ at the last valuation. */
export function slope(): f64 {
  return at(DERIVATIVES, 0);
}

/** v″ − v′ at the last valuation. */
export function curvature(): f64 {
  return at(DERIVATIVES, 1);
}

/** The most that the last value could move for each unit that the boundary moves. */
export function response(): f64 {
  return at(DERIVATIVES, 2);
}
