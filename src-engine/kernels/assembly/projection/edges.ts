/** Where each line meets the exercise region. The region is convex, so it covers one stretch of the line. */
import { at, from, set } from '../shared/pair';
import { valueAt } from './events';
import { edges, levels, lines, nodeAt, rows, strikeLevel, values } from './mesh';
import { carry, premium } from './pasting';

/** A gain below this fraction of the payoff is rounding. */
const ROUNDING: f64 = 1e-11;

function isExercised(row: i32, line: i32, rate: f64, isChoice: boolean): boolean {
  const excess = premium(from(values, nodeAt(0, line)), row);
  const rounding = ROUNDING * (abs(strikeLevel) + abs(at(levels, row)));
  return isChoice ? excess < -rounding : excess <= 0 && carry(row, line, rate) > rounding;
}

const MOST_POINTS = 4;
const roots = memory.data(8 * MOST_POINTS);
const places = memory.data(8 * MOST_POINTS);
/** The first row of an interpolation lies outside the region as long as its point is this many cells from the edge. */
const LEAST_GAP: f64 = 2;

/** Neville's scheme: the polynomial through the places against the roots, at a root of 0. NaN unless the roots increase. */
function placeAtZero(count: i32): f64 {
  for (let order = 1; order < count; order++) {
    for (let k = 0; k + order < count; k++) {
      const far = at(roots, k + order);
      if (!(far > at(roots, k))) return NaN;
      set(places, k, (far * at(places, k) - at(roots, k) * at(places, k + 1)) / (far - at(roots, k)));
    }
  }
  return at(places, 0);
}

/**
 * The edge next to `row`, the last that is exercised on the way in `direction`: ζ as a polynomial in s, at s = 0. At a
 * choice the premium W crosses zero, and s = W. Under continuous exercise it leaves zero as a parabola, or as nearly a
 * straight line behind an edge that recedes fast, and s = √W serves for both.
 */
function edgeAfter(column: usize, row: i32, direction: i32, isChoice: boolean): f64 {
  const inside = at(levels, row);
  const first = isChoice ? row : row + direction;
  if (first + 2 * direction < 0 || first + 2 * direction >= rows) return inside;
  for (let k = 0; k < 3; k++) {
    const own = premium(column, first + direction * k);
    set(roots, k, isChoice ? own : sqrt(max(own, 0)));
    set(places, k, at(levels, first + direction * k));
  }
  const cell = at(levels, row + direction) - inside;
  const cells = (placeAtZero(3) - inside) / cell;
  return inside + cell * (isNaN(cells) ? 0.5 : min(max(cells, isChoice ? 0 : -1), 1));
}

/** Differences across lines spoil W right beside a slanting edge. This places it again from points `gap` apart in ln z. */
function fromFartherOut(column: usize, row: i32, edge: f64, gap: f64): f64 {
  const step = max(gap * abs(edge), LEAST_GAP * (at(levels, row + 1) - at(levels, row)));
  for (let k = 0, near = row; k < MOST_POINTS; k++) {
    const level = edge + f64(k + 1) * step;
    if (level >= at(levels, rows - 2)) return edge;
    while (at(levels, near + 1) < level) near++;
    set(roots, k, sqrt(max(valueAt(column, level, near) - (strikeLevel - level), 0)));
    set(places, k, level);
  }
  const better = placeAtZero(MOST_POINTS);
  return abs(better - edge) < step ? better : edge;
}

/** Fills `edges`, with NaN on a line that misses the region and −∞ where the region runs to row 0. */
export function findEdges(rate: f64, gap: f64, isChoice: boolean): boolean {
  let top = rows - 1;
  while (top > 0 && at(levels, top) >= strikeLevel) top--;
  let isFound = false;
  for (let line = 0; line < lines; line++) {
    const column = from(values, nodeAt(0, line));
    let row = top;
    // Row 0 alone is no region: it is z = 0, or the grid's far end.
    while (row > 0 && (premium(column, row) > 0 || !isExercised(row, line, rate, isChoice))) row--;
    const near = row === 0 ? NaN : edgeAfter(column, row, 1, isChoice);
    const isSlanting = gap > 0 && !isChoice && row > 0 && row < rows - 2;
    set(edges, line, min(isSlanting ? fromFartherOut(column, row, near, gap) : near, strikeLevel));
    if (row === 0) {
      set(edges, lines + line, NaN);
      continue;
    }
    isFound = true;
    if (!isExercised(0, line, rate, isChoice)) while (isExercised(row - 1, line, rate, isChoice)) row--;
    else row = 0;
    set(edges, lines + line, row === 0 ? -Infinity : edgeAfter(column, row, -1, isChoice));
  }
  return isFound;
}
