/** A report as one tidy table: a row for each figure, with what it is about, its unit, and all of its digits. */
import { stringify } from 'csv-stringify/sync';
import { guarded } from '../imports/template/format.ts';
import type { Report } from './report.ts';
import { DIMENSIONS, isDimension, isIn, type Heading, type Table, type Value } from './table.ts';

const COLUMNS = ['table', ...DIMENSIONS, 'measure', 'value', 'unit', 'text'] as const;
type Line = Partial<Record<(typeof COLUMNS)[number], Value>>;

/** A date is meant to be read as one. Any other text must stay text in a spreadsheet. */
const cell = (value: Value, { format }: Pick<Heading, 'format'>): Value =>
  typeof value === 'string' && format !== 'date' ? guarded(value, false) : value;

function measured(value: Value, heading: Pick<Heading, 'key' | 'format' | 'unit'>): Line {
  const { key: measure, format, unit } = heading;
  if (typeof value !== 'number') return { measure, text: cell(value, heading) };
  return { measure, value, unit: format === 'percent' || format === 'move' ? 'fraction' : unit };
}

function linesOf({ key: table, columns, rows }: Table): Line[] {
  const fixed = columns.map(({ about = {} }) => {
    return Object.fromEntries(Object.entries(about).map(([key, text]) => [key, guarded(text, false)]));
  });
  return rows.flatMap(({ values }) => {
    const subject: Line = { table };
    columns.forEach((column, i) => isDimension(column.key) && (subject[column.key] = cell(values[i], column)));
    return columns.flatMap((column, i) =>
      isDimension(column.key) || values[i] === null ? [] : { ...subject, ...fixed[i], ...measured(values[i], column) },
    );
  });
}

export function writeCsv({ facts, notices, totals, sections }: Report): Buffer {
  const said = (key: string, text: string): Line => ({ table: 'report', ...measured(text, { key, format: 'text' }) });
  const lines = [
    ...facts.map(({ key, text }) => said(key, text)),
    ...notices.map((notice) => said('notice', notice)),
    ...totals.map((total) => ({ table: 'totals', ...measured(total.value, total), text: total.meaning })),
    ...sections.flatMap(({ tables }) => tables.filter(isIn('csv')).flatMap(linesOf)),
  ];
  // Without the mark, Excel reads the file in the machine's code page.
  return Buffer.from(stringify(lines, { columns: [...COLUMNS], header: true, bom: true, quoted_match: /[;|']/ }));
}
