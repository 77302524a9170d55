import { afterAll, expect, test } from 'vitest';
import { openTestService, option, testDraft, testMarket } from '../../../../support/service.ts';
import { BASKET, blackScholes, freshName, shares, shock, sourceFor } from './support.ts';

const service = openTestService();
afterAll(() => service.close());

const explain = (source, from, to) =>
  service.call('scenarios.explain', { from: { source, book: from }, to: { source, book: to } });
const total = (causes) => Object.values(causes).reduce((sum, cause) => sum + cause);

const SMALL = {
  delta: { shocks: [shock('spot', 'relative', -0.01)] },
  vega: { shocks: [shock('vol', 'absolute', 0.005)] },
  correlation: { shocks: [shock('correlation', 'absolute', 0.01)] },
  rho: { shocks: [shock('rate', 'absolute', 0.0005)] },
  yields: { shocks: [shock('yield', 'absolute', 0.0005)] },
  theta: { days: 1 },
};
const TOGETHER = { shocks: Object.values(SMALL).flatMap(({ shocks = [] }) => shocks), days: 1 };

test.each([
  ['a basket', option(BASKET)],
  ['a spread', option({ weights: { AAA: 1, BBB: -1 }, strike: 20 })],
  ['a put over a dividend', option({ weights: { DIV: 1 }, strike: 60, expiry: '2025-07-01' })],
])('small shocks to %s are explained to within 1%, each by its own cause', async (_, terms) => {
  const cases = Object.entries(SMALL).filter(([cause]) => terms.legs.length > 1 || cause !== 'correlation');
  const source = await sourceFor(service, [terms], [...cases.map(([, definition]) => definition), TOGETHER]);
  for (const [index, cause] of [...cases.map(([name]) => name), 'all'].entries()) {
    const { pnl, causes } = await explain(source, 0, index + 1);
    expect(Math.abs(causes.unexplained / pnl), `${cause}: ${JSON.stringify(causes)}`).toBeLessThan(0.01);
    expect(total(causes)).toBeCloseTo(pnl, 9);
    if (cause === 'all') continue;
    const own = cause === 'delta' ? causes.delta + causes.gamma + causes.crossGamma : causes[cause];
    expect(Math.abs(own / pnl - 1), cause).toBeLessThan(0.01);
  }
});

test('delta and gamma are those of the closed form, and an empty scenario has no cause', async () => {
  const source = await sourceFor(
    service,
    [option({ exercise: 'european' })],
    [{ shocks: [shock('spot', 'absolute', 3)] }, {}],
  );
  const [down, here, up] = [99.99, 100, 100.01].map((spot) => 1000 * blackScholes('put', { spot }));
  const { causes } = await explain(source, 0, 1);
  expect(causes.delta).toBeCloseTo((3 * (up - down)) / 0.02, 2);
  expect(causes.gamma).toBeCloseTo((4.5 * (up - 2 * here + down)) / 1e-4, 2);
  const empty = await explain(source, 0, 2);
  expect([empty.pnl, empty.error, ...Object.values(empty.causes)].every((figure) => figure === 0)).toBe(true);
});

test('the higher order is the vanna and volga of the closed form', async () => {
  const shocks = [shock('spot', 'absolute', 0.1), shock('vol', 'absolute', 0.001)];
  const source = await sourceFor(service, [option({ exercise: 'european', strike: 140 })], [{ shocks }]);
  const at = (s, v) => 1000 * blackScholes('put', { strike: 140, spot: 100 + 0.1 * s, vol: 0.3 + 0.001 * v });
  const vanna = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / 4;
  const volga = (at(0, 1) - 2 * at(0, 0) + at(0, -1)) / 2;
  expect((await explain(source, 0, 1)).causes.higherOrder / (vanna + volga)).toBeCloseTo(1, 1);
});

