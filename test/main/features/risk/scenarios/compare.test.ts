import { afterAll, describe, expect, test } from 'vitest';
import { correlationFault, value } from '../../../../../src-engine/index.ts';
import { repairedMarket } from '../../../../../src-main/features/risk/scenarios/repair.ts';
import { applyShocks } from '../../../../../src-main/features/risk/scenarios/shock.ts';
import { openTestService, option, testMarket } from '../../../../support/service.ts';
import { BASKET, basketPut, blackScholes, booksFor, shares, shock, sourceFor } from './support.ts';

const service = openTestService();
afterAll(() => service.close());

describe('shocks', () => {
  test('strike the chosen names, in order, and every step of a curve', () => {
    const rate = [
      { until: '2025-06-01', value: 0.04 },
      { until: '2026-06-01', value: 0.06 },
    ];
    const shocks = [
      shock('spot', 'relative', -0.25),
      shock('spot', 'absolute', 5, 'bbb'),
      shock('vol', 'level', 0.5, 'AAA', 'DIV'),
      shock('rate', 'relative', 0.5),
    ];
    const { market, notices } = applyShocks({ ...testMarket(), rate }, shocks);
    expect(market.assets.map(({ spot }) => spot)).toEqual([75, 65, 45]);
    expect(market.assets.map(({ vol }) => vol)).toEqual([0.5, 0.2, 0.5]);
    expect(market.rate.map((step) => step.value)).toEqual([0.06, 0.09]);
    expect(notices).toEqual([]);
  });

  test('move the correlations among several names, or of one name with all the others', () => {
    const pairs = (...names) => {
      const { correlation } = applyShocks(testMarket(), [shock('correlation', 'level', 0, ...names)]).market;
      return [correlation[0][1], correlation[0][2], correlation[2][1], correlation[0][0]];
    };
    expect(pairs('AAA', 'BBB')).toEqual([0, 0.1, 0.3, 1]);
    expect(pairs('AAA')).toEqual([0, 0, 0.3, 1]);
    expect(pairs()).toEqual([0, 0, 0, 1]);
  });

  test('say when they are held at a limit, or name nothing', () => {
    const shocks = [shock('vol', 'absolute', -0.25), shock('spot', 'relative', 0.1, 'ZZZ')];
    const { market, notices } = applyShocks(testMarket(), shocks);
    expect(market.assets.map(({ vol, spot }) => [vol, spot])).toEqual([
      [expect.closeTo(0.05), 100],
      [0, 80],
      [0, 60],
    ]);
    expect(notices).toEqual([expect.stringContaining('no ZZZ'), expect.stringContaining('volatility of BBB and DIV')]);
  });

  test('that are impossible are repaired, visibly, and the repaired figure is the one valued', async () => {
    const shocks = [shock('correlation', 'level', -0.9)];
    // Three names cannot all be correlated below −½, and by symmetry the nearest matrix is that one.
    const { market } = repairedMarket(applyShocks(testMarket(), shocks).market);
    expect(correlationFault(market.correlation, 'correlation')).toBeUndefined();
    const [, { repair, notices, rows }] = await booksFor(service, [option(BASKET)], [{ shocks }]);
    expect(repair.changedPairs).toBe(3);
    expect(repair.largest[0]).toMatchObject({ asked: -0.9, used: expect.closeTo(-0.5, 6) });
    expect(notices[0]).toContain('from −0.900 to −0.500');
    expect(rows[0].figures.price).toBeCloseTo(basketPut({ correlation: -0.5 }).price, 2);
  });
});

