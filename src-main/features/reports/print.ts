/** A report with its figures rounded and written as the screens write them, for the PDF and the preview. */
import { longDate } from '../../common/dates.ts';
import { errorSize, fixed, NO_FIGURE, percent, plain, signedPercent } from '../../common/numbers.ts';
import type { PrintedCell, PrintedReport, PrintedTable } from './api.ts';
import type { Report } from './report.ts';
import { isIn, isNumeric, keyCount, type Format, type Heading, type Row, type Table, type Value } from './table.ts';

/** A matrix of more names takes more pages than anyone reads. */
const LARGEST_PRINTED_MATRIX = 60;

export function valueText(value: Value, format: Format): string {
  if (typeof value !== 'number') return value !== null && format === 'date' ? longDate(value) : (value ?? '');
  if (typeof format === 'number') return fixed(value, format);
  if (format === 'percent') return percent(value, 2);
  return { text: String, date: String, plain, error: errorSize, move: signedPercent }[format](value);
}

function printedRow(columns: Heading[], { values, noisy }: Row): PrintedCell[] {
  const cells: PrintedCell[] = [];
  for (const [index, column] of columns.entries()) {
    if (column.onPage === 'hidden') continue;
    const value = values[index];
    const text = noisy.includes(index) ? '≈ 0' : valueText(value, column.format);
    const above = cells[cells.length - 1];
    if (!column.onPage) cells.push(typeof value === 'number' && isNumeric(column) ? { text, value } : { text });
    else if (text !== '' && text !== above.text) above.detail = text;
  }
  return cells;
}

function printedTable({ title, explanation, empty = 'None.', columns, rows, total, symmetric }: Table): PrintedTable {
  if (symmetric && rows.length > LARGEST_PRINTED_MATRIX) {
    const tooLarge = `It has ${rows.length} names, too many to print. The workbook and the CSV file have all of it.`;
    return { title, explanation, empty: tooLarge, columns: [], keyColumns: 0, rows: [], total: null };
  }
  const shown = columns.filter(({ onPage }) => !onPage);
  const lowerTriangle = ({ values, noisy }: Row, i: number) => ({
    values: values.map((value, j) => (j <= i + 1 ? value : null)),
    noisy,
  });
  return {
    title,
    explanation,
    empty,
    columns: shown.map(({ label, unit = '', format, sentences }) => ({
      label,
      unit,
      kind: format === 'text' || format === 'date' ? format : 'figure',
      ...(sentences && { sentences }),
    })),
    keyColumns: keyCount(shown),
    rows: (symmetric ? rows.map(lowerTriangle) : rows).map((row) => printedRow(columns, row)),
    total: total && printedRow(columns, { values: total, noisy: [] }),
  };
}

export function printed({ title, currency, facts, notices, totals, sections }: Report): PrintedReport {
  return {
    title,
    currency,
    facts,
    notices,
    totals: totals.map(({ label, unit = '', meaning, value, format }) => {
      return { label, unit, meaning, value, text: valueText(value ?? NO_FIGURE, format) };
    }),
    sections: sections
      .map((section) => ({ ...section, tables: section.tables.filter(isIn('pdf')).map(printedTable) }))
      .filter(({ tables }) => tables.length > 0),
  };
}
