/**
 * The boundary's equation at one time. With the leg received worth 1 and the leg paid eˣ, the value less the payoff is
 *
 *     W(x) = Σ eˣ·paid·Φ(d₊) − received·Φ(d₋)
 *
 * over the points of points.ts. On the boundary W = 0 and W′ = 0, and the equation is their sum cW + W′ = 0.
 */
import { cdfGiven, density } from '../shared/normal';
import { add, at, both, div, mul, mulAdd, pairAt, set, setPair, sub, total } from '../shared/pair';
import { boundaryAt, coefficientsOf, MOST_TERMS, Panel } from './panel';
import { PAIR_BYTES, Points } from './points';

/**
 * A collocation node. Its points run from `first` to `end`. Those before `later` are in its own period, and those from
 * `shared` on are at the same times as every other node's.
 */
export class Node {
  zeta: f64 = 0;
  /** The time left in the period, and the natural length with that to go. */
  life: f64 = 0;
  length: f64 = 0;
  /** c */
  robin: f64 = 0;
  /** The address of ζ·Tⱼ(2ζ − 1) for each j. */
  basis: usize = 0;
  first: usize = 0;
  later: usize = 0;
  shared: usize = 0;
  end: usize = 0;
}

const SUMS = memory.data(16 * MOST_TERMS, 16);

/** The series with these coefficients, at the node. */
export function seriesAt(node: Node, coefficients: usize, terms: i32): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < terms; j++) sum += at(coefficients, j) * at(node.basis, j);
  return sum;
}

/** Brings the node's own points up to date with the coefficients. */
export function followBoundary(panel: Panel, node: Node): void {
  for (let address = node.first; address < node.later; address += PAIR_BYTES) {
    const points = changetype<Points>(address);
    points.boundary = boundaryAt(panel, points.zeta);
  }
}

/** Σ response·ζ·Tⱼ(2ζ − 1) over the node's own points, as a pair for each j in `SUMS`. */
function projectResponses(node: Node, terms: i32): void {
  for (let j = 0; j < terms; j++) setPair(SUMS, 2 * j, both(0));
  for (let address = node.first; address < node.later; address += PAIR_BYTES) {
    const points = changetype<Points>(address);
    const y = sub(add(points.zeta, points.zeta), both(1));
    const twice = add(y, y);
    let term = mul(points.response, points.zeta);
    let before = mul(term, y);
    for (let j = 0; j < terms; j++) {
      setPair(SUMS, 2 * j, add(pairAt(SUMS, 2 * j), term));
      const next = sub(mul(twice, term), before);
      before = term;
      term = next;
    }
  }
}

/** In a loop of their own, which is short enough for the processor to work on several pairs at once. */
function findDensities(node: Node, x: v128, perRatio: v128): void {
  for (let address = node.first; address < node.end; address += PAIR_BYTES) {
    const points = changetype<Points>(address);
    const lower = mul(add(sub(x, points.boundary), points.drift), points.inverse);
    const upper = add(lower, points.deviation);
    points.lower = lower;
    const lowerDensity = inline.always(density(lower));
    points.lowerDensity = lowerDensity;
    points.upperDensity =
      address < node.shared ? inline.always(density(upper)) : mul(lowerDensity, mul(points.densityRatio, perRatio));
  }
}

/** One row of Newton's system: the equation's derivatives by the coefficients, then its residual. */
export function linearise(panel: Panel, node: Node, row: usize): void {
  const terms = panel.terms;
  const level = panel.endValue + seriesAt(node, coefficientsOf(panel), terms);
  const ratio = both(Math.exp(level));
  const robin = both(node.robin);
  findDensities(node, both(level), div(both(1), ratio));
  let residual = both(0);
  let byLevel = both(0);
  for (let address = node.first; address < node.end; address += PAIR_BYTES) {
    const points = changetype<Points>(address);
    const lower = points.lower;
    const upper = add(lower, points.deviation);
    const lowerDensity = points.lowerDensity;
    const upperDensity = points.upperDensity;
    const paid = mul(ratio, points.paid);
    const paidMass = mul(paid, inline.always(cdfGiven(upper, upperDensity)));
    const receivedMass = mul(points.received, inline.always(cdfGiven(lower, lowerDensity)));
    const paidEdge = mul(mul(paid, upperDensity), points.inverse);
    const receivedEdge = mul(mul(points.received, lowerDensity), points.inverse);
    const paidPart = add(mulAdd(robin, paidMass, paidMass), paidEdge);
    const bending = mul(sub(mul(receivedEdge, lower), mul(paidEdge, upper)), points.inverse);
    // The derivative by x − b, with eˣ held.
    points.response = add(mulAdd(robin, sub(paidEdge, receivedEdge), paidEdge), bending);
    residual = add(residual, sub(paidPart, mulAdd(robin, receivedMass, receivedEdge)));
    byLevel = add(byLevel, add(paidPart, points.response));
  }
  projectResponses(node, terms);
  for (let j = 0; j < terms; j++) set(row, j, total(byLevel) * at(node.basis, j) - total(pairAt(SUMS, 2 * j)));
  set(row, terms, total(residual));
}
