/**
 * The correction's derivatives by the log spots: one walk for each asset's own, and one for the pairs. Nearly all of their
 * noise comes from the few assets with the sharpest smiles, and from one part of the life, so further rounds take only those.
 */
import { zeroMatrix, zeros } from '../../math/matrix.ts';
import { estimateOf } from '../../simulation/statistics.ts';
import { sumOf, type Derivatives } from './bumps.ts';
import { nextRound, type Projection, type Walk } from './correction.ts';
import { difference, partsOf, type Differenced, type Part } from './horizons.ts';
import { PATH_SCHEMES, pathCount } from './schemes.ts';

export type SpotDerivatives = Pick<Differenced, 'corrections' | 'timed'>;

const KINDS = ['corrections', 'timed'] as const;
/** However noisy the other parts are, one may keep this fraction of the variance that is allowed. */
const LEAST_VARIANCE = 0.5;

/** One part's derivatives by batch, over the rounds so far. */
class Sample {
  readonly part: Part;
  readonly batches: SpotDerivatives[];
  /** For each entry of the Hessian. */
  readonly paths: number[][];

  constructor(part: Part, size: number, batches: number) {
    const none = (): Derivatives => ({ gradient: zeros(size), hessian: zeroMatrix(size) });
    this.part = part;
    this.batches = Array.from({ length: batches }, () => ({ corrections: none(), timed: none() }));
    this.paths = zeroMatrix(size);
  }

  add(walk: Omit<Walk, 'nodes'>, room: number, assets: number[], pairs: boolean): void {
    const entries = assets.flatMap((_, a) => (pairs ? assets.flatMap((_, b) => (a === b ? [] : [[a, b]])) : [[a, a]]));
    for (const [a, b] of entries) this.paths[assets[a]][assets[b]] += walk.paths;
    difference(this.part, walk, { room, assets, pairs }).forEach((more, batch) => {
      for (const kind of KINDS) {
        const { gradient, hessian } = this.batches[batch][kind];
        for (const [a, b] of entries) {
          const [i, j] = [assets[a], assets[b]];
          const weight = walk.paths / this.paths[i][j];
          hessian[i][j] += weight * (more[kind].hessian[a][b] - hessian[i][j]);
          if (i === j) gradient[i] += weight * (more[kind].gradient[a] - gradient[i]);
        }
      }
    });
  }

  variance(i: number, j: number): number {
    return estimateOf(this.batches.map(({ corrections }) => corrections.hessian[i][j])).error ** 2;
  }
}

/** `excess` gives each entry of the Hessian's sampling error over what is allowed. */
export function spotDerivatives(
  projection: Projection,
  walk: Omit<Walk, 'paths'>,
  room: number,
  excess: (batches: SpotDerivatives[]) => number[][],
): SpotDerivatives[] {
  const { greekWork, greekPaths, mostGammaGrowth } = PATH_SCHEMES[projection.paths.portfolios.problem.accuracy];
  const all = [...walk.spots.keys()];
  const samples = partsOf(projection, walk, room, all).map((part) => new Sample(part, all.length, walk.batches));
  const total = (): SpotDerivatives[] =>
    samples.length === 1
      ? samples[0].batches
      : samples[0].batches.map((_, batch) => ({
          corrections: sumOf(samples.map(({ batches }) => batches[batch].corrections)),
          timed: sumOf(samples.map(({ batches }) => batches[batch].timed)),
        }));
  /** One part's error over what the others leave it, where the whole is `over` its own limit. */
  const excessOf = (sample: Sample, i: number, j: number, over: number): number => {
    if (!(over > 1)) return 0;
    const own = sample.variance(i, j);
    const whole = samples.reduce((sum, each) => sum + each.variance(i, j), 0);
    const allowed = whole / over ** 2;
    return Math.sqrt(own / Math.max(allowed - (whole - own), LEAST_VARIANCE * allowed));
  };

  for (const pairs of [false, true]) {
    const scenarios = all.length * (pairs ? all.length + 1 : 2);
    const first = pathCount(greekWork / scenarios, greekPaths);
    const limits = { first, most: mostGammaGrowth * first, perPath: scenarios + 5 * all.length };
    let round = 0;
    const addRound = (sample: Sample, assets: number[], paths: number): void =>
      sample.add({ ...walk, paths, stream: [...walk.stream, Number(pairs), round++] }, room, assets, pairs);
    for (const sample of samples) addRound(sample, all, first);
    // The earliest parts are the cheapest, and go first.
    for (const sample of samples.toReversed()) {
      for (;;) {
        const wanted = excess(total()).map((row, i) =>
          Math.max(
            ...row.map((over, j) =>
              (i !== j) === pairs ? nextRound(sample.paths[i][j], excessOf(sample, i, j, over), limits) : 0,
            ),
          ),
        );
        const paths = Math.max(...wanted);
        if (paths === 0) break;
        addRound(
          sample,
          all.filter((i) => wanted[i] === paths),
          paths,
        );
      }
    }
  }
  return total();
}
