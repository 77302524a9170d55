/** MetaTrader's exports without a header: a date such as 2026.12.18, perhaps a time, and the open, high, low and close. */
import { isDate } from '../../../platform/tables/dates.ts';
import { parseNumber } from '../../../platform/tables/numbers.ts';
import type { Table } from '../../../platform/tables/table.ts';

const DAY = /^\d{4}\.\d\d\.\d\d( \d\d:\d\d(:\d\d)?)?$/;
const CLOCK = /^\d\d?:\d\d(:\d\d)?$/;
/** A row with more is a header or a bar. */
const MOST_TITLE_CELLS = 3;
const SAMPLE_ROWS = 200;
/** The rest may be slips. */
const BAR_FRACTION = 0.9;

/** The table with the header that it lacks, if its bars prove the order of the columns. */
export function fromMetaTrader(table: Table): Table | undefined {
  const start = table.rows.findIndex(({ cells }) => cells.filter(Boolean).length > MOST_TITLE_CELLS);
  if (start < 0) return undefined;
  const rows = table.rows.slice(start);
  const { cells: first } = rows[0];
  const hasClock = CLOCK.test(first[1]);
  if (!DAY.test(first[0]) && !(hasClock && isDate(first[0]))) return undefined;
  const at = hasClock ? 2 : 1;
  const sample = rows
    .slice(0, SAMPLE_ROWS)
    .map(({ cells }) =>
      cells.slice(at, at + 4).flatMap((text) => parseNumber(text, 'point') ?? parseNumber(text, 'comma') ?? []),
    )
    .filter((figures) => figures.length === 4);
  const bars = sample.filter(
    ([open, high, low, close]) => low <= Math.min(open, close) && Math.max(open, close) <= high,
  );
  if (bars.length <= BAR_FRACTION * sample.length) return undefined;
  const headings = ['Date', ...(hasClock ? ['Clock'] : []), 'Open', 'High', 'Low', 'Close'];
  const cells = first.slice(0, first.findLastIndex(Boolean) + 1).map((_, column) => headings.at(column) ?? 'Volume');
  return { ...table, rows: [{ line: 0, cells }, ...rows] };
}
