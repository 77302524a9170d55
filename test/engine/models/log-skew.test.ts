import { expect, it } from 'vitest';
import { skewOf } from '../../../src-engine/models/local-vol.ts';

const surface = () => ({
  times: [0, 0.1, 0.5, 2],
  spots: [40, 70, 100, 120, 200],
  values: [
    [2.4, 1.6, 1, 0.9, 1.3],
    [2, 1.5, 1, 0.85, 1.1],
    [2.1, 1.3, 1.05, 0.9, 0.95],
    [1.5, 1.2, 1, 0.95, 0.9],
  ],
});

it.each([{ localVol: surface() }, { cev: { beta: 0.4, pivot: 90 } }])(
  'is the logarithm of the skew itself',
  (asset) => {
    const skew = skewOf(asset);
    for (const time of [0, 0.03, 0.1, 0.37, 1.5, 3]) {
      for (const spot of [10, 55, 100, 133, 400]) {
        expect(skew.log().at(time, Math.log(spot))).toBeCloseTo(Math.log(skew(time, spot)), 11);
      }
    }
  },
);

it('is shared between equal surfaces, and not with one that is changed afterwards', () => {
  const localVol = surface();
  const first = skewOf({ localVol }).log();
  expect(skewOf({ localVol: surface() }).log()).toBe(first);
  localVol.values[2][1] = 1.7;
  expect(skewOf({ localVol }).log().at(0.5, Math.log(70))).toBeCloseTo(Math.log(1.7), 12);
  expect(first.at(0.5, Math.log(70))).toBeCloseTo(Math.log(1.3), 12);
});
