import { afterAll, expect, test } from 'vitest';
import { Random } from '../../../../../src-engine/math/random.ts';
import { solveHedge } from '../../../../../src-main/features/risk/hedges/solver.ts';
import { openTestService, option, testMarket } from '../../../../support/service.ts';
import { BASKET, basketPut, shares, sourceFor } from '../scenarios/support.ts';

const service = openTestService();
afterAll(() => service.close());

async function planFor(positions, choices, market) {
  const { scenarios, ...request } = await sourceFor(service, positions, [], market);
  const plan = await service.call('hedges.plan', {
    ...request,
    lotSize: 1,
    names: [],
    neutralise: [],
    options: [],
    ...choices,
  });
  return { request, plan };
}
const traded = ({ shares: all }) => Object.fromEntries(all.map(({ name, tradeShares }) => [name, tradeShares]));

test('the delta is hedged in whole lots, and what rounding leaves is reported', async () => {
  const { plan } = await planFor([option(BASKET), shares('DIV', 150)], { lotSize: 100 });
  const [first, second] = basketPut({}).delta.map((delta) => 1000 * delta);
  expect(traded(plan)).toEqual({
    AAA: -100 * Math.round(first / 100),
    BBB: -100 * Math.round(second / 100),
    DIV: -200,
  });
  expect(plan.shares[0].residualShares).toBeCloseTo(first + plan.shares[0].tradeShares, 0);
  expect(plan.after.exposures[2].deltaShares).toBe(-50);
  expect(plan.after.totals.vega).toBe(plan.before.totals.vega);
});

test('one name hedges another by its beta, and leaves the unexplained variance', async () => {
  const { plan } = await planFor([shares('AAA', 1000)], { names: ['bbb'], lotSize: 0.5 });
  const beta = (0.5 * 0.3) / 0.2;
  expect(traded(plan)).toEqual({ AAA: 0, BBB: expect.closeTo((-beta * 100_000) / 80, 8) });
  expect(plan.before.deltaDeviation).toBeCloseTo(30_000 / Math.sqrt(252), 6);
  expect(plan.after.deltaDeviation).toBeCloseTo(plan.before.deltaDeviation * Math.sqrt(1 - 0.5 ** 2), 6);
});

test('no nearby trade in the chosen names leaves less variance', async () => {
  const { assets, correlation } = testMarket();
  const { plan } = await planFor([shares('AAA', 1000), shares('DIV', -400)], { names: ['BBB', 'DIV'] });
  const variance = (held) => {
    const risks = assets.map(({ spot, vol }, i) => held[i] * spot * vol);
    return (
      correlation.flatMap((row, i) => row.map((entry, j) => entry * risks[i] * risks[j])).reduce((a, b) => a + b) / 252
    );
  };
  const best = plan.shares.map(({ residualShares }) => residualShares);
  expect(plan.after.deltaDeviation ** 2).toBeCloseTo(variance(best), 4);
  for (const [b, d] of [
    [3, 0],
    [-3, 0],
    [0, 3],
    [0, -3],
    [3, -3],
    [-3, 3],
  ]) {
    expect(variance([best[0], best[1] + b, best[2] + d])).toBeGreaterThan(variance(best));
  }
});

test('perfectly correlated names share a hedge', async () => {
  const correlation = [0, 1, 2].map(() => [1, 1, 1]);
  const { plan } = await planFor([shares('AAA', 320)], { names: ['BBB', 'DIV'] }, { correlation });
  expect(traded(plan)).toEqual({ AAA: 0, BBB: -300, DIV: -400 });
  expect(plan.after.deltaDeviation).toBeLessThan(1e-3);
});

test('two options cancel gamma and vega, shares their delta, and the booked hedge is the planned one', async () => {
  const options = ['2025-04-01', '2027-01-02'].map((expiry) => option({ right: 'call', expiry }));
  const { request, plan } = await planFor([option({ quantity: -5000 })], { options, neutralise: ['gamma', 'vega'] });
  const booked = await service.call('hedges.book', { portfolioId: request.portfolioId, trades: plan.trades });
  const { totals } = await service.call('book.value', request);
  for (const key of ['gamma', 'vega', 'deltaCash']) {
    expect(Math.abs(totals[key] / plan.before.totals[key]), key).toBeLessThan(1e-3);
    expect(totals[key]).toBeCloseTo(plan.after.totals[key], 6);
  }
  await service.call('hedges.undo', { positionIds: booked.map(({ id }) => id) });
  expect((await service.call('book.value', request)).rows).toHaveLength(1);
});

test('an option hedges itself, cross-gamma included, and one without gamma is not traded', async () => {
  const options = [option({ strike: 300 }), option(BASKET)];
  const { plan } = await planFor([option({ ...BASKET, quantity: 37 })], { options, neutralise: ['gamma'] });
  expect(plan.options.map(({ contracts }) => contracts)).toEqual([0, -37]);
  expect(plan.trades).toHaveLength(1);
  expect(plan.after.gammaDeviation).toBeLessThan(1e-9);
});

test('with too few options the vega left is least squares, and gamma’s risk is that of simulated days', () => {
  const risk = (
    vega,
    gamma = [
      [0, 0],
      [0, 0],
    ],
  ) => ({ delta: [0, 0], gamma, vega });
  const gamma = [
    [3e5, -1e5],
    [-1e5, 2e5],
  ];
  const { exactContracts, before } = solveHedge({
    ...{ lotSize: 1, neutralise: ['vega'], spots: [1, 1], tradable: [true, true] },
    covariance: [
      [4e-4, 1.2e-4],
      [1.2e-4, 1e-4],
    ],
    portfolio: risk([100, 20], gamma),
    options: [risk([1, 2])],
  });
  expect(exactContracts[0]).toBeCloseTo(-(100 + 40) / 5, 10);
  const random = new Random(1);
  const profits = Array.from({ length: 100_000 }, () => {
    const [u, v] = [random.normal(), random.normal()];
    const [x, y] = [0.02 * u, 0.01 * (0.6 * u + 0.8 * v)];
    return (3e5 * x * x - 2e5 * x * y + 2e5 * y * y) / 2;
  });
  const mean = (of) => profits.reduce((sum, profit) => sum + of(profit), 0) / profits.length;
  expect(Math.sqrt(mean((p) => p * p) - mean((p) => p) ** 2) / before.gammaDeviation).toBeCloseTo(1, 1);
});

test('bad choices are refused by name, and a hedge that cannot be booked whole books nothing', async () => {
  await expect(planFor([shares('AAA', 1)], { names: ['ZZZ'] })).rejects.toThrow('names[0] is "ZZZ"');
  await expect(planFor([shares('AAA', 1)], { lotSize: 0 })).rejects.toThrow('lotSize is 0');
  await expect(planFor([shares('AAA', 1)], { options: [option({ expiry: '2024-01-01' })] })).rejects.toThrow(
    /options\[0\].*Expired/,
  );
  const { request, plan } = await planFor([]);
  const { portfolioId } = request;
  expect(plan.trades).toEqual([]);
  await expect(
    service.call('hedges.book', { portfolioId, trades: [shares('AAA', 1), shares('BBB', 0)] }),
  ).rejects.toThrow('trades[1].quantity');
  expect(await service.call('positions.list', { portfolioId })).toEqual([]);
});
