import { afterAll, describe, expect, test } from 'vitest';
import { addDays } from '../../../../../src-main/common/dates.ts';
import { saveCalibration } from '../../../../../src-main/features/market/calibrations/storage.ts';
import { openDatabase } from '../../../../../src-main/platform/database/database.ts';
import { temporaryFolder } from '../../../../support/app.ts';
import { DATE, FILES, openTestService, option, testDraft } from '../../../../support/service.ts';
import { BASKET, basketPut, blackScholes, shares, shock, sourceFor } from './support.ts';

const dataDir = temporaryFolder();
const service = openTestService(dataDir);
afterAll(() => service.close());

describe('the grid', () => {
  const spotMoves = [-0.3, -0.1, 0, 0.2];

  test('is a fresh valuation in every cell, exactly zero at no move, and arrives row by row', async () => {
    const source = await sourceFor(service, [option(BASKET), shares('BBB', 100)]);
    const rows = [0.1, 0].map((volMove) => ({ volMove, days: 0 }));
    const filled = [];
    const emit = ({ cells }) => filled.push(cells.map((row) => row !== null));
    const { cells } = await service.call('scenarios.grid', { source, book: 0, spotMoves, rows }, { emit });
    expect(filled).toEqual([
      [false, false],
      [false, true],
      [true, true],
    ]);
    expect(cells[1][2]).toEqual({ pnl: 0, error: 0 });
    const today = basketPut({}).price;
    for (const [i, { volMove }] of rows.entries()) {
      for (const [j, move] of spotMoves.entries()) {
        const { price } = basketPut({
          spots: [100 * (1 + move), 80 * (1 + move)],
          vols: [0.3 + volMove, 0.2 + volMove],
        });
        expect(Math.abs(cells[i][j].pnl - 1000 * (price - today) - 8000 * move), `${volMove}, ${move}`).toBeLessThan(2);
      }
    }
  });

  test('through time and on top of a scenario, agrees with the scenarios that it stands for', async () => {
    const positions = [
      option({ weights: { DIV: 1 }, right: 'call', strike: 55, expiry: '2025-02-01' }),
      option({ expiry: '2025-01-15', quantity: -4 }),
      option({ strike: 95, exercise: ['2025-01-06'] }),
      shares('DIV', -300),
    ];
    const under = { shocks: [shock('vol', 'absolute', 0.02)], days: 2, trades: [option({ strike: 90 })] };
    const whole = spotMoves.map((size) => ({
      ...under,
      shocks: [...under.shocks, shock('spot', 'relative', size)],
      days: 20,
    }));
    const source = await sourceFor(service, positions, [under, ...whole]);
    const { cells } = await service.call('scenarios.grid', {
      source,
      book: 1,
      spotMoves,
      rows: [{ volMove: 0, days: 18 }],
    });
    const { books } = await service.call('scenarios.compare', { source });
    const endings = (book) => books[book].rows.slice(0, 3).map(({ settlement }) => settlement?.kind);
    expect([endings(2), endings(5)]).toEqual([
      [undefined, 'expired', 'exercised'],
      ['exercised', 'expired', undefined],
    ]);
    for (const [j, { pnl }] of cells[0].entries()) expect(Math.abs(pnl - books[j + 2].totals.pnl)).toBeLessThan(2);
  });

  test('leaves a position that fails out of every cell', async () => {
    const source = await sourceFor(service, [
      option({ weights: { ZZZ: 1 } }),
      option({ weights: { DIV: 1 }, method: 'integral' }),
      shares('AAA', 10),
    ]);
    const { cells, leftOut } = await service.call('scenarios.grid', {
      source,
      book: 0,
      spotMoves: [0.5],
      rows: [{ volMove: 0, days: 30 }],
    });
    expect(cells).toEqual([[{ pnl: 500, error: 0 }]]);
    expect(leftOut.map(({ reason }) => reason)).toEqual([
      expect.stringContaining('ZZZ'),
      expect.stringContaining('cash dividends'),
    ]);
  });
});

describe('value at risk', () => {
  const dates = Array.from({ length: 251 }, (_, k) => addDays(DATE, k - 250));
  const series = (name, pace) => ({
    name,
    dates,
    closes: dates.map((_, k) => 50 * Math.exp(0.03 * Math.sin(pace * k * k))),
  });
  const prices = [series('AAA', 0.7), series('BBB', 1.3)];

  async function riskOf(positions, choices) {
    const db = openDatabase(dataDir, FILES.migrations);
    const { id } = saveCalibration(db, testDraft(), prices);
    db.close();
    const source = { ...(await sourceFor(service, positions)), calibrationId: id };
    return service.call('scenarios.valueAtRisk', { source, confidence: 0.99, horizon: 1, window: 250, ...choices });
  }

  /** Of ten European puts on AAA and 300 shares of BBB, the worst first. */
  function lossesOver(horizon, window = 250) {
    const growth = ({ closes }, k) => closes[k] / closes[k - horizon];
    return [...dates.keys()]
      .slice(250 - window + horizon)
      .map((k) => {
        const put =
          1000 * (blackScholes('put', { spot: 100 }) - blackScholes('put', { spot: 100 * growth(prices[0], k) }));
        return { date: dates[k], put, all: put - 24_000 * (growth(prices[1], k) - 1) };
      })
      .sort((a, b) => b.all - a.all);
  }
  const BOOK = [option({ exercise: 'european' }), shares('BBB', 300)];

  test('at 99% of 250 days is the third worst, and the shortfall counts that day by half', async () => {
    const risk = await riskOf([...BOOK, shares('DIV', 10)]);
    const losses = lossesOver(1);
    const tail = (key) => (losses[0][key] + losses[1][key] + losses[2][key] / 2) / 2.5;
    expect(risk).toMatchObject({ rank: 3, date: losses[2].date, notices: [] });
    expect(risk.valueAtRisk).toBeCloseTo(losses[2].all, 3);
    expect(risk.expectedShortfall).toBeCloseTo(tail('all'), 3);
    const [put, stock] = risk.contributions;
    expect([put.valueAtRisk, put.expectedShortfall]).toEqual([
      expect.closeTo(losses[2].put, 3),
      expect.closeTo(tail('put'), 3),
    ]);
    expect(put.expectedShortfall + stock.expectedShortfall).toBeCloseTo(risk.expectedShortfall, 8);
    expect(risk.leftOut.map(({ reason }) => reason)).toEqual(['The calibration keeps no price history for DIV.']);
  });

  test('over several days uses overlapping moves from the latest returns', async () => {
    const risk = await riskOf(BOOK, { horizon: 5, window: 104, confidence: 0.95 });
    expect([risk.outcomes.length, risk.rank]).toEqual([100, 5]);
    expect(risk.valueAtRisk).toBeCloseTo(lossesOver(5, 104)[4].all, 3);
  });

  test('of an American basket is a fresh valuation on its day', async () => {
    const { valueAtRisk, date } = await riskOf([option(BASKET)], { window: 100 });
    const k = dates.indexOf(date);
    const spots = [100, 80].map((spot, i) => (spot * prices[i].closes[k]) / prices[i].closes[k - 1]);
    expect(Math.abs(valueAtRisk - 1000 * (basketPut({}).price - basketPut({ spots }).price))).toBeLessThan(1);
  });

  test('says when the history is too short, or missing', async () => {
    expect((await riskOf(BOOK, { window: 20 })).notices).toEqual([expect.stringContaining('too few')]);
    await expect(riskOf(BOOK, { window: 3, horizon: 10 })).rejects.toThrow('horizon is 10');
    expect(await riskOf([shares('DIV', 10)])).toBeNull();
  });
});
