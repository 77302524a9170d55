import { describe, expect, it } from 'vitest';
import { buildPayoff, intrinsic } from '../../../src-engine/payoffs/payoff.ts';

const spots = [50, 40, 30];

describe.each([
  ['basket', [1, 2, -1], 100, 130],
  ['min', [1, 2, 3], 50, 90],
  ['max', [1, 2, 3], 90, 90],
  ['min', [1, 2, -1], -30, 80],
  ['min', [1, 0, 1], 0, 60],
  ['max', [-1, -2, -3], -50, 90],
])('the %s with weights %j', (payoff, weights, level, notional) => {
  const [put, call] = ['put', 'call'].map((right) => buildPayoff({ payoff, right, strike: 60, weights }));

  it('has its level, intrinsic values and notional', () => {
    expect(put.level(spots)).toBe(level);
    expect([intrinsic(put, spots), intrinsic(call, spots)]).toEqual([Math.max(60 - level, 0), Math.max(level - 60, 0)]);
    expect(put.notional(spots)).toBe(notional);
  });

  it('has the slopes of its gain', () => {
    for (const option of [put, call]) {
      const rises = spots.map((_, i) => option.gain(spots.with(i, spots[i] + 1)) - option.gain(spots));
      expect(option.gainSlopes(spots)).toEqual(rises.map((rise) => expect.closeTo(rise, 12)));
    }
  });
});

it('shares the slope among assets that tie', () => {
  const payoff = buildPayoff({ payoff: 'max', right: 'call', strike: 0, weights: [1, 2, 1] });
  expect(payoff.gainSlopes([80, 40, 10])).toEqual([0.5, 1, 0]);
});
