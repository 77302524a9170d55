import { expect, it } from 'vitest';
import { buildModel, curveKnots, dividendTimes } from '../../../src-engine/models/model.ts';
import { jobOf } from '../views/support.ts';

const modelOf = (assets, market) => buildModel(jobOf(assets, {}, market).market, [...assets.keys()], 1);
const dividends = (...entries) => entries.map(([time, amount]) => ({ time, amount }));

it('keeps the dividends after today and up to the expiry, in order and merged', () => {
  const model = modelOf([
    { spot: 100, dividends: dividends([1, 1], [0, 2], [0.5, 3], [1.01, 4], [0.5, 5], [0.7, 0]) },
    { spot: 100, dividends: dividends([0.5, 1], [0.2, 1]) },
  ]);
  expect(model.assets[0].dividends).toEqual(dividends([0.5, 8], [1, 1]));
  expect(dividendTimes(model)).toEqual([0.2, 0.5, 1]);
});

it('lists the knots of all its curves before the expiry', () => {
  const curve = (time) => ({ times: [time, 5], values: [0.1, 0.2] });
  const model = modelOf(
    [
      { spot: 100, vol: curve(0.7), yield: curve(0.2) },
      { spot: 100, vol: curve(2) },
    ],
    { rate: curve(0.7) },
  );
  expect(curveKnots(model)).toEqual([0.2, 0.7]);
});

it('has the quoted volatility at the pivot of a CEV asset, and no skew at a beta of 1', () => {
  const [root, lognormal] = modelOf([0.5, 1].map((beta) => ({ spot: 90, cev: { beta, pivot: 100 } }))).assets;
  expect([100, 25].map((spot) => root.skew(0, spot))).toEqual([1, 2]);
  expect(lognormal.skew).toBeUndefined();
});
