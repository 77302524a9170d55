/**
 * Which rows and columns of a table hold a price history. Three layouts are known: wide, with a column of closes for
 * each name; one name to a file, with a close among other columns; and long, with a column of names.
 */
import { parse as parsePath } from 'node:path';
import { quote } from '../../src-engine/index.ts';
import { isDate, isSerial } from '../tables/dates.ts';
import { isMissing, isNumber } from '../tables/numbers.ts';
import { badFile } from '../tables/options.ts';
import type { Row, Table } from '../tables/table.ts';

const SAMPLE_ROWS = 200;

const DATE = /^((trade|trading|price) ?)?(dates?|datetime|timestamp|time|day|datum|fecha|data|日付|日期|дата)( |$)/;
const TICKER = /^(tickers?|symbols?|name|stock|security|asset)$/;
const CLOSE = /^(close(d|ing)?( last| pri[cz]e)?|closing( price)?|(px )?last( price)?|price|schluss(kurs)?|clôture)$/;
const ADJUSTED = /^(adj(usted)? ?close( price)?|close adj(usted)?|adjusted)$/;
const QUOTE_FIELD = /^(open|high|low|vol|volume|bid|ask)$/;
const NAME_AND_FIELD = /^(.+?)[ ._]+(adj(?:usted)?[ ._]*close|adjusted|close)$/i;
const ROW_NUMBER = /^(|id|index|no|nr|row|unnamed \d+)$/;
const TENOR = /^\d+( \d+)? (mo|month|yr|year|wk|week)s?( |$)/;

export interface PriceColumns {
  /** The asset's name, or the column that holds it. */
  name: string | number;
  close: number;
  /** The same as `close` where the file has only one of them. */
  adjusted: number;
}

export interface Layout {
  dateColumn: number;
  /** How many cells the header has, and how many of those a whole row needs. */
  width: number;
  needed: number;
  rows: Row[];
  prices: PriceColumns[];
  warnings: string[];
}

/** A heading in lower case, with its punctuation as single spaces. */
function words(heading = ''): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

function findDateColumn({ file, rows }: Table): number {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const width = Math.max(...sample.map(({ cells }) => cells.length));
  const scores = Array.from({ length: width }, (_, column) => {
    const texts = sample.map(({ cells }) => cells.at(column) ?? '');
    const headed = texts.some((text) => DATE.test(words(text)));
    return texts.filter((text) => isDate(text) && (headed || !isSerial(text))).length * (headed ? 2 : 1);
  });
  const best = Math.max(...scores);
  if (best === 0 && rows.length === 1) throw badFile(file, 'has only one row: there are no prices under it.');
  if (best === 0) throw badFile(file, 'has no column of dates: a price history needs one, and a column of closes.');
  return scores.indexOf(best);
}

/** Of the rows above the data, the fullest; among equals, the one that heads the dates as such, or else the last. */
function findHeader({ file }: Table, above: Row[], dateColumn: number): Row {
  const score = ({ cells }: Row): number =>
    cells.filter((cell, column) => column !== dateColumn && cell !== '' && !(isNumber(cell) && /[.,]/.test(cell)))
      .length;
  const rank = (row: Row): number => score(row) + (DATE.test(words(row.cells[dateColumn])) ? 0.5 : 0);
  const header = above
    .filter((row) => score(row) > 0)
    .toSorted((a, b) => rank(a) - rank(b))
    .at(-1);
  if (!header) throw badFile(file, 'has no header: add a first row that names the columns, such as "date,AAA,BBB".');
  return header;
}

function refuseOtherKinds({ file, rows }: Table): void {
  const top = rows.slice(0, 10).map(({ cells }) => cells.map(words));
  if (top.some((headings) => headings.includes('strike')))
    throw badFile(file, 'is an option chain, not a price history.');
  if (top.some((headings) => headings.filter((heading) => TENOR.test(heading)).length > 1)) {
    throw badFile(file, 'holds interest rates, not a price history.');
  }
}

/** The one word in capitals, as in "AAPL Historical Data.csv", or else the whole name. */
function nameOfFile(file: string): string {
  const { name } = parsePath(file);
  const capitals = name.split(/[_\s]+/).filter((word) => /^(?=.*[A-Z])[A-Z\d.^=-]+$/.test(word));
  return capitals.length === 1 ? capitals[0] : name;
}

