import { join } from 'node:path';
import Database from 'better-sqlite3';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { temporaryFolder } from '../../../../support/app.ts';
import { DATE, openTestService, option, testDraft } from '../../../../support/service.ts';
import { BASKET, basketPut, blackScholes, shock } from '../scenarios/support.ts';

const folder = temporaryFolder();
let service, calibrationId;

beforeAll(async () => {
  service = openTestService(folder);
  calibrationId = (await service.call('calibrations.save', { draft: testDraft() })).id;
});
afterAll(() => service.close());

function whatIf(terms, moves, caller) {
  const request = { terms: option(terms), calibrationId, valuationDate: DATE, shocks: [], days: 0, views: [] };
  return service.call('whatIf.value', { ...request, ...moves }, caller);
}

test('all four moves give the figures of the moved market, and views whose boundary is the valuation’s', async () => {
  const shocks = [
    shock('spot', 'relative', -0.1),
    shock('spot', 'relative', 0.05, 'bbb'),
    shock('vol', 'absolute', 0.04, 'AAA'),
    shock('correlation', 'absolute', -0.3),
  ];
  const views = [{ kind: 'time' }, { kind: 'plane', first: 0, second: 1, firstFrameOnly: true }];
  const answer = await whatIf(BASKET, { shocks, days: 65, views });
  const expected = basketPut({ spots: [90, 75.6], vols: [0.34, 0.2], correlation: 0.2, days: 300 });
  const { result, figures, option: summary } = answer.valuation;
  expect(answer).toMatchObject({ date: '2025-03-08', provisional: false, settlement: null, notices: [] });
  expect(result.price).toBeCloseTo(expected.price, 3);
  expect(figures.exposures[0].deltaShares / 1000).toBeCloseTo(expected.delta[0], 3);
  const [time, plane] = answer.views;
  expect(time.points[0].bands[0].to.level).toBeCloseTo(summary.trigger.level, 6);
  expect(plane.frames).toHaveLength(1);
  expect(plane.today[1]).toBeCloseTo(75.6, 10);
});

test('time runs along a volatility curve, and takes a dividend off the spot', async () => {
  const vol = [
    { until: '2025-02-01', value: 0.6 },
    { until: '2026-01-02', value: 0.25 },
  ];
  const assets = [{ name: 'DIV', spot: 60, yield: 0, vol, dividends: [{ exDate: '2025-01-10', amount: 1 }] }];
  const curved = await service.call('calibrations.save', { draft: testDraft({ assets, correlation: [[1]] }) });
  const terms = { weights: { DIV: 1 }, strike: 60, exercise: 'european' };
  const moves = { calibrationId: curved.id, shocks: [shock('vol', 'absolute', 0.05)], days: 65 };
  const { valuation } = await whatIf(terms, moves);
  expect(valuation.result.price).toBeCloseTo(
    blackScholes('put', { spot: 59, strike: 60, days: 300, carry: 0, vol: 0.3 }),
    6,
  );
});

test('a deep call is exercised before its dividend, and on its expiry day an option is worth its payoff', async () => {
  const call = { weights: { DIV: 1 }, right: 'call', strike: 40, expiry: '2025-02-01' };
  expect(await whatIf(call, { days: 20, views: [{ kind: 'time' }] })).toMatchObject({
    valuation: null,
    settlement: { kind: 'exercised', date: '2025-01-09', cash: 20_000 },
    views: [],
  });
  expect((await whatIf(call, { days: 3 })).valuation.option.exDateWarning.exDate).toBe('2025-01-10');
  const last = await whatIf({ strike: 110 }, { days: 365, views: [{ kind: 'time' }] });
  expect([last.valuation.figures.value, last.views]).toEqual([10_000, []]);
});

test('impossible correlations are repaired and say so, and a slow option sends a fast answer first', async () => {
  const terms = { weights: { AAA: 0.4, BBB: 0.4, DIV: 0.2 }, strike: 85, exercise: 'european', expiry: '2025-01-09' };
  const drafts = [];
  const emit = ({ provisional }) => provisional && drafts.push(provisional);
  const answer = await whatIf(terms, { shocks: [shock('correlation', 'level', -0.9)] }, { emit });
  // Three equal correlations cannot be below −1/2.
  expect(answer.market.correlation[0].slice(1)).toEqual([expect.closeTo(-0.5, 6), expect.closeTo(-0.5, 6)]);
  expect(answer.notices).toEqual([expect.stringContaining('impossible together')]);
  expect([...drafts, answer].map(({ provisional }) => provisional)).toEqual([true, false]);
});

test('on three names with a dividend, the fast answer draws the plane as the final one does', async () => {
  const terms = { weights: { AAA: 0.4, BBB: 0.4, DIV: 0.4 }, expiry: '2025-04-02' };
  const drafts = [];
  const emit = ({ provisional }) => provisional && drafts.push(provisional);
  const views = [{ kind: 'time' }, { kind: 'plane', first: 0, second: 1, firstFrameOnly: true }];
  const answer = await whatIf(terms, { days: 1, views }, { emit });
  expect([...drafts, answer]).toMatchObject([
    { views: [{ kind: 'time' }, { kind: 'plane' }], provisional: true },
    { views: [{ kind: 'time' }, { kind: 'plane' }], provisional: false },
  ]);
});

test('bad input is refused by its field, and a cancelled call ends', async () => {
  await expect(whatIf({}, { shocks: [shock('spot', 'relative', -1)] })).rejects.toThrow('shocks[0].size is -1');
  await expect(whatIf({}, { days: -1 })).rejects.toThrow('days is -1');
  await expect(whatIf({}, { days: 1 }, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'cancelled' });
});

test('nothing is stored', async () => {
  await whatIf({}, { days: 1 });
  await service.close();
  const db = new Database(join(folder, 'frontfix.db'), { readonly: true });
  const counts = ['results', 'scenarios'].map((table) => db.prepare(`SELECT count(*) FROM ${table}`).pluck().get());
  db.close();
  service = openTestService(folder);
  expect(counts).toEqual([0, 0]);
});
