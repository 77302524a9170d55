/** Chooses the features that suit a payoff. */
import type { Problem } from '../../../job/problem.ts';
import { buildPayoff } from '../../../payoffs/payoff.ts';
import { BasketFeatures } from './basket.ts';
import { contenders, ExtremeFeatures } from './extreme.ts';
import type { Features } from './features.ts';

/** The problem with a `min` or `max` that at most one asset can win written as the basket that it is. */
export function simplified(problem: Problem): Problem {
  const { shape, sign, strike, weights } = problem.payoff;
  if (shape.form !== 'extreme') return problem;
  const { assets } = contenders(weights, shape.direction);
  if (assets.length > 1) return problem;
  const kept = weights.map((weight, i) => (i === assets[0] ? weight : 0));
  const right = sign > 0 ? 'call' : 'put';
  return { ...problem, payoff: buildPayoff({ payoff: 'basket', right, strike, weights: kept }) };
}

/** For a `simplified` problem, at each of `times`. */
export function buildFeatures(problem: Problem, times: readonly number[]): Features {
  const { shape } = problem.payoff;
  switch (shape.form) {
    case 'linear':
      return new BasketFeatures(problem, times);
    case 'extreme':
      return new ExtremeFeatures(problem, times, shape.direction);
  }
}
