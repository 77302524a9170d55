/** Where a calibration's figures came from, in words. */
import { longDate } from '../../src-main/common/dates.ts';
import { fixed, percent } from '../../src-main/common/numbers.ts';
import { counted, listed } from '../../src-main/common/text.ts';
import type { TextColumn } from '../components/figure-column.ts';
import type { CalibrationSource, Estimator, FileKind, FilesContents, Fit } from '../service/types.ts';

const TRADING_DAYS = 252;

export const ESTIMATOR_NAMES: Record<Estimator, string> = {
  sample: 'Sample',
  ewma: 'Exponentially weighted',
  'ledoit-wolf': 'Ledoit–Wolf',
};

export const KIND_NAMES: Record<FileKind | Fit['kind'], string> = {
  history: 'Price history',
  chain: 'Option chain',
  rates: 'Interest rates',
  dividends: 'Dividends',
  'par-curve': 'Treasury par curve',
  'bill-rates': 'Treasury bill rates',
  'zero-curve': 'Zero curve',
  'overnight-rate': 'Overnight rate',
};

/** How much of a name's price history there is. */
export const SERIES_COLUMNS: TextColumn<FilesContents['series'][number]>[] = [
  { label: 'Name', isText: true, text: ({ name }) => name },
  { label: 'Prices', text: ({ prices }) => fixed(prices, 0) },
  { label: 'From', text: ({ from }) => longDate(from) },
  { label: 'To', text: ({ to }) => longDate(to) },
];

export function describeFit(fit: Fit): string {
  if (fit.kind === 'history') {
    const { names, returns, from, to, estimator, decay, shrinkage } = fit;
    const method = {
      sample: '',
      ewma: ` Exponentially weighted, with a decay of ${decay ?? ''}.`,
      'ledoit-wolf': ` Ledoit–Wolf moved the correlations ${percent(shrinkage, 0)} of the way to their mean.`,
    }[estimator];
    const noun = fit.returnsPerYear >= TRADING_DAYS ? 'daily return' : 'return';
    return `${counted(names.length, 'name')} fitted to ${counted(returns, noun)}, ${longDate(from)} to ${longDate(to)}.${method}`;
  }
  if (fit.kind === 'chain') {
    const quotes = `${counted(fit.quotesUsed, 'quote')} of ${longDate(fit.date)}, ${fixed(fit.quotesLeftOut, 0)} left out`;
    return `${fit.name}: ${fit.model}, fitted to ${quotes}. The error is ${fixed(100 * fit.error, 2)} volatility points.`;
  }
  if (fit.kind === 'dividends') {
    const whose = fit.names.length > 0 ? ` for ${listed(fit.names)}` : '';
    return `${counted(fit.ahead, 'dividend')} to come${whose}; ${fixed(fit.past, 0)} already paid.`;
  }
  const repriced = `each repriced to within ${fixed(Math.max(fit.repricingError, 1e-6), 6)} per 100`;
  return `A rate curve through ${counted(fit.tenors.length, 'yield')} of ${longDate(fit.date)}, ${repriced}.`;
}

/** `parent` names the version that it is based on, if that is still there. */
export function describeSource({ kind, basedOn, fits = [] }: CalibrationSource, parent?: string): string {
  if (kind === 'sample') return 'Synthetic: these names and figures are made up.';
  const origin = parent ?? 'a deleted version';
  if (kind === 'typed') return basedOn === undefined ? 'Typed in.' : `Edited from ${origin}.`;
  const files = listed([...new Set(fits.flatMap((fit) => fit.files))]);
  return `Fitted to ${files}${basedOn === undefined ? '' : `, starting from ${origin}`}.`;
}
