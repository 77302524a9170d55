/** Recognises each table's kind, reads it, and fits all but the option chains. */
import { today, type IsoDate } from '../../common/dates.ts';
import type { BadRow } from '../../platform/tables/api.ts';
import { firstBadRows } from '../../platform/tables/dated-rows.ts';
import { splitAtHeader } from '../../platform/tables/headings.ts';
import { badFile } from '../../platform/tables/options.ts';
import type { Table } from '../../platform/tables/table.ts';
import type { FilesContents, FilesRequest, MarketPatch, PriceSeries } from './calibrations/api.ts';
import { isChain, refusePartialChain } from './chains/layout.ts';
import { findDividends, fitDividends, readDividends, type Dividend } from './dividends.ts';
import { fitHistories } from './histories/history.ts';
import { readHistory, type History } from './histories/series.ts';
import { mergePatches } from './patches.ts';
import { fitRates } from './rates/curve.ts';
import { findRates, readYields, type YieldQuote } from './rates/rate-table.ts';
import { nameOfFile } from './reading/asset-name.ts';

export interface MarketFiles {
  files: FilesContents['files'];
  histories: History[];
  chains: Table[];
  yields: YieldQuote[];
  dividends: Dividend[];
  badRows: BadRow[][];
}

function refusePositions(table: Table): void {
  const isPositions = (headings: string[]): boolean => headings.some((heading) => /^(quantity|qty)( |$)/.test(heading));
  if (splitAtHeader(table, isPositions)) {
    throw badFile(table.file, 'holds positions or trades, not market figures: import it into a portfolio.');
  }
}

export function readMarketFiles(tables: Table[], givenNames: readonly string[] = []): MarketFiles {
  const read: MarketFiles = { files: [], histories: [], chains: [], yields: [], dividends: [], badRows: [] };
  const names = [...givenNames];
  for (const table of tables) {
    const name = table.file;
    const assetName = names.at(0)?.trim() ? names[0].trim() : nameOfFile(name);
    const note = (kind: FilesContents['files'][number]['kind'], badRows: BadRow[], unnamed = false): void => {
      read.files.push({ name, kind, ...(unnamed && { assetName }) });
      read.badRows.push(badRows.sort((a, b) => a.line - b.line));
      if (unnamed) names.shift();
    };
    const [rates, dividendHeader] = [findRates(table), findDividends(table)];
    if (isChain(table)) {
      read.chains.push(table);
      note('chain', []);
    } else if (rates) {
      const { yields, badRows } = readYields(table, rates);
      read.yields = read.yields.concat(yields);
      note('rates', badRows);
    } else if (dividendHeader) {
      const { dividends, badRows, unnamed } = readDividends(table, dividendHeader, assetName);
      read.dividends = read.dividends.concat(dividends);
      note('dividends', badRows, unnamed);
    } else {
      refusePositions(table);
      if (!table.options.closeColumn) refusePartialChain(table);
      const history = readHistory(table, assetName);
      read.histories.push(history);
      note('history', history.badRows, history.unnamed);
    }
  }
  return read;
}

export function contentsOf({ files, histories, badRows }: MarketFiles): FilesContents {
  const series = histories
    .flatMap((history) => history.series)
    .flatMap(({ name, closes }) => {
      const dates = [...closes.keys()].sort();
      return dates.length === 0 ? [] : [{ name, prices: dates.length, from: dates[0], to: dates[dates.length - 1] }];
    });
  return { files, series, ...firstBadRows(badRows.flat()) };
}

/** The curve and the dividends start from the day of the spots: `quoteDate`, if a chain gives one, or the history's. */
export function fitMarketFiles(
  { files, histories, yields, dividends }: MarketFiles,
  choices: Omit<FilesRequest, 'files'>,
  quoteDate?: IsoDate,
): { patch: MarketPatch; prices: PriceSeries[] } {
  const has = (wanted: string): boolean => files.some(({ kind }) => kind === wanted);
  const history = has('history') ? fitHistories(histories, choices) : undefined;
  const asOf = quoteDate ?? history?.patch.asOf ?? choices.spotDate ?? choices.asOf;
  if (history && history.patch.asOf !== asOf) {
    const { asOf: last = '', fits } = history.patch;
    fits[0].warnings.push(
      `The history ends on ${last} and the option quotes are of ${asOf ?? ''}: a name with no chain keeps its spot of ${last}.`,
    );
  }
  const rates = has('rates') ? fitRates(yields, asOf) : undefined;
  const schedules = has('dividends')
    ? fitDividends(dividends, asOf ?? rates?.asOf ?? today(), choices.projectDividends)
    : undefined;
  const patches = [history?.patch, rates, schedules].filter((patch) => patch !== undefined);
  return { patch: mergePatches(patches), prices: history?.prices ?? [] };
}
