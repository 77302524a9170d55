import { expect, test } from 'vitest';
import { clipboardText, shownAs } from '../../../src-renderer/components/copy/cells.ts';

const pasted = (cell, locale = 'en-US') => clipboardText([[cell]], locale).slice(0, -1);

test.each([
  ['−1,234.50', '-1234.5'],
  ['+12.5%', '12.5%'],
  ['6.0e−12', '6e-12'],
  ['–', ''],
  ['19 Mar 27', '19 Mar 27'],
  ['≈ 0', '0'],
])('the figure %s is pasted as %s', (shown, expected) => expect(pasted(shownAs(shown))).toBe(expected));

test('a figure is pasted in full where that is known, with the decimal mark of the locale', () => {
  expect(pasted(shownAs('1,235', 1234.567))).toBe('1234.567');
  expect(pasted(shownAs('1,235', 1234.567), 'de-DE')).toBe('1234,567');
  expect(pasted(shownAs('30.00%', 0.3))).toBe('30%');
});

test.each(['=cmd()', '+1 lot', '-A', '@SUM(A1)', '0700', '1E5', '3/4', 'TRUE', 'MAR1', '1-Mar', "'tis"])(
  'the name %s is marked as text',
  (text) => expect(pasted({ text })).toBe(`'${text}`),
);

test.each(['<b>', '腾讯', '0700.HK', '3M put', 'MAR', 'American put 100'])('the name %s is left alone', (text) =>
  expect(pasted({ text })).toBe(text),
);

test('text cannot break out of its cell', () => {
  const row = [{ text: 'a\t=1\n=2' }, { text: ' =1' }, { text: '"=1"' }];
  expect(clipboardText([row])).toBe(`a =1 =2\t'=1\t"'""=1"""\n`);
});
