/** What an error costs on two assets: each `accuracy` against QuantLib on finer and finer grids. */
import { basketJob, referenceCase } from './jobs.ts';
import { measure, rmsError, warmUp } from './measure.ts';
import type { Effort, Section } from './section.ts';
import { median } from './timing.ts';

/** The puts and calls on a basket of two whose references are good to 2·10⁻⁵ or better. */
const CASES = ['two-equal', 'two-one-week', 'two-one-yield-above-rate', 'two-negative-correlation', 'two-call'];
const GRIDS = [25, 50, 100].map((nodes) => ({ nodes, steps: 2 * nodes }));

/** Five jobs are over too soon to be timed once. The engine keeps nothing from one run to the next. */
const RUNS = 9;

const pointOf = ({ ms, error }: Required<Effort>): [number, number] => [error, ms];

export const accuracy: Section = {
  name: 'accuracy',
  title: 'Time against error',
  run(bench) {
    const cases = CASES.map(referenceCase);
    const jobs = cases.map(({ job }) => job);
    const references = cases.map(({ expect }) => expect.price.value);
    const ours = bench.engine.ACCURACIES.map((level) => {
      warmUp(bench, (index) => ({ ...basketJob(2, index), accuracy: level }));
      const own = jobs.map((job) => ({ ...job, accuracy: level }));
      const runs = Array.from({ length: RUNS }, () => measure(bench, own));
      const [ms, { prices }] = [median(runs.map((run) => run.ms)), runs[0]];
      return { job: `Two assets at \`${level}\``, ours: { ms, error: rmsError(prices, references) } };
    });
    const theirs = GRIDS.map((grid) => {
      const { timing, prices } = bench.quantLib.run('baskets', { jobs, grid });
      return {
        job: `Two assets on ${grid.nodes} × ${grid.nodes} nodes and ${grid.steps} steps`,
        quantLib: { ms: bench.ms(timing) / jobs.length, error: rmsError(prices, references) },
      };
    });
    const lines = [
      { name: 'Frontfix', points: ours.map((row) => pointOf(row.ours)) },
      { name: 'QuantLib', points: theirs.map((row) => pointOf(row.quantLib)) },
    ];
    const chart = { name: 'time-against-error', xTitle: 'RMS error', yTitle: 'Time (ms)', lines };
    return Promise.resolve({ rows: [...ours, ...theirs], chart });
  },
};
