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
import { add, at, both, bothAt, div, from, mul, mulAdd, pairAt, setPair, sub } from '../shared/pair';
import { coefficients, hasMix, levels, lines, loadingsP, loadingsQ, mirror, mixLoadingP, mixLoadingQ } from './mesh';
import { nodeAt, perMix, perMixSquared, plane, ROW_WEIGHTS, rows, rowWeights, scratch, shares } from './mesh';
import { strikeLevel, stride, values } from './mesh';
import { pasteSmoothly } from './pasting';
import { addSmoothed, factorAcross } from './stabiliser';

const GAMMA: f64 = 1 - Math.SQRT1_2;
const DELTA: f64 = 1 - 1 / (2 * GAMMA);

/** The planes of `scratch`. */
const PIVOTS = 0;
const LOWER = 1;
const UPPER = 2;
const MIXED = 3;
const DIFFUSION = 4;
const DRIFT = 5;
const SLOPES = 6;
const STAGE = 7;
const FIRST_TERMS = 8;
const SECOND_TERMS = 9;
const LOAD = 10;
const SIDE = 11;
const BELOW = 12;
const ABOVE = 13;
const DIAGONAL = 14;

/** Eliminates from the last row to the first, and stores the explicit terms' factors times Δt. */
function prepare(duration: f64, rate: f64): void {
  const pivots = plane(scratch, PIVOTS);
  const lower = plane(scratch, LOWER);
  const upper = plane(scratch, UPPER);
  const mixed = plane(scratch, MIXED);
  const diffusion = plane(scratch, DIFFUSION);
  const drift = plane(scratch, DRIFT);
  const stencils = plane(scratch, BELOW);
  const planeLength = rows * stride;
  const own = coefficients;
  const r = both(rate);
  const gP = both(mixLoadingP);
  const gQ = both(mixLoadingQ);
  const implicit = both(GAMMA * duration);
  const unit = both(1);
  const half = both(0.5);
  for (let row = rows - 1; row >= 0; row--) {
    const weights = from(rowWeights, ROW_WEIGHTS * row);
    // The rows at the ends have no diffusion along the line to hold the mixed term in check.
    const isInner = both(row > 0 && row < rows - 1 ? 1 : 0);
    for (let line = 0, node = nodeAt(row, 0); line < lines; line += 2, node += 2) {
      const cPP = pairAt(own, node);
      const cPQ = pairAt(own, node + planeLength);
      const cQQ = pairAt(own, node + 2 * planeLength);
      const growthP = sub(r, pairAt(own, node + 3 * planeLength));
      const growthQ = sub(r, pairAt(own, node + 4 * planeLength));
      const bP = pairAt(loadingsP, line);
      const bQ = pairAt(loadingsQ, line);
      const share = pairAt(shares, line);
      const withP = mulAdd(bP, cPP, mul(bQ, cPQ));
      const withQ = mulAdd(bP, cPQ, mul(bQ, cQQ));
      const mu = mulAdd(bP, growthP, mul(bQ, growthQ));
      // Where drift outweighs diffusion over a cell, just enough is added to keep the scheme monotone.
      const upwind = f64x2.pmax(mul(mu, bothAt(weights, 6)), mul(mu, bothAt(weights, 7)));
      const variance = f64x2.pmax(mulAdd(bP, withP, mul(bQ, withQ)), upwind);
      const below = mul(implicit, mulAdd(variance, bothAt(weights, 3), mul(mu, bothAt(weights, 0))));
      const above = mul(implicit, mulAdd(variance, bothAt(weights, 5), mul(mu, bothAt(weights, 2))));
      let diagonal = add(mulAdd(implicit, sub(r, mul(share, growthQ)), unit), add(below, above));
      if (hasMix) {
        setPair(stencils, node, below);
        setPair(stencils, node + planeLength, above);
        setPair(stencils, node + 2 * planeLength, diagonal);
      }
      if (row < rows - 1) diagonal = sub(diagonal, mul(above, pairAt(lower, node + stride)));
      const pivot = div(unit, diagonal);
      setPair(pivots, node, pivot);
      setPair(lower, node, mul(below, pivot));
      setPair(upper, node, mul(above, pivot));
      if (!hasMix) continue;

      const mixWithQ = mulAdd(gP, cPQ, mul(gQ, cQQ));
      const g = mulAdd(gP, withP, mul(gQ, withQ));
      const e = mulAdd(gP, mulAdd(gP, cPP, mul(gQ, cPQ)), mul(gQ, mixWithQ));
      const m = mulAdd(
        gP,
        sub(growthP, mul(half, cPP)),
        mulAdd(gQ, sub(growthQ, mul(half, cQQ)), mul(share, mixWithQ)),
      );
      const slope = pairAt(perMix, line);
      const perStep = mul(both(duration), slope);
      const spread = mul(half, e);
      setPair(mixed, node, mul(mul(g, isInner), perStep));
      setPair(diffusion, node, mul(spread, mul(perStep, slope)));
      setPair(drift, node, mulAdd(m, perStep, mul(mul(spread, both(duration)), pairAt(perMixSquared, line))));
    }
  }
  if (hasMix) factorAcross(diffusion, drift, GAMMA);
}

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

