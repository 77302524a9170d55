import { afterAll, expect, test } from 'vitest';
import { temporaryFolder } from '../support/app.ts';
import { bookAll, DATE, openTestService, option, testDraft, testMarket } from '../support/service.ts';

const service = openTestService();
afterAll(() => service.close());

const hints = (problems) => problems.map(({ field, hint }) => `${field}: ${hint}`);

test('everything is there after a restart, and a deleted sample stays deleted', async () => {
  const dataDir = temporaryFolder();
  const first = openTestService(dataDir);
  const name = `'); DROP TABLE positions; -- <b>株`;
  const terms = option({ label: '=cmd()', strike: -5, exercise: ['2025-06-02'] });
  const { portfolioId, calibrationId } = await bookAll(first, name, [terms]);
  const settings = { portfolioId, calibrationId, valuationDate: DATE, theme: 'dark' };
  await first.call('settings.update', settings);
  await first.call('portfolios.delete', { id: 1 });
  await first.close();

  const second = openTestService(dataDir);
  expect(await second.call('app.state', {})).toMatchObject({ settings, portfolios: [{ name, positionCount: 1 }] });
  expect(await second.call('positions.list', { portfolioId })).toMatchObject([{ terms }]);
  expect(await second.call('calibrations.get', { id: calibrationId })).toMatchObject(testDraft());
  await second.close();
});

test('positions are edited, duplicated, deleted, and restored to their place', async () => {
  const { portfolioId } = await bookAll(service, 'Edited', [option()]);
  const strikes = async () => (await service.call('positions.list', { portfolioId })).map(({ terms }) => terms.strike);
  const [{ id }] = await service.call('positions.list', { portfolioId });
  const copy = await service.call('positions.duplicate', { id });
  await service.call('positions.update', { id: copy.id, terms: option({ strike: 90 }) });
  await service.call('positions.delete', { id });
  expect(await strikes()).toEqual([90]);
  await expect(service.call('positions.update', { id, terms: option({ strike: 1 }) })).rejects.toMatchObject({
    code: 'not-found',
  });
  await service.call('positions.restore', { id });
  expect(await strikes()).toEqual([100, 90]);
});

test('portfolio names differ, even when one is restored, and the selection survives an undo', async () => {
  const { id } = await service.call('portfolios.create', { name: 'Desk', currency: 'eur' });
  await expect(service.call('portfolios.create', { name: ' desk', currency: 'USD' })).rejects.toMatchObject({
    problems: [{ field: 'name' }],
  });
  await service.call('settings.update', { portfolioId: id });
  await service.call('portfolios.delete', { id });
  expect((await service.call('app.state', {})).settings.portfolioId).toBe(1);
  await service.call('portfolios.create', { name: 'Desk', currency: 'USD' });
  expect(await service.call('portfolios.restore', { id })).toMatchObject({ name: 'Desk (2)', currency: 'EUR' });
  expect((await service.call('app.state', {})).settings.portfolioId).toBe(id);
});

test('saving a calibration again adds a version and leaves the first as it was', async () => {
  const first = await service.call('calibrations.save', { draft: { ...testDraft(), name: 'Close' } });
  const source = { kind: 'typed', basedOn: first.id };
  const second = await service.call('calibrations.save', {
    draft: { ...testDraft({ rate: 0.01 }), name: 'Close', source },
  });
  expect([first.version, second.version, second.source]).toEqual([1, 2, source]);
  await service.call('calibrations.delete', { id: first.id });
  await expect(service.call('calibrations.get', { id: first.id })).rejects.toMatchObject({ code: 'not-found' });
  expect(await service.call('calibrations.restore', { id: first.id })).toEqual(first);
});

