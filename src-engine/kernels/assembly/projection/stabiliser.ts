/**
 * Douglas's stabilising correction across lines. Before a stage is solved along the lines, the residual ρ of a prediction
 * of it is replaced by (1 − Ã)⁻¹ρ, where Ã is a three-point copy of the explicit terms. That changes the stage only beyond
 * the scheme's order, and makes the step stable at any length. It must come first: early exercise would otherwise cut
 * off one half of the oscillations that it is there to cancel. Its arrays run by line and then row, so that a vector
 * holds two rows.
 */
import { add, at, both, div, from, mul, mulAdd, pairAt, setPair, sub } from '../shared/pair';
import { lines, nodeAt, plane, rows, stride, transposed } from './mesh';

/** By von Neumann's analysis, this multiple of the diffusion is enough at every correlation. */
const EXCESS: f64 = 1.4;

/** The planes of `transposed`. Each has a line of zeros before the first, and after the last. */
const PIVOTS = 0;
const LOWER = 1;
const UPPER = 2;
const SOLUTION = 3;

function lineOf(which: i32, line: i32): usize {
  return from(plane(transposed, which), (line + 1) * rows);
}

function firsts(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 0, 2);
}

function seconds(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 3);
}

/** `diffusion` and `drift` are the factors of the explicit differences, of which a stage takes `fraction`. */
export function factorAcross(diffusion: usize, drift: usize, fraction: f64): void {
  const step = stride;
  for (let line = 0; line < lines; line++) {
    const pivots = lineOf(PIVOTS, line);
    const lower = lineOf(LOWER, line);
    const upper = lineOf(UPPER, line);
    const previous = lineOf(UPPER, line - 1);
    // The ends reflect.
    const hasBelow = both(line > 0 ? 1 : 0);
    const hasAbove = both(line < lines - 1 ? 1 : 0);
    for (let row = 0, node = nodeAt(0, line); row < rows; row += 2, node += 2 * step) {
      const lean = mul(both(fraction / 2), f64x2(at(drift, node), at(drift, node + step)));
      const spread = f64x2.pmax(
        mul(both(fraction * EXCESS), f64x2(at(diffusion, node), at(diffusion, node + step))),
        f64x2.abs(lean),
      );
      const below = mul(hasBelow, sub(spread, lean));
      const above = mul(hasAbove, add(spread, lean));
      const pivot = div(both(1), sub(add(both(1), add(below, above)), mul(below, pairAt(previous, row))));
      setPair(pivots, row, pivot);
      setPair(lower, row, mul(below, pivot));
      setPair(upper, row, mul(above, pivot));
    }
  }
}

/** Adds (1 − Ã)⁻¹·`residual` to `out`. */
export function addSmoothed(residual: usize, out: usize): void {
  const step = stride;
  const gap = rows;
  for (let line = 0; line < lines; line += 2) {
    const pivots = lineOf(PIVOTS, line);
    const lower = lineOf(LOWER, line);
    const solution = lineOf(SOLUTION, line);
    for (let row = 0, node = nodeAt(0, line); row < gap; row += 2, node += 2 * step) {
      const own = pairAt(residual, node);
      const next = pairAt(residual, node + step);
      const first = mulAdd(
        pairAt(lower, row),
        pairAt(solution, row - gap),
        mul(firsts(own, next), pairAt(pivots, row)),
      );
      setPair(solution, row, first);
      setPair(
        solution,
        row + gap,
        mulAdd(pairAt(lower, row + gap), first, mul(seconds(own, next), pairAt(pivots, row + gap))),
      );
    }
  }
  for (let line = lines - 2; line >= 0; line -= 2) {
    const upper = lineOf(UPPER, line);
    const solution = lineOf(SOLUTION, line);
    for (let row = 0, node = nodeAt(0, line); row < gap; row += 2, node += 2 * step) {
      const second = mulAdd(pairAt(upper, row + gap), pairAt(solution, row + 2 * gap), pairAt(solution, row + gap));
      const first = mulAdd(pairAt(upper, row), second, pairAt(solution, row));
      setPair(solution, row, first);
      setPair(out, node, add(pairAt(out, node), firsts(first, second)));
      setPair(out, node + step, add(pairAt(out, node + step), seconds(first, second)));
    }
  }
}