/** Δt times the terms across lines. */
function explicitTerms(source: usize, out: usize): void {
  const slopes = slopesOf(source);
  const mixed = plane(scratch, MIXED);
  const diffusion = plane(scratch, DIFFUSION);
  const drift = plane(scratch, DRIFT);
  for (let row = 0; row < rows; row++) {
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      const cross = mul(pairAt(mixed, node), inline.always(acrossLines(slopes, node)));
      const first = mulAdd(pairAt(drift, node), inline.always(acrossLines(source, node)), cross);
      setPair(out, node, mulAdd(pairAt(diffusion, node), inline.always(twiceAcrossLines(source, node)), first));
    }
  }
}

function floorAt(row: i32, isAmerican: boolean): v128 {
  return both(isAmerican ? strikeLevel - at(levels, row) : -Infinity);
}

/** The stage's right-hand side: v + a·(Δt·γ times the first stage's implicit terms) + b·(first terms) + c·(second terms). */
function writeSide(a: f64, b: f64, c: f64): void {
  const side = plane(scratch, SIDE);
  const stage = plane(scratch, STAGE);
  const first = plane(scratch, FIRST_TERMS);
  const second = plane(scratch, SECOND_TERMS);
  const source = values;
  for (let row = 0; row < rows; row++) {
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      const states = mulAdd(both(a), sub(pairAt(stage, node), pairAt(side, node)), pairAt(source, node));
      setPair(side, node, mulAdd(both(b), pairAt(first, node), mulAdd(both(c), pairAt(second, node), states)));
    }
  }
}

/** Extrapolates the values through the first stage to the step's end. */
function predict(isAmerican: boolean): void {
  const stage = plane(scratch, STAGE);
  const source = values;
  for (let row = 0; row < rows; row++) {
    const floor = floorAt(row, isAmerican);
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      const start = pairAt(source, node);
      setPair(source, node, f64x2.pmax(mulAdd(both(1 / GAMMA), sub(pairAt(stage, node), start), start), floor));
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
  if (hasMix) explicitTerms(values, plane(scratch, FIRST_TERMS));
  writeSide(0, GAMMA, 0);
  solveStage(duration, rate, isAmerican, stage);
  if (hasMix) explicitTerms(stage, plane(scratch, SECOND_TERMS));
  writeSide((1 - GAMMA) / GAMMA, DELTA, 1 - DELTA);
  if (hasMix) predict(isAmerican);
  solveStage(duration, rate, isAmerican, values);
}

/** A plane that is free between steps. */
export function sparePlane(): usize {
  return plane(scratch, LOAD);
}
