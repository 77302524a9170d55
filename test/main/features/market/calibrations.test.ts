/** Calibrations through the service: their models, and the history that they keep. */
import { afterAll, expect, test } from 'vitest';
import { value } from '../../../../src-engine/index.ts';
import { resolveOption } from '../../../../src-main/features/book/valuation/resolve.ts';
import { keptHistory } from '../../../../src-main/features/market/calibrations/history-storage.ts';
import { NamedMarket } from '../../../../src-main/features/market/calibrations/named-market.ts';
import { alignedReturns } from '../../../../src-main/features/market/histories/returns.ts';
import { shockList } from '../../../../src-main/features/risk/scenarios/draft.ts';
import { applyShocks } from '../../../../src-main/features/risk/scenarios/shock.ts';
import { openDatabase } from '../../../../src-main/platform/database/database.ts';
import { temporaryFolder } from '../../../support/app.ts';
import { syntheticHistory } from '../../../support/history.ts';
import { DATE, FILES, openTestService, option, testDraft, testMarket } from '../../../support/service.ts';
import { file } from './support.ts';

const dataDir = temporaryFolder();
const service = openTestService(dataDir);
afterAll(() => service.close());

const FACTOR = { mean: 1.5, speed: 2, volOfVol: 1.2 };
const follows = (correlation) => ({ kind: 'variance', correlation });
const withModels = (models, variance) => ({
  ...testMarket(),
  assets: testMarket().assets.map((asset, i) => ({ ...asset, model: models[i] })),
  variance,
});
const jobOf = (market, changes, date = DATE) => resolveOption(option(changes), new NamedMarket(market), date).job;
const problemsOf = async (market) =>
  (await service.call('calibrations.check', { draft: testDraft(market) })).problems.map(({ field }) => field);

test('the history is kept, gives back the fitted volatility, and carries over to an edited version', async () => {
  const request = {
    files: [file(syntheticHistory({ names: ['aaa', 'BBB', 'OTHER'], days: 40 }))],
    names: ['aaa', 'BBB'],
  };
  const { patch } = await service.call('calibrations.preview', request);
  const draft = { ...testDraft(), source: { kind: 'files', fits: patch.fits } };
  const first = await service.call('calibrations.save', { draft, histories: [request] });
  expect(first.source).toEqual(draft.source);
  const newer = { files: [file(syntheticHistory({ names: ['BBB'], days: 9, end: '2025-07-31' }))] };
  const edited = { ...testDraft(), source: { kind: 'typed', basedOn: first.id } };
  const second = await service.call('calibrations.save', { draft: edited, histories: [newer] });
  await service.call('calibrations.delete', { id: first.id });
  expect(await service.call('calibrations.history', { id: second.id })).toEqual([
    { name: 'AAA', prices: 40, from: '2025-05-06', to: '2025-06-30' },
    { name: 'BBB', prices: 9, from: '2025-07-21', to: '2025-07-31' },
  ]);
  const db = openDatabase(dataDir, FILES.migrations);
  const [returns] = alignedReturns(keptHistory(db, second.id, ['aaa', 'DIV']), 252).returns;
  db.close();
  const total = (power) => returns.reduce((sum, r) => sum + r ** power, 0);
  expect(Math.sqrt((252 * (total(2) - total(1) ** 2 / 39)) / 38)).toBeCloseTo(patch.assets[0].vol, 12);
});

test('the factor, which is 1 today, prices as the Heston model that it stands for', () => {
  const job = {
    ...jobOf(withModels([follows(-0.7)], FACTOR), { exercise: 'european', accuracy: 'fast' }),
    outputs: [],
  };
  const variance = { initial: 0.09, mean: 0.09 * 1.5, speed: 2, volOfVol: 0.3 * 1.2, correlation: [-0.7] };
  const heston = { ...job, market: { ...job.market, assets: [{ ...job.market.assets[0], vol: 1 }], variance } };
  const [ours, theirs] = [value(job), value(heston)];
  expect(Math.abs(ours.price - theirs.price)).toBeLessThan(ours.errorEstimate + theirs.errorEstimate + 1e-9);
});

test('a correlation that rounding has carried past ±1 is taken as ±1, and a larger one is refused', async () => {
  const marketAt = (size) => ({
    ...withModels([follows(-size), follows(size)], FACTOR),
    assets: withModels([follows(-size), follows(size)]).assets.slice(0, 2),
    correlation: [
      [size, -size],
      [-size, 1],
    ],
  });
  const { id } = await service.call('calibrations.save', { draft: testDraft(marketAt(1.0000000000002)) });
  expect((await service.call('calibrations.get', { id })).market).toEqual(marketAt(1));
  expect(await problemsOf(marketAt(1.000001))).toEqual(
    expect.arrayContaining([
      'draft.market.correlation[0][0]',
      'draft.market.correlation[0][1]',
      'draft.market.assets[0].model.correlation',
    ]),
  );

  const shocksTo = (size) => [{ factor: 'correlation', names: [], mode: 'level', size }];
  expect(applyShocks(marketAt(1), shockList.parse(shocksTo(-1.0000000000002)))).toEqual({
    market: marketAt(1),
    notices: [],
  });
  expect(shockList.safeParse(shocksTo(1.000001)).success).toBe(false);
});

test('the factor moves only the names that follow it, and a basket may not mix the two kinds', () => {
  const market = withModels([follows(-0.7)], FACTOR);
  expect(jobOf(market, { weights: { BBB: 1 } }).market.variance).toBeUndefined();
  expect(() => jobOf(market, { weights: { AAA: 1, BBB: 1 } })).toThrow('moves AAA but not BBB');
  const both = jobOf(withModels([follows(-0.7), follows(-0.2)], FACTOR), { weights: { BBB: 1, AAA: 1 } });
  expect(both.market.variance.correlation).toEqual([-0.2, -0.7]);
});

test('a surface keeps its dates as the valuation date moves, and CEV goes through as it is', () => {
  const surface = {
    kind: 'localVol',
    origin: DATE,
    times: [0, 1],
    spots: [80, 120],
    values: [
      [1.2, 0.9],
      [1.1, 1],
    ],
  };
  const market = withModels([surface, { kind: 'cev', beta: 0.5, pivot: 80 }]);
  const { assets } = jobOf(market, { weights: { AAA: 1, BBB: 1 } }, '2025-03-16').market;
  expect(assets[0].localVol).toEqual({ times: [-0.2, 0.8], spots: surface.spots, values: surface.values });
  expect(assets[1].cev).toEqual({ beta: 0.5, pivot: 80 });
});

test('models that the engine would refuse are not saved', async () => {
  expect(await problemsOf(withModels([follows(-0.7), follows(-0.5)], FACTOR))).toEqual([]);
  expect(await problemsOf(withModels([follows(-0.9), follows(0.9)], FACTOR))).toEqual(['draft.market.variance']);
  expect(await problemsOf(withModels([follows(-0.7)]))).toEqual(['draft.market.variance']);
  expect(await problemsOf(withModels([{ kind: 'cev', beta: 3, pivot: 100 }]))).toEqual([
    'draft.market.assets[0].model.beta',
  ]);
});
