import { expect, test } from 'vitest';
import { describe } from '../../../../src-main/features/book/positions/describe.ts';
import { resolveOption } from '../../../../src-main/features/book/valuation/resolve.ts';
import { NamedMarket } from '../../../../src-main/features/market/calibrations/named-market.ts';
import { DATE, option, testMarket } from '../../../support/service.ts';

const jobOf = (terms, market = testMarket(), date = DATE) =>
  resolveOption(option(terms), new NamedMarket(market), date).job;

test("takes the legs' assets and correlations in the legs' order, in any letter case", () => {
  const { contract, market } = jobOf({ weights: { div: 2, AAA: -1, Bbb: 3 } });
  expect(contract.weights).toEqual([2, -1, 3]);
  expect(market.assets.map(({ name }) => name)).toEqual(['DIV', 'AAA', 'BBB']);
  expect(market.correlation).toEqual([
    [1, 0.1, 0.3],
    [0.1, 1, 0.5],
    [0.3, 0.5, 1],
  ]);
});

test('counts Actual/365, through a leap day, down to time 0 on the expiry day', () => {
  expect(jobOf({ expiry: '2025-01-02' }, testMarket(), '2024-01-02').contract.expiry).toBe(366 / 365);
  expect(jobOf({ expiry: DATE }).contract.expiry).toBe(0);
  expect(() => jobOf({ expiry: '2025-01-01' })).toThrow('Expired on 2025-01-01');
});

test('a dividend going ex today is paid, one at expiry counts, and a later one does not', () => {
  const market = testMarket();
  market.assets[0].dividends = [DATE, '2025-01-12', '2025-01-13'].map((exDate, i) => ({ exDate, amount: i + 1 }));
  expect(jobOf({ expiry: '2025-01-12' }, market).market.assets[0].dividends).toEqual([{ time: 10 / 365, amount: 2 }]);
});

test('a term structure loses its past, and keeps its last value for ever', () => {
  const rate = [DATE, '2025-02-01', '2025-03-03'].map((until, i) => ({ until, value: (i + 1) / 100 }));
  const market = { ...testMarket(), rate };
  expect(jobOf({}, market).market.rate).toEqual({ times: [30 / 365, 60 / 365], values: [0.02, 0.03] });
  expect(jobOf({}, market, '2025-06-01').market.rate).toBe(0.03);
});

test("Bermudan dates that have passed are dropped, and today's is kept", () => {
  expect(jobOf({ exercise: ['2024-12-01', DATE, '2025-01-07'] }).contract.exercise).toEqual([0, 5 / 365]);
  expect(jobOf({ exercise: ['2024-12-01'] }).contract.exercise).toBe('european');
});

test.each([
  [{}, 'American put 100 on AAA'],
  [{ strike: -2.5, weights: { AAA: -1, BBB: 0.6, DIV: -2 } }, 'American put −2.5 on −AAA + 0.6 BBB − 2 DIV'],
  [{ payoff: 'min', exercise: [DATE], weights: { AAA: 1, BBB: 1 } }, 'Bermudan put 100 on the worst of AAA, BBB'],
  [{ weights: { A: 1, B: 1, C: 1, D: 1, E: 1 } }, 'American put 100 on 5 names (A, B, …)'],
])('describes %j', (terms, words) => {
  expect(describe(option(terms))).toBe(words);
});

test('an option resolves to the same job whatever was resolved in its market before', () => {
  const market = new NamedMarket(testMarket());
  const changes = [
    {},
    { strike: 90, right: 'call', quantity: 3 },
    { expiry: '2025-06-02' },
    { exercise: ['2025-03-03'] },
    { weights: { AAA: 2 } },
    { weights: { DIV: 1 } },
    { payoff: 'max' },
    { method: 'obstacle' },
    { accuracy: 'high' },
  ];
  for (const date of [DATE, '2025-01-03']) {
    for (const terms of changes.map((change) => option(change))) {
      const afresh = resolveOption(terms, new NamedMarket(testMarket()), date);
      expect(JSON.stringify(resolveOption(terms, market, date))).toBe(JSON.stringify(afresh));
    }
  }
});
