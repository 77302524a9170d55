/** A chain of one right implies no forward, but its options deep in the money are worth little more than exercise. */
import type { OptionQuote } from '../../../../src-engine/index.ts';

const STRIKES_USED = 5;
/** They are deep enough if the spots that they suggest agree within this share. */
const AGREEMENT = 0.003;

/** Good to about half a percent: enough to check a spot, and not to fit with. Undefined without such options. */
export function roughSpot(quotes: readonly OptionQuote[]): number | undefined {
  const live = quotes.filter(({ expiry, bid, ask }) => expiry > 0 && bid > 0 && ask >= bid);
  const nearest = live.reduce((first, { expiry }) => Math.min(first, expiry), Infinity);
  const own = live.filter(({ expiry, right }) => expiry === nearest && right === live[0].right);
  const sign = own.at(0)?.right === 'call' ? 1 : -1;
  // Time value raises a call's reading and lowers a put's, so the best are the most extreme the other way.
  const readings = own
    .map(({ strike, bid, ask }) => strike + (sign * (bid + ask)) / 2)
    .sort((a, b) => sign * (a - b))
    .slice(0, STRIKES_USED);
  if (readings.length < STRIKES_USED) return undefined;
  const median = readings[STRIKES_USED >> 1];
  return Math.abs(readings[STRIKES_USED - 1] - median) <= AGREEMENT * median ? median : undefined;
}
