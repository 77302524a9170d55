/** What happens to the values at an instant: a cash dividend, or a choice to exercise. */
import { log } from '../shared/exponential';
import { add, at, both, clamp, div, from, mul, mulAdd, pairAt, set, setPair, sub } from '../shared/pair';
import { cash, hasMix, isSpread, levels, lines, loadingsP, loadingsQ, mirror, mixCentre, mixCore } from './mesh';
import { mixMiddle, mixStep, nodeAt, numeraires, rows, shares, strikeLevel, stride, values } from './mesh';
import { sparePlane } from './step';

const weights = memory.data(32, 16);
let firstRow = 0;
let lastLevel: f64 = 0;

/** Lagrange's cubic on the rows around `level`, or a straight line in a cell at either end. Sets `firstRow` and `weights`. */
function weighRows(level: f64, hint: i32): void {
  let cell = min(hint, rows - 2);
  while (cell > 0 && at(levels, cell) > level) cell--;
  while (cell < rows - 2 && at(levels, cell + 1) < level) cell++;
  lastLevel = level;
  if (cell === 0 || cell === rows - 2) {
    const fraction = (level - at(levels, cell)) / (at(levels, cell + 1) - at(levels, cell));
    firstRow = min(cell, rows - 4);
    memory.fill(weights, 0, 32);
    set(weights, cell - firstRow, 1 - fraction);
    set(weights, cell - firstRow + 1, fraction);
    return;
  }
  firstRow = max(min(cell - 1, rows - 5), 1);
  const a = at(levels, firstRow);
  const b = at(levels, firstRow + 1);
  const c = at(levels, firstRow + 2);
  const d = at(levels, firstRow + 3);
  set(weights, 0, ((level - b) * (level - c) * (level - d)) / ((a - b) * (a - c) * (a - d)));
  set(weights, 1, ((level - a) * (level - c) * (level - d)) / ((b - a) * (b - c) * (b - d)));
  set(weights, 2, ((level - a) * (level - b) * (level - d)) / ((c - a) * (c - b) * (c - d)));
  set(weights, 3, 1 - at(weights, 0) - at(weights, 1) - at(weights, 2));
}

/** One line's value at `level`, which lies near the row `hint`. */
export function valueAt(column: usize, level: f64, hint: i32): f64 {
  weighRows(level, hint);
  let sum: f64 = 0;
  for (let k = 0; k < 4; k++) sum += at(weights, k) * at(column, (firstRow + k) * stride);
  return sum;
}

function betweenRows(array: usize, line: i32): v128 {
  const node = nodeAt(firstRow, line);
  const low = mulAdd(
    both(at(weights, 0)),
    pairAt(array, node),
    mul(both(at(weights, 1)), pairAt(array, node + stride)),
  );
  const high = mulAdd(both(at(weights, 2)), pairAt(array, node + 2 * stride), low);
  return mulAdd(both(at(weights, 3)), pairAt(array, node + 3 * stride), high);
}

/** `place` is a line's number, and need not be whole. */
function interpolate(array: usize, level: f64, place: f64, hint: i32): f64 {
  if (level !== lastLevel) weighRows(level, hint);
  const line = i32(place);
  const t = place - f64(line);
  const low = betweenRows(array, line - 1);
  const high = betweenRows(array, line + 1);
  const outer = f64x2.extract_lane(high, 1) * (t + 1) - f64x2.extract_lane(low, 0) * (t - 2);
  const inner = f64x2.extract_lane(low, 1) * (t - 1) - f64x2.extract_lane(high, 0) * t;
  return (outer * t * (t - 1)) / 6 + (inner * (t + 1) * (t - 2)) / 2;
}

/** Turns each size in an array by node into the number of the line at ξ = ln size, held within the grid. */
function placeAll(array: usize): void {
  const count = rows * stride;
  const centre = both(mixCentre);
  const perCore = both(1 / mixCore);
  const perStep = both(1 / mixStep);
  const middle = both(mixMiddle);
  const last = both(f64(lines - 1));
  for (let node = 0; node < count; node += 2)
    setPair(array, node, mul(sub(inline.always(log(pairAt(array, node))), centre), perCore));
  for (let node = 0; node < count; node += 2) {
    const offset = pairAt(array, node);
    const distance = f64x2.abs(offset);
    const angle = inline.always(log(add(distance, f64x2.sqrt(mulAdd(offset, offset, both(1))))));
    setPair(array, node, clamp(mulAdd(v128.xor(angle, v128.xor(offset, distance)), perStep, middle), both(0), last));
  }
}

/** From the values just after P and Q drop by these amounts, but not below zero, to those just before. */
export function undoDividends(dropP: f64, dropQ: f64): void {
  const after = sparePlane(0);
  const levelsAfter = sparePlane(1);
  const places = sparePlane(2);
  const least = both(1e-100);
  const orientation: f64 = at(levels, 0) < 0 ? -1 : 1;
  mirror(values);
  memory.copy(after, values, usize(8 * rows * stride));
  lastLevel = NaN;
  for (let row = 0; row < rows; row++) {
    const z = abs(at(levels, row));
    for (let line = 0; line < lines; line += 2) {
      const numeraire = pairAt(numeraires, line);
      const amount = mul(both(z), numeraire);
      const wholeQ = isSpread ? mul(numeraire, pairAt(shares, line)) : mul(amount, pairAt(loadingsQ, line));
      const p = f64x2.pmax(sub(mul(amount, pairAt(loadingsP, line)), both(dropP)), least);
      const q = f64x2.pmax(sub(wholeQ, both(dropQ)), least);
      const next = isSpread ? add(q, both(cash)) : numeraire;
      // Unless one of them runs out, every line of a basket drops to the same level, to the last bit.
      const isShort = v128.any_true(v128.or(f64x2.eq(p, least), hasMix ? f64x2.eq(q, least) : both(0)));
      const sum = isShort ? add(p, q) : sub(amount, both(dropP + dropQ));
      const node = nodeAt(row, line);
      setPair(levelsAfter, node, mul(both(orientation), div(isSpread ? p : sum, next)));
      setPair(places, node, !hasMix ? both(0) : isSpread ? q : div(p, q));
      setPair(values, node, div(next, numeraire));
    }
  }
  if (hasMix) {
    mirror(places);
    placeAll(places);
  }
  for (let row = 0; row < rows; row++) {
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node++)
      set(values, node, at(values, node) * interpolate(after, at(levelsAfter, node), at(places, node), row));
  }
}

/** v ← max(v, payoff). The maximum is averaged over a cell that holds its kink, so that the error can be extrapolated. */
export function takeBetter(): void {
  for (let line = 0; line < lines; line++) {
    const column = from(values, nodeAt(0, line));
    let here = strikeLevel - at(levels, 0) - at(column, 0);
    let below = here;
    for (let row = 0; row < rows; row++) {
      const above = row < rows - 1 ? strikeLevel - at(levels, row + 1) - at(column, (row + 1) * stride) : here;
      const reach = abs(above - below) / 4;
      const holdsKink = above * below < 0 && abs(here) < reach;
      const added = holdsKink ? ((here + reach) * (here + reach)) / (4 * reach) : max(here, 0);
      set(column, row * stride, at(column, row * stride) + added);
      below = here;
      here = above;
    }
  }
}
