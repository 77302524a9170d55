/** The rows of a table that has a date in each. */
import { quote } from '../../../src-engine/index.ts';
import type { IsoDate } from '../../common/dates.ts';
import type { BadRow } from './api.ts';
import { dateReader, isDate } from './dates.ts';
import { isNumber } from './numbers.ts';
import { cellsOf, type Row, type Table } from './table.ts';

const MOST_BAD_ROWS_LISTED = 100;
const SUMMARY = /^(grand )?(totals?|sum(me)?|average|mean|highest|lowest)\b/i;

export interface DatedLayout {
  header: Row;
  rows: Row[];
  dateColumn: number;
}

export interface DatedRow {
  row: Row;
  date: IsoDate;
}

export type Report = (row: Row, message: string) => void;

/** As many as are worth listing, and how many there are. */
export function firstBadRows(all: BadRow[]): { badRows: BadRow[]; badRowCount: number } {
  return { badRows: all.slice(0, MOST_BAD_ROWS_LISTED), badRowCount: all.length };
}

/** Whether it is a total or an average that somebody added under a table. */
export const isSummary = ({ cells }: Row): boolean => SUMMARY.test(cells.find(Boolean) ?? '');

export function badRowList(file: string): { badRows: BadRow[]; report: Report } {
  const badRows: BadRow[] = [];
  return { badRows, report: ({ line }, message) => badRows.push({ file, line, message }) };
}

/** Reports the rows whose date is bad or whose cells do not line up with the header. `needed` cells make a whole row. */
export function datedRows(
  table: Table,
  { header, rows, dateColumn }: DatedLayout,
  report: Report,
  needed = header.cells.findLastIndex(Boolean) + 1,
): DatedRow[] {
  // A file's other dates, such as a dividend's pay date, can show the order of day and month.
  const dateColumns = [...header.cells.keys()].filter((column) => /[-/.].*[-/.]/.test(rows.at(0)?.cells[column] ?? ''));
  const others = dateColumns.filter((column) => column !== dateColumn && isDate(rows[0].cells[column]));
  const readDate = dateReader(table, cellsOf(rows, [dateColumn, ...others]));
  return rows.flatMap((row) => {
    const { cells } = row;
    const text = cells.at(dateColumn) ?? '';
    const date = readDate(text);
    // With neither a date nor a figure, it is a note, a footer or the header again.
    if (!date && (!cells.some(isNumber) || isSummary(row))) return [];
    if (!date) report(row, `${quote(text)} is not a date`);
    else if (cells.length < needed || cells.slice(header.cells.length).some(Boolean)) {
      report(row, `the row has ${cells.length} cells, but the header has ${header.cells.findLastIndex(Boolean) + 1}`);
    } else return [{ row, date }];
    return [];
  });
}
