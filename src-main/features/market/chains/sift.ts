/** The quotes that the files themselves rule out, and the reasons in words for every quote that is left out. */
import type { QuoteFault } from '../../../../src-engine/index.ts';
import { daysBetween, type IsoDate } from '../../../common/dates.ts';
import { ServiceError } from '../../../platform/errors.ts';
import type { LeftOutQuote, ListedQuote } from './api.ts';
import type { FileQuote } from './read.ts';
import { isEuropeanQuote } from './terms.ts';

/** A contract that has not traded for longer than this many days is stale. */
const STALE_DAYS = 7;
/** If more than this share of the contracts are quoted twice at other prices, the files hold several snapshots. */
const MOST_REPEATED = 0.1;

const REASONS: Record<QuoteFault, string> = {
  expired: 'Expires on or before the day of the quotes',
  'no-bid': 'No bid',
  'no-ask': 'No ask',
  crossed: 'Crossed: the bid is above the ask',
  'out-of-line': 'Stale: its spread against another strike would be a sure profit',
  'below-intrinsic': 'The mid is below the intrinsic value',
  'no-time-value': 'The mid has no time value, so no volatility',
  'too-dear': 'The mid needs a volatility above 1,000%',
};

export function listing({ file, line, right, strike, expiry, bid, ask }: ListedQuote): ListedQuote {
  return { file, line, right, strike, expiry, bid, ask };
}

export function faulted(quote: ListedQuote, fault: QuoteFault, bound?: number): LeftOutQuote {
  return { ...listing(quote), fault, reason: REASONS[fault] + (bound === undefined ? '' : `, ${bound.toFixed(2)}`) };
}

export function faultCounts(quotes: LeftOutQuote[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const { fault } of quotes) counts.set(fault, (counts.get(fault) ?? 0) + 1);
  return Object.fromEntries(counts);
}

type Objection = Pick<LeftOutQuote, 'fault' | 'reason'> | undefined;

/** Only one kind of contract is kept at an expiry. Of an index's two, that is the one which settles at the close. */
function otherContracts(quotes: FileQuote[]): (quote: FileQuote) => Objection {
  const allEuropean = quotes.every(isEuropeanQuote);
  const closing = new Set(quotes.filter(({ root, name }) => root !== name).map(({ expiry }) => expiry));
  const because = (reason: string): Objection => ({ fault: 'other-contract', reason });
  return (quote) => {
    if (!quote.standard) return because('An adjusted contract, which does not deliver the usual shares');
    if (!allEuropean) return isEuropeanQuote(quote) ? because('A European contract among American ones') : undefined;
    const opening = quote.root === quote.name && closing.has(quote.expiry);
    return opening ? because('Settles at the open; the contracts that settle at the close are used') : undefined;
  };
}

function staleness({ lastTrade, expiry, bid, ask }: FileQuote, date: IsoDate): Objection {
  // A plainer fault is the better reason.
  if (!lastTrade || expiry <= date || bid === 0 || bid > ask) return undefined;
  const isStale = daysBetween(lastTrade, date) > STALE_DAYS;
  return isStale ? { fault: 'stale', reason: `Stale: last traded on ${lastTrade}` } : undefined;
}

function repeats(quotes: FileQuote[]): Map<FileQuote, FileQuote> {
  const firsts = new Map<string, FileQuote>();
  const repeated = new Map<FileQuote, FileQuote>();
  for (const quote of quotes) {
    const key = [quote.root, quote.expiry, quote.right, quote.strike].join();
    const first = firsts.get(key);
    if (first) repeated.set(quote, first);
    else firsts.set(key, quote);
  }
  const differing = [...repeated].filter(([again, first]) => again.bid !== first.bid || again.ask !== first.ask);
  if (differing.length <= MOST_REPEATED * firsts.size) return repeated;
  const [again, first] = differing[0].map(({ file, line }) => `${file}, line ${line}`);
  throw new ServiceError('bad-file', `${again} quotes the contract of ${first} at another price: give one snapshot.`);
}

export function sift(quotes: FileQuote[], date: IsoDate): { kept: FileQuote[]; leftOut: LeftOutQuote[] } {
  const otherContract = otherContracts(quotes);
  const repeated = repeats(quotes);
  const kept: FileQuote[] = [];
  const leftOut: LeftOutQuote[] = [];
  for (const quote of quotes) {
    const first = repeated.get(quote);
    const objection: Objection = first
      ? { fault: 'repeated', reason: `Already quoted in ${first.file}, line ${first.line}` }
      : (otherContract(quote) ?? staleness(quote, date));
    if (objection) leftOut.push({ ...listing(quote), ...objection });
    else kept.push(quote);
  }
  return { kept, leftOut };
}
