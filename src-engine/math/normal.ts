/**
 * The standard normal distribution, to full relative precision in the tails.
 *
 * Φ(−x) = φ(x)·M(x), where the Mills ratio M solves M′ = xM − 1. That equation gives M's Taylor series about any
 * point, so a table of short series covers the line.
 */

const INVERSE_ROOT_TWO_PI = 1 / Math.sqrt(2 * Math.PI);
const CELLS_PER_UNIT = 32;
const TERMS = 8;
/** Beyond this the density underflows. */
const TABLE_END = 39;

function taylorSeries(x: number, value: number, terms: number): number[] {
  const series = [value, x * value - 1];
  for (let k = 2; k < terms; k++) series.push((x * series[k - 1] + series[k - 2]) / k);
  return series;
}

/** Steps from the far tail toward zero, the direction in which the equation damps errors. */
function buildMillsTable(): Float64Array {
  const lastCell = TABLE_END * CELLS_PER_UNIT;
  const table = new Float64Array((lastCell + 1) * TERMS);
  let denominator = TABLE_END;
  for (let k = 20; k >= 1; k--) denominator = TABLE_END + k / denominator;
  let value = 1 / denominator;
  for (let cell = lastCell; cell >= 0; cell--) {
    const series = taylorSeries(cell / CELLS_PER_UNIT, value, 2 * TERMS);
    table.set(series.slice(0, TERMS), cell * TERMS);
    value = series.reduceRight((sum, coefficient) => coefficient - sum / CELLS_PER_UNIT, 0);
  }
  return table;
}

export const MILLS = buildMillsTable();

/** Φ(−x)/φ(x), for x ≥ 0. */
export function millsRatio(x: number): number {
  if (!(x < TABLE_END)) return x / (1 + x * x) || 0;
  const cell = (x * CELLS_PER_UNIT + 0.5) | 0;
  const h = x - cell / CELLS_PER_UNIT;
  const at = cell * TERMS;
  const high = MILLS[at + 4] + h * (MILLS[at + 5] + h * (MILLS[at + 6] + h * MILLS[at + 7]));
  return MILLS[at] + h * (MILLS[at + 1] + h * (MILLS[at + 2] + h * (MILLS[at + 3] + h * high)));
}

export function normalDensity(x: number): number {
  return INVERSE_ROOT_TWO_PI * Math.exp(-0.5 * x * x);
}

export function normalCdf(x: number): number {
  const tail = normalDensity(x) * millsRatio(Math.abs(x));
  return x < 0 ? tail : 1 - tail;
}

/** The x with Φ(x) = p, for 0 < p < 1: Halley's method on ln Φ, from the tail's asymptote. */
export function normalQuantile(p: number): number {
  const logTail = Math.log(Math.min(p, 1 - p));
  const root = Math.sqrt(-2 * logTail);
  let x = Math.max(root - Math.log(1 + 2.6 * root) / root, 0);
  for (let step = 0; step < 3; step++) {
    const mills = millsRatio(x);
    const excess = Math.log(INVERSE_ROOT_TWO_PI * mills) - 0.5 * x * x - logTail;
    x = Math.max(x + (excess * mills) / (1 + 0.5 * excess * (1 - x * mills)), 0);
  }
  return p < 0.5 ? -x : x;
}
