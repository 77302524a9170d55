/** A report as a workbook: a sheet for each table, with real numbers and dates under frozen headings. */
import writeWorkbook, { type CellObject } from 'write-excel-file/node';
import { SMALLEST_PLAIN_ERROR } from '../../common/numbers.ts';
import { valueText } from './print.ts';
import type { Report } from './report.ts';
import { isIn, isNumeric, keyCount, type Format, type Heading, type Table, type Value } from './table.ts';

/** In characters. Longer text wraps. */
const [NARROWEST, WIDEST, MARGIN] = [8, 60, 4];
const SUMMARY_WIDTHS = [20, 46, 14, 56];
/** Named for the whole workbook, or a bold or coloured cell is left to whatever font the spreadsheet falls back on. */
const FONT = { fontFamily: 'Calibri', fontSize: 11 };
/** In points. A spreadsheet need not make room for wrapped text when it opens a file, so rows are given their height. */
const LINE_HEIGHT = 15;
/** A row may be at most 409 points high. */
const MOST_LINES = 27;
/** How much of a column's width is filled, on average, by a line that breaks between words. */
const LINE_FILL = 0.9;
const HEADER: CellObject = { fontWeight: 'bold', backgroundColor: '#E7EFFB', bottomBorderStyle: 'thin' };
const TOTAL: CellObject = { fontWeight: 'bold', topBorderStyle: 'thin' };

const NUMBER_FORMATS = { percent: '0.00%', move: '+0.0%;-0.0%', plain: undefined, text: undefined };

const withDecimals = (count: number): string => (count > 0 ? `#,##0.${'0'.repeat(count)}` : '#,##0');

/** An error shows two digits, as it does on a page. */
function patternOf(value: number, format: Exclude<Format, 'date'>): string | undefined {
  if (typeof format === 'number') return withDecimals(format);
  if (format !== 'error') return NUMBER_FORMATS[format];
  if (value === 0) return withDecimals(0);
  return value < SMALLEST_PLAIN_ERROR ? '0.0E+00' : withDecimals(1 - Math.floor(Math.log10(value)));
}

/** The indent keeps text off a figure in the column before. */
const LEFT = { align: 'left', indent: 1 } as const;
const RIGHT = { align: 'right' } as const;

function cellOf(value: Value, format: Format): CellObject {
  const top = { alignVertical: 'top' } as const;
  if (value === null) return {};
  if (format === 'date') return { ...top, value: new Date(value), type: Date, format: 'yyyy-mm-dd', ...LEFT };
  const side = format === 'text' ? LEFT : RIGHT;
  if (typeof value === 'string')
    return { ...top, ...side, value, type: String, format: '@', wrap: value.length > WIDEST };
  return { ...top, ...side, value, type: Number, format: patternOf(value, format) };
}

/** The row, tall enough for its wrapped text in columns of these widths. */
function heightened(cells: CellObject[], widths: number[]): CellObject[] {
  const linesIn = ({ value, wrap }: CellObject, column: number): number =>
    wrap && typeof value === 'string' ? Math.ceil(value.length / (LINE_FILL * widths[column])) : 1;
  const lines = Math.min(Math.max(1, ...cells.map(linesIn)), MOST_LINES);
  return lines === 1 ? cells : cells.map((cell) => ({ ...cell, height: lines * LINE_HEIGHT }));
}

function headerOf(column: Heading): CellObject {
  const text = column.unit ? `${column.label}\n(${column.unit})` : column.label;
  const cell = cellOf(text, isNumeric(column) ? 'plain' : 'text');
  return { ...cell, ...HEADER, alignVertical: 'bottom', wrap: true, height: 2 * LINE_HEIGHT };
}

/** A number too wide for its column would show as ####. */
function widthOf({ label, unit = '', format }: Heading, values: Value[]): number {
  const headed = Math.max(label.length, unit.length + 2, NARROWEST);
  const longest = values.reduce<number>((most, value) => Math.max(most, valueText(value, format).length), headed);
  return Math.min(longest, WIDEST) + MARGIN;
}

function sheetOf({ title, empty = 'None.', columns, rows, total }: Table) {
  const cells = (values: Value[]) => values.map((value, i) => cellOf(value, columns[i].format));
  const all = [...rows.map(({ values }) => values), ...(total ? [total] : [])];
  const totals = total ? [cells(total).map((cell) => ({ ...cell, ...TOTAL }))] : [];
  const body = rows.length > 0 ? [...rows.map(({ values }) => cells(values)), ...totals] : [[cellOf(empty, 'text')]];
  const widths = columns.map((column, i) =>
    widthOf(
      column,
      all.map((values) => values[i]),
    ),
  );
  return {
    sheet: title,
    data: [columns.map(headerOf), ...body.map((row) => heightened(row, widths))],
    columns: widths.map((width) => ({ width })),
    stickyRowsCount: 1,
    stickyColumnsCount: keyCount(columns),
    orientation: 'landscape' as const,
  };
}

function summaryOf({ facts, notices, totals }: Report, tables: Table[]) {
  const text = (words: string): CellObject => ({ ...cellOf(words, 'text'), wrap: true });
  const lines = [
    ...facts.map((fact) => [text(fact.label), text(fact.text)]),
    ...notices.map((notice) => [text('Notice'), text(notice)].map((cell) => ({ ...cell, textColor: '#8A5200' }))),
    [],
    ...totals.map((total) => [
      text(total.label),
      { ...cellOf(total.value, total.format), fontWeight: 'bold' as const },
      text(total.unit ?? ''),
      text(total.meaning),
    ]),
    [],
    ...tables.map(({ title, explanation }) => [text('Sheet'), text(title), {}, text(explanation)]),
  ];
  const header = ['Item', 'Value', 'Unit', 'Meaning'].map((label) => ({ ...text(label), ...HEADER }));
  const columns = SUMMARY_WIDTHS.map((width) => ({ width }));
  return {
    sheet: 'Summary',
    data: [header, ...lines.map((row) => heightened(row, SUMMARY_WIDTHS))],
    columns,
    stickyRowsCount: 1,
    orientation: 'landscape' as const,
  };
}

export function writeXlsx(report: Report): Promise<Buffer> {
  const tables = report.sections.flatMap((section) => section.tables).filter(isIn('xlsx'));
  return writeWorkbook([summaryOf(report, tables), ...tables.map(sheetOf)], FONT).toBuffer();
}
