/** What a Treasury curve costs `integral`: the same lognormal jobs on the curve and on a flat rate. */
import type { JobInput } from '../../src-engine/index.ts';
import { basketJob, series } from './jobs.ts';
import { KINDS, measure, warmUp } from './measure.ts';
import { curveJob } from './real-jobs.ts';
import type { Bench, Row, Section } from './section.ts';

const TARGET_RATIO = 2;
/** The two markets take turns, so that a change in the machine's load falls on both. */
const MOST_TURNS = 20;
const SIZES = [
  { assets: 1, jobs: 10_000 },
  { assets: 2, jobs: 120 },
  { assets: 3, jobs: 24 },
  { assets: 5, jobs: 12 },
  { assets: 10, jobs: 8 },
  { assets: 20, jobs: 4 },
  { assets: 50, jobs: 4 },
];

function rowsFor(bench: Bench, assets: number, count: number): Row[] {
  return KINDS.map(([kind, settings]) => {
    const [onFlat, onCurve] = [basketJob, curveJob].map((draw) => (index: number): JobInput => ({
      ...draw(assets, index),
      ...settings,
    }));
    warmUp(bench, (index) => (index % 3 === 0 ? onFlat : onCurve)(index));
    const turn = Math.ceil(count / MOST_TURNS);
    let [curveMs, flatMs, pushedOff] = [0, 0, 0];
    for (let first = 0; first < count; first += turn) {
      const size = Math.min(turn, count - first);
      const [curve, flat] = [onCurve, onFlat].map((job) =>
        measure(
          bench,
          series(size, (k) => job(first + k)),
        ),
      );
      curveMs += size * curve.ms;
      flatMs += size * flat.ms;
      pushedOff += curve.results.filter(
        ({ method }, k) => method !== 'integral' && flat.results[k].method === 'integral',
      ).length;
    }
    return {
      job: `${assets} ${assets === 1 ? 'asset' : 'assets'}, ${kind}`,
      ours: { ms: curveMs / count },
      score: { value: curveMs / flatMs, unit: '× the time on a flat rate', atMost: TARGET_RATIO },
      fault: pushedOff > 0 ? `the curve sent ${pushedOff} of the jobs to another method` : undefined,
    };
  });
}

export const curves: Section = {
  name: 'curves',
  title: 'A Treasury curve against a flat rate',
  run: (bench) => Promise.resolve({ rows: SIZES.flatMap(({ assets, jobs }) => rowsFor(bench, assets, jobs)) }),
};
