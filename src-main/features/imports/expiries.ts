/** The days on which US listed options expire. One that falls on a holiday moves to the trading day before. */
import { addDays, addMonths, dayOfWeek, FRIDAY, MONDAY, SATURDAY, SUNDAY, type IsoDate } from '../../common/dates.ts';

const FIRST_JUNETEENTH = 2022;

const firstOfMonth = (day: IsoDate): IsoDate => `${day.slice(0, 8)}01`;

/** Two days before Easter, by the Gregorian computus in Lichtenberg's form of Gauss's rule. */
function goodFriday(year: number): IsoDate {
  const century = Math.floor(year / 100);
  const solarShift = Math.floor((3 * century + 3) / 4);
  const lunarShift = 15 + solarShift - Math.floor((8 * century + 13) / 25);
  const seed = (19 * (year % 19) + lunarShift) % 30;
  const fullMoon = addDays(`${year}-03-21`, seed - Math.floor((seed + Math.floor((year % 19) / 11)) / 29));
  return addDays(fullMoon, 7 - (dayOfWeek(fullMoon) % SUNDAY) - 2);
}

/** Knows the regular holidays that can fall on a Friday or end a month, and no others. */
function isClosed(day: IsoDate): boolean {
  const [year, date, weekday] = [Number(day.slice(0, 4)), day.slice(5), dayOfWeek(day)];
  if (weekday === MONDAY) return date === '05-31';
  if (weekday !== FRIDAY) return weekday === SATURDAY || weekday === SUNDAY;
  const juneteenth = year >= FIRST_JUNETEENTH ? ['06-18', '06-19'] : [];
  return ['01-01', '07-03', '07-04', '12-24', '12-25', ...juneteenth].includes(date) || day === goodFriday(year);
}

const tradingDayBy = (day: IsoDate): IsoDate => (isClosed(day) ? tradingDayBy(addDays(day, -1)) : day);

/** Of the month that `day` is in, counting its Fridays from 1. Undefined if it has fewer. */
export function weeklyExpiry(day: IsoDate, week: number): IsoDate | undefined {
  const first = firstOfMonth(day);
  const friday = addDays(first, ((FRIDAY - dayOfWeek(first) + 7) % 7) + 7 * (week - 1));
  return firstOfMonth(friday) === first ? tradingDayBy(friday) : undefined;
}

export const monthlyExpiry = (day: IsoDate): IsoDate | undefined => weeklyExpiry(day, 3);

export const monthEndExpiry = (day: IsoDate): IsoDate => tradingDayBy(addDays(addMonths(firstOfMonth(day), 1), -1));
