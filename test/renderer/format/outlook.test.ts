import { expect, test } from 'vitest';
import { whenNext } from '../../../src-renderer/format/outlook.ts';

test('the next boundary is given by its day, or by its month and year when that is far ahead', () => {
  const next = (time, eve) => ({ date: '2027-05-11', time, eve });
  expect([next(0.1, false), next(0.1, true), next(0.99, true), null].map(whenNext)).toEqual([
    'from 11 May',
    'eve 11 May',
    'in May 2027',
    'at expiry',
  ]);
});
