/** Real markets by the number of names, at `standard`, with whichever method `auto` takes. */
import type { JobInput, Result } from '../../src-engine/index.ts';
import { series } from './jobs.ts';
import { finestPrices, KINDS, largestError, measure, warmUp } from './measure.ts';
import { realJob } from './real-jobs.ts';
import { duration, timesBySize } from './report.ts';
import type { Bench, Row, Section } from './section.ts';

interface Size {
  names: number;
  jobs: number;
  /** How many of the jobs are also valued at `high`, which is slow. */
  checked: number;
  /** What `standard` promises for a notional of 100. */
  allowedError: number;
  /** In Y: for the price, and with all Greeks and the boundary. */
  targets: [number, number];
}

const SIZES: Size[] = [
  { names: 1, jobs: 200, checked: 20, allowedError: 0.001, targets: [1 / 250, 1 / 60] },
  { names: 2, jobs: 40, checked: 10, allowedError: 0.001, targets: [1 / 20, 1 / 5] },
  { names: 3, jobs: 20, checked: 4, allowedError: 0.003, targets: [1 / 8, 1 / 2] },
  { names: 5, jobs: 20, checked: 3, allowedError: 0.005, targets: [1 / 8, 1 / 2] },
  { names: 10, jobs: 10, checked: 2, allowedError: 0.005, targets: [1 / 4, 1] },
  { names: 20, jobs: 5, checked: 2, allowedError: 0.005, targets: [1 / 2, 3] },
  { names: 50, jobs: 4, checked: 1, allowedError: 0.005, targets: [2, 10] },
];

function measureSize(bench: Bench, size: Size, yardstick: number): { names: number; rows: Row[]; results: Result[] } {
  const { names, checked, targets } = size;
  // For one name a second method is cheap enough to give the references.
  const method = names === 1 ? 'obstacle' : 'projection';
  const references = finestPrices(
    bench,
    series(checked, (index) => ({ ...realJob(names, index), method })),
  );
  const measured = KINDS.map(([kind, settings], k) => {
    const job = (index: number): JobInput => ({ ...realJob(names, index), ...settings });
    warmUp(bench, job);
    const { ms, prices, results } = measure(bench, series(size.jobs, job));
    const error = largestError(prices.slice(0, checked), references);
    const row: Row = {
      job: `${names} ${names === 1 ? 'name' : 'names'}, ${kind}`,
      ours: { ms, error },
      score: { value: ms / yardstick, unit: 'Y', atMost: targets[k] },
      fault: error > size.allowedError ? 'the error is more than `standard` allows' : undefined,
    };
    console.error(`(${row.job}: ${duration(ms)})`);
    return { row, results };
  });
  return { names, rows: measured.map(({ row }) => row), results: measured.flatMap(({ results }) => results) };
}

function notesOn(results: Result[]): string[] {
  const methods = [...Map.groupBy(results, ({ method }) => method)].map(
    ([name, own]) => `\`${name}\` took ${own.length}`,
  );
  const warned = results.filter(({ warnings }) => warnings.length > 0).length;
  return [`Of the ${results.length} valuations, ${methods.join(', ')}; ${warned} came with a warning.`];
}

export const real: Section = {
  name: 'real',
  title: 'Real markets',
  async run(bench) {
    const yardstick = await bench.yardstick();
    const sizes = SIZES.map((size) => measureSize(bench, size, yardstick));
    return {
      rows: sizes.flatMap(({ rows }) => rows),
      notes: notesOn(sizes.flatMap(({ results }) => results)),
      headline: timesBySize('Real market', sizes),
    };
  },
};