test.each([
  [{ strike: null }, 'terms.strike: Required'],
  [{ strike: '1O0' }, 'terms.strike: Must be a finite number'],
  [{ quantity: 0 }, 'terms.quantity: Must not be 0'],
  [{ multiplier: -1 }, 'terms.multiplier: Must be above 0'],
  [{ expiry: '2025-02-30' }, 'terms.expiry: Must be a date, written as 2026-03-20'],
  [{ expiry: '0026-02-03' }, 'terms.expiry: Must be between 1900-01-01 and 2199-12-31'],
  [{ exercise: [DATE, '2026-01-03'] }, 'terms.exercise[1]: Must not be after the expiry, 2026-01-02'],
  [{ exercise: [DATE, ''] }, 'terms.exercise[1]: Required'],
  [{ weights: {} }, 'terms.legs: Must not be empty'],
  [{ weights: { AAA: 0 } }, 'terms.legs: Must have a weight other than 0'],
  [{ weights: { AAA: 1, aaa: 1 } }, 'terms.legs[1].name: Must not be listed twice'],
  [{ weights: { ' ': 1 } }, 'terms.legs[0].name: Must not be empty'],
  [
    { weights: Object.fromEntries(Array.from({ length: 101 }, (_, i) => [`N${i}`, 1])) },
    'terms.legs: Must have at most 100 entries',
  ],
  [{ kind: 'bond' }, 'terms.kind: Must be "option" or "shares"'],
])('a bad ticket is refused by field (%#)', async (changes, hint) => {
  const terms = option(changes);
  const { problems } = await service.call('positions.check', { terms });
  expect(hints(problems)).toEqual([hint]);
  await expect(service.call('positions.add', { portfolioId: 1, terms })).rejects.toMatchObject({
    code: 'invalid-input',
    problems,
  });
});

test('a ticket that can be booked but not valued gets warnings', async () => {
  const { calibrationId } = await bookAll(service, 'Warned', []);
  const terms = option({ weights: { AAA: 1, NOPE: 1 }, expiry: '2024-01-01' });
  const { problems, warnings } = await service.call('positions.check', { terms, calibrationId, valuationDate: DATE });
  expect(problems).toEqual([]);
  expect(warnings.map(({ field }) => field)).toEqual(['terms.legs[1].name', 'terms.expiry']);
});

const withFirstAsset = (changes) => ({
  assets: testMarket().assets.with(0, { ...testMarket().assets[0], ...changes }),
});

test.each([
  [{ rate: 5 }, /^draft.market.rate: Must be between -100% and 200%$/],
  [
    {
      rate: [
        { until: DATE, value: 0 },
        { until: DATE, value: 0 },
      ],
    },
    /^draft.market.rate\[1\].until: Must be after/,
  ],
  [withFirstAsset({ spot: 0 }), /^draft.market.assets\[0\].spot: Must be above 0$/],
  [
    withFirstAsset({ vol: [{ until: DATE, value: -0.1 }] }),
    /^draft.market.assets\[0\].vol\[0\].value: Must be between 0%/,
  ],
  [withFirstAsset({ name: 'bbb' }), /^draft.market.assets\[1\].name: Must not be listed twice$/],
  [{ correlation: [[1]] }, /^draft.market.correlation: .*each of the 3 assets$/],
  [
    {
      correlation: [
        [1, 0.9, 0.9],
        [0.9, 1, -0.9],
        [0.9, -0.9, 1],
      ],
    },
    /^draft.market.correlation: .*semi-definite/,
  ],
])('a bad calibration is refused by field (%#)', async (market, hint) => {
  const draft = testDraft(market);
  const { problems } = await service.call('calibrations.check', { draft });
  expect(hints(problems)).toEqual([expect.stringMatching(hint)]);
  await expect(service.call('calibrations.save', { draft })).rejects.toMatchObject({ problems });
});

test('a volatility that looks like a slip of units gets a warning', async () => {
  const { warnings } = await service.call('calibrations.check', { draft: testDraft(withFirstAsset({ vol: 0.003 })) });
  expect(hints(warnings)).toEqual(['draft.market.assets[0].vol: 0.3% is unusual']);
});

test('a history is previewed on the pool without being stored', async () => {
  const before = await service.call('app.state', {});
  const files = [{ name: 'h.csv', base64: btoa('date,X\n2025-01-06,10\n2025-01-07,11\n2025-01-08,12\n') }];
  const { patch } = await service.call('calibrations.preview', { files });
  expect(patch).toMatchObject({ assets: [{ name: 'X', spot: 12 }], fits: [{ files: ['h.csv'], to: '2025-01-08' }] });
  expect((await service.call('app.state', {})).calibrations).toEqual(before.calibrations);
});

test('an unknown call is refused', async () => {
  await expect(service.call('constructor', {})).rejects.toMatchObject({ code: 'invalid-input' });
});
