/** From a table to each asset's closes by date. A bad cell costs only itself, and is reported with its line. */
import { quote } from '../../src-engine/index.ts';
import type { BadRow, IsoDate } from '../api.ts';
import { dateReader } from '../tables/dates.ts';
import { isMissing, isNumber, numberReader } from '../tables/numbers.ts';
import { badFile } from '../tables/options.ts';
import { cellsOf, type Row, type Table } from '../tables/table.ts';
import { nameKey } from '../text.ts';
import { findLayout, type Layout, type PriceColumns } from './layout.ts';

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
}

export interface History {
  series: Series[];
  badRows: BadRow[];
  warnings: string[];
}

type Report = (row: Row, message: string) => void;

function datedRows(table: Table, layout: Layout, report: Report): { row: Row; date: IsoDate }[] {
  const { rows, dateColumn, width, needed } = layout;
  const readDate = dateReader(table, cellsOf(rows, [dateColumn]));
  return rows.flatMap((row) => {
    const { cells } = row;
    const text = cells.at(dateColumn) ?? '';
    const date = readDate(text);
    // With neither a date nor a figure, it is a note, a footer or the header again.
    if (!date && !cells.some(isNumber)) return [];
    if (!date) report(row, `${quote(text)} is not a date`);
    else if (cells.length < needed || cells.slice(width).some(Boolean)) {
      report(row, `the row has ${cells.length} cells, but the header has ${needed}`);
    } else return [{ row, date }];
    return [];
  });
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

export function readHistory(table: Table): History {
  const { file } = table;
  const layout = findLayout(table);
  assertNamesDiffer(file, layout.prices);
  const badRows: BadRow[] = [];
  const report: Report = ({ line }, message) => badRows.push({ file, line, message });
  const dated = datedRows(table, layout, report);
  const rows = dated.map(({ row }) => row);
  const priceColumns = new Set(layout.prices.flatMap(({ close, adjusted }) => [close, adjusted]));
  const readNumber = numberReader(table, cellsOf(rows, priceColumns));
  const found = new Map<string, { series: Series; disputed: Map<IsoDate, number> }>();

  const read = (columns: PriceColumns, row: Row, date: IsoDate): string | undefined => {
    const name = typeof columns.name === 'string' ? columns.name : row.cells[columns.name];
    if (name === '') return 'the name is missing';
    const key = nameKey(name);
    const entry = found.get(key) ?? {
      series: { name, file, closes: new Map(), faults: 0 },
      disputed: new Map<IsoDate, number>(),
    };
    found.set(key, entry);
    const texts = [row.cells[columns.close], row.cells[columns.adjusted]];
    if (texts.some(isMissing)) return undefined;
    const [close, adjusted] = texts.map((text) => (text.includes('%') ? 0 : (readNumber(text) ?? 0)));
    const fault =
      close > 0 && adjusted > 0
        ? record(entry.series, entry.disputed, date, { close, adjusted, line: row.line })
        : `${name} is ${quote(texts[close > 0 ? 1 : 0])}: a price must be a number above 0`;
    if (fault) entry.series.faults++;
    return fault;
  };

  for (const columns of layout.prices) {
    for (const { row, date } of dated) {
      const fault = read(columns, row, date);
      if (fault) report(row, fault);
    }
  }
  const series = [...found.values()].map((entry) => entry.series);
  for (const { name } of series) if (!file.includes(name)) table.confirm(name);
  return { series, badRows: badRows.sort((a, b) => a.line - b.line), warnings: layout.warnings };
}
