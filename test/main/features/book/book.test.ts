import { afterAll, describe, expect, test } from 'vitest';
import { temporaryFolder } from '../../../support/app.ts';
import { bookAll, DATE, openTestService, option, testDraft, testMarket } from '../../../support/service.ts';

const service = openTestService();
afterAll(() => service.close());

async function quote(terms, change = () => undefined, valuationDate = DATE, caller = {}) {
  const draft = testDraft();
  change(draft.market);
  const { id } = await service.call('calibrations.save', { draft });
  return service.call('option.value', { terms, calibrationId: id, valuationDate }, caller);
}

async function valueBook(target, request) {
  const events = [];
  const book = await target.call('book.value', request, { emit: (event) => events.push(event) });
  return { book, events };
}

test('each desk figure is the change in value under the move that it names', async () => {
  const terms = option({ weights: { AAA: 0.6, BBB: 0.5 }, exercise: 'european', quantity: -7, multiplier: 50 });
  const { figures, result, gammaMatrix } = await quote(terms);
  expect(figures.value).toBeCloseTo(-350 * result.price, 9);
  const moved = async (move) => {
    const [up, down] = await Promise.all([1, -1].map((sign) => quote(terms, (market) => move(market, sign))));
    return { up: up.figures, down: down.figures, change: (up.figures.value - down.figures.value) / 2 };
  };
  const expectNear = (figure, change) => expect(figure / change).toBeCloseTo(1, 2);

  const all = await moved(({ assets }, sign) => assets.forEach((asset) => (asset.spot *= 1 + sign / 100)));
  expectNear(figures.deltaCash / 100, all.change);
  expectNear(figures.gamma / 100, all.up.value + all.down.value - 2 * figures.value);
  const second = await moved(({ assets }, sign) => (assets[1].spot *= 1 + sign / 100));
  const cashDeltaChange = (i) =>
    (figures.exposures[i].spot * (second.up.exposures[i].deltaShares - second.down.exposures[i].deltaShares)) / 2;
  expectNear(figures.exposures[1].deltaShares * 0.8, second.change);
  expectNear(figures.exposures[1].gamma, cashDeltaChange(1));
  expectNear(figures.exposures[0].crossGamma, cashDeltaChange(0));
  expectNear(gammaMatrix[0][1], cashDeltaChange(0));

  expectNear(
    figures.vega,
    (await moved(({ assets }, sign) => assets.forEach((asset) => (asset.vol += sign / 100)))).change,
  );
  expectNear(figures.rho, (await moved((market, sign) => (market.rate += sign / 10_000))).change);
  expectNear(
    figures.correlationRisk,
    (await moved(({ correlation }, sign) => (correlation[1][0] = correlation[0][1] += sign / 100))).change,
  );
  expectNear(figures.theta, (await quote(terms, undefined, '2025-01-03')).figures.value - figures.value);
});

test('positions that cannot be valued stay in view, and the totals say that they leave them out', async () => {
  const request = await bookAll(service, 'Mixed', [
    option(),
    { kind: 'shares', name: 'aaa', quantity: 150 },
    option({ expiry: '2024-12-20' }),
    option({ weights: { AAA: 1, NOPE: 1 } }),
    { kind: 'shares', name: 'GONE', quantity: 1 },
    option({ payoff: 'min', weights: { AAA: 1, BBB: 1 }, exercise: ['2025-06-02'], method: 'integral' }),
    option({ expiry: DATE, strike: 90, weights: { BBB: 1 } }),
  ]);
  const { book, events } = await valueBook(service, request);
  expect(events[0].rows).toHaveLength(7);
  expect(events[0].totals.note).toContain('3 positions still being valued');
  expect(book.rows.map(({ state }) => state)).toEqual([
    'valued',
    'valued',
    'expired',
    'failed',
    'failed',
    'failed',
    'valued',
  ]);
  expect(book.rows[3].reason).toBe('The calibration has no figures for NOPE.');
  expect(book.rows[5].reason).toContain('integral');
  expect(book.rows[6]).toMatchObject({
    figures: { value: 10_000 },
    option: { exerciseNow: true, intrinsic: 10, daysToExpiry: 0 },
  });
  expect(book.totals.value).toBeCloseTo(book.rows[0].figures.value + 15_000 + 10_000, 8);
  expect(book.totals.note).toBe('Leaves out 3 positions that could not be valued and 1 expired position.');
  expect(book.progress).toBe(1);

  const without = await service.call('book.value', { ...request, calibrationId: null });
  expect(without.totals).toMatchObject({ included: 0, leftOut: { failed: 7 } });
});