/** Pairs each name's close with its adjusted close. Columns of other fields are passed over. */
function closesAmong(
  file: string,
  columns: { column: number; name: string | number; field: string }[],
): PriceColumns[] {
  return [...Map.groupBy(columns, ({ name }) => name)].flatMap(([name, own]) => {
    const [close, adjusted] = [CLOSE, ADJUSTED].map((heading) => {
      const found = own.filter(({ field }) => heading.test(words(field)));
      if (found.length <= 1) return found.at(0)?.column;
      const headings = found.map(({ field }) => quote(field)).join(' and ');
      throw badFile(file, `has more than one column of closes, ${headings}: keep one of them.`);
    });
    const either = close ?? adjusted;
    return either === undefined ? [] : [{ name, close: either, adjusted: adjusted ?? either }];
  });
}

/** The columns of a file whose headings name fields, such as "Close"; none if they name assets. */
function fieldColumns({ file }: Table, header: Row, above: Row[], dateColumn: number): PriceColumns[] {
  const hasCloses = ({ cells }: Row): boolean =>
    cells.some((cell, column) => column !== dateColumn && (CLOSE.test(words(cell)) || ADJUSTED.test(words(cell))));
  const tickerRow = above.find(
    ({ cells }) => TICKER.test(words(cells[dateColumn])) && cells.length === header.cells.length,
  );
  const fieldRow = tickerRow ? above.find(hasCloses) : header;
  const tickerColumn = header.cells.findIndex((cell, column) => column !== dateColumn && TICKER.test(words(cell)));
  const columns = (fieldRow ?? header).cells.flatMap((field, column) => {
    if (column === dateColumn) return [];
    const both = !hasCloses(header) && NAME_AND_FIELD.exec(field);
    if (both) return [{ column, name: both[1], field: both[2] }];
    return [{ column, name: tickerRow?.cells[column] ?? (tickerColumn >= 0 ? tickerColumn : nameOfFile(file)), field }];
  });
  return closesAmong(file, columns);
}

/** ID and INDEX may be assets, so a column of row numbers must also hold whole numbers. */
function namesNoAsset(heading: string, texts: string[]): boolean {
  return heading === '' || (ROW_NUMBER.test(words(heading)) && texts.every((text) => /^\d*$/.test(text)));
}

function wideColumns(
  { file }: Table,
  header: Row,
  rows: Row[],
  dateColumn: number,
): Pick<Layout, 'prices' | 'warnings'> {
  // OPEN and LOW are tickers too, so two such headings prove nothing.
  if (header.cells.filter((cell) => QUOTE_FIELD.test(words(cell))).length > 2) {
    throw badFile(file, `has no column of closes among ${quote(header.cells.join(', '))}: head it "Close".`);
  }
  const prices: PriceColumns[] = [];
  const warnings: string[] = [];
  for (const [column, name] of header.cells.entries()) {
    if (column === dateColumn) continue;
    const texts = rows.map(({ cells }) => cells.at(column) ?? '');
    const fault = namesNoAsset(name, texts) ? 'names no asset' : !texts.some(isNumber) && 'holds no prices';
    if (!fault) prices.push({ name, close: column, adjusted: column });
    else if (name !== '' || !texts.every(isMissing))
      warnings.push(`${file}: column ${column + 1}, ${quote(name)}, ${fault} and is left out.`);
  }
  if (prices.length === 0) throw badFile(file, 'has dates but no column of prices.');
  return { prices, warnings };
}

export function findLayout(table: Table): Layout {
  refuseOtherKinds(table);
  const dateColumn = findDateColumn(table);
  const start = table.rows.findIndex(
    ({ cells }) =>
      isDate(cells.at(dateColumn) ?? '') && cells.some((cell, column) => column !== dateColumn && isNumber(cell)),
  );
  if (start < 0) throw badFile(table.file, 'has no row with a date and a price.');
  const above = table.rows.slice(0, start);
  const header = findHeader(table, above, dateColumn);
  // A row just under the header with a digit where its date belongs is data with a bad date, not more header.
  const rows = table.rows.filter(
    ({ line, cells }, index) => index >= start || (line > header.line && /\d/.test(cells.at(dateColumn) ?? '')),
  );
  const fields = fieldColumns(table, header, above, dateColumn);
  return {
    dateColumn,
    width: header.cells.length,
    needed: header.cells.findLastIndex(Boolean) + 1,
    rows,
    ...(fields.length > 0 ? { prices: fields, warnings: [] } : wideColumns(table, header, rows, dateColumn)),
  };
}
