/** Means and covariances of sampled vectors, as plain data that batches can merge (Welford's and Chan's updates). */
import { dot, zeroMatrix, zeros } from '../math/matrix.ts';

export interface Sample {
  count: number;
  means: number[];
  /** Σ (xᵢ − meanᵢ)(xⱼ − meanⱼ). */
  scatter: number[][];
}

export interface Estimate {
  mean: number;
  /** The standard error. */
  error: number;
}

export function emptySample(width: number): Sample {
  return { count: 0, means: zeros(width), scatter: zeroMatrix(width) };
}

export function observe(sample: Sample, values: ArrayLike<number>): void {
  const { means, scatter } = sample;
  const count = ++sample.count;
  for (let i = 0; i < means.length; i++) {
    const weighted = ((values[i] - means[i]) * (count - 1)) / count;
    for (let j = 0; j < means.length; j++) scatter[i][j] += weighted * (values[j] - means[j]);
  }
  for (let i = 0; i < means.length; i++) means[i] += (values[i] - means[i]) / count;
}

export function mergeSamples(samples: readonly Sample[]): Sample {
  return samples.reduce((a, b) => {
    const count = a.count + b.count;
    const fraction = count > 0 ? b.count / count : 0;
    const shift = b.means.map((mean, i) => mean - a.means[i]);
    return {
      count,
      means: a.means.map((mean, i) => mean + fraction * shift[i]),
      scatter: a.scatter.map((row, i) =>
        row.map((sum, j) => sum + b.scatter[i][j] + a.count * fraction * shift[i] * shift[j]),
      ),
    };
  });
}

/** The mean of Σ weightsᵢ·xᵢ. Entries beyond the weights count for nothing. */
export function estimate({ count, means, scatter }: Sample, weights: readonly number[] = [1]): Estimate {
  const spread = weights.reduce((sum, weight, i) => sum + weight * dot(weights, scatter[i]), 0);
  return { mean: dot(weights, means), error: count > 1 ? Math.sqrt(Math.max(spread, 0) / (count * (count - 1))) : 0 };
}

export function estimateOf(values: Iterable<number>): Estimate {
  const sample = emptySample(1);
  for (const value of values) observe(sample, [value]);
  return estimate(sample);
}
