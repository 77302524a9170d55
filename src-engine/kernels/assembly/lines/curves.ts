/** Under local volatility a leg's log is not straight along a line: it is read from a table, as in wkb/table.ts. */
import { at, from, set } from '../shared/pair';
import { logRates, logs } from './arrays';

let tables: usize = 0;
let nodeCount = 0;
let firstNode: f64 = 0;
let perStep: f64 = 0;

/** Each asset's table holds its log returns and then their rises. With no nodes, the legs are lognormal. */
export function setCurves(address: usize, nodes: i32, first: f64, step: f64): void {
  tables = address;
  nodeCount = nodes;
  firstNode = first;
  perStep = 1 / step;
}

export function isCurved(): bool {
  return nodeCount > 0;
}

/** In one lane of leg j, replaces the asset's normal and its rate by its log return and that one's rate. */
export function readCurve(j: i32, lane: i32): void {
  const heights = from(tables, 2 * j * nodeCount);
  const rises = from(heights, nodeCount);
  const place = (at(logs, 2 * j + lane) - firstNode) * perStep;
  const last = nodeCount - 1;
  const isInside = place > 0 && place < last;
  const k = isInside ? i32(place) : place > 0 ? last : 0;
  const t = place - k;
  let square: f64 = 0;
  let cube: f64 = 0;
  if (isInside) {
    const rise = at(heights, k + 1) - at(heights, k);
    square = 3 * rise - 2 * at(rises, k) - at(rises, k + 1);
    cube = at(rises, k) + at(rises, k + 1) - 2 * rise;
  }
  const slope = (at(rises, k) + t * (2 * square + 3 * t * cube)) * perStep;
  set(logs, 2 * j + lane, at(heights, k) + t * (at(rises, k) + t * (square + t * cube)));
  set(logRates, 2 * j + lane, slope * at(logRates, 2 * j + lane));
}
