import type { Problem } from '../../../job/problem.ts';
import { buildPayoff } from '../../../payoffs/payoff.ts';
import { BasketFeatures } from './basket.ts';
import { contenders, ExtremeFeatures } from './extreme.ts';
import type { Features } from './features.ts';

/** The problem with a `min` or `max` that at most one asset can win written as the basket that it is. */
export function simplified(problem: Problem): Problem {
  const { kind, sign, strike, weights } = problem.payoff;
  const { assets } = contenders(problem.payoff);
  if (kind === 'basket' || assets.length > 1) return problem;
  const kept = weights.map((weight, i) => (i === assets[0] ? weight : 0));
  const right = sign > 0 ? 'call' : 'put';
  return { ...problem, payoff: buildPayoff({ payoff: 'basket', right, strike, weights: kept }) };
}

/** For a `simplified` problem, at each of `times`. */
export function buildFeatures(problem: Problem, times: readonly number[]): Features {
  return problem.payoff.kind === 'basket' ? new BasketFeatures(problem, times) : new ExtremeFeatures(problem, times);
}

/** Whether the payoff of a `simplified` problem is concave in the money, and so is exercised along its own kink. */
export function isKinked({ payoff }: Problem): boolean {
  return payoff.kind === (payoff.sign > 0 ? 'min' : 'max');
}
