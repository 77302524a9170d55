import { describe, expect, it } from 'vitest';
import { Random } from '../../../src-engine/math/random.ts';
import {
  controlledEstimate,
  emptySample,
  estimate,
  mergeSamples,
  observe,
} from '../../../src-engine/simulation/statistics.ts';

function sampleOf(rows) {
  const sample = emptySample(rows[0].length);
  for (const row of rows) observe(sample, row);
  return sample;
}

describe('sample statistics', () => {
  it('merges batches, empty ones too, without losing a small spread about a large mean', () => {
    const batches = [emptySample(1), sampleOf([[1e9 + 1], [1e9 + 2]]), sampleOf([[1e9 + 3], [1e9 + 4], [1e9 + 5]])];
    const { mean, error } = estimate(mergeSamples(batches));
    expect(mean).toBe(1e9 + 3);
    expect(error).toBeCloseTo(Math.sqrt(2.5 / 5), 9);
  });

  it('removes what the controls explain, even if they repeat each other or are constant', () => {
    const random = new Random(1);
    const rows = Array.from({ length: 10_000 }, () => {
      const control = random.normal();
      return [7 + 3 * control + 0.01 * random.normal(), control, 2 * control, 0];
    });
    const { mean, error } = controlledEstimate(sampleOf(rows), [1], [1, 2, 3]);
    expect(error / 1e-4).toBeCloseTo(1, 1);
    expect(Math.abs(mean - 7)).toBeLessThan(4 * error);
  });
});
