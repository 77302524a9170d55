/** Option chains for the command line: each underlying's fit as a patch, or a refusal that names the missing options. */
import type { ChainModel } from '../../../../src-engine/index.ts';
import type { IsoDate } from '../../../common/dates.ts';
import { listed } from '../../../common/text.ts';
import { ServiceError } from '../../../platform/errors.ts';
import type { Table } from '../../../platform/tables/table.ts';
import type { MarketPatch } from '../calibrations/api.ts';
import { spellingKey } from '../symbols/names.ts';
import type { ChainInputs, ChainNeed, ChainOutcome, KnownMarket } from './api.ts';
import { calibrateChain, readChains, type Chains } from './calibrate.ts';
import { faultCounts } from './sift.ts';
import { settleDate } from './terms.ts';

export { isChain } from './layout.ts';

export interface ChainFlags extends Omit<ChainInputs, 'dividends'> {
  model?: ChainModel;
  /** Whether to print every quote, with its implied volatility or its fault. */
  quotes?: boolean;
}

/** These say nothing against the data and can run to thousands, so they are only counted unless asked for. */
const ROUTINE_FAULTS = ['expired', 'no-bid', 'other-contract'];

const ANSWERS: Record<ChainNeed['input'], string> = {
  name: '--name NAME',
  quoteDate: '--quote-date YYYY-MM-DD',
  exercise: '--exercise american or --exercise european',
  spot: '--spot PRICE',
  rate: '--rate, such as --rate 4.5%, or a file of interest rates',
  yield: '--yield, such as --yield 1.2% or --yield 0, or a file of dividends',
};

/** The day of the first underlying's quotes, without fitting anything. */
export function quoteDateOf(tables: Table[], flags: ChainFlags): IsoDate | undefined {
  const chains = readChains(tables, flags.quoteDate);
  const [first] = namesToFit(chains, flags.name);
  const quotes = chains.quotes.filter(({ name }) => name === '' || name === first);
  return settleDate(quotes, flags, { needs: [], assumptions: [], warnings: [] });
}

function namesToFit({ names }: Chains, wanted?: string): (string | undefined)[] {
  if (names.length === 0) return [wanted];
  // The name may be meant for another file on the command line.
  const picked = names.filter((name) => wanted !== undefined && spellingKey(name) === spellingKey(wanted));
  return picked.length > 0 ? picked : names;
}

function patchOf(outcome: ChainOutcome, tables: Table[], withQuotes: boolean) {
  const files = listed(tables.map(({ file }) => file));
  if (outcome.status === 'unfit') throw new ServiceError('bad-file', `${files}: ${outcome.reason}`);
  if (outcome.status === 'needs') {
    const needs = outcome.needs.map(({ input, message }) => `${message} Add ${ANSWERS[input]}.`);
    throw new ServiceError('ambiguous-file', `${files}: ${needs.join(' ')}`);
  }
  const { exercise, fileSpot, quoteCount, badRows, badRowCount } = outcome;
  const leftOutCounts = faultCounts(outcome.leftOut);
  const leftOut = outcome.leftOut.filter(({ fault }) => withQuotes || !ROUTINE_FAULTS.includes(fault));
  const [{ patch, scores, vols }] = outcome.fits;
  const expiries = outcome.expiries.map((expiry, k) => ({ ...expiry, ...scores[k] }));
  const quotes = withQuotes ? outcome.quotes.map((quote, i) => ({ ...quote, modelVol: vols[i] })) : undefined;
  return {
    ...patch,
    details: { exercise, fileSpot, quoteCount, expiries, quotes, leftOutCounts, leftOut, badRowCount, badRows },
  };
}

export function chainsToPatches(
  tables: Table[],
  known: KnownMarket,
  flags: ChainFlags,
): (MarketPatch & { details: object })[] {
  const { model = 'local-vol', quotes = false, name: wanted, quoteDate, exercise, spot, rate } = flags;
  const chains = readChains(tables, quoteDate);
  const names = namesToFit(chains, wanted);
  if (names.length > 1 && (spot !== undefined || flags.yield !== undefined || model === 'heston')) {
    throw new ServiceError(
      'ambiguous-file',
      `The chains are of ${listed(chains.names)}, but --spot, --yield and --model heston each serve one name. Add --name NAME.`,
    );
  }
  // A market has one rate, so the first chain's holds for the rest.
  let market = known;
  return names.map((name) => {
    const inputs = { name, quoteDate, exercise, spot, rate, yield: flags.yield };
    const patch = patchOf(calibrateChain(chains, { inputs, known: market, models: [model] }), tables, quotes);
    market = { ...market, rate: patch.rate ?? market.rate };
    return patch;
  });
}
