/**
 * With no volatility, exercising is optimal where it pays something and every later stop pays less. Where waiting
 * makes no difference the option is held, as it would be at any volatility above zero.
 */
import type { Problem } from '../../job/problem.ts';
import type { ExerciseRegion } from '../method.ts';
import { INSTANT, type KnownPath, type FlatPeriod, type Stop } from './path.ts';

/** The signed distance where waiting changes nothing at all. */
const INDIFFERENT = 1;

/** A net change against the mean of the rises and the falls in it: about the relative move that would cancel it. */
function relative(net: number, gross: number): number {
  return gross === 0 && net === 0 ? INDIFFERENT : (2 * net) / Math.max(gross, Math.abs(net));
}

export function exerciseRegion({ payoff, exercise }: Problem, path: KnownPath): ExerciseRegion {
  /** What the next moment's wait earns. */
  function carry(now: Stop, slopes: number[], { rate, yields }: FlatPeriod): number {
    const flows = [
      payoff.sign * rate * payoff.strike,
      ...slopes.map((slope, i) => -slope * yields[i] * now.amounts[i]),
    ];
    return relative(
      flows.reduce((sum, flow) => sum + flow),
      flows.reduce((sum, flow) => sum + Math.abs(flow), 0),
    );
  }

  function gainByWaiting(now: Stop, slopes: number[], later: Stop): number {
    const gross = slopes.reduce(
      (sum, slope, i) => sum + Math.abs(slope * (later.amounts[i] - now.amounts[i])),
      Math.abs(payoff.strike * (later.discount - 1)),
    );
    return relative(later.gain - now.gain, gross);
  }

  function signedDistance(time: number, spots: ArrayLike<number>): number {
    if (!path.allows(time)) return Infinity;
    const now = path.start(time, spots);
    const moneyness = now.gain / payoff.notional(Array.from(spots));
    let worst = moneyness === 0 ? Number.EPSILON : -moneyness;
    const slopes = path.ofAmounts.gainSlopes(now.amounts);
    const period = path.periodAfter(time);
    const aboutToPay = period !== undefined && period.end - time < INSTANT && period.dividends.some(Boolean);
    const mayWaitAMoment = period && exercise.style === 'american' && !aboutToPay;
    if (mayWaitAMoment) worst = Math.max(worst, carry(now, slopes, period));
    for (const later of path.stopsAfter(now)) {
      const sameInstant = later.time - time < INSTANT && (later.beforeDividend ?? later.turn ?? mayWaitAMoment);
      if (!sameInstant) worst = Math.max(worst, gainByWaiting(now, slopes, later));
    }
    return worst;
  }

  return { signedDistance, uncertainty: () => 0 };
}
