import { expect, test } from 'vitest';
import {
  errorSize,
  fixed,
  parseNumber,
  percent,
  plain,
  scaleFor,
  signed,
  signedPercent,
  significant,
} from '../../../src-main/common/numbers.ts';

test.each([
  ['1,250.5', 1250.5],
  [' −3 ', -3],
  ['.5', 0.5],
  ['1e3', 1000],
  ['0', 0],
  ...['', '1,5', '0,500', '12,34', '0x10', 'Infinity', '1e999', '1 2', '5x'].map((text) => [text, null]),
])('%j reads as %s', (text, value) => {
  expect(parseNumber(text)).toBe(value);
});

test('figures have a true minus, no signed zero, and a dash where there is none', () => {
  expect([fixed(-1234.56, 1), fixed(-0.001, 1), fixed(null, 1), fixed(NaN, 1)]).toEqual(['−1,234.6', '0.0', '–', '–']);
  expect([0.125, -0.2, 0.00001, undefined].map((move) => signedPercent(move))).toEqual([
    '+12.5%',
    '−20.0%',
    '0.0%',
    '–',
  ]);
  expect([plain(100), plain(0), plain(0.25), significant(0.00123456)]).toEqual(['100', '0', '0.25', '0.001235']);
});

test('amounts change unit only when they have too many digits to stand side by side', () => {
  expect([9_999_999, 1e7, 1e10].map((largest) => scaleFor(largest, 'JPY'))).toEqual([
    { size: 1, unit: 'JPY' },
    { size: 1e3, unit: 'JPY thousands' },
    { size: 1e6, unit: 'JPY millions' },
  ]);
});

test('a plus sign is only for what does not round to zero', () => {
  expect([1234.5, 0.04, -0.04, -2].map((value) => signed(value, 1))).toEqual(['+1,234.5', '0.0', '0.0', '−2.0']);
});

test('a percentage is rounded from the fraction as written, not from its product with 100', () => {
  expect([percent(0.01005, 2), percent(0.145, 0), percent(-0.5), percent(null)]).toEqual([
    '1.01%',
    '15%',
    '−50.0%',
    '–',
  ]);
});

test('an error has two digits at any size', () => {
  expect([0, 3.14e-7, 0.00123, 0.0996, 5, 1264].map(errorSize)).toEqual([
    '0',
    '3.1e−7',
    '0.0012',
    '0.10',
    '5.0',
    '1,300',
  ]);
});
