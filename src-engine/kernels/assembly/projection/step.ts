/**
 * One step back in time of the projected equation, with x = ln z:
 *
 *     −∂v/∂t = ½A ζ²v_ζζ + μ ζv_ζ − κv  +  G ζv_ζξ + ½E v_ξξ + m v_ξ
 *
 * A, G and E are the covariances of x and ξ, μ and m their drifts with Y as numeraire, and κ is Y's yield. The scheme is
 * Ascher, Ruuth and Spiteri's (2, 2, 2): second order, L-stable, and with no memory to restart at a dividend. The terms
 * along a line are implicit, with Brennan and Schwartz's elimination for early exercise. Those across lines are
 * explicit, by differences of fourth order.
 */
import { add, at, both, bothAt, div, from, mul, mulAdd, pairAt, setPair, sub } from '../shared/pair';
import { coefficients, hasMix, levels, lines, loadingsP, loadingsQ, mirror, mixLoadingP, mixLoadingQ } from './mesh';
import { nodeAt, perMix, perMixSquared, plane, ROW_WEIGHTS, rows, rowWeights, scratch, shares } from './mesh';
import { strikeLevel, stride, values } from './mesh';
import { pasteSmoothly } from './pasting';

const GAMMA: f64 = 1 - Math.SQRT1_2;
const DELTA: f64 = 1 - 1 / (2 * GAMMA);
/** By von Neumann's analysis, a step is stable while Δt·(E + 1.7 G²/A) is under 0.72 squared spacings of the lines. */
const MIXED_WEIGHT: f64 = 1.7;
const STABLE_NUMBER: f64 = 0.72;
const MOST_SUBSTEPS: f64 = 12;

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

let firstRow = 0;
let lastRow = 0;
let firstLine = 0;
let lastLine = 0;

/** The nodes that paths can reach by the time of the next step. */
export function setReach(rowFrom: i32, rowTo: i32, lineFrom: i32, lineTo: i32): void {
  firstRow = rowFrom;
  lastRow = rowTo;
  firstLine = lineFrom & ~1;
  lastLine = lineTo;
}

/**
 * Eliminates from the last row to the first, and stores the explicit terms' factors times Δt. Where the step would be
 * unstable, ξ's clock is slowed. Returns how many times too long the step is within reach, where that must not happen.
 */
function prepare(duration: f64, rate: f64): f64 {
  const pivots = plane(scratch, PIVOTS);
  const lower = plane(scratch, LOWER);
  const upper = plane(scratch, UPPER);
  const mixed = plane(scratch, MIXED);
  const diffusion = plane(scratch, DIFFUSION);
  const drift = plane(scratch, DRIFT);
  const planeLength = rows * stride;
  const own = coefficients;
  const r = both(rate);
  const gP = both(mixLoadingP);
  const gQ = both(mixLoadingQ);
  const implicit = both(GAMMA * duration);
  const unit = both(1);
  const half = both(0.5);
  const least = both(1e-30);
  const limit = both(STABLE_NUMBER);
  let largest = limit;
  for (let row = rows - 1; row >= 0; row--) {
    const weights = from(rowWeights, ROW_WEIGHTS * row);
    const reachEnd = row >= firstRow && row <= lastRow ? lastLine : -1;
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
      const number = mul(mul(perStep, slope), mulAdd(both(MIXED_WEIGHT), div(mul(g, g), add(variance, least)), e));
      const clock = div(limit, f64x2.pmax(number, limit));
      if (line >= firstLine && line <= reachEnd) largest = f64x2.pmax(largest, number);
      const spread = mul(mul(half, e), clock);
      setPair(mixed, node, mul(mul(g, perStep), f64x2.sqrt(clock)));
      setPair(diffusion, node, mul(spread, mul(perStep, slope)));
      setPair(
        drift,
        node,
        mulAdd(mul(m, clock), perStep, mul(mul(spread, both(duration)), pairAt(perMixSquared, line))),
      );
    }
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)) / STABLE_NUMBER;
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

/** Solves a stage whose right-hand side is a·values + b·stage + c·(first terms) + d·(second terms). */
function solveStage(a: f64, b: f64, c: f64, d: f64, isAmerican: boolean, out: usize): void {
  const pivots = plane(scratch, PIVOTS);
  const lower = plane(scratch, LOWER);
  const upper = plane(scratch, UPPER);
  const stage = plane(scratch, STAGE);
  const first = plane(scratch, FIRST_TERMS);
  const second = plane(scratch, SECOND_TERMS);
  const load = plane(scratch, LOAD);
  const source = values;
  for (let row = rows - 1; row >= 0; row--) {
    // The last row has nothing above it, and the first nothing below: their factors are 0.
    const above = from(load, row < rows - 1 ? stride : 0);
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      const states = mulAdd(both(a), pairAt(source, node), mul(both(b), pairAt(stage, node)));
      const side = mulAdd(both(c), pairAt(first, node), mulAdd(both(d), pairAt(second, node), states));
      setPair(load, node, mulAdd(pairAt(upper, node), pairAt(above, node), mul(side, pairAt(pivots, node))));
    }
  }
  for (let row = 0; row < rows; row++) {
    const below = from(out, row > 0 ? -stride : 0);
    const floor = both(isAmerican ? strikeLevel - at(levels, row) : -Infinity);
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      setPair(out, node, f64x2.pmax(mulAdd(pairAt(lower, node), pairAt(below, node), pairAt(load, node)), floor));
    }
  }
}

export function stepBack(duration: f64, rate: f64, isAmerican: boolean): void {
  const stage = plane(scratch, STAGE);
  const ratio = (1 - GAMMA) / GAMMA;
  const substeps = min(ceil(prepare(duration, rate)), MOST_SUBSTEPS);
  const lower = plane(scratch, LOWER);
  const implicit = (GAMMA * duration) / substeps;
  if (substeps > 1) prepare(duration / substeps, rate);
  for (let k: f64 = 0; k < substeps; k++) {
    if (hasMix) explicitTerms(values, plane(scratch, FIRST_TERMS));
    solveStage(1, 0, GAMMA, 0, isAmerican, stage);
    if (isAmerican) pasteSmoothly(stage, lower, implicit, rate);
    if (hasMix) explicitTerms(stage, plane(scratch, SECOND_TERMS));
    solveStage(1 - ratio, ratio, DELTA - (1 - GAMMA), 1 - DELTA, isAmerican, values);
    if (isAmerican) pasteSmoothly(values, lower, implicit, rate);
  }
}

/** A plane that is free between steps. */
export function sparePlane(): usize {
  return plane(scratch, LOAD);
}
