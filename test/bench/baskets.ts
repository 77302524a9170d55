/** Baskets and spreads by the number of assets, at `standard`. */
import type { JobInput } from '../../src-engine/index.ts';
import { basketJob, referenceCase, series } from './jobs.ts';
import { finestPrices, KINDS, largestError, measure, warmUp } from './measure.ts';
import { timesBySize } from './report.ts';
import type { Bench, Row, Section } from './section.ts';

interface Size {
  assets: number;
  jobs: number;
  /** How many of the jobs are also valued at `high`, which is slow. */
  checked: number;
  /** The reference case of this size. */
  case: string;
  /** In Y: for the price, and with all Greeks and the boundary. */
  targets?: [number, number];
}

const SIZES: Size[] = [
  { assets: 1, jobs: 2000, checked: 1000, case: 'one-put' },
  { assets: 2, jobs: 200, checked: 100, case: 'two-mixed', targets: [1 / 200, 1 / 50] },
  { assets: 3, jobs: 60, checked: 30, case: 'three-mixed', targets: [1 / 25, 1 / 8] },
  { assets: 5, jobs: 24, checked: 8, case: 'five-index' },
  { assets: 10, jobs: 24, checked: 6, case: 'ten-mixed', targets: [1 / 5, 1 / 1.5] },
  { assets: 20, jobs: 12, checked: 4, case: 'twenty-mixed', targets: [1 / 2, 2] },
  { assets: 50, jobs: 8, checked: 4, case: 'fifty-mixed', targets: [3, 10] },
];

/** What `standard` promises for a notional of 100. */
const allowedError = (assets: number): number => (assets <= 3 ? 0.001 : 0.005);

function rowsFor(bench: Bench, size: Size, yardstick: number): Row[] {
  const { assets, checked, targets } = size;
  const known = referenceCase(size.case);
  const knownError = Math.abs(bench.engine.value(known.job).price - known.expect.price.value);
  const references = finestPrices(
    bench,
    series(checked, (index) => basketJob(assets, index)),
  );
  return KINDS.map(([kind, settings], k) => {
    const job = (index: number): JobInput => ({ ...basketJob(assets, index), ...settings });
    warmUp(bench, job);
    const { ms, prices } = measure(bench, series(size.jobs, job));
    const error = largestError(prices.slice(0, checked), references);
    const tooLarge = error > allowedError(assets) || knownError > known.expect.price.within;
    return {
      job: `${assets} ${assets === 1 ? 'asset' : 'assets'}, ${kind}`,
      ours: { ms, error: Math.max(error, knownError) },
      score: { value: ms / yardstick, unit: 'Y', atMost: targets?.[k] },
      fault: tooLarge ? 'the error is more than `standard` allows' : undefined,
    };
  });
}

export const baskets: Section = {
  name: 'baskets',
  title: 'Baskets and spreads',
  async run(bench) {
    const yardstick = await bench.yardstick();
    const table = SIZES.map((size) => rowsFor(bench, size, yardstick));
    const lines = KINDS.map(([name], k) => ({
      name,
      points: table.map((rows, s): [number, number] => [SIZES[s].assets, rows[k].ours?.ms ?? NaN]),
    }));
    return {
      rows: table.flat(),
      chart: { name: 'time-against-dimension', xTitle: 'Assets', yTitle: 'Time (ms)', lines },
      headline: timesBySize(
        'Flat market',
        SIZES.map(({ assets }, s) => ({ names: assets, rows: table[s] })),
      ),
    };
  },
};
