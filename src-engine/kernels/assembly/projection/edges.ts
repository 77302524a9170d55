/** Where each line meets the exercise region. The region is convex, so it covers one stretch of the line. */
import { at, from, set } from '../shared/pair';
import { edges, levels, lines, nodeAt, rows, strikeLevel, values } from './mesh';
import { carry, premium } from './pasting';

/** A gain below this fraction of the payoff is rounding. */
const ROUNDING: f64 = 1e-11;

function isExercised(row: i32, line: i32, rate: f64, isChoice: boolean): boolean {
  const excess = premium(from(values, nodeAt(0, line)), row);
  const rounding = ROUNDING * (abs(strikeLevel) + abs(at(levels, row)));
  return isChoice ? excess < -rounding : excess <= 0 && carry(row, line, rate) > rounding;
}

/** ζ at s = 0, on the parabola ζ(s) through three rows from `first` on. */
function zeroOf(first: i32, direction: i32, a: f64, b: f64, c: f64): f64 {
  const near = (at(levels, first + direction) - at(levels, first)) / (b - a);
  const far = (at(levels, first + 2 * direction) - at(levels, first + direction)) / (c - b);
  return at(levels, first) - a * (near - (b * (far - near)) / (c - a));
}

/**
 * The edge next to `row`, the last that is exercised on the way in `direction`. At a choice the premium W crosses zero.
 * Under continuous exercise it leaves zero as a parabola, or as nearly a straight line behind an edge that recedes fast.
 * Either way ζ is a quadratic in √W.
 */
function edgeAfter(row: i32, direction: i32, line: i32, isChoice: boolean): f64 {
  const column = from(values, nodeAt(0, line));
  const inside = at(levels, row);
  const first = isChoice ? row : row + direction;
  const last = first + 2 * direction;
  if (last < 0 || last >= rows) return inside;
  const a = premium(column, first);
  const b = premium(column, first + direction);
  const c = premium(column, last);
  const cell = at(levels, row + direction) - inside;
  if (!(a < b && b < c)) return inside + cell / 2;
  const edge = isChoice
    ? zeroOf(first, direction, a, b, c)
    : zeroOf(first, direction, sqrt(max(a, 0)), sqrt(max(b, 0)), sqrt(max(c, 0)));
  return isFinite(edge) ? inside + cell * min(max((edge - inside) / cell, isChoice ? 0 : -1), 1) : inside;
}

/** Fills `edges`, with NaN on a line that misses the region and −∞ where the region runs to row 0. */
export function findEdges(rate: f64, isChoice: boolean): boolean {
  let top = rows - 1;
  while (top > 0 && at(levels, top) >= strikeLevel) top--;
  let isFound = false;
  for (let line = 0; line < lines; line++) {
    const column = from(values, nodeAt(0, line));
    let row = top;
    // Row 0 alone is no region: it is z = 0, or the grid's far end.
    while (row > 0 && (premium(column, row) > 0 || !isExercised(row, line, rate, isChoice))) row--;
    set(edges, line, row === 0 ? NaN : min(edgeAfter(row, 1, line, isChoice), strikeLevel));
    if (row === 0) {
      set(edges, lines + line, NaN);
      continue;
    }
    isFound = true;
    if (!isExercised(0, line, rate, isChoice)) while (isExercised(row - 1, line, rate, isChoice)) row--;
    else row = 0;
    set(edges, lines + line, row === 0 ? -Infinity : edgeAfter(row, -1, line, isChoice));
  }
  return isFound;
}
