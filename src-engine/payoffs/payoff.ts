/** A put pays (K − L)⁺ and a call (L − K)⁺, where the level L is the sum, the least or the greatest of the wᵢSᵢ. */
import type { Job } from '../job/schema.ts';

export type PayoffTerms = Pick<Job['contract'], 'payoff' | 'right' | 'strike' | 'weights'>;

export interface Payoff {
  kind: PayoffTerms['payoff'];
  /** +1 for a call, −1 for a put. */
  sign: 1 | -1;
  strike: number;
  weights: readonly number[];
  level(spots: ArrayLike<number>): number;
  /** What exercising pays; negative out of the money. */
  gain(spots: ArrayLike<number>): number;
  /** The derivatives of `gain` by the spots. Assets that tie for the least or greatest share them equally. */
  gainSlopes(spots: ArrayLike<number>): number[];
}

const LEVELS: Record<Payoff['kind'], (weights: readonly number[], spots: ArrayLike<number>) => number> = {
  basket(weights, spots) {
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * spots[i];
    return sum;
  },
  min(weights, spots) {
    let least = Infinity;
    for (let i = 0; i < weights.length; i++) least = Math.min(least, weights[i] * spots[i]);
    return least;
  },
  max(weights, spots) {
    let greatest = -Infinity;
    for (let i = 0; i < weights.length; i++) greatest = Math.max(greatest, weights[i] * spots[i]);
    return greatest;
  },
};

export function buildPayoff({ payoff: kind, right, strike, weights }: PayoffTerms): Payoff {
  const sign = right === 'call' ? 1 : -1;
  const levelOf = LEVELS[kind];
  return {
    kind,
    sign,
    strike,
    weights,
    level: (spots) => levelOf(weights, spots),
    gain: (spots) => sign * (levelOf(weights, spots) - strike),
    gainSlopes(spots) {
      if (kind === 'basket') return weights.map((weight) => sign * weight);
      const level = levelOf(weights, spots);
      const leading = weights.map((weight, i) => weight * spots[i] === level);
      const ties = leading.filter(Boolean).length;
      return weights.map((weight, i) => (leading[i] ? (sign * weight) / ties : 0));
    },
  };
}

export function intrinsic(payoff: Payoff, spots: ArrayLike<number>): number {
  return Math.max(payoff.gain(spots), 0);
}

/** The size that accuracy is measured against: the largest of the strike, the long side and the short side. */
export function notionalOf({ kind, strike, weights }: Payoff, spots: readonly number[]): number {
  const join = kind === 'basket' ? (side: number, amount: number) => side + amount : Math.max;
  let long = 0;
  let short = 0;
  for (let i = 0; i < weights.length; i++) {
    const amount = weights[i] * spots[i];
    if (amount > 0) long = join(long, amount);
    else short = join(short, -amount);
  }
  return Math.max(Math.abs(strike), long, short);
}
