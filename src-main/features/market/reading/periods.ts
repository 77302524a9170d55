/** Whether dates stand for months, quarters or years, as those of statistics and of averages do. */
import { daysBetween, type IsoDate } from '../../../common/dates.ts';
import type { ReadOptions } from '../../../platform/tables/api.ts';
import { parseDate } from '../../../platform/tables/dates.ts';

/** Fewer may be days that happen to fall so. */
const FEWEST_PERIODS = 3;
/** Between the last trading days of January and February, with room for holidays. */
const SHORTEST_MONTH_DAYS = 25;

/** The distinct dates, earliest first, by each order of day and month that the cells and the options leave open. */
export function readingsOf(texts: string[], { dateOrder }: ReadOptions): IsoDate[][] {
  const [mdy, dmy] = (['mdy', 'dmy'] as const).map((order) =>
    [...new Set(texts.flatMap((text) => parseDate(text, order) ?? []))].sort(),
  );
  if (mdy.length !== dmy.length) return [mdy.length > dmy.length ? mdy : dmy];
  return dateOrder ? [{ mdy, dmy }[dateOrder]] : [mdy, dmy];
}

export const areMonthStarts = (dates: IsoDate[]): boolean =>
  dates.length >= FEWEST_PERIODS && dates.every((date) => date.endsWith('-01'));

/** `dates` are in order. */
export const areMonthsApart = (dates: IsoDate[]): boolean =>
  dates.length >= FEWEST_PERIODS &&
  dates.slice(1).every((date, k) => daysBetween(dates[k], date) >= SHORTEST_MONTH_DAYS);
