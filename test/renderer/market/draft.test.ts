import { expect, test } from 'vitest';
import { createReader } from '../../../src-renderer/forms/reader.ts';
import { calibrationOf, draftOf, withoutAsset } from '../../../src-renderer/market/draft.ts';

const asset = (name, vol) => ({
  name,
  spot: 172.440002,
  vol,
  yield: 0.01125,
  dividends: [{ exDate: '2025-08-08', amount: 0.26 }],
});
const market = {
  rate: [
    { until: '2026-01-02', value: -0.005 },
    { until: '2027-01-04', value: 0.07 },
  ],
  assets: [
    { ...asset('OAK', Math.PI / 10), model: { kind: 'cev', beta: 1 / 7, pivot: 170 } },
    { ...asset('ASH', 0.2), model: { kind: 'variance', correlation: -2 / 3 } },
    {
      ...asset('ELM', 0.3),
      model: { kind: 'localVol', origin: '2025-06-30', times: [0], spots: [1, 2], values: [[1, 2]] },
    },
  ],
  variance: { mean: 4 / 3, speed: 2, volOfVol: 1.5 },
  correlation: [
    [1, 1 / 3, 0.2],
    [1 / 3, 1, -0.1],
    [0.2, -0.1, 1],
  ],
};
const open = () => draftOf({ id: 7, name: 'Close', asOf: '2025-06-30', source: { kind: 'typed' }, market });
const read = (draft) => calibrationOf(draft, createReader()).market;

test('fitted figures are shown rounded and typed ones whole, and neither changes unless it is edited', () => {
  const draft = open();
  const [oak] = draft.assets;
  expect([oak.vol.flat.text, oak.spot.text, oak.yield.flat.text]).toEqual(['31.42', '172.44', '1.125']);
  expect(read(draft)).toEqual(market);
});

test('a typed percentage becomes a clean decimal', () => {
  const draft = open();
  draft.assets[1].vol.flat.text = '57%';
  expect(read(draft).assets[1].vol).toBe(0.57);
});

test.each([
  [0, -0.1],
  [1, 0.2],
  [2, 1 / 3],
])('removing asset %i leaves the other two their own correlation', (index, correlation) => {
  const draft = open();
  expect(read({ ...draft, assets: withoutAsset(draft.assets, index) }).correlation).toEqual([
    [1, correlation],
    [correlation, 1],
  ]);
});
