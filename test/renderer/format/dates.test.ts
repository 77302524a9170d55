import { expect, test } from 'vitest';
import { dateAndTime, withLongDates } from '../../../src-renderer/format/dates.ts';

test.each([
  ['Expired on 2024-06-03.', 'Expired on 3 Jun 2024.'],
  [
    'OAK goes ex-dividend on 2026-12-29: exercise on 2026-12-28.',
    'OAK goes ex-dividend on 29 Dec 2026: exercise on 28 Dec 2026.',
  ],
  [
    'The quotes are of 2025-01-06, 2025-01-07 and 2025-01-08',
    'The quotes are of 6 Jan 2025, 7 Jan 2025 and 8 Jan 2025',
  ],
  ['Under “Close of 2025-01-02”: spots of 2025-01-03', 'Under “Close of 2025-01-02”: spots of 3 Jan 2025'],
])('the dates in "%s" are written as the screens write them', (sentence, shown) => {
  expect(withLongDates(sentence)).toBe(shown);
});

test.each([
  'Expiry is "on 2025-03-01": it must be a date, such as 2027-03-19.',
  'Imported 3 positions from 2025-01-02.csv.',
  'Fitted to 2025-01-02_closes.xlsx',
  'Expired on 2025-02-30.',
])('a quotation, an example, a file or a day that does not exist stays as it is: %s', (sentence) => {
  expect(withLongDates(sentence)).toBe(sentence);
});

test('an instant is shown by the local clock', () => {
  expect(dateAndTime(new Date(2027, 8, 9, 0, 5).toISOString())).toBe('9 Sep 2027, 00:05');
});
