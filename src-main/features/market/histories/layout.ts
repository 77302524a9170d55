/** Which rows of a table hold a price history, and which column holds its dates. */
import type { DatedLayout } from '../../../platform/tables/dated-rows.ts';
import { DATE_HEADING, isDate, isSerial } from '../../../platform/tables/dates.ts';
import { words } from '../../../platform/tables/headings.ts';
import { isMissing, isNumber } from '../../../platform/tables/numbers.ts';
import { badFile } from '../../../platform/tables/options.ts';
import type { Row, Table } from '../../../platform/tables/table.ts';
import { priceColumns, type Prices } from './closes.ts';

const SAMPLE_ROWS = 200;

export type Layout = DatedLayout & Prices;

function findDateColumn({ file, rows }: Table): number {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const width = Math.max(...sample.map(({ cells }) => cells.length));
  const scores = Array.from({ length: width }, (_, column) => {
    const texts = sample.map(({ cells }) => cells.at(column) ?? '');
    const headed = texts.some((text) => DATE_HEADING.test(words(text)));
    return texts.filter((text) => isDate(text) && (headed || !isSerial(text))).length * (headed ? 2 : 1);
  });
  const best = Math.max(...scores);
  if (best === 0 && rows.length === 1) throw badFile(file, 'has only one row: there are no prices under it.');
  if (best === 0)
    throw badFile(
      file,
      'is not a price history, an option chain, a table of interest rates or a list of dividends: it has no column of dates.',
    );
  return scores.indexOf(best);
}

/** Of the rows above the data, the fullest; among equals, the one that heads the dates as such, or else the last. */
function findHeader({ file }: Table, above: Row[], dateColumn: number): Row {
  const score = ({ cells }: Row): number =>
    cells.filter((cell, column) => column !== dateColumn && cell !== '' && !(isNumber(cell) && /[.,]/.test(cell)))
      .length;
  const rank = (row: Row): number => score(row) + (DATE_HEADING.test(words(row.cells[dateColumn])) ? 0.5 : 0);
  const isHoliday = ({ cells }: Row): boolean =>
    isDate(cells.at(dateColumn) ?? '') && cells.every((cell, column) => column === dateColumn || isMissing(cell));
  const header = above
    .filter((row) => score(row) > 0 && !isHoliday(row))
    .toSorted((a, b) => rank(a) - rank(b))
    .at(-1);
  if (!header)
    throw badFile(
      file,
      'has no header: add a first row that names the columns, such as "date,AAA,BBB" or "date,open,high,low,close".',
    );
  return header;
}

export function findLayout(table: Table): Layout {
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
  return { dateColumn, header, rows, ...priceColumns(table, { dateColumn, header, above, rows }) };
}
