/** The weights of one step's terms, from the coefficients at each node. step.ts has the equation. */
import { add, both, bothAt, div, from, mul, mulAdd, pairAt, setPair, sub } from '../shared/pair';
import { coefficients, hasMix, lines, loadingsP, loadingsQ, mixLoadingP, mixLoadingQ, nodeAt, perMix } from './mesh';
import { perMixSquared, plane, ROW_WEIGHTS, rows, rowWeights, scratch, shares, stride } from './mesh';
import { factorAcross } from './stabiliser';

/** The fraction of a step that each stage takes implicitly. */
export const GAMMA: f64 = 1 - Math.SQRT1_2;

/** The planes of `scratch`. */
export const PIVOTS = 0;
export const LOWER = 1;
export const UPPER = 2;
export const MIXED = 3;
export const DIFFUSION = 4;
export const DRIFT = 5;
export const SLOPES = 6;
export const STAGE = 7;
export const FIRST_TERMS = 8;
export const LOAD = 9;
export const SIDE = 10;
export const BELOW = 11;
export const ABOVE = 12;
export const DIAGONAL = 13;

/** Writes the implicit terms' weights on the rows below, above and here. */
function weighAlong(duration: f64, rate: f64): void {
  const out = plane(scratch, BELOW);
  const own = coefficients;
  const gap = rows * stride;
  const step = stride;
  const r = both(rate);
  const implicit = both(GAMMA * duration);
  const keeps = both(1 + GAMMA * duration * rate);
  for (let line = 0; line < lines; line += 2) {
    const bP = pairAt(loadingsP, line);
    const bQ = pairAt(loadingsQ, line);
    const byPP = mul(implicit, mul(bP, bP));
    const byPQ = mul(implicit, mul(add(bP, bP), bQ));
    const byQQ = mul(implicit, mul(bQ, bQ));
    const byP = mul(implicit, bP);
    const byQ = mul(implicit, bQ);
    const share = mul(implicit, pairAt(shares, line));
    for (let node = nodeAt(0, line), weights = rowWeights; node < gap; node += step, weights += 8 * ROW_WEIGHTS) {
      const growthQ = sub(r, pairAt(own, node + 4 * gap));
      const mu = mulAdd(byP, sub(r, pairAt(own, node + 3 * gap)), mul(byQ, growthQ));
      const whole = mulAdd(
        byPP,
        pairAt(own, node),
        mulAdd(byPQ, pairAt(own, node + gap), mul(byQQ, pairAt(own, node + 2 * gap))),
      );
      // Where drift outweighs diffusion over a cell, just enough is added to keep the scheme monotone.
      const variance = f64x2.pmax(whole, f64x2.pmax(mul(mu, bothAt(weights, 6)), mul(mu, bothAt(weights, 7))));
      const below = mulAdd(variance, bothAt(weights, 3), mul(mu, bothAt(weights, 0)));
      const above = mulAdd(variance, bothAt(weights, 5), mul(mu, bothAt(weights, 2)));
      setPair(out, node, below);
      setPair(out, node + gap, above);
      setPair(out, node + 2 * gap, add(sub(keeps, mul(share, growthQ)), add(below, above)));
    }
  }
}

/** From the last row to the first. The last has nothing above it: its weight there is 0. */
function eliminate(): void {
  const pivots = plane(scratch, PIVOTS);
  const lower = plane(scratch, LOWER);
  const upper = plane(scratch, UPPER);
  const belows = plane(scratch, BELOW);
  const aboves = plane(scratch, ABOVE);
  const diagonals = plane(scratch, DIAGONAL);
  const unit = both(1);
  for (let row = rows - 1; row >= 0; row--) {
    const next = row < rows - 1 ? from(lower, stride) : aboves;
    for (let node = nodeAt(row, 0), end = node + lines; node < end; node += 2) {
      const above = pairAt(aboves, node);
      const pivot = div(unit, sub(pairAt(diagonals, node), mul(above, pairAt(next, node))));
      setPair(pivots, node, pivot);
      setPair(lower, node, mul(pairAt(belows, node), pivot));
      setPair(upper, node, mul(above, pivot));
    }
  }
}

/** Writes the explicit terms' factors, times Δt. Each is linear in the five coefficients, with weights by line. */
function weighAcross(duration: f64, rate: f64): void {
  const out = plane(scratch, MIXED);
  const own = coefficients;
  const gap = rows * stride;
  const step = stride;
  const gP = both(mixLoadingP);
  const gQ = both(mixLoadingQ);
  const half = both(0.5);
  const growth = both((mixLoadingP + mixLoadingQ) * rate);
  for (let line = 0; line < lines; line += 2) {
    const bP = pairAt(loadingsP, line);
    const bQ = pairAt(loadingsQ, line);
    const share = pairAt(shares, line);
    const perStep = mul(both(duration), pairAt(perMix, line));
    const ofDiffusion = mul(half, mul(perStep, pairAt(perMix, line)));
    const ofBend = mul(both(duration / 2), pairAt(perMixSquared, line));
    for (let node = nodeAt(0, line); node < gap; node += step) {
      const cPP = pairAt(own, node);
      const cPQ = pairAt(own, node + gap);
      const cQQ = pairAt(own, node + 2 * gap);
      const withP = mulAdd(gP, cPP, mul(gQ, cPQ));
      const withQ = mulAdd(gP, cPQ, mul(gQ, cQQ));
      const e = mulAdd(gP, withP, mul(gQ, withQ));
      const lost = mulAdd(
        gP,
        mulAdd(half, cPP, pairAt(own, node + 3 * gap)),
        mul(gQ, mulAdd(half, cQQ, pairAt(own, node + 4 * gap))),
      );
      setPair(out, node, mul(perStep, mulAdd(bP, withP, mul(bQ, withQ))));
      setPair(out, node + gap, mul(ofDiffusion, e));
      setPair(out, node + 2 * gap, mulAdd(perStep, mulAdd(share, withQ, sub(growth, lost)), mul(ofBend, e)));
    }
    // The rows at the ends have no diffusion along the line to hold the mixed term in check.
    setPair(out, nodeAt(0, line), both(0));
    setPair(out, nodeAt(rows - 1, line), both(0));
  }
}

export function prepare(duration: f64, rate: f64): void {
  weighAlong(duration, rate);
  eliminate();
  if (!hasMix) return;
  weighAcross(duration, rate);
  factorAcross(plane(scratch, DIFFUSION), plane(scratch, DRIFT), GAMMA);
}
