/**
 * Every root of f(s) = Σ cₖ·e^(−λₖs) in an interval.
 *
 * With the λₖ in order, f has at most as many roots as the cₖ have changes of sign (Descartes' rule). For a λ at one
 * such change, the derivative of e^(λs)·f is a sum with one change fewer, and its roots separate those of f (Rolle).
 */
import { findRoot } from '../../math/roots.ts';

export interface Term {
  coefficient: number;
  decay: number;
}

const ROOT_TOLERANCE = 1e-13;

/** One term for each decay, in order, scaled so that repeated differentiation cannot underflow. */
function collected(terms: readonly Term[]): Term[] {
  const byDecay = new Map<number, number>();
  for (const { coefficient, decay } of terms) byDecay.set(decay, (byDecay.get(decay) ?? 0) + coefficient);
  const largest = Math.max(...[...byDecay.values()].map(Math.abs));
  return [...byDecay]
    .filter(([, coefficient]) => coefficient !== 0)
    .map(([decay, coefficient]) => ({ coefficient: coefficient / largest, decay }))
    .sort((a, b) => a.decay - b.decay);
}

/** Each term is monotone, so its values at the two ends bound it. */
function keepsItsSign(terms: readonly Term[], length: number): boolean {
  let [least, greatest] = [0, 0];
  for (const { coefficient, decay } of terms) {
    const last = coefficient * Math.exp(-decay * length);
    least += Math.min(coefficient, last);
    greatest += Math.max(coefficient, last);
  }
  return least >= 0 || greatest <= 0;
}

/** The s in (0, length) at which the sum changes sign, increasing. */
export function exponentialRoots(sum: readonly Term[], length: number): number[] {
  if (keepsItsSign(sum, length)) return [];
  const terms = collected(sum);
  const change = terms.find((term) => term.coefficient * terms[0].coefficient < 0);
  if (!change) return [];
  const derivative = terms.map(({ coefficient, decay }) => ({
    coefficient: coefficient * (change.decay - decay),
    decay: decay - change.decay,
  }));
  const f = (s: number): number =>
    terms.reduce((total, term) => total + term.coefficient * Math.exp(-term.decay * s), 0);
  const cuts = [0, ...exponentialRoots(derivative, length), length];
  const values = cuts.map(f);
  return cuts.slice(1).flatMap((cut, k) => {
    const crosses = Math.sign(values[k]) * Math.sign(values[k + 1]) < 0;
    return crosses ? [findRoot(f, cuts[k], values[k], cut, values[k + 1], ROOT_TOLERANCE)] : [];
  });
}
