/** One asset with cash dividends, against the cheapest grid on which FdBlackScholesVanillaEngine is as accurate. */
import type { Accuracy, JobInput } from '../../src-engine/index.ts';
import { dividendJob, series } from './jobs.ts';
import { ALL_FIGURES, finestPrices, measure, rmsError, warmUp } from './measure.ts';
import type { DampedGrid } from './quantlib.ts';
import type { Bench, Row, Section } from './section.ts';
import { stopwatch } from './timing.ts';

const JOBS = 20;
/** Our own time is the mean over more jobs of the same kind, since a few are over too soon to be timed. */
const TIMED_JOBS = 200;
const TARGET_RATIO = 5;
/** Each about √2 times the last. */
const GRID_SIZES = Array.from({ length: 16 }, (_, k) => Math.round(25 * 2 ** (k / 2)));
/** In nodes times steps: the search ends here, to keep the run short. */
const LARGEST_GRID = 6.4e5;
/** Grids with fewer steps or fewer nodes than these shares of the other never come first. */
const LEAST_SHARES = { steps: 1 / 16, nodes: 1 / 32 };
/** From −25% to +25%, as in a scenario grid. */
const SPOT_FACTORS = Array.from({ length: 11 }, (_, k) => 0.75 + 0.05 * k);

const costOf = ({ nodes, steps }: DampedGrid): number => nodes * steps;

/** Cheapest first. */
const GRIDS = GRID_SIZES.flatMap((nodes) =>
  GRID_SIZES.flatMap((steps) => [0, 2].map((damping) => ({ nodes, steps, damping }))),
)
  .filter(({ nodes, steps }) => steps >= LEAST_SHARES.steps * nodes && nodes >= LEAST_SHARES.nodes * steps)
  .filter((grid) => costOf(grid) <= LARGEST_GRID)
  .sort((a, b) => costOf(a) - costOf(b));

function ourTime(bench: Bench, settings: Partial<JobInput>): { ms: number; prices: number[] } {
  const job = (index: number): JobInput => ({ ...dividendJob(index), ...settings });
  warmUp(bench, job);
  const { ms, prices } = measure(bench, series(TIMED_JOBS, job));
  return { ms, prices: prices.slice(0, JOBS) };
}

function race(bench: Bench, accuracy: Accuracy, references: number[]): { row: Row; note: string } {
  const jobs = series(JOBS, dividendJob);
  const { ms, prices } = ourTime(bench, { accuracy });
  const error = rmsError(prices, references);
  const index = bench.quantLib.run('firstWithin', { jobs, references, error, grids: GRIDS });
  const grid = GRIDS[index < 0 ? GRIDS.findLastIndex(({ nodes, steps }) => nodes === steps) : index];
  const theirs = bench.quantLib.run('dividends', { jobs, grid });
  const quantLib = { ms: bench.ms(theirs.timing) / JOBS, error: rmsError(theirs.prices, references) };
  const size = `${grid.nodes} nodes and ${grid.steps} steps`;
  return {
    row: {
      job: `Price at \`${accuracy}\``,
      ours: { ms, error },
      quantLib,
      score: { value: quantLib.ms / ms, unit: '× as fast as QuantLib', atLeast: TARGET_RATIO },
    },
    note:
      index < 0
        ? `No grid that was tried matches \`${accuracy}\`, so that ratio, for ${size}, is a lower bound.`
        : `QuantLib matches \`${accuracy}\` with ${size}.`,
  };
}

function revaluationTime(bench: Bench): number {
  const revalue = (job: JobInput): unknown =>
    bench.engine.revalue(
      job,
      SPOT_FACTORS.map((factor) => [factor * job.market.assets[0].spot]),
    );
  series(JOBS, (index) => dividendJob(TIMED_JOBS + index)).forEach(revalue);
  const elapsed = stopwatch();
  series(TIMED_JOBS, dividendJob).forEach(revalue);
  return bench.ms(elapsed()) / TIMED_JOBS;
}

export const dividends: Section = {
  name: 'dividends',
  title: 'One asset with cash dividends',
  run(bench) {
    const references = finestPrices(bench, series(JOBS, dividendJob));
    const races = (['fast', 'standard'] as const).map((accuracy) => race(bench, accuracy, references));
    const { ms, prices } = ourTime(bench, ALL_FIGURES);
    return Promise.resolve({
      rows: [
        ...races.map(({ row }) => row),
        { job: 'All Greeks and the boundary at `standard`', ours: { ms, error: rmsError(prices, references) } },
        { job: `Prices at ${SPOT_FACTORS.length} spots, by \`revalue\``, ours: { ms: revaluationTime(bench) } },
      ],
      notes: races.map(({ note }) => note),
    });
  },
};
