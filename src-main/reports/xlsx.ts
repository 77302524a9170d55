/** A report as a workbook: a sheet for each table, with real numbers and dates under frozen headings. */
import writeWorkbook, { type CellObject } from 'write-excel-file/node';
import type { Report } from './model.ts';
import { valueText } from './print.ts';
import { isIn, isNumeric, keyCount, type Format, type Heading, type Table, type Value } from './table.ts';

/** In characters. Longer text wraps. */
const [NARROWEST, WIDEST, MARGIN] = [8, 60, 3];
const SUMMARY_WIDTHS = [20, 46, 14, 56];
/** In points: room for a label above its unit. */
const HEADER_HEIGHT = 32;
const HEADER: CellObject = { fontWeight: 'bold', backgroundColor: '#E7EFFB', bottomBorderStyle: 'thin' };
const TOTAL: CellObject = { fontWeight: 'bold', topBorderStyle: 'thin' };

const NUMBER_FORMATS = { error: '0.0E+00', percent: '0.00%', move: '+0.0%;-0.0%', plain: undefined, text: undefined };

function cellOf(value: Value, format: Format): CellObject {
  const top = { alignVertical: 'top' } as const;
  if (value === null) return {};
  if (format === 'date') return { ...top, value: new Date(value), type: Date, format: 'yyyy-mm-dd', align: 'left' };
  if (typeof value === 'string') {
    const align = format === 'text' ? 'left' : 'right';
    return { ...top, value, type: String, format: '@', align, wrap: value.length > WIDEST };
  }
  const decimals = typeof format === 'number' && format > 0 ? `.${'0'.repeat(format)}` : '';
  const pattern = typeof format === 'number' ? `#,##0${decimals}` : NUMBER_FORMATS[format];
  return { ...top, value, type: Number, format: pattern, align: format === 'text' ? 'left' : 'right' };
}

function headerOf(column: Heading): CellObject {
  const text = column.unit ? `${column.label}\n(${column.unit})` : column.label;
  const align = isNumeric(column) ? 'right' : 'left';
  return { ...cellOf(text, 'text'), ...HEADER, align, alignVertical: 'bottom', wrap: true, height: HEADER_HEIGHT };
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
    data: [columns.map(headerOf), ...body],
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
      text(total.unit),
      text(total.meaning),
    ]),
    [],
    ...tables.map(({ title, explanation }) => [text('Sheet'), text(title), null, text(explanation)]),
  ];
  const header = ['Item', 'Value', 'Unit', 'Meaning'].map((label) => ({ ...text(label), ...HEADER }));
  const columns = SUMMARY_WIDTHS.map((width) => ({ width }));
  return { sheet: 'Summary', data: [header, ...lines], columns, stickyRowsCount: 1, orientation: 'landscape' as const };
}

export function writeXlsx(report: Report): Promise<Buffer> {
  const tables = report.sections.flatMap((section) => section.tables).filter(isIn('xlsx'));
  return writeWorkbook([summaryOf(report, tables), ...tables.map(sheetOf)]).toBuffer();
}
