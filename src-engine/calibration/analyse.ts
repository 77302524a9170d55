/** From a chain's prices to its forwards and implied volatilities. */
import { EngineError } from '../errors.ts';
import { impliedVol } from './american.ts';
import { Black, MOST_VOL } from './black.ts';
import { byExpiry, midOf, signOf, type Carry } from './carry.ts';
import { checkChain } from './check.ts';
import { implyCarry, implyRate, type RateEstimate } from './forwards.ts';
import { pairsOf } from './parity.ts';
import { screen, type PlacedQuote } from './screen.ts';
import type { ChainAnalysis, ImpliedQuote, OptionChain, RejectedQuote } from './types.ts';

/** A liquid quote is bid at least this, has a spread of at most this fraction of its mid, and is not idle. */
const LIQUID = { bid: 0.05, spread: 0.25 };
/** Deeper in the money than this many standard deviations, a price tells of the spot and not of the volatility. */
const DEEPEST = 1.5;
/** An illiquid option bid at less than this fraction of the spot is priced by the tick size, and is not fitted. */
const CHEAPEST = 2e-4;
/** Prices that differ by less than this fraction of the strike are equal. */
const ROUNDING = 1e-9;

function isLiquid(quote: PlacedQuote): boolean {
  return quote.bid >= LIQUID.bid && quote.ask - quote.bid <= LIQUID.spread * midOf(quote) && quote.idle !== true;
}

/** `oneSided` says that the expiry has only puts or only calls, so that half its smile is in the money. */
function imply(carry: Carry, quote: PlacedQuote, oneSided: boolean): ImpliedQuote | RejectedQuote {
  const { index, strike, expiry } = quote;
  const mid = midOf(quote);
  const black = new Black(carry, quote);
  const intrinsic = carry.american ? Math.max(signOf(quote) * (carry.spot - strike), 0) : black.floor;
  if (mid < intrinsic - ROUNDING * strike) return { index, fault: 'below-intrinsic', bound: intrinsic };
  const vol = mid > intrinsic + ROUNDING * strike ? impliedVol(carry, quote, mid) : undefined;
  if (vol === undefined) return { index, fault: mid > black.price(MOST_VOL / 2) ? 'too-dear' : 'no-time-value' };
  const [bidVol, askVol] = [quote.bid, quote.ask].map((price) => impliedVol(carry, quote, price, vol) ?? null);
  const depth = (signOf(quote) * Math.log(carry.forward(expiry) / strike)) / (vol * Math.sqrt(expiry));
  const liquid = depth <= 0 && isLiquid(quote);
  const telling = depth <= 0 ? quote.bid >= CHEAPEST * carry.spot : oneSided && depth <= DEEPEST && bidVol !== null;
  return { ...quote, vol, bidVol, askVol, fitted: liquid || telling, liquid };
}

/** Throws an `EngineError` if the chain is invalid. Having no usable quote is not an error. */
export function analyseChain(chain: OptionChain, progress?: (fraction: number) => void): ChainAnalysis {
  checkChain(chain);
  const { sound, rejected } = screen(chain.quotes);
  const { carry, ...implied } = implyCarry(chain, sound);
  const quotes: ImpliedQuote[] = [];
  const expiries: ChainAnalysis['expiries'] = [];
  for (const own of byExpiry(sound)) {
    const { expiry, right } = own[0];
    const forward = carry.forward(expiry);
    if (!(forward > 0)) {
      throw new EngineError(
        'invalid-job',
        `dividends leave nothing of the spot of ${carry.spot} within ${expiry} years`,
      );
    }
    const oneSided = own.every((quote) => quote.right === right);
    const results = own.map((quote) => imply(carry, quote, oneSided));
    rejected.push(...results.filter((result) => 'fault' in result));
    quotes.push(...results.filter((result) => 'vol' in result));
    const rate = -Math.log(carry.discount(expiry)) / expiry;
    if (results.some((result) => 'vol' in result && result.fitted)) expiries.push({ expiry, forward, rate });
    progress?.((quotes.length + rejected.length) / chain.quotes.length);
  }
  return { ...carry.terms, ...implied, expiries, quotes, rejected: rejected.sort((a, b) => a.index - b.index) };
}

/** What the quotes alone can tell: whether they imply any forward, and so a spot; and a flat rate, with its error. */
export function surveyChain(chain: Omit<OptionChain, 'rate'>): { hasForwards: boolean; rate?: RateEstimate } {
  checkChain({ ...chain, rate: 0 });
  const { sound } = screen(chain.quotes);
  return { hasForwards: pairsOf(sound).length > 0, rate: implyRate(chain, sound) };
}
