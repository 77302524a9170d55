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

export const dayAndMonth = (date: string) => longDate(date).replace(/ \d+$/, '');
export const monthAndYear = (date: string) => longDate(date).replace(/^\d+ /, '');
export const shortDate = (date: string) => longDate(date).replace(/\d\d(\d\d)$/, '$1');

/** The day and the time of an ISO 8601 instant, by this machine's clock: "19 Mar 2027, 16:05". */
export function dateAndTime(instant: string): string {
  const moment = new Date(instant);
  const day = toIso(Date.UTC(moment.getFullYear(), moment.getMonth(), moment.getDate()));
  return `${longDate(day)}, ${moment.toTimeString().slice(0, 5)}`;
}

/** Either a quotation, or a date that a sentence leads up to and that is no part of a file's name. */
const DATE_IN_SENTENCE =
  /"[^"]*"|“[^”]*”|(?<=(?:,|\b(?:on|of|from|to|by|for|and|after|before|until|between|being|saved)) )(\d{4}-\d\d-\d\d)(?![\w-]|\.\w)/g;

/**
 * A sentence of the service's, with its dates as the screens write them. The service keeps to ISO dates, which programs
 * read. What it quotes, or gives as an example to type, stays as it is.
 */
export const withLongDates = (sentence: string) =>
  sentence.replace(DATE_IN_SENTENCE, (found, date?: string) => (date && isDate(date) ? longDate(date) : found));
