/**
 * One step back in time of the projected equation, with x = ln z:
 *
 *     −∂v/∂t = ½A ζ²v_ζζ + μ ζv_ζ − κv  +  G ζv_ζξ + ½E v_ξξ + m v_ξ
 *
 * A, G and E are the covariances of x and ξ, μ and m their drifts with Y as numeraire, and κ is Y's yield. The scheme is
 * Ascher, Ruuth and Spiteri's (2, 2, 2): second order, L-stable, and with no memory to restart at a dividend. The terms
 * along a line are implicit, with Brennan and Schwartz's elimination for early exercise. Those across lines are
 * explicit, by differences of fourth order, and stabiliser.ts keeps them stable.
 */
import { add, at, both, bothAt, from, mul, mulAdd, pairAt, setPair, sub } from '../shared/pair';
import { hasMix, levels, lines, mirror } from './mesh';
import { nodeAt, plane, ROW_WEIGHTS, rows, rowWeights, scratch } from './mesh';
import { strikeLevel, stride, values } from './mesh';
import { ABOVE, BELOW, DIAGONAL, FIRST_TERMS, GAMMA, LOAD, LOWER, MIXED, PIVOTS, prepare, SIDE } from './operator';
import { SLOPES, STAGE, UPPER } from './operator';
import { pasteSmoothly } from './pasting';
import { addSmoothed } from './stabiliser';

const DELTA: f64 = 1 - 1 / (2 * GAMMA);
const STAGES = memory.data<f64>([(1 - GAMMA) / GAMMA, DELTA, 1 - DELTA, 1 / GAMMA]);

const STENCIL = memory.data<f64>([2.0 / 3, -1.0 / 12, 4.0 / 3, -2.5]);

/** The first derivative by the line's number. */
export function acrossLines(array: usize, node: i32): v128 {
  const near = sub(pairAt(array, node + 1), pairAt(array, node - 1));
  const far = sub(pairAt(array, node + 2), pairAt(array, node - 2));
  return mulAdd(bothAt(STENCIL, 0), near, mul(bothAt(STENCIL, 1), far));
}

export function twiceAcrossLines(array: usize, node: i32): v128 {
  const near = add(pairAt(array, node + 1), pairAt(array, node - 1));
  const far = add(pairAt(array, node + 2), pairAt(array, node - 2));
  return mulAdd(
    bothAt(STENCIL, 2),
    near,
    mulAdd(bothAt(STENCIL, 1), far, mul(bothAt(STENCIL, 3), pairAt(array, node))),
  );
}

/** Mirrors `source`, and returns its ζ·∂/∂ζ on every line, the ghosts too. */
export function slopesOf(source: usize): usize {
  const slopes = plane(scratch, SLOPES);
  mirror(source);
  for (let row = 0; row < rows; row++) {
    const weights = from(rowWeights, ROW_WEIGHTS * row);
    const below = from(source, row > 0 ? -stride : 0);
    const above = from(source, row < rows - 1 ? stride : 0);
    for (let node = row * stride, end = node + stride; node < end; node += 2) {
      const sides = mulAdd(bothAt(weights, 0), pairAt(below, node), mul(bothAt(weights, 2), pairAt(above, node)));
      setPair(slopes, node, mulAdd(bothAt(weights, 1), pairAt(source, node), sides));
    }
  }
  return slopes;
}

/** Δt times the terms across lines, at a pair of nodes. `factors` is the first of their three planes. */
function explicitTerms(factors: usize, gap: i32, source: usize, slopes: usize, node: i32): v128 {
  const cross = mul(pairAt(factors, node), inline.always(acrossLines(slopes, node)));
  const first = mulAdd(pairAt(factors, node + 2 * gap), inline.always(acrossLines(source, node)), cross);
  return mulAdd(pairAt(factors, node + gap), inline.always(twiceAcrossLines(source, node)), first);
}

function floorAt(row: i32, isAmerican: boolean): v128 {
  return both(isAmerican ? strikeLevel - at(levels, row) : -Infinity);
}

/** The first stage's right-hand side, v + γ·(first terms). Keeps those terms. */
function writeFirstSide(): void {
  const side = plane(scratch, SIDE);
  const first = plane(scratch, FIRST_TERMS);
  const source = values;
  const gap = rows * stride;
  if (!hasMix) {
    memory.copy(side, source, 8 * gap);
    return;
  }
  const factors = plane(scratch, MIXED);
  const slopes = slopesOf(source);
  const gamma = both(GAMMA);
  for (let row = 0; row < rows; row++) {
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      const terms = inline.always(explicitTerms(factors, gap, source, slopes, node));
      setPair(first, node, terms);
      setPair(side, node, mulAdd(gamma, terms, pairAt(source, node)));
    }
  }
}

