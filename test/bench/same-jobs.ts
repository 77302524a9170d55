/** Frontfix at `standard` and QuantLib on the very same jobs: the yardstick's, and the real ones that QuantLib can take. */
import type { JobInput } from '../../src-engine/index.ts';
import { basketJob, series } from './jobs.ts';
import { finestPrices, measure, rmsError, warmUp } from './measure.ts';
import type { Priced } from './quantlib.ts';
import { dividendCurveJob, termStructureJob } from './real-jobs.ts';
import { markdown } from './report.ts';
import type { Bench, Effort, Row, Section } from './section.ts';
import { median } from './timing.ts';
import { YARDSTICK_GRID, yardstickCase } from './yardstick.ts';

/** A few jobs are over too soon to be timed once. The engine keeps nothing from one run to the next. */
const RUNS = 9;
const DIVIDEND_GRID = { nodes: 400, steps: 400, damping: 0 };

interface Race {
  name: string;
  jobs: JobInput[];
  /** Without them, our prices at `high`. */
  references?: number[];
  warmUpJob: (index: number) => JobInput;
  quantLib(jobs: JobInput[]): Priced;
}

/** The driver's basket has no short leg, so this skips every fourth job, which is a spread. */
const pairJob = (index: number): JobInput => termStructureJob(2, index + Math.floor(index / 3));

function rowOf(bench: Bench, race: Race): Row {
  const { name, jobs, references = finestPrices(bench, jobs) } = race;
  warmUp(bench, race.warmUpJob);
  const runs = Array.from({ length: RUNS }, () => measure(bench, jobs));
  const ours: Effort = { ms: median(runs.map(({ ms }) => ms)), error: rmsError(runs[0].prices, references) };
  const { timing, prices } = race.quantLib(jobs);
  const quantLib = { ms: bench.ms(timing) / jobs.length, error: rmsError(prices, references) };
  return { job: name, ours, quantLib, score: { value: quantLib.ms / ours.ms, unit: '× as fast as QuantLib' } };
}

function races({ quantLib }: Bench): Race[] {
  const { job, expect } = yardstickCase();
  return [
    {
      name: 'A put on two names, flat market',
      jobs: [job],
      references: [expect.price.value],
      warmUpJob: (index) => basketJob(2, index),
      quantLib: (jobs) => quantLib.run('baskets', { jobs, grid: YARDSTICK_GRID }),
    },
    {
      name: 'One name: curve, term structure of volatility, cash dividends',
      jobs: series(20, dividendCurveJob),
      warmUpJob: dividendCurveJob,
      quantLib: (jobs) => quantLib.run('dividends', { jobs, grid: DIVIDEND_GRID }),
    },
    {
      name: 'Two names: curve, term structures of volatility, yields',
      jobs: series(6, pairJob),
      warmUpJob: pairJob,
      quantLib: (jobs) => quantLib.run('baskets', { jobs, grid: YARDSTICK_GRID }),
    },
  ];
}

export const sameJobs: Section = {
  name: 'quantlib',
  title: 'The same jobs in QuantLib',
  run(bench) {
    const rows = races(bench).map((race) => rowOf(bench, race));
    return Promise.resolve({ rows, headline: markdown({ rows }, 'manual') });
  },
};
