import { expect, test } from 'vitest';
import { createReader } from '../../../src-renderer/forms/reader.ts';
import { compare } from '../../../src-renderer/market/comparison.ts';
import { blankDraft, calibrationOf, draftOf } from '../../../src-renderer/market/draft.ts';
import { applyPatches } from '../../../src-renderer/market/patch.ts';
import { surfaceSlices } from '../../../src-renderer/market/pictures.ts';
import { DATE, testDraft, testMarket } from '../../support/service.ts';

const FACTOR = { mean: 1.5, speed: 2, volOfVol: 1 };
const saved = (market) => ({ id: 1, ...testDraft(market) });
const history = (...names) => ({ kind: 'history', names, files: [], warnings: [] });
const chain = (name) => ({ kind: 'chain', name, files: [], warnings: [] });
const heston = (name) => ({
  asOf: DATE,
  assets: [{ name, spot: 50, vol: 0.4, model: { kind: 'variance', correlation: -0.5 } }],
  variance: FACTOR,
  fits: [chain(name)],
});

function apply(patches, before = draftOf(saved())) {
  const { draft, notes } = applyPatches(before, patches);
  const reader = createReader();
  return { ...calibrationOf(draft, reader), notes: notes.join(' '), blanks: reader.slips.map(({ field }) => field) };
}

test('a history replaces its own names’ figures, in any order, and leaves a new name’s other pairs blank', () => {
  const assets = ['NEW', 'div', 'AAA'].map((name, i) => ({ name, spot: 10 + i, vol: 0.5 }));
  const correlation = [
    [1, 0.7, 0.8],
    [0.7, 1, 0.9],
    [0.8, 0.9, 1],
  ];
  const { market, asOf, blanks, notes } = apply([
    { asOf: '2025-02-03', assets, correlation, fits: [history('NEW', 'div', 'AAA')] },
  ]);
  expect(market.assets.map(({ name, spot }) => `${name} ${spot}`)).toEqual(['AAA 12', 'BBB 80', 'DIV 11', 'NEW 10']);
  expect(market.assets[2].dividends).toEqual(testMarket().assets[2].dividends);
  expect(market.correlation.slice(2)).toEqual([
    [0.9, 0.3, 1, 0.7],
    [0.8, NaN, 0.7, 1],
  ]);
  expect([asOf, blanks]).toEqual(['2025-02-03', ['draft.market.correlation[3][1]']]);
  expect(notes).toContain('BBB will keep the spots of 2 Jan 2025');
});

test('a Heston fit moves one name, and a second one takes the factor from the first', () => {
  const first = apply([heston('AAA')]);
  expect([first.market.variance, first.market.assets[1]]).toEqual([FACTOR, testMarket().assets[1]]);
  expect(first.notes).toContain('does not move BBB and DIV');
  const second = apply([heston('AAA'), heston('BBB')]);
  expect(second.market.assets.map(({ model }) => model?.kind)).toEqual([undefined, 'variance', undefined]);
  expect(second.notes).toContain('AAA will be lognormal');
});

test('a history after a chain drops the model and its fit, and says so', () => {
  const later = { assets: [{ name: 'AAA', spot: 9, vol: 0.1 }], fits: [history('AAA')] };
  const { market, source, notes } = apply([heston('AAA'), later]);
  expect([market.assets[0].model, market.variance, source.fits]).toEqual([undefined, undefined, later.fits]);
  expect(notes).toContain('makes AAA (Variance factor) lognormal again');
});

test('dividends for a name with a yield get a word of warning', () => {
  const assets = ['AAA', 'BBB'].map((name) => ({ name, dividends: [{ exDate: '2025-03-03', amount: 1 }] }));
  expect(apply([{ assets, fits: [{ kind: 'dividends', names: [] }] }]).notes).toContain('on top of the yield of AAA:');
});

test('a new calibration has no rate until one is given', () => {
  expect(apply([heston('AAA')], blankDraft('2020-01-01')).blanks).toEqual(['draft.name', 'draft.market.rate']);
});

test('a comparison matches names, and averages a curve by its variance', () => {
  const [aaa, , div] = testMarket().assets;
  const vol = [
    { until: '2024-12-01', value: 9 },
    { until: '2025-03-16', value: 0.5 },
    { until: '2025-04-01', value: 0.25 },
  ];
  const second = saved({
    assets: [div, { ...aaa, name: 'aaa', vol }],
    correlation: [
      [1, 0.35],
      [0.35, 1],
    ],
  });
  const { rows, shared } = compare(saved(), second, 12);
  expect(rows.map((row) => row.second?.vol)).toEqual([
    expect.closeTo(Math.sqrt(0.2 * 0.25 + 0.8 * 0.0625), 12),
    undefined,
    expect.closeTo(0.2, 12),
  ]);
  expect([shared.names, shared.changes[1][0]]).toEqual([['AAA', 'DIV'], expect.closeTo(0.25, 12)]);
});

test('a surface is drawn as volatilities, each date with that day’s figure of the curve', () => {
  const vol = [
    { until: '2025-03-16', value: 0.5 },
    { until: '2026-01-02', value: 0.25 },
  ];
  const surface = {
    origin: DATE,
    times: [0.2, 0.2001, 1],
    spots: [10, 90, 110],
    values: [
      [3, 2, 1],
      [9, 9, 9],
      [3, 1, 0.5],
    ],
  };
  expect(surfaceSlices({ spot: 100, vol }, surface)).toEqual([
    {
      label: '16 Mar 2025',
      points: [
        [90, 1],
        [110, 0.5],
      ],
    },
    {
      label: '2 Jan 2026',
      points: [
        [90, 0.25],
        [110, 0.125],
      ],
    },
  ]);
});
