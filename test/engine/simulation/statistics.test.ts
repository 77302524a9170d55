import { describe, expect, it } from 'vitest';
import { emptySample, estimate, mergeSamples, observe } from '../../../src-engine/simulation/statistics.ts';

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
});
