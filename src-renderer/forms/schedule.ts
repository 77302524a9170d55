/** Regular dates, for Bermudan exercise and for dividends. */
import { addDays, addMonths, weekdayOnOrBefore } from '../../src-main/common/dates.ts';

export const FREQUENCIES = [
  { value: 'weekly', label: 'Weekly' },
  { value: 'monthly', label: 'Monthly' },
  { value: 'quarterly', label: 'Quarterly' },
  { value: 'half-yearly', label: 'Half-yearly' },
  { value: 'yearly', label: 'Yearly' },
] as const;

export type Frequency = (typeof FREQUENCIES)[number]['value'];

const MONTHS = { monthly: 1, quarterly: 3, 'half-yearly': 6, yearly: 12 };
/** Ten years of weeks: a slip in the expiry's year must not fill the ticket with dates. */
const MAX_DATES = 520;

/** The date some periods from `anchor`, before it if `periods` is negative. A weekend gives way to its Friday. */
export function periodsFrom(anchor: string, periods: number, frequency: Frequency): string {
  const date = frequency === 'weekly' ? addDays(anchor, 7 * periods) : addMonths(anchor, MONTHS[frequency] * periods);
  return weekdayOnOrBefore(date);
}

/** The dates after `start`, counted back from `expiry` and ending with it; null if there would be too many. */
export function scheduleTo(expiry: string, start: string, frequency: Frequency): string[] | null {
  const dates = [expiry];
  while (dates.length <= MAX_DATES) {
    const date = periodsFrom(expiry, -dates.length, frequency);
    if (date <= start) return dates;
    dates.unshift(date);
  }
  return null;
}
