/** The faults that a quote shows without any model. */
import { byExpiry, midOf, signOf } from './carry.ts';
import type { OptionQuote, QuoteFault, RejectedQuote } from './types.ts';

export interface PlacedQuote extends OptionQuote {
  index: number;
}

/** Prices that differ by less than this fraction of the strike are equal. */
const ROUNDING = 1e-9;
/** A spread of strikes may be worth a little more than their difference, when rates are negative. */
const MOST_DISCOUNT = 1.05;

function faultOf({ expiry, bid, ask }: OptionQuote): QuoteFault | undefined {
  if (expiry <= 0) return 'expired';
  if (bid <= 0) return 'no-bid';
  if (ask <= 0) return 'no-ask';
  return bid > ask ? 'crossed' : undefined;
}

/** Whether a vertical spread of the two, traded at the bid and the ask, is a sure profit. */
function conflict(a: OptionQuote, b: OptionQuote): boolean {
  const [dear, cheap] = signOf(a) * (b.strike - a.strike) > 0 ? [a, b] : [b, a];
  const slack = ROUNDING * a.strike;
  return cheap.bid > dear.ask + slack || dear.bid - cheap.ask > MOST_DISCOUNT * Math.abs(a.strike - b.strike) + slack;
}

/** Of one expiry and right, takes out the quote with the most conflicts until none is left; in a tie, the widest. */
function outOfLine(quotes: PlacedQuote[]): PlacedQuote[] {
  const rivals = new Map(quotes.map((a) => [a, new Set(quotes.filter((b) => a !== b && conflict(a, b)))]));
  const looseness = (quote: OptionQuote): number => (quote.ask - quote.bid) / midOf(quote);
  const found: PlacedQuote[] = [];
  for (;;) {
    const worst = [...rivals]
      .filter(([, own]) => own.size > 0)
      .sort(([a, ofA], [b, ofB]) => ofB.size - ofA.size || looseness(b) - looseness(a))
      .at(0)?.[0];
    if (!worst) return found;
    found.push(worst);
    rivals.delete(worst);
    for (const own of rivals.values()) own.delete(worst);
  }
}

export function screen(quotes: readonly OptionQuote[]): { sound: PlacedQuote[]; rejected: RejectedQuote[] } {
  const rejected: RejectedQuote[] = [];
  const twoSided: PlacedQuote[] = [];
  for (const [index, quote] of quotes.entries()) {
    const fault = faultOf(quote);
    if (fault) rejected.push({ index, fault });
    else twoSided.push({ ...quote, index });
  }
  const stale = new Set(
    byExpiry(twoSided).flatMap((own) =>
      ['put', 'call'].flatMap((side) => outOfLine(own.filter(({ right }) => right === side))),
    ),
  );
  for (const { index } of stale) rejected.push({ index, fault: 'out-of-line' });
  return { sound: twoSided.filter((quote) => !stale.has(quote)), rejected };
}
