import { expect, test } from 'vitest';
import { counted, listed } from '../../../src-main/common/text.ts';

test('a count has its thousands marked and its noun in the right number', () => {
  expect([0, 1, 12_000].map((count) => counted(count, 'row'))).toEqual(['0 rows', '1 row', '12,000 rows']);
});

test('a list is cut short only if that leaves out more than one', () => {
  expect(listed([...'ABCDEFGHI'])).toBe('A, B, C, D, E, F, G, H and I');
  expect(listed([...'ABCDEFGHIJ'])).toBe('A, B, C, D, E, F, G, H and 2 more');
});
