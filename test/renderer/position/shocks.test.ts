import { expect, test } from 'vitest';
import * as sliders from '../../../src-renderer/position/what-if/shocks.ts';

const DATE = '2025-01-02';
const MARKET = {
  assets: [
    { name: 'AAA', vol: 0.3 },
    {
      name: 'BBB',
      vol: [
        { until: DATE, value: 0.05 },
        { until: '2026-01-02', value: 0.2 },
      ],
    },
    { name: 'DIV', vol: 0.1 },
  ],
  correlation: [
    [1, 0.5, 0.1],
    [0.5, 1, 0.3],
    [0.1, 0.3, 1],
  ],
};

const { describeMoves, figuresOf, scaleOf, sizeOn, withSize } = sliders;
const target = (factor, ...names) => ({ factor, names });

test('each target keeps its own move, in the decimals of a scenario, and a move of nothing is dropped', () => {
  let shocks = withSize([], target('spot'), -7.5);
  shocks = withSize(shocks, target('correlation', 'AAA', 'BBB'), 0.1);
  shocks = withSize(shocks, target('vol', 'AAA'), 7);
  shocks = withSize(shocks, target('correlation', 'BBB', 'AAA'), -0.2);
  expect(shocks.map(({ mode, size }) => `${mode} ${size}`)).toEqual([
    'relative -0.075',
    'absolute 0.07',
    'absolute -0.2',
  ]);
  expect([sizeOn(shocks, target('vol', 'AAA')), sizeOn(shocks, target('vol'))]).toEqual([7, 0]);
  expect(describeMoves(shocks, 1)).toBe('spot −7.5%, AAA volatility +7 pts, BBB × AAA correlation −0.2, 1 day on');
  expect(withSize(shocks, target('spot'), 0)).toHaveLength(2);
});

test('a slider stops where a volatility or a correlation of the option’s own names would leave its range', () => {
  const reach = (legs, ...aim) => scaleOf(aim[0], figuresOf(target(...aim), MARKET, legs, DATE)).slid;
  expect(reach(['aaa', 'BBB'], 'correlation')).toEqual([-1.49, 0.49]);
  expect(reach(['AAA', 'BBB', 'DIV'], 'correlation', 'DIV')).toEqual([-1.09, 0.69]);
  expect([reach(['AAA', 'BBB'], 'vol')[0], reach(['AAA', 'BBB'], 'vol', 'AAA')[0]]).toEqual([-19, -29]);
});
