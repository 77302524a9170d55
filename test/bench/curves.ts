/** What a Treasury curve costs `integral`: the same lognormal jobs on the curve and on a flat rate. */
import type { JobInput } from '../../src-engine/index.ts';
import { basketJob, series } from './jobs.ts';
import { KINDS, measure, warmUp } from './measure.ts';
import { curveJob } from './real-jobs.ts';
import type { Bench, Row, Section } from './section.ts';

const TARGET_RATIO = 2;
const SIZES = [
  { assets: 1, jobs: 2000 },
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
    const [curve, flat] = [onCurve, onFlat].map((job) => measure(bench, series(count, job)));
    const pushedOff = curve.results.filter(
      ({ method }, k) => method !== 'integral' && flat.results[k].method === 'integral',
    );
    return {
      job: `${assets} ${assets === 1 ? 'asset' : 'assets'}, ${kind}`,
      ours: { ms: curve.ms },
      score: { value: curve.ms / flat.ms, unit: '×', atMost: TARGET_RATIO },
      fault: pushedOff.length > 0 ? `the curve sent ${pushedOff.length} of the jobs to another method` : undefined,
    };
  });
}

export const curves: Section = {
  name: 'curves',
  title: 'A Treasury curve against a flat rate',
  run: (bench) => Promise.resolve({ rows: SIZES.flatMap(({ assets, jobs }) => rowsFor(bench, assets, jobs)) }),
};
