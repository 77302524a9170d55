import { afterEach, expect, test, vi } from 'vitest';
import {
  addDays,
  addMonths,
  axisDate,
  axisTime,
  calendarIn,
  dateAndTime,
  dayAndMonth,
  dayOfWeek,
  daysBetween,
  isDate,
  isoDate,
  longDate,
  monthAndYear,
  shortDate,
  today,
  weekdayOnOrBefore,
} from '../../../src-main/common/dates.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

test('days from 1900 to 2199 agree with the calendar of Date, though they are more than are remembered', () => {
  const wrong = [];
  for (let days = 0; days < 109_573; days += 2) {
    const moment = new Date(Date.UTC(1900, 0, 1 + days));
    const date = moment.toISOString().slice(0, 10);
    const agrees =
      addDays('1900-01-01', days) === date &&
      daysBetween('1900-01-01', date) === days &&
      dayOfWeek(date) % 7 === moment.getUTCDay() &&
      axisTime(date) === moment.getTime();
    if (!agrees) wrong.push(date);
  }
  expect(wrong).toEqual([]);
});

test.each(['', '2027-02-29', '2100-02-29', '2027-13-01', '2027-3-19', '20270319', '2027-03-19T10:00'])(
  '%j is no date, and is shown as it was typed',
  (text) => {
    expect([isDate(text), longDate(text), daysBetween('2027-01-01', text)]).toEqual([false, text, NaN]);
  },
);

test('a date is made only from a day that exists', () => {
  expect(isoDate(2028, 2, 29)).toBe('2028-02-29');
  expect([isoDate(2027, 2, 29), isoDate(2027, 0, 1), isoDate(2027, 4, 31)]).toEqual([undefined, undefined, undefined]);
});

test('months keep the day, or end on the last of a shorter month', () => {
  expect([1, 2, -2, 13].map((months) => addMonths('2027-01-31', months))).toEqual([
    '2027-02-28',
    '2027-03-31',
    '2026-11-30',
    '2028-02-29',
  ]);
});

test('a weekend goes back to its Friday', () => {
  const days = ['2027-03-19', '2027-03-20', '2027-03-21', '2027-03-22'];
  expect(days.map(weekdayOnOrBefore)).toEqual(['2027-03-19', '2027-03-19', '2027-03-19', '2027-03-22']);
});

test('a time on an axis belongs to the day that it falls in', () => {
  expect([0, 1.9].map((days) => axisDate(axisTime('2027-03-19', days / 365)))).toEqual(['2027-03-19', '2027-03-20']);
});

test('dates are written with the month in three letters', () => {
  const written = [longDate, shortDate, dayAndMonth, monthAndYear].map((write) => write('2027-09-03'));
  expect(written).toEqual(['3 Sep 2027', '3 Sep 27', '3 Sep', 'Sep 2027']);
});

test.each([
  ['America/New_York', '2027-01-15T04:59:59Z', '2027-01-14'],
  ['America/New_York', '2027-01-15T05:00:00Z', '2027-01-15'],
  ['America/New_York', '2027-07-15T03:59:59Z', '2027-07-14'],
  ['America/New_York', '2027-07-15T04:00:00Z', '2027-07-15'],
  ['Asia/Kathmandu', '2027-07-15T18:14:59Z', '2027-07-15'],
  ['Asia/Kathmandu', '2027-07-15T18:15:00Z', '2027-07-16'],
])('in %s, %s is on %s', (zone, instant, date) => {
  expect(calendarIn(zone)(Date.parse(instant))).toBe(date);
});

test.each(['Pacific/Auckland', 'America/Los_Angeles', 'XYZ-3', ''])(
  'today and instants follow the local clock in %j',
  (zone) => {
    vi.stubEnv('TZ', zone);
    for (const [hour, time] of [
      [0, '00:05'],
      [23, '23:05'],
    ]) {
      vi.setSystemTime(new Date(2027, 8, 9, hour, 5));
      expect([today(), dateAndTime(new Date().toISOString())]).toEqual(['2027-09-09', `9 Sep 2027, ${time}`]);
    }
  },
);
