/** thinkorswim used to give an expiry by its month: `MAR 15` is the monthly, and `MAR1 15` the first Friday's weekly. */
import { quote } from '../../../../src-engine/index.ts';
import { daysBetween, type IsoDate } from '../../../common/dates.ts';
import { parseDate } from '../../../platform/tables/dates.ts';
import { monthEndExpiry, monthlyExpiry, weeklyExpiry } from '../expiries.ts';
import { Omission } from '../statement.ts';

/** The platform counts to the Saturday, which is two days after a Thursday that stands in for a holiday. */
const MOST_DAYS_OVER = 2;

function expiryBySeries(text: string, series: string): IsoDate | undefined {
  const [, name = '', week = '', year = ''] = /^([A-Z]{3})(\d?) (\d+)$/i.exec(text) ?? [];
  const month = parseDate(`1 ${name} ${year}`, 'dmy');
  if (!month) return undefined;
  if (/^(quarterlys|eom)$/i.test(series)) return monthEndExpiry(month);
  if (week !== '') return weeklyExpiry(month, Number(week));
  return /^weeklys$/i.test(series) ? undefined : monthlyExpiry(month);
}

/** `days` is the row's count of days to expiry, and `written` the statement's date. Either may be empty. */
export function expiryOfMonth(text: string, series: string, days: string, written: string): IsoDate | Omission {
  const expiry = expiryBySeries(text, series);
  if (!expiry) return new Omission('bad', `Its expiry, ${quote(text)}, lacks the day.`);
  const starts = (['mdy', 'dmy'] as const).flatMap((order) => parseDate(written, order) ?? []);
  const fits = (start: IsoDate): boolean => {
    const over = Number(days) - daysBetween(start, expiry);
    return over >= -1 && over <= MOST_DAYS_OVER;
  };
  if (!/^\d+$/.test(days) || starts.length === 0 || starts.some(fits)) return expiry;
  return new Omission(
    'bad',
    `Its expiry, ${quote(text)}, lacks the day, and the usual ${expiry} is not ${days} days away.`,
  );
}
