/** The exercise boundary and the value of an option on one lognormal asset. methods/integral/single/ drives it. */
import { at, set } from '../shared/pair';
import { coefficientsOf, panelAt, shift } from './panel';
import { ruleOf } from './points';

export { heapStart } from '../shared/heap';
export { millsTable } from '../shared/normal';
export { changeIn, solvePanel } from './newton';
export { curvature, european, premium, response, slope } from './value';

export function setRulePoint(size: i32, k: i32, node: f64, weight: f64): void {
  set(ruleOf(size), k, node);
  set(ruleOf(size), size + k, weight);
}

export function setShift(received: f64, paid: f64, vol: f64): void {
  shift.received = received;
  shift.paid = paid;
  shift.vol = vol;
}

/** A period, as yet without a boundary. */
export function setPanel(
  k: i32,
  length: f64,
  received: f64,
  paid: f64,
  vol: f64,
  stiffness: f64,
  levelling: f64,
): void {
  const panel = panelAt(k);
  panel.length = length;
  panel.received = received;
  panel.paid = paid;
  panel.vol = vol;
  panel.stiffness = stiffness;
  panel.levelling = levelling;
  panel.terms = 0;
}

export function endValue(k: i32): f64 {
  return panelAt(k).endValue;
}

export function setEndValue(k: i32, value: f64): void {
  panelAt(k).endValue = value;
}

export function coefficient(k: i32, j: i32): f64 {
  return at(coefficientsOf(panelAt(k)), j);
}

/** Makes it the series' last term. */
export function setCoefficient(k: i32, j: i32, value: f64): void {
  set(coefficientsOf(panelAt(k)), j, value);
  panelAt(k).terms = j + 1;
}
