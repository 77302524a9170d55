/** The ways to change the mix by one number: an asset's share of its own amount |wS| plus that of another leg. */
import type { Payoff } from '../payoffs/payoff.ts';

export interface MixAxis {
  asset: number;
  against: number | 'strike';
  todayShare: number;
  spotsAt(share: number): number[];
}

/** Against another asset the two amounts keep their sum; against the strike the asset moves alone. */
export function mixAxis(payoff: Payoff, today: readonly number[], asset: number, against: number | 'strike'): MixAxis {
  const amount = (i: number): number => Math.abs(payoff.weights[i] * today[i]);
  const todayShare =
    amount(asset) / (amount(asset) + (against === 'strike' ? Math.abs(payoff.strike) : amount(against)));
  return {
    asset,
    against,
    todayShare,
    spotsAt(share) {
      const spots = today.slice();
      const otherFactor = (1 - share) / (1 - todayShare);
      spots[asset] *= share / todayShare;
      if (against === 'strike') spots[asset] /= otherFactor;
      else spots[against] *= otherFactor;
      return spots;
    },
  };
}
