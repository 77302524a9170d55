/** Times the engine on this thread, as one warm worker. */
import type { JobInput, Result } from '../../src-engine/index.ts';
import type { Bench } from './section.ts';
import { mean, stopwatch } from './timing.ts';

/** Long enough for the compiler to have optimised the hot loops. */
const WARM_UP_MS = 1000;
/** The warm-up takes its jobs from here on, so that it never meets one that is timed. */
const FIRST_WARM_UP_JOB = 1_000_000;

export const ALL_FIGURES: Pick<JobInput, 'outputs'> = { outputs: ['greeks', 'boundary'] };

/** What a size is timed for. */
export const KINDS: [string, Partial<JobInput>][] = [
  ['price', {}],
  ['all Greeks and the boundary', ALL_FIGURES],
];

export function warmUp(bench: Bench, job: (index: number) => JobInput): void {
  const elapsed = stopwatch();
  for (let index = FIRST_WARM_UP_JOB; bench.ms(elapsed()) < WARM_UP_MS; index++) bench.engine.value(job(index));
}

/** Values each job once. The time is the mean for a job, and includes checking it. */
export function measure(bench: Bench, jobs: JobInput[]): { ms: number; results: Result[]; prices: number[] } {
  const elapsed = stopwatch();
  const results = jobs.map((job) => bench.engine.value(job));
  return { ms: bench.ms(elapsed()) / jobs.length, results, prices: results.map(({ price }) => price) };
}

/** The prices at the engine's best accuracy. */
export const finestPrices = (bench: Bench, jobs: JobInput[]): number[] =>
  jobs.map((job) => bench.engine.value({ ...job, accuracy: 'high', outputs: [] }).price);

export const largestError = (prices: number[], references: number[]): number =>
  Math.max(...prices.map((price, k) => Math.abs(price - references[k])));

export const rmsError = (prices: number[], references: number[]): number =>
  Math.sqrt(mean(prices.map((price, k) => (price - references[k]) ** 2)));