test('the updates of a book too large to look at first add up to the whole of it', async () => {
  const positions = Array.from({ length: 300 }, (_, k) => option({ strike: 70 + k / 5, exercise: 'european' }));
  const request = await bookAll(service, 'Large', [...positions, option({ weights: { NOPE: 1 } })]);
  const { book: last, events } = await valueBook(service, { ...request, changesOnly: true });
  const whole = await service.call('book.value', request);
  expect(events[0].rows).toHaveLength(301);
  const changes = [...events.slice(1), last].flatMap(({ rows }) => rows);
  expect(changes.toSorted((a, b) => a.position.id - b.position.id)).toEqual(whole.rows);
  expect(last).toMatchObject({ totals: whole.totals, hedges: whole.hedges, progress: 1 });
  expect(whole.totals).toMatchObject({ included: 300, leftOut: { pending: 0, failed: 1 } });
  const shares = events.map(({ progress }) => progress);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
});

test('booking the hedge trades leaves less than half a share of each name', async () => {
  const spread = option({ strike: 20, weights: { AAA: 1, BBB: -1 }, exercise: 'european' });
  const request = await bookAll(service, 'Hedged', [option(), spread, { kind: 'shares', name: 'AAA', quantity: 40 }]);
  const before = await service.call('book.value', request);
  expect(before.hedges.map(({ name, heldShares, tradeShares }) => [name, heldShares, Math.sign(tradeShares)])).toEqual([
    ['AAA', 40, 1],
    ['BBB', 0, -1],
  ]);
  for (const { name, tradeShares: quantity } of before.hedges) {
    await service.call('positions.add', {
      portfolioId: request.portfolioId,
      terms: { kind: 'shares', name, quantity },
    });
  }
  const after = await service.call('book.value', request);
  for (const [i, hedge] of after.hedges.entries()) {
    expect(Math.abs(hedge.deltaShares)).toBeLessThanOrEqual(0.5);
    expect(hedge.deltaShares).toBeCloseTo(before.hedges[i].residualShares, 9);
  }
  expect(after.totals.value - before.totals.value).toBeCloseTo(
    before.hedges[0].tradeCash + before.hedges[1].tradeCash,
    6,
  );
});

test('says when the spots are from another day, and from before a dividend', async () => {
  const request = await bookAll(service, 'Late', []);
  expect((await service.call('book.value', request)).notices).toEqual([]);
  const { notices } = await service.call('book.value', { ...request, valuationDate: '2025-01-10' });
  expect(notices).toEqual([
    expect.stringContaining('2025-01-02, 8 days before'),
    expect.stringContaining('DIV went ex'),
  ]);
});

