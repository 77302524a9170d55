/** From a table to each asset's closes by date. A bad cell costs only itself, and is reported with its line. */
import { quote } from '../../../../src-engine/index.ts';
import type { IsoDate } from '../../../common/dates.ts';
import { nameKey } from '../../../common/names.ts';
import type { BadRow } from '../../../platform/tables/api.ts';
import { badRowList, datedRows } from '../../../platform/tables/dated-rows.ts';
import { isMissing, numberReader } from '../../../platform/tables/numbers.ts';
import { badFile } from '../../../platform/tables/options.ts';
import { cellsOf, type Row, type Table } from '../../../platform/tables/table.ts';
import { nameReader } from '../reading/asset-name.ts';
import type { PriceColumns } from './closes.ts';
import { fromCrsp } from './crsp.ts';
import { findLayout } from './layout.ts';
import { fromMetaTrader } from './metatrader.ts';

export interface Closes {
  close: number;
  adjusted: number;
  line: number;
}

export interface Series {
  name: string;
  file: string;
  closes: Map<IsoDate, Closes>;
  /** How many of its cells held something other than a price. */
  faults: number;
  firstFault?: { line: number; message: string };
}

export interface History {
  series: Series[];
  badRows: BadRow[];
  warnings: string[];
  /** Whether the file names no asset, so that its one series has the name it was given. */
  unnamed: boolean;
}

interface Entry {
  series: Series;
  disputed: Map<IsoDate, number>;
}

function assertNamesDiffer(file: string, prices: PriceColumns[]): void {
  const keys = prices.map(({ name }) => nameKey(String(name)));
  const twice = prices.find((_, index) => keys.indexOf(keys[index]) < index);
  if (twice) throw badFile(file, `has two columns named ${quote(twice.name)}: rename or remove one.`);
}

/** Two different prices for one day leave the day without one. */
function record(series: Series, disputed: Map<IsoDate, number>, date: IsoDate, closes: Closes): string | undefined {
  const earlier = series.closes.get(date);
  if (earlier?.close === closes.close && earlier.adjusted === closes.adjusted) return undefined;
  const otherLine = earlier?.line ?? disputed.get(date);
  if (otherLine === undefined) {
    series.closes.set(date, closes);
    return undefined;
  }
  series.closes.delete(date);
  disputed.set(date, otherLine);
  return `${series.name} has another price for ${date} on line ${otherLine}, so the day is left out`;
}

export function readHistory(source: Table, givenName: string): History {
  const { file } = source;
  const { badRows, report } = badRowList(file);
  const table = fromCrsp(source, report) ?? fromMetaTrader(source) ?? source;
  const layout = findLayout(table);
  assertNamesDiffer(file, layout.prices);
  const dated = datedRows(table, layout, report);
  const rows = dated.map(({ row }) => row);
  const priceColumns = new Set(layout.prices.flatMap(({ close, adjusted }) => [close, adjusted]));
  const readNumber = numberReader(table, cellsOf(rows, priceColumns));
  const readName = nameReader();
  const found = new Map<string, Entry>();

  const read = (columns: PriceColumns, row: Row, date: IsoDate): string | undefined => {
    const text = typeof columns.name === 'number' ? row.cells[columns.name] : (columns.name ?? givenName);
    const { name, fault: misnamed } = readName(text);
    if (misnamed) return misnamed;
    const key = nameKey(name);
    const entry: Entry = found.get(key) ?? {
      series: { name, file, closes: new Map(), faults: 0 },
      disputed: new Map<IsoDate, number>(),
    };
    found.set(key, entry);
    const texts = [row.cells[columns.close], row.cells[columns.adjusted]];
    if (texts.some(isMissing)) return undefined;
    const [close, adjusted] = texts.map((cell) => (cell.includes('%') ? 0 : (readNumber(cell) ?? 0)));
    const fault =
      close > 0 && adjusted > 0
        ? record(entry.series, entry.disputed, date, { close, adjusted, line: row.line })
        : `${name} is ${quote(texts[close > 0 ? 1 : 0])}: a price must be a number above 0`;
    if (fault) {
      entry.series.faults++;
      entry.series.firstFault ??= { line: row.line, message: fault };
    }
    return fault;
  };

  for (const columns of layout.prices) {
    for (const { row, date } of dated) {
      const fault = read(columns, row, date);
      if (fault) report(row, fault);
    }
  }
  const series = [...found.values()].map((entry) => entry.series);
  for (const { name } of series) if (name !== givenName) table.confirm(name);
  const unnamed = layout.prices.some(({ name }) => name === undefined);
  return { series, badRows, warnings: layout.warnings, unnamed };
}
