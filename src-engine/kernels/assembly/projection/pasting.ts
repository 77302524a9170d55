/**
 * Smooth pasting between nodes. Next to the edge F the premium over the payoff is W = ½Γ(ζ − F)², with Γ = 2·carry/(Aζ²).
 * Elimination puts W = 0 at the last exercised node instead, and so loses ½Γθ², where θ is that node's distance from F.
 * The loss depends on where F falls in its cell, which no extrapolation removes. It is put back here.
 */
import { at, from, set } from '../shared/pair';
import { coefficients, contacts, levels, lines, loadingsP, loadingsQ, nodeAt, plane, rows, shares } from './mesh';
import { strikeLevel, stride } from './mesh';

/** The repair is followed up a line until it has shrunk to this fraction. */
const NEGLIGIBLE: f64 = 1e-3;

/** The value over the payoff. */
export function premium(column: usize, row: i32): f64 {
  return at(column, row * stride) - (strikeLevel - at(levels, row));
}

/** What exercising earns in a year, in interest less the yields given up. */
export function carry(row: i32, line: i32, rate: f64): f64 {
  const growthP = rate - at(plane(coefficients, 3), nodeAt(row, line));
  const growthQ = rate - at(plane(coefficients, 4), nodeAt(row, line));
  const drift = at(loadingsP, line) * growthP + at(loadingsQ, line) * growthQ;
  return (rate - at(shares, line) * growthQ) * (strikeLevel - at(levels, row)) + drift * at(levels, row);
}

function variance(row: i32, line: i32): f64 {
  const node = nodeAt(row, line);
  const p = at(loadingsP, line);
  const q = at(loadingsQ, line);
  const cross = 2 * p * q * at(plane(coefficients, 1), node);
  return p * p * at(coefficients, node) + cross + q * q * at(plane(coefficients, 2), node);
}

/** The last exercised row of a line, looked for from where it last was. 0 if there is none. */
function lastExercised(column: usize, line: i32): i32 {
  let row = max(i32(at(contacts, line)), 1);
  while (row > 0 && premium(column, row) > 0) row--;
  if (row > 0) while (row < rows - 2 && premium(column, row + 1) <= 0) row++;
  set(contacts, line, f64(row));
  return row;
}

/** `lower` holds the factors of the back-substitution, v(row) = lower·v(row − 1) + load. */
export function pasteSmoothly(values: usize, lower: usize, duration: f64, rate: f64): void {
  for (let line = 0; line < lines; line++) {
    const column = from(values, nodeAt(0, line));
    const factors = from(lower, nodeAt(0, line));
    const row = lastExercised(column, line);
    if (row === 0 || row >= rows - 2) continue;
    const level = at(levels, row);
    const cell = at(levels, row + 1) - level;
    const factor = min(at(factors, (row + 1) * stride), 1);
    const earned = carry(row, line, rate);
    if (!(earned > 0 && factor > 0)) continue;
    // ½Γh². Where drift outweighs diffusion there is no parabola, and the repair is kept to what one step can earn.
    const whole = min((earned * cell * cell) / (variance(row, line) * level * level), (earned * duration) / factor);
    // With θ in cells, (1 − θ)² = factor·θ² + W(row + 1)/whole.
    const rest = 1 - premium(column, row + 1) / whole;
    const root = sqrt(factor);
    const theta = max(rest / (1 + sqrt(1 - (1 - factor) * rest)), -root / (1 + root));
    let repair = whole * theta * theta;
    if (theta < 0) set(column, row * stride, at(column, row * stride) + repair);
    const least = NEGLIGIBLE * repair;
    for (let next = row + 1; next < rows && repair > least; next++) {
      repair *= at(factors, next * stride);
      set(column, next * stride, at(column, next * stride) + repair);
    }
  }
}
