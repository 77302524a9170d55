/**
 * A first guess for Newton's method. Near expiry the boundary lies about √ln(σ²/(8π·carry²·τ)) deviations below the strike,
 * or 0.64 of one below ln(r/q) if that is lower; in the long run it reaches the perpetual option's. The guess blends
 * the three, and is usually within a fifth of a natural length.
 */
import { at, set } from '../shared/pair';
import { Panel } from './panel';

const DEVIATIONS_BELOW_RATIO: f64 = 0.64;
/** Keeps the logarithm positive when expiry is far off. */
const LEAST_ARGUMENT: f64 = 2.5;
/** With r ≤ q, the carry at the boundary is about this fraction of the yield for each deviation. */
const CARRY_PER_DEVIATION: f64 = 0.5;

/** The highest boundary at which exercising earns any carry: ln min(1, r/q). */
export function carryLimit(received: f64, paid: f64): f64 {
  return paid > received ? Math.log(received / paid) : 0;
}

/** The perpetual put is exercised at power/(1 + power), and worth a multiple of the spot to the −power above it. */
function perpetualBoundary(panel: Panel): f64 {
  const variance = panel.vol * panel.vol;
  const drift = panel.received - panel.paid - variance / 2;
  const root = Math.sqrt(drift * drift + 2 * panel.received * variance);
  const power = drift >= 0 ? (drift + root) / variance : (2 * panel.received) / (root - drift);
  return -Math.log(1 + 1 / power);
}

/** How far the boundary would lie below `limit` with `life` to expiry, if this period's values held throughout. */
function guessedDepth(panel: Panel, limit: f64, perpetual: f64, life: f64): f64 {
  if (life === 0) return 0;
  const deviation = panel.vol * Math.sqrt(life);
  const carry =
    Math.max(panel.received - panel.paid, 0) + CARRY_PER_DEVIATION * Math.max(panel.received, -panel.paid) * deviation;
  const deviations = Math.sqrt(
    Math.log(LEAST_ARGUMENT + (panel.vol * panel.vol) / (8 * Math.PI * life * carry * carry)),
  );
  const early = Math.max(deviations * deviation + limit, DEVIATIONS_BELOW_RATIO * deviation);
  const fraction = early / (limit - perpetual);
  return early / Math.sqrt(1 + fraction * fraction);
}

/** At the boundary, ½σ²·gamma equals the carry. */
function gammaAt(panel: Panel, boundary: f64): f64 {
  return (panel.received - panel.paid * Math.exp(boundary)) / (panel.vol * panel.vol);
}

/**
 * Where gamma at the boundary jumps by a factor ρ between periods, the boundary leaves its end value by a deviations. The
 * heat equation's similarity solution gives about ρ = 1 + 1.25a + a² upward, and ln ρ = 1.25a − a²/4 downward.
 */
function deviationsFromEnd(ratio: f64): f64 {
  return ratio > 1 ? Math.sqrt(ratio - 0.61) - 0.625 : 2.5 - Math.sqrt(6.25 - 4 * Math.log(ratio));
}

/**
 * Turns each of `count` times left in the period into a guess of b − b₀. `beyond` is the time from the period's end
 * to expiry, and `next` the period after it, which is read only if there is one.
 */
export function guess(panel: Panel, next: Panel, beyond: f64, lives: usize, count: i32): void {
  const limit = carryLimit(panel.received, panel.paid);
  const perpetual = perpetualBoundary(panel);
  // A boundary that starts again from the limit looks as it does at expiry.
  const age = panel.endValue === limit ? 0 : beyond;
  const atEnd = guessedDepth(panel, limit, perpetual, age);
  const deviations = age > 0 ? deviationsFromEnd(gammaAt(panel, panel.endValue) / gammaAt(next, panel.endValue)) : 0;
  const mismatch = limit - atEnd - panel.endValue;
  for (let i = 0; i < count; i++) {
    const life = at(lives, i);
    const jump = deviations * panel.vol * Math.sqrt(life);
    const catchUp = jump * mismatch > 0 ? (jump * Math.abs(mismatch)) / Math.hypot(jump, mismatch) : 0;
    set(lives, i, atEnd - guessedDepth(panel, limit, perpetual, life + age) + catchUp);
  }
}
