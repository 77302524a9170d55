/** The Greeks that need no method. */
import type { Greeks } from '../job/result.ts';
import { zeroMatrix, zeros } from '../math/matrix.ts';
import type { Payoff } from '../payoffs/payoff.ts';

export function noGreeks(size: number): Greeks {
  return {
    delta: zeros(size),
    gamma: zeroMatrix(size),
    theta: 0,
    vega: zeros(size),
    rho: 0,
    correlationRisk: zeroMatrix(size),
  };
}

/** An option that is exercised today has the payoff's delta, and nothing else. */
export function exercisedGreeks(payoff: Payoff, spots: ArrayLike<number>): Greeks {
  return { ...noGreeks(payoff.weights.length), delta: payoff.gainSlopes(spots) };
}
