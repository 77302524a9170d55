import { expect, test } from 'vitest';
import { GREEKS, sumsOf } from '../../../src-main/common/measures.ts';

test('a sum is missing if any of its figures is, and a sum of none is 0', () => {
  const positions = [
    { vega: 2, theta: -1, rho: 0 },
    { vega: 3, rho: 0 },
  ];
  expect(sumsOf(GREEKS, positions)).toStrictEqual({ vega: 5, rho: 0 });
  expect(sumsOf(GREEKS, [])).toMatchObject({ vega: 0, theta: 0 });
});
