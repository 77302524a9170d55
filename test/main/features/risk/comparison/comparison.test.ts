import { afterAll, beforeAll, expect, test } from 'vitest';
import { METHOD_NAMES } from '../../../../../src-engine/index.ts';
import { disagreementsOf } from '../../../../../src-main/features/risk/comparison/disagreements.ts';
import { DATE, openTestService, option, testDraft } from '../../../../support/service.ts';

const service = openTestService();
let market;
beforeAll(async () => {
  const assets = testDraft().market.assets.with(0, { name: 'AAA', spot: 100, yield: 0, vol: 0.2, dividends: [] });
  const { id } = await service.call('calibrations.save', { draft: testDraft({ assets }) });
  market = { calibrationId: id, valuationDate: DATE };
});
afterAll(() => service.close());

const compare = (changes, caller) =>
  service.call('comparison.run', { ...market, terms: option({ accuracy: 'fast', ...changes }) }, caller);

test('every method values a put by itself, and its row arrives before the end', async () => {
  const seen = [];
  const { rows } = await compare(
    { method: 'obstacle' },
    { emit: ({ comparison }) => comparison && seen.push(comparison) },
  );
  expect(rows.map(({ method }) => method)).toEqual(METHOD_NAMES);
  const valued = rows.filter(({ state }) => state !== 'not-applicable');
  expect(valued).toHaveLength(6);
  expect(valued.filter(({ state }) => state === 'failed')).toEqual([]);
  for (const { method, result, figures, boundary } of valued) {
    expect(result.method).toBe(method);
    // The at-the-money year's put at 5% and 20% is worth 6.0904, and is exercised below 80.87.
    expect(Math.abs(result.price - 6.0904), method).toBeLessThan(0.06);
    expect(Math.abs(boundary.today.level / 80.87 - 1), method).toBeLessThan(0.03);
    expect(figures.value).toBeCloseTo(1000 * result.price, 8);
  }
  const running = seen.map((comparison) => comparison.rows.filter(({ state }) => state === 'running').length);
  expect([...new Set(running)]).toEqual(Array.from({ length: valued.length + 1 }, (_, i) => valued.length - i));
});

test('a method that does not apply gives its reason, and a European option has no boundary', async () => {
  const { rows } = await compare({ weights: { DIV: 1 }, strike: 60, expiry: '2025-02-03', exercise: 'european' });
  expect(rows.find(({ method }) => method === 'layer')).toMatchObject({
    state: 'not-applicable',
    reason: expect.stringMatching(/^It .*\.$/),
  });
  expect(rows.find(({ method }) => method === 'obstacle')).toMatchObject({
    state: 'valued',
    boundary: { state: 'none' },
  });
});

test('cancelling stops it', async () => {
  const controller = new AbortController();
  const caller = { signal: controller.signal, emit: ({ comparison }) => comparison || controller.abort() };
  await expect(compare({ weights: { AAA: 0.5, BBB: 0.6 }, accuracy: 'high' }, caller)).rejects.toMatchObject({
    code: 'cancelled',
  });
});

test('two methods disagree only beyond the sum of their estimates, and only about the same boundary', () => {
  const row = (method, price, errorEstimate, level, assets) => ({
    ...{ method, state: 'valued', result: { price, errorEstimate } },
    boundary: { state: 'drawn', view: { assets }, today: { level, error: 0.25 } },
  });
  const rows = [
    row('integral', 5, 0.125, 80, [0, 1]),
    row('obstacle', 5.5, 0.25, 81, [0, 1]),
    row('regression', 5.25, 0.125, 60, [0]),
  ];
  expect(disagreementsOf([...rows, { method: 'layer', state: 'failed' }])).toEqual([
    { figure: 'price', methods: ['integral', 'obstacle'], difference: 0.5, allowed: 0.375 },
    { figure: 'boundary', methods: ['integral', 'obstacle'], difference: 1, allowed: 0.5 },
  ]);
});

test('with no boundary today, two methods are compared on the next one if they agree on its day', () => {
  const row = (method, time, level) => ({
    ...{ method, state: 'valued', boundary: { state: 'pending' } },
    result: { price: 5, errorEstimate: 0, boundary: { next: { time, level, error: 0.25, eve: false, assets: [0] } } },
  });
  expect(disagreementsOf([row('integral', 0.1, 80), row('obstacle', 0.1, 81), row('regression', 0.4, 90)])).toEqual([
    { figure: 'boundary', methods: ['integral', 'obstacle'], difference: 1, allowed: 0.5 },
  ]);
});
