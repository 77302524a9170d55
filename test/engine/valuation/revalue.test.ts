import { expect, test } from 'vitest';
import { revalue, value } from '../../../src-engine/index.ts';

const put = (weights, assets, more = {}) => ({
  contract: { payoff: 'basket', right: 'put', strike: 100, weights, expiry: 0.5, ...more },
  market: { rate: 0.05, assets, correlation: 0.3 },
});
const plain = { spot: 100, vol: 0.3 };
const at = (job, spots) => ({
  ...job,
  market: { ...job.market, assets: job.market.assets.map((asset, i) => ({ ...asset, spot: spots[i] })) },
});
const SINGLES = [[55], [80], [99.9], [130], [400]];

test.each([
  ['one asset', put([1], [plain]), SINGLES],
  ['a cash dividend', put([1], [{ ...plain, dividends: [{ time: 0.2, amount: 2 }] }]), SINGLES],
  ['a skew', put([1], [{ ...plain, cev: { beta: 0.3, pivot: 100 } }]), SINGLES],
  ['a Bermudan', put([1], [plain], { exercise: [0.25] }), SINGLES],
  ['the expiry day', put([1], [plain], { expiry: 0 }), SINGLES],
  [
    'a basket with an idle asset',
    put([0.5, 0, 0.5], [plain, plain, { spot: 100, vol: 0.2 }]),
    [
      [70, 5, 75],
      [120, 500, 70],
    ],
  ],
])('%s: prices at other spots are those of fresh valuations, within the stated error', (_, job, others) => {
  const today = job.market.assets.map(({ spot }) => spot);
  const [own, ...moved] = revalue(job, [today, ...others]);
  expect(own.price).toBe(value(job).price);
  for (const [k, { price, errorEstimate }] of moved.entries()) {
    const fresh = value(at(job, others[k]));
    expect(Math.abs(price - fresh.price), `at ${others[k]}`).toBeLessThan(
      Math.min(errorEstimate + fresh.errorEstimate + 1e-6, 0.005),
    );
  }
});

test('spots that do not fit the job are refused', () => {
  expect(() => revalue(put([1], [plain]), [[90], [0]])).toThrow('spots[1] is [0]');
  expect(() => revalue(put([1], [plain]), [[90, 80]])).toThrow('spots[0] is [90, 80]');
});
