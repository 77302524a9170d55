/** Reading one cell of a position, or leaving its row out with the heading and the value. */
import type { IsoDate } from '../../common/dates.ts';
import { dateReader } from '../../platform/tables/dates.ts';
import { numberReader } from '../../platform/tables/numbers.ts';
import type { Cell, Table } from '../../platform/tables/table.ts';
import { badCell } from './statement.ts';

export interface CellReader {
  /** Undefined if it is no number. */
  figure(text: string): number | undefined;
  number(heading: string, text: string): number;
  date(heading: string, text: string): IsoDate;
}

/** The order of day and month is asked for only if one of the dates is needed. */
export function cellReader(table: Table, numbers: Cell[], dates: Cell[]): CellReader {
  const figure = numberReader(table, numbers);
  let day: ReturnType<typeof dateReader> | undefined;
  return {
    figure,
    number(heading, text) {
      const value = text.includes('%') ? undefined : figure(text);
      if (value === undefined) throw badCell(heading, text, 'must be a number');
      return value;
    },
    date(heading, text) {
      const value = (day ??= dateReader(table, dates))(text);
      if (value === undefined) throw badCell(heading, text, 'must be a date, such as 2027-03-19');
      return value;
    },
  };
}
