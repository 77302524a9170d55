/** Telling one asset's open, high, low and close from the prices of several, by the figures alone. */
import { numberReader } from '../../../platform/tables/numbers.ts';
import { cellsOf, type Row, type Table } from '../../../platform/tables/table.ts';

/** Enough rows to tell a day's range from unrelated prices, and how many of them may break the pattern. */
const RANGE_TEST = { rows: 200, fewestRows: 20, strayShare: 0.05, widest: 1.15, mostColumns: 8 };

interface Column {
  column: number;
}

/** The columns that lie between two others day after day, as an open and a close lie between the low and the high. */
export function withinDailyRange<Field extends Column>(table: Table, rows: Row[], fields: Field[]): Field[] {
  if (fields.length < 3 || fields.length > RANGE_TEST.mostColumns || rows.length < RANGE_TEST.fewestRows) return [];
  const sample = rows.slice(0, RANGE_TEST.rows);
  const columns = fields.map(({ column }) => column);
  const read = numberReader(table, cellsOf(rows, columns));
  const values = columns.map((column) => sample.map(({ cells }) => read(cells.at(column) ?? '') ?? NaN));
  const isBetween = (low: number[], own: number[], high: number[]): boolean => {
    const strays = own.filter((x, k) => !(low[k] <= x && x <= high[k] && high[k] < RANGE_TEST.widest * low[k]));
    return strays.length <= RANGE_TEST.strayShare * own.length;
  };
  return fields.filter((_, i) => {
    const others = values.toSpliced(i, 1);
    return others.some((low) => others.some((high) => low !== high && isBetween(low, values[i], high)));
  });
}

/** An open is above the close on some days and below it on others, whereas a ladder of funds keeps its order. */
export function crosses(table: Table, rows: Row[], [first, second]: Column[]): boolean {
  const read = numberReader(table, cellsOf(rows, [first.column, second.column]));
  const at = ({ cells }: Row, { column }: Column): number => read(cells.at(column) ?? '') ?? NaN;
  const signs = rows.map((row) => at(row, first) > at(row, second));
  return signs.filter((sign, k) => k > 0 && sign !== signs[k - 1]).length > signs.length / 4;
}
