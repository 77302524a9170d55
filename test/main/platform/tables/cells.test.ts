import { expect, test } from 'vitest';
import { parseDate } from '../../../../src-main/platform/tables/dates.ts';
import { parseNumber } from '../../../../src-main/platform/tables/numbers.ts';

test.each([
  ['12.5', 12.5, undefined],
  ['12,5', undefined, 12.5],
  ['1.234', 1.234, 1234],
  ['0.234', 0.234, undefined],
  ['1,234.5', 1234.5, undefined],
  ['1.234.567,5', undefined, 1234567.5],
  ['1\u00a0234,50 €', undefined, 1234.5],
  ["CHF 1'234.50", 1234.5, undefined],
  ['12,34,567.8', 1234567.8, undefined],
  ['($3.20)', -3.2, undefined],
  ['−.5', -0.5, undefined],
  ['1.5E+02', 150, undefined],
  ['25 %', 0.25, 0.25],
  ['１２．５', 12.5, undefined],
  ...['', '.', '1.2.3', '12 5', '0x10', '1e999', 'about 5', '71.16M', '--1'].map((text) => [
    text,
    undefined,
    undefined,
  ]),
])('%j is %s with a decimal point and %s with a comma', (text, point, comma) => {
  expect([parseNumber(text, 'point'), parseNumber(text, 'comma')]).toEqual([point, comma]);
});

test.each([
  '2024-03-05',
  '2024/3/5',
  '20240305',
  '2024-03-05 23:30:00-05:00',
  '2024-03-05T00:00:00.000Z',
  '5 March 2024',
  '05-Mar-24',
  '05MAR2024',
  'Tue, Mar 5th, 2024 4:00 PM EST',
  '5. März 2024',
  '2024年3月5日',
  '45356',
])('%j is 5 March 2024 in either order', (text) => {
  expect([parseDate(text, 'dmy'), parseDate(text, 'mdy')]).toEqual(['2024-03-05', '2024-03-05']);
});

test.each([
  ['05/03/2024', '2024-03-05', '2024-05-03'],
  ['13.03.99', '1999-03-13', undefined],
  ['2023-02-29', undefined, undefined],
  ['1.234.567', undefined, undefined],
])('%j is %s day first and %s month first', (text, dmy, mdy) => {
  expect([parseDate(text, 'dmy'), parseDate(text, 'mdy')]).toEqual([dmy, mdy]);
});
