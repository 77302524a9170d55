import { expect, test } from 'vitest';
import { buildPayoff } from '../../../src-engine/index.ts';
import { PAYOFF_KINDS, PAYOFFS } from '../../../src-main/common/payoffs.ts';

test.each(PAYOFF_KINDS)('the app and the engine agree on the level of a %s', (payoff) => {
  const weights = [0.5, -1, 2];
  const spots = [100, 30, 45];
  const { level, shape } = buildPayoff({ payoff, right: 'put', strike: 100, weights });
  expect(PAYOFFS[payoff].level(weights.map((weight, i) => weight * spots[i]))).toBeCloseTo(level(spots), 10);
  expect(PAYOFFS[payoff].isSum).toBe(shape.form === 'linear');
});