describe('a comparison', () => {
  test('starts from the book, and an empty scenario gives exactly nothing', async () => {
    const positions = [option(BASKET), option({ weights: { DIV: 1 }, strike: 60 }), shares('DIV', 70)];
    const source = await sourceFor(service, positions, [{}, { shocks: [shock('spot', 'relative', 0)] }]);
    const { books } = await service.call('scenarios.compare', { source });
    const { scenarios, ...request } = source;
    const book = await service.call('book.value', request);
    for (const { totals, hedges, rows } of books) {
      expect(totals).toEqual({ ...book.totals, cash: 0, pnl: 0, pnlError: 0 });
      expect(hedges).toEqual(book.hedges);
      expect(rows.map(({ pnl }) => pnl)).toEqual([0, 0, 0]);
    }
  });

  test('gives the value, profit and hedge of a job built by hand', async () => {
    const shocks = [
      shock('spot', 'relative', -0.1, 'AAA'),
      shock('vol', 'absolute', 0.05),
      shock('correlation', 'absolute', 0.2),
      shock('rate', 'absolute', -0.01),
      shock('yield', 'level', 0.02, 'BBB'),
    ];
    const [, { totals, hedges, date }] = await booksFor(
      service,
      [option(BASKET), shares('AAA', 200)],
      [{ shocks, days: 30 }],
    );
    const after = basketPut({
      spots: [90, 80],
      vols: [0.35, 0.25],
      yields: [0.01, 0.02],
      rate: 0.04,
      correlation: 0.7,
      days: 335,
    });
    expect(date).toBe('2025-02-01');
    expect(Math.abs(totals.pnl - (1000 * (after.price - basketPut({}).price) - 2000))).toBeLessThan(1);
    expect(totals.theta).toBeCloseTo((1000 * after.theta) / 365, 1);
    expect(hedges[0].deltaShares).toBeCloseTo(200 + 1000 * after.delta[0], 0);
  });

  test('marks the options that cross into exercise, and out of it', async () => {
    const moves = [-0.4, 0.5].map((size) => ({ shocks: [shock('spot', 'relative', size)] }));
    const books = await booksFor(service, [option(), option({ strike: 160 })], moves);
    expect(books.map(({ rows }) => rows.map(({ crossing }) => crossing))).toEqual([
      [null, null],
      ['into', null],
      [null, 'out'],
    ]);
    expect(books[1].rows[1].pnl).toBeCloseTo(40_000, 6);
  });

  test('does a what-if trade at today’s value', async () => {
    const trades = [option({ exercise: 'european', quantity: -3 }), shares('BBB', 50)];
    const fall = { trades, shocks: [shock('spot', 'relative', -0.1)] };
    const [base, still, fallen] = await booksFor(service, [shares('AAA', 1)], [{ trades }, fall]);
    const [before, after] = [100, 90].map((spot) => blackScholes('put', { spot }));
    expect(base.rows).toHaveLength(1);
    expect(still.totals.pnl).toBe(0);
    expect(still.totals.cash).toBeCloseTo(300 * before - 4000, 4);
    expect(fallen.totals.pnl).toBeCloseTo(-300 * (after - before) - 400 - 10, 4);
    expect(fallen.rows.map(({ position }) => position.id).slice(1)).toEqual([-1, -2]);
  });

  test('leaves a position that fails in one scenario out of every book, and says why', async () => {
    const positions = [option({ method: 'integral' }), shares('AAA', 10), option({ expiry: '2024-12-01' })];
    const shocks = [shock('rate', 'level', -0.01), shock('yield', 'level', -0.04)];
    const books = await booksFor(service, positions, [{}, { name: 'Negative', shocks }]);
    for (const { rows, totals } of books) {
      expect(rows.map(({ state }) => state)).toEqual(['failed', 'valued', 'expired']);
      expect(rows[0].reason).toMatch(/^Under "Negative": .*single exercise boundary/);
      expect(totals).toMatchObject({ value: 1000, pnl: 0, note: expect.stringContaining('could not be valued') });
    }
  });

  test('values a basket under every ready-made scenario', async () => {
    const ready = (await service.call('scenarios.list', {})).filter(({ id }) => id === null);
    const source = { ...(await sourceFor(service, [option(BASKET)])), scenarios: ready.map(({ name }) => name) };
    const { books } = await service.call('scenarios.compare', { source });
    expect(books.map(({ totals }) => Math.sign(totals.pnl))).toEqual([0, 1, -1, 1, 1, -1, 1]);
  });

  test('draws the boundary that each scenario leads to', async () => {
    const source = await sourceFor(service, [option()], [{ shocks: [shock('vol', 'absolute', 0.1)] }, { days: 400 }]);
    const [{ id }] = await service.call('positions.list', { portfolioId: source.portfolioId });
    const [base, spike, late] = await service.call('scenarios.boundaries', { source, positionId: id });
    for (const [{ view }, vol] of [
      [base, 0.3],
      [spike, 0.4],
    ]) {
      const contract = { payoff: 'basket', right: 'put', strike: 100, weights: [1], expiry: 1 };
      const market = { rate: 0.05, assets: [{ spot: 100, yield: 0.01, vol }] };
      expect(view.points[0].bands[0].to.level).toBeCloseTo(
        value({ contract, market, outputs: ['boundary'] }).boundary.level,
        1,
      );
    }
    expect(late.reason).toBe('Expired on 2026-01-02.');
  });
});

describe('as days pass', () => {
  const onDiv = (terms) => option({ weights: { DIV: 1 }, expiry: '2025-02-01', ...terms });

  test('a dividend leaves the spot and reaches the holder on its ex-date', async () => {
    const [, eve, exDate] = await booksFor(
      service,
      [shares('DIV', 100), shares('DIV', -30)],
      [{ days: 7 }, { days: 8 }],
    );
    expect(eve.totals).toMatchObject({ value: 4200, cash: 0, pnl: 0 });
    expect(exDate.rows.map(({ figures, cash, pnl }) => [figures.value, cash, pnl])).toEqual([
      [5900, 100, 0],
      [-1770, -30, 0],
    ]);
  });

  test('an option that expires pays its intrinsic value at the spot of its own last day', async () => {
    const puts = ['2025-01-09', '2025-01-10'].map((expiry) => onDiv({ strike: 62, expiry, exercise: 'european' }));
    const [base, later] = await booksFor(service, puts, [{ days: 20, shocks: [shock('spot', 'absolute', -2)] }]);
    expect(later.rows.map(({ cash }) => cash)).toEqual([4000, 5000]);
    expect(later.rows[0].settlement).toEqual({ kind: 'expired', date: '2025-01-09' });
    expect(later.totals).toMatchObject({ value: 0, deltaCash: 0, pnl: expect.closeTo(9000 - base.totals.value, 8) });
  });

  test('a deep call is exercised before the dividend, and one at the money is kept', async () => {
    const calls = [40, 60].map((strike) => onDiv({ right: 'call', strike }));
    const [, { rows }] = await booksFor(service, calls, [{ days: 10 }]);
    expect(rows[0]).toMatchObject({
      settlement: { kind: 'exercised', date: '2025-01-09' },
      cash: 20_000,
      crossing: 'into',
    });
    expect(rows[1].settlement).toBeNull();
    expect(rows[1].figures.price).toBeCloseTo(
      blackScholes('call', { spot: 59, strike: 60, days: 20, carry: 0, vol: 0.2 }),
      4,
    );
  });

  test('a Bermudan is exercised on a date that passes, if that is optimal', async () => {
    const puts = [200, 100].map((strike) => option({ strike, exercise: ['2025-01-06'] }));
    const [, { rows }] = await booksFor(service, puts, [{ days: 10 }]);
    expect(rows[0]).toMatchObject({ settlement: { kind: 'exercised', date: '2025-01-06' }, cash: 100_000 });
    expect(rows[1].figures.price).toBeCloseTo(blackScholes('put', { spot: 100, days: 355 }), 4);
  });
});
