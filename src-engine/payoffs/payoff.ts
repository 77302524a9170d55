/**
 * A put pays (K − L)⁺ and a call (L − K)⁺, where the level L is the sum, the least or the greatest of the wᵢSᵢ.
 * Methods ask a payoff for its shape and its other properties, never for its kind.
 */
import { mapped } from '../math/lists.ts';

export const PAYOFF_KINDS = ['basket', 'min', 'max'] as const;

export interface PayoffTerms {
  payoff: (typeof PAYOFF_KINDS)[number];
  right: 'put' | 'call';
  strike: number;
  weights: number[];
}

/** How the level depends on the amounts wᵢSᵢ. An extreme is the greatest of them (+1) or the least (−1). */
export type Shape = { form: 'linear' } | { form: 'extreme'; direction: 1 | -1 };
export type Form = Shape['form'];

const SHAPES: Record<PayoffTerms['payoff'], Shape> = {
  basket: { form: 'linear' },
  min: { form: 'extreme', direction: -1 },
  max: { form: 'extreme', direction: 1 },
};

/** A hyperplane Σ amountsᵢ Sᵢ = cash, across which the payoff's slope may jump. */
export interface Kink {
  amounts: number[];
  cash: number;
}

export interface Payoff {
  /** For messages. */
  kind: PayoffTerms['payoff'];
  shape: Shape;
  /** +1 for a call, −1 for a put. */
  sign: 1 | -1;
  strike: number;
  weights: readonly number[];
  /** Whether `gain` is convex in the spots, whatever the weights: all but a put on the maximum and a call on the minimum. */
  isConvex: boolean;
  level: (spots: ArrayLike<number>) => number;
  /** What exercising pays; negative out of the money. */
  gain: (spots: ArrayLike<number>) => number;
  /** The derivatives of `gain` by the spots. Assets that tie for the least or greatest share them equally. */
  gainSlopes: (spots: ArrayLike<number>) => number[];
  /** The size that accuracy is measured against: the largest of the strike, the long side and the short side. */
  notional: (spots: readonly number[]) => number;
  /** Where the level meets the strike, and where two rivals tie. */
  kinks: () => Kink[];
}

/** What differs from one form to another. */
type Properties = Pick<Payoff, 'isConvex' | 'level' | 'gainSlopes' | 'notional' | 'kinks'>;
type Terms = Pick<Payoff, 'sign' | 'strike' | 'weights'>;

function largestSide(
  { strike, weights }: Terms,
  spots: readonly number[],
  join: (a: number, b: number) => number,
): number {
  let long = 0;
  let short = 0;
  for (let i = 0; i < weights.length; i++) {
    const amount = weights[i] * spots[i];
    if (amount > 0) long = join(long, amount);
    else short = join(short, -amount);
  }
  return Math.max(Math.abs(strike), long, short);
}

function linear(terms: Terms): Properties {
  const { sign, strike, weights } = terms;
  return {
    isConvex: true,
    level(spots) {
      let sum = 0;
      for (let i = 0; i < weights.length; i++) sum += weights[i] * spots[i];
      return sum;
    },
    gainSlopes: () => weights.map((weight) => sign * weight),
    notional: (spots) => largestSide(terms, spots, (side, amount) => side + amount),
    kinks: () => [{ amounts: [...weights], cash: strike }],
  };
}

function extreme(terms: Terms, direction: 1 | -1): Properties {
  const { sign, strike, weights } = terms;
  const level = (spots: ArrayLike<number>): number => {
    let greatest = -Infinity;
    for (let i = 0; i < weights.length; i++) greatest = Math.max(greatest, direction * weights[i] * spots[i]);
    return direction * greatest;
  };
  const between = (i: number, j: number): number[] => weights.map((own, k) => (k === i ? own : k === j ? -own : 0));
  return {
    isConvex: direction === sign,
    level,
    gainSlopes(spots) {
      const leader = level(spots);
      const leading = weights.map((weight, i) => weight * spots[i] === leader);
      const ties = leading.filter(Boolean).length;
      return weights.map((weight, i) => (leading[i] ? (sign * weight) / ties : 0));
    },
    notional: (spots) => largestSide(terms, spots, Math.max),
    kinks: () =>
      weights.flatMap((_, i) =>
        weights.slice(0, i + 1).map((_, j) => ({ amounts: between(i, j), cash: i === j ? strike : 0 })),
      ),
  };
}

function propertiesOf(shape: Shape, terms: Terms): Properties {
  switch (shape.form) {
    case 'linear':
      return linear(terms);
    case 'extreme':
      return extreme(terms, shape.direction);
  }
}

export function buildPayoff({ payoff: kind, right, strike, weights }: PayoffTerms): Payoff {
  const sign = right === 'call' ? 1 : -1;
  const shape = SHAPES[kind];
  const { isConvex, level, gainSlopes, notional, kinks } = propertiesOf(shape, { sign, strike, weights });
  const gain = (spots: ArrayLike<number>): number => sign * (level(spots) - strike);
  return { kind, shape, sign, strike, weights, isConvex, level, gain, gainSlopes, notional, kinks };
}

/** The places of the assets that can change what a contract pays. In an extreme, a weight of 0 is a rival like any other. */
export function countedAssets({ payoff, weights }: PayoffTerms): number[] {
  const all = mapped(weights, (_, i) => i);
  return SHAPES[payoff].form === 'linear' ? all.filter((i) => weights[i] !== 0) : all;
}

export const isLinear = ({ shape }: Payoff): boolean => shape.form === 'linear';

/** A call on the maximum or a put on the minimum: the holder gains whenever another asset takes the lead. */
export const leaderGains = ({ shape, isConvex }: Payoff): boolean => shape.form === 'extreme' && isConvex;

export function intrinsic(payoff: Payoff, spots: ArrayLike<number>): number {
  return Math.max(payoff.gain(spots), 0);
}

export function isPositiveBasket(payoff: Payoff): boolean {
  return isLinear(payoff) && payoff.weights.every((weight) => weight > 0);
}
