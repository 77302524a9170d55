/** Calendar days, free of time zones. Time is Actual/365, from one day's close to another's. */

/** A calendar day: `2026-03-20`. */
export type IsoDate = string;

export const DAYS_PER_YEAR = 365;
export const MS_PER_DAY = 86_400_000;

const dayAt = (utcMs: number): IsoDate => new Date(utcMs).toISOString().slice(0, 10);

/** Undefined if the calendar has no such day. Months count from 1. */
export function isoDate(year: number, month: number, day: number): IsoDate | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? dayAt(date.getTime()) : undefined;
}

export function today(): IsoDate {
  const now = new Date();
  return dayAt(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate()));
}

export function addDays(date: IsoDate, days: number): IsoDate {
  return dayAt(Date.parse(date) + days * MS_PER_DAY);
}

/** The same day of the month, or the month's last if it is shorter. */
export function addMonths(date: IsoDate, months: number): IsoDate {
  const [year, month, day] = date.split('-').map(Number);
  const count = 12 * year + month - 1 + months;
  const on = (which: number): IsoDate => isoDate(Math.floor(count / 12), (count % 12) + 1, which) ?? on(which - 1);
  return on(day);
}

/** The day nearest to a time in years from `date`. */
export function dateAfter(date: IsoDate, years: number): IsoDate {
  return addDays(date, Math.round(years * DAYS_PER_YEAR));
}

export function daysBetween(from: IsoDate, to: IsoDate): number {
  return (Date.parse(to) - Date.parse(from)) / MS_PER_DAY;
}

export function yearsBetween(from: IsoDate, to: IsoDate): number {
  return daysBetween(from, to) / DAYS_PER_YEAR;
}
