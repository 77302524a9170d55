/**
 * Forwards by put-call parity. It holds for European prices, so each American price first loses its early-exercise
 * premium e:
 *
 *     F = K + ((C − e_C) − (P − e_P)) / D
 */
import { alongTerm, exercisePremium, impliedVol, type TermPoint } from './american.ts';
import { byExpiry, midOf, type Carry } from './carry.ts';
import type { ImpliedForward, OptionQuote } from './types.ts';

/** Only strikes near the money are used: there both options are tightly quoted, and their premiums small. */
const STRIKES_USED = 6;
/** No price is taken to be sharper than this fraction of its strike. */
const SHARPEST = 1e-5;

export interface Pair {
  call: OptionQuote;
  put: OptionQuote;
  /** The call's mid less the put's, and the error that their spreads leave in that. */
  difference: number;
  error: number;
}

/** For each expiry that has any, the strikes with both a call and a put. */
export function pairsOf(quotes: readonly OptionQuote[]): Pair[][] {
  const pairsAt = (own: OptionQuote[]): Pair[] => {
    const puts = new Map(own.filter(({ right }) => right === 'put').map((put) => [put.strike, put]));
    return own.flatMap((call) => {
      const put = puts.get(call.strike);
      if (!put || call.right === 'put') return [];
      const error = Math.hypot((call.ask - call.bid) / 2, (put.ask - put.bid) / 2, SHARPEST * call.strike);
      return { call, put, difference: midOf(call) - midOf(put), error };
    });
  };
  return byExpiry(quotes)
    .map(pairsAt)
    .filter((pairs) => pairs.length > 0);
}

export function nearestTheMoney(pairs: Pair[]): Pair[] {
  return pairs.toSorted((a, b) => Math.abs(a.difference) - Math.abs(b.difference)).slice(0, STRIKES_USED);
}

/** That of the cheaper option, which shows it best. */
function volOf(carry: Carry, { call, put, difference }: Pair): number | undefined {
  const cheaper = difference > 0 ? put : call;
  return carry.american ? impliedVol(carry, cheaper, midOf(cheaper)) : undefined;
}

function premiumDifference(carry: Carry, pair: Pair, term: TermPoint[]): number {
  const vol = volOf(carry, pair);
  if (vol === undefined) return 0;
  const volatility = alongTerm(term, pair.call.expiry, vol);
  return exercisePremium(carry, pair.call, volatility, vol) - exercisePremium(carry, pair.put, volatility, vol);
}

/** The weighted mean of the strikes that agree with their median. */
function forwardOf(carry: Carry, pairs: Pair[], term: TermPoint[]): ImpliedForward {
  const { expiry } = pairs[0].call;
  const discount = carry.discount(expiry);
  const readings = nearestTheMoney(pairs).map((pair) => ({
    forward: pair.call.strike + (pair.difference - premiumDifference(carry, pair, term)) / discount,
    error: pair.error / discount,
  }));
  const median = readings.toSorted((a, b) => a.forward - b.forward)[readings.length >> 1];
  const agreeing = readings.filter(({ forward, error }) => Math.abs(forward - median.forward) <= error + median.error);
  const weight = agreeing.reduce((sum, { error }) => sum + error ** -2, 0);
  const forward = agreeing.reduce((sum, reading) => sum + reading.forward / reading.error ** 2, 0) / weight;
  return { expiry, forward, error: weight ** -0.5 };
}

/** One for each expiry's pairs. `carry` need only be roughly right. */
export function forwardsOf(carry: Carry, expiries: Pair[][]): ImpliedForward[] {
  const term = expiries.flatMap((pairs) => {
    const vol = volOf(carry, nearestTheMoney(pairs)[0]);
    return vol === undefined ? [] : { expiry: pairs[0].call.expiry, vol };
  });
  return expiries.map((pairs) => forwardOf(carry, pairs, term));
}