test('passing an ex-date is theta, not a fall of the spot', async () => {
  const put = option({ weights: { DIV: 1 }, strike: 60, exercise: 'european' });
  const source = await sourceFor(service, [put, shares('DIV', 500)], [{ days: 7 }, { days: 8 }]);
  for (const [from, to] of [
    [1, 2],
    [2, 1],
  ]) {
    const { pnl, causes } = await explain(source, from, to);
    expect(causes.delta).toBe(0);
    expect(Math.abs((causes.theta + causes.higherOrder) / pnl - 1)).toBeLessThan(0.01);
  }
});

test('a curve that does not move in parallel is explained by revaluing', async () => {
  const steps = (near, far) => [
    { until: '2025-04-01', value: near },
    { until: '2027-01-01', value: far },
  ];
  const assets = testMarket().assets.map((asset) => ({ ...asset, vol: steps(0.5, 0.2) }));
  const shocks = [shock('vol', 'relative', 0.01), shock('rate', 'relative', -0.01)];
  const source = await sourceFor(service, [option()], [{ shocks }], { assets, rate: steps(0.02, 0.07) });
  const { pnl, causes } = await explain(source, 0, 1);
  expect(Math.abs(causes.unexplained / pnl)).toBeLessThan(0.01);
  expect(Math.min(causes.vega, causes.rho)).toBeGreaterThan(0);
});

test('between two scenarios, it is the difference of their profits, with expiries and trades set apart', async () => {
  const [kept, extra] = [option({ right: 'call' }), shares('BBB', 100)];
  const first = { trades: [kept], shocks: [shock('spot', 'relative', 0.02)] };
  const second = { trades: [extra, kept], shocks: [shock('spot', 'relative', 0.03)], days: 5 };
  const source = await sourceFor(service, [option({ expiry: '2025-01-04', strike: 105 })], [first, second]);
  const { books } = await service.call('scenarios.compare', { source });
  const { pnl, causes } = await explain(source, 1, 2);
  expect(pnl).toBeCloseTo(books[2].totals.pnl - books[1].totals.pnl, 8);
  expect(causes.trades).toBeCloseTo(240, 8);
  expect(causes.settlements).toBeCloseTo(2000 - books[1].rows[0].figures.value, 8);
  expect(causes.delta).toBeCloseTo(books[1].rows[1].figures.exposures[0].deltaShares, 8);
});

test('between two runs, it follows the positions held in the first', async () => {
  const request = await sourceFor(service, [option({ exercise: 'european' }), shares('DIV', 100), shares('BBB', 5)]);
  const { portfolioId } = request;
  const first = await service.call('runs.save', {
    name: 'Monday',
    request: { ...request, valuationDate: '2025-01-09' },
  });
  const [put, , sold] = await service.call('positions.list', { portfolioId });
  await service.call('positions.update', { id: put.id, terms: { ...put.terms, quantity: 25 } });
  await service.call('positions.delete', { id: sold.id });
  await service.call('positions.add', { portfolioId, terms: shares('AAA', 7) });
  const [aaa, bbb, div] = testMarket().assets;
  const assets = [{ ...aaa, spot: 99, vol: 0.303 }, bbb, { ...div, spot: 59.5, dividends: [] }];
  const { id } = await service.call('calibrations.save', { draft: { ...testDraft({ assets }), name: freshName() } });
  const later = { ...request, calibrationId: id, valuationDate: '2025-01-10' };
  const second = await service.call('runs.save', { name: 'Tuesday', request: later });

  const [from, to] = [first, second].map((run) => ({ source: { runId: run.id }, book: 0 }));
  const { rows, leftOut, notices } = await service.call('scenarios.explain', { from, to });
  const change =
    blackScholes('put', { spot: 99, vol: 0.303, days: 357 }) - blackScholes('put', { spot: 100, days: 358 });
  expect(rows.map(({ pnl }) => pnl)).toEqual([
    expect.closeTo(1000 * change, 4),
    expect.closeTo(100 * (59.5 + 1 - 60), 8),
  ]);
  expect(Math.abs(rows[0].causes.unexplained / rows[0].pnl)).toBeLessThan(0.01);
  expect(leftOut.map(({ reason }) => reason)).toEqual([
    'It is not held in the second.',
    'It is not held in the first.',
  ]);
  expect(notices).toEqual([expect.stringContaining('quantity of 1 position')]);
});
