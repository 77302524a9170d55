/** Calendar dates as ISO text, "2027-03-19". They have no time zone; years are Actual/365. */

export const DAY_MS = 86_400_000;
export const DAYS_PER_YEAR = 365;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

const toIso = (ms: number) => new Date(ms).toISOString().slice(0, 10);

export const isDate = (text: string) =>
  /^\d{4}-\d\d-\d\d$/.test(text) && Number.isFinite(Date.parse(text)) && toIso(Date.parse(text)) === text;

export const addDays = (date: string, days: number) => toIso(Date.parse(date) + days * DAY_MS);
export const daysBetween = (from: string, to: string) => Math.round((Date.parse(to) - Date.parse(from)) / DAY_MS);
export const dateAfter = (date: string, years: number) => addDays(date, Math.round(years * DAYS_PER_YEAR));

/** The same day of the month, or the month's last if it is shorter. */
export function addMonths(date: string, months: number): string {
  const [year, month, day] = date.split('-').map(Number);
  const lastDay = new Date(Date.UTC(year, month + months, 0)).getUTCDate();
  return toIso(Date.UTC(year, month - 1 + months, Math.min(day, lastDay)));
}

/** The date itself, or the Friday before if it falls on a weekend. */
export function weekdayOnOrBefore(date: string): string {
  const daysBack = [2, 0, 0, 0, 0, 0, 1][new Date(date).getUTCDay()];
  return addDays(date, -daysBack);
}

/** "19 Mar 2027", which cannot be misread on either side of the Atlantic. */
export function longDate(date: string): string {
  const [year, month, day] = date.slice(0, 10).split('-').map(Number);
  return `${day} ${MONTHS[month - 1]} ${year}`;
}

export const shortDate = (date: string) => longDate(date).replace(/\d\d(\d\d)$/, '$1');