/**
 * The second stage's: v + (1 − γ)·(the first stage's implicit terms) + δ·(first terms) + (1 − δ)·(second terms). With
 * lines, the values become their extrapolation through the first stage to the step's end.
 */
function writeSecondSide(isAmerican: boolean): void {
  const side = plane(scratch, SIDE);
  const stage = plane(scratch, STAGE);
  const first = plane(scratch, FIRST_TERMS);
  const factors = plane(scratch, MIXED);
  const source = values;
  const gap = rows * stride;
  const isMixed = hasMix;
  const slopes = isMixed ? slopesOf(stage) : 0;
  for (let row = 0; row < rows; row++) {
    const floor = floorAt(row, isAmerican);
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      const start = pairAt(source, node);
      let sum = mulAdd(bothAt(STAGES, 0), sub(pairAt(stage, node), pairAt(side, node)), start);
      if (isMixed) {
        const terms = inline.always(explicitTerms(factors, gap, stage, slopes, node));
        sum = mulAdd(bothAt(STAGES, 1), pairAt(first, node), mulAdd(bothAt(STAGES, 2), terms, sum));
        setPair(source, node, f64x2.pmax(mulAdd(bothAt(STAGES, 3), sub(pairAt(stage, node), start), start), floor));
      }
      setPair(side, node, sum);
    }
  }
}

/** Smooths across lines the residual that the values leave in the stage's equation. Exercise leaves none. */
function stabilise(isAmerican: boolean): void {
  const side = plane(scratch, SIDE);
  const residuals = plane(scratch, LOAD);
  const belows = plane(scratch, BELOW);
  const aboves = plane(scratch, ABOVE);
  const diagonals = plane(scratch, DIAGONAL);
  const source = values;
  for (let row = 0; row < rows; row++) {
    const floor = floorAt(row, isAmerican);
    const below = from(source, row > 0 ? -stride : 0);
    const above = from(source, row < rows - 1 ? stride : 0);
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      const own = pairAt(source, node);
      const beside = mulAdd(pairAt(belows, node), pairAt(below, node), mul(pairAt(aboves, node), pairAt(above, node)));
      const whole = add(sub(pairAt(side, node), mul(pairAt(diagonals, node), own)), beside);
      const residual = v128.andnot(whole, v128.and(f64x2.le(own, floor), f64x2.lt(whole, both(0))));
      setPair(residuals, node, residual);
      setPair(side, node, sub(pairAt(side, node), residual));
    }
  }
  addSmoothed(residuals, side);
}

function solveStage(duration: f64, rate: f64, isAmerican: boolean, out: usize): void {
  const pivots = plane(scratch, PIVOTS);
  const lower = plane(scratch, LOWER);
  const upper = plane(scratch, UPPER);
  const side = plane(scratch, SIDE);
  const load = plane(scratch, LOAD);
  if (hasMix) stabilise(isAmerican);
  for (let row = rows - 1; row >= 0; row--) {
    // The last row has nothing above it, and the first nothing below: their factors are 0.
    const above = from(load, row < rows - 1 ? stride : 0);
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      setPair(
        load,
        node,
        mulAdd(pairAt(upper, node), pairAt(above, node), mul(pairAt(side, node), pairAt(pivots, node))),
      );
    }
  }
  for (let row = 0; row < rows; row++) {
    const below = from(out, row > 0 ? -stride : 0);
    const floor = floorAt(row, isAmerican);
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      setPair(out, node, f64x2.pmax(mulAdd(pairAt(lower, node), pairAt(below, node), pairAt(load, node)), floor));
    }
  }
  if (isAmerican) pasteSmoothly(out, lower, GAMMA * duration, rate);
}

/** `isRepeat` says that the coefficients, the duration and the rate are those of the last step. */
export function stepBack(duration: f64, rate: f64, isAmerican: boolean, isRepeat: boolean): void {
  const stage = plane(scratch, STAGE);
  if (!isRepeat) prepare(duration, rate);
  writeFirstSide();
  solveStage(duration, rate, isAmerican, stage);
  writeSecondSide(isAmerican);
  solveStage(duration, rate, isAmerican, values);
}

/** One of four planes that are free between steps. */
export function sparePlane(index: i32): usize {
  return plane(scratch, STAGE + index);
}
