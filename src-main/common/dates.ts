/**
 * Calendar days as ISO text, with Temporal for the calendar and the time zones. Time is Actual/365, from one day's close to
 * another's. A call of Temporal takes microseconds, and books and files repeat few dates many times, so answers are remembered.
 */
import { Temporal } from 'temporal-polyfill';

/** A calendar day: `2026-03-20`. */
export type IsoDate = string;

export const DAYS_PER_YEAR = 365;
export const MS_PER_DAY = 86_400_000;
export const [MONDAY, FRIDAY, SATURDAY, SUNDAY] = [1, 5, 6, 7];

const EPOCH = new Temporal.PlainDate(1970, 1, 1);
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
/** More than a century of days. */
const MOST_REMEMBERED = 50_000;
/** Every zone's day begins on a quarter of an hour in UTC. */
const QUARTER_HOUR_MS = 900_000;

function remembered<Key, Answer extends string | number>(answerTo: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new Map<Key, Answer>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined) {
      if (answers.size >= MOST_REMEMBERED) answers.clear();
      answers.set(key, (answer = answerTo(key)));
    }
    return answer;
  };
}

/** Days since 1970 began. NaN for text that is no date, such as a half-typed one. */
const dayNumber = remembered((text: string): number => {
  try {
    return /^\d{4}-\d\d-\d\d$/.test(text) ? EPOCH.until(text).days : NaN;
  } catch {
    return NaN;
  }
});
const dateNumbered = remembered((days: number): IsoDate => EPOCH.add({ days }).toString());

export const isDate = (text: string): boolean => !Number.isNaN(dayNumber(text));

/** Undefined if the calendar has no such day. Months count from 1. */
export function isoDate(year: number, month: number, day: number): IsoDate | undefined {
  const text = `${year}-${month < 10 ? '0' : ''}${month}-${day < 10 ? '0' : ''}${day}`;
  return isDate(text) ? text : undefined;
}

export const addDays = (date: IsoDate, days: number): IsoDate => dateNumbered(dayNumber(date) + Math.floor(days));

/** The same day of the month, or the month's last if it is shorter. */
export const addMonths = (date: IsoDate, months: number): IsoDate =>
  Temporal.PlainDate.from(date).add({ months }).toString();

/** The day nearest to a time in years from `date`. */
export const dateAfter = (date: IsoDate, years: number): IsoDate => addDays(date, Math.round(years * DAYS_PER_YEAR));

export const daysBetween = (from: IsoDate, to: IsoDate): number => dayNumber(to) - dayNumber(from);
export const yearsBetween = (from: IsoDate, to: IsoDate): number => daysBetween(from, to) / DAYS_PER_YEAR;

/** From `MONDAY` to `SUNDAY`. */
export const dayOfWeek = remembered((date: IsoDate) => Temporal.PlainDate.from(date).dayOfWeek);

/** The date itself, or the Friday before if it falls on a weekend. */
export const weekdayOnOrBefore = (date: IsoDate): IsoDate => addDays(date, Math.min(FRIDAY - dayOfWeek(date), 0));

/** Where a time in years from `date` lies on a chart's date axis, which counts milliseconds in UTC. */
export const axisTime = (date: IsoDate, years = 0): number =>
  dayNumber(date) * MS_PER_DAY + years * DAYS_PER_YEAR * MS_PER_DAY;
export const axisDate = (time: number): IsoDate => dateNumbered(Math.floor(time / MS_PER_DAY));

const clockIn = (zone: string, ms: number) => Temporal.Instant.fromEpochMilliseconds(ms).toZonedDateTimeISO(zone);

/** By its offset, since a machine's zone may have no name that Temporal knows. */
const localClock = (ms: number) => clockIn('UTC', ms).subtract({ minutes: new Date(ms).getTimezoneOffset() });

export const today = (): IsoDate => localClock(Date.now()).toPlainDate().toString();

/** Gives the day in a zone, such as `America/New_York`, at a count of milliseconds since 1970. */
export function calendarIn(zone: string): (ms: number) => IsoDate {
  const dateAt = remembered((ms: number) => clockIn(zone, ms).toPlainDate().toString());
  return (ms) => dateAt(Math.floor(ms / QUARTER_HOUR_MS) * QUARTER_HOUR_MS);
}

/** Text that is no date stays as it is. */
const writtenAs = (write: (day: number, month: string, year: string) => string) =>
  remembered((date: IsoDate): string => {
    if (!isDate(date)) return date;
    const { day, month, year } = Temporal.PlainDate.from(date);
    return write(day, MONTHS[month - 1], String(year));
  });

/** "19 Mar 2027", which cannot be misread on either side of the Atlantic. */
export const longDate = writtenAs((day, month, year) => `${day} ${month} ${year}`);
export const shortDate = writtenAs((day, month, year) => `${day} ${month} ${year.slice(-2)}`);
export const dayAndMonth = writtenAs((day, month) => `${day} ${month}`);
export const monthAndYear = writtenAs((_, month, year) => `${month} ${year}`);

/** The day and the time of an ISO 8601 instant, by this machine's clock: "19 Mar 2027, 16:05". */
export function dateAndTime(instant: string): string {
  const clock = localClock(Date.parse(instant));
  return `${longDate(clock.toPlainDate().toString())}, ${clock.toPlainTime().toString({ smallestUnit: 'minute' })}`;
}

/** One sentence twice: its `message` has ISO dates, which programs read, and its `caption` has long ones, for the screens. */
export interface DatedSentence {
  message: string;
  /** A saved run may lack it. */
  caption?: string;
}

type DateWriter = (date: IsoDate) => string;

export const datedSentence = (write: (dateText: DateWriter) => string): DatedSentence => ({
  message: write(String),
  caption: write(longDate),
});
export const captionOf = (sentence?: DatedSentence | null): string | undefined =>
  sentence?.caption ?? sentence?.message;