describe('the warning before an ex-date', () => {
  const call = (changes) =>
    option({ right: 'call', strike: 45, weights: { DIV: 1 }, expiry: '2025-02-21', ...changes });
  const warningOn = async (...request) => (await quote(...request)).option.exDateWarning;

  test('tells the holder of a deep call to exercise, though not today, and its writer to expect it', async () => {
    const { option: summary } = await quote(call());
    expect(summary).toMatchObject({
      exerciseNow: false,
      exDateWarning: { kind: 'exercise', exDate: '2025-01-10', names: ['DIV'] },
    });
    expect(await warningOn(call({ quantity: -1 }))).toMatchObject({ kind: 'assignment' });
  });

  // So deep a call is a forward: exercising gains the dividend and loses 45 (1 − e^(−0.05 × 42/365)) = 0.258 of interest.
  test.each([
    [0.24, false],
    [0.28, true],
  ])('for a dividend of %d it is %s', async (amount, warned) => {
    const warning = await warningOn(call(), ({ assets }) => (assets[2].dividends[0].amount = amount));
    expect(warning !== null).toBe(warned);
  });

  test('is not given where the time value is worth more, or exercise is impossible, or the date has come', async () => {
    expect(await warningOn(call({ strike: 59 }))).toBeNull();
    expect(await warningOn(call({ exercise: 'european' }))).toBeNull();
    expect(await warningOn(call({ exercise: ['2025-01-15'] }))).toBeNull();
    expect(await warningOn(call(), undefined, '2025-01-10')).toBeNull();
  });

  test("names a Bermudan's last chance", async () => {
    expect((await warningOn(call({ exercise: ['2025-01-06', '2025-01-08'] }))).message).toContain(
      'exercise on 2025-01-08',
    );
  });
});

test('a long job gives a provisional answer first', async () => {
  const assets = [...'ABCDEFGH'].map((name) => ({ ...testMarket().assets[0], name }));
  const correlation = assets.map((_, i) => assets.map((_, j) => (i === j ? 1 : 0.3)));
  const weights = Object.fromEntries(assets.map(({ name }) => [name, 1 / assets.length]));
  const terms = option({ weights, exercise: 'european' });
  const events = [];
  const final = await quote(terms, (market) => Object.assign(market, { assets, correlation }), DATE, {
    emit: (event) => events.push(event),
  });
  expect(events[0].provisional.provisional).toBe(true);
  expect(final.provisional).toBe(false);
  expect(events[0].provisional.result.price).toBeCloseTo(final.result.price, 1);
});

test('verifying brackets the price, with progress', async () => {
  const { id } = await service.call('calibrations.save', { draft: testDraft() });
  const request = { terms: option({ expiry: '2025-02-03', accuracy: 'fast' }), calibrationId: id, valuationDate: DATE };
  const shares = [];
  const { price, bounds, hedging } = await service.call('option.verify', request, {
    emit: ({ progress }) => shares.push(progress),
  });
  expect(price).toBe((await service.call('option.value', request)).result.price);
  expect(bounds.lower - 4 * bounds.lowerError).toBeLessThanOrEqual(price);
  expect(bounds.upper + 4 * bounds.upperError).toBeGreaterThanOrEqual(price);
  expect(hedging.errors.map(({ rebalancing }) => rebalancing)).toEqual(['daily', 'weekly']);
  expect(shares.at(-1)).toBeCloseTo(1, 9);
});

test('the sample book values whole, and is already valued on the next start', async () => {
  const dataDir = temporaryFolder();
  const start = async () => {
    const own = openTestService(dataDir);
    const { settings, today, portfolios } = await own.call('app.state', {});
    const { portfolioId, calibrationId } = settings;
    const valued = await valueBook(own, { portfolioId, calibrationId, valuationDate: today });
    await own.close();
    return { ...valued, portfolios };
  };
  const { book, portfolios } = await start();
  const labelled = (flag) =>
    book.rows.filter(({ option }) => option?.[flag]).map(({ position }) => position.terms.label);
  expect(portfolios).toMatchObject([{ synthetic: true }]);
  expect(book.totals).toMatchObject({ included: 9, note: null });
  expect(labelled('exerciseNow')).toEqual(['Deep put']);
  expect(labelled('exDateWarning')).toEqual(['Call over a dividend']);
  const basket = book.rows.find(({ position }) => position.terms.legs?.length === 5).option;
  expect(basket).toMatchObject({ method: 'projection', warnings: [], outlook: { next: { side: 'below' } } });
  const again = await start();
  expect(again.portfolios).toHaveLength(1);
  expect(JSON.stringify(again.events[0])).toBe(JSON.stringify(book));
});
