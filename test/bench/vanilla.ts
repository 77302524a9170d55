/** One asset at `fast`, against QuantLib's QdFpAmericanEngine with its fast scheme. */
import type { JobInput } from '../../src-engine/index.ts';
import { series, vanillaJob } from './jobs.ts';
import { largestError, measure, rmsError, warmUp } from './measure.ts';
import { figure } from './report.ts';
import type { Section } from './section.ts';
import { median } from './timing.ts';

/** Each round has jobs of its own. The two sides take turns, so that a change in the machine's load meets both. */
const ROUNDS = 5;
const JOBS_A_ROUND = 4000;
/** The high-precision scheme takes some 40 ms a price, so errors are taken on this many. */
const CHECKED = 500;
const TARGET_RATIO = 3;

export const vanilla: Section = {
  name: 'vanilla',
  title: 'One asset',
  run(bench) {
    const job = (index: number): JobInput => ({ ...vanillaJob(index), accuracy: 'fast' });
    const rounds = Array.from({ length: ROUNDS }, (_, round) => {
      const jobs = series(JOBS_A_ROUND, (index) => job(round * JOBS_A_ROUND + index));
      // Starting Python forks this process, after which the first write to each page of its heap is a page fault. And
      // the collector moves the new jobs about, which is no more a part of pricing than building QuantLib's instruments.
      warmUp(bench, job);
      const { ms, prices } = measure(bench, jobs);
      return { ours: { ms, prices }, theirs: bench.quantLib.run('vanillas', { jobs, scheme: 'fastScheme' }) };
    });
    const references = bench.quantLib.run('vanillas', {
      jobs: series(CHECKED, job),
      scheme: 'highPrecisionScheme',
    }).prices;
    const [ourPrices, theirPrices] = [rounds[0].ours, rounds[0].theirs].map(({ prices }) => prices.slice(0, CHECKED));
    const ours = { ms: median(rounds.map((round) => round.ours.ms)), error: rmsError(ourPrices, references) };
    const quantLib = {
      ms: median(rounds.map(({ theirs }) => bench.ms(theirs.timing))) / JOBS_A_ROUND,
      error: rmsError(theirPrices, references),
    };
    const overhead = median(rounds.map(({ theirs }) => bench.ms(theirs.overhead) / bench.ms(theirs.timing)));
    return Promise.resolve({
      rows: [
        {
          job: 'Price at `fast`',
          ours,
          quantLib,
          score: { value: quantLib.ms / ours.ms, unit: '× as fast as QuantLib', atLeast: TARGET_RATIO },
          fault: ours.error > quantLib.error ? "the error is larger than QuantLib's" : undefined,
        },
      ],
      notes: [
        `That is ${figure(1000 / ours.ms)} prices a second against ${figure(1000 / quantLib.ms)}.`,
        `The largest errors are ${figure(largestError(ourPrices, references), 2)} and ${figure(largestError(theirPrices, references), 2)}.`,
        `Python accounts for ${figure(100 * overhead, 1)}% of QuantLib's time.`,
      ],
    });
  },
};
