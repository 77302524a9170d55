/**
 * The correction's derivatives by the log spots: one walk for each asset's own, and one for the pairs. Nearly all of their
 * noise comes from the few assets with the sharpest smiles, so further rounds bump only those.
 */
import { zeroMatrix, zeros } from '../../math/matrix.ts';
import type { Derivatives } from './bumps.ts';
import { nextRound, type Projection, type Walk } from './correction.ts';
import { difference, partsOf, type Differenced } from './horizons.ts';
import { PATH_SCHEMES, pathCount } from './schemes.ts';

export type SpotDerivatives = Pick<Differenced, 'corrections' | 'timed'>;

const KINDS = ['corrections', 'timed'] as const;

/** `excess` gives each entry of the Hessian's sampling error over what is allowed. */
export function spotDerivatives(
  projection: Projection,
  walk: Omit<Walk, 'paths'>,
  room: number,
  excess: (batches: SpotDerivatives[]) => number[][],
): SpotDerivatives[] {
  const { portfolios } = projection.paths;
  const { greekWork, greekPaths, mostGammaGrowth } = PATH_SCHEMES[portfolios.problem.accuracy];
  const { spots } = walk;
  const size = spots.length;
  const none = (): Derivatives => ({ gradient: zeros(size), hessian: zeroMatrix(size) });
  const batches = Array.from({ length: walk.batches }, () => ({ corrections: none(), timed: none() }));
  const done = zeroMatrix(size);
  const scenarioCount = (count: number, ofPairs: boolean): number => count * (ofPairs ? count + 1 : 2);

  const parts = partsOf(projection, walk, room, [...spots.keys()]);

  const addRound = (assets: number[], ofPairs: boolean, paths: number, round: number): void => {
    const stream = [...walk.stream, Number(ofPairs), round];
    const entries = assets.flatMap((_, a) =>
      ofPairs ? assets.flatMap((_, b) => (a === b ? [] : [[a, b]])) : [[a, a]],
    );
    for (const [a, b] of entries) done[assets[a]][assets[b]] += paths;
    difference(parts, { ...walk, paths, stream }, { room, assets, pairs: ofPairs }).forEach((sums, batch) => {
      for (const kind of KINDS) {
        const more = sums[kind];
        const { gradient, hessian } = batches[batch][kind];
        for (const [a, b] of entries) {
          const [i, j] = [assets[a], assets[b]];
          hessian[i][j] += (paths / done[i][j]) * (more.hessian[a][b] - hessian[i][j]);
          if (i === j) gradient[i] += (paths / done[i][i]) * (more.gradient[a] - gradient[i]);
        }
      }
    });
  };

  for (const ofPairs of [false, true]) {
    const first = pathCount(greekWork / scenarioCount(size, ofPairs), greekPaths);
    const limits = { first, most: mostGammaGrowth * first, perPath: scenarioCount(size, ofPairs) + 5 * size };
    let [assets, paths] = [[...spots.keys()], first];
    for (let round = 0; paths > 0; round++) {
      addRound(assets, ofPairs, paths, round);
      const wanted = excess(batches).map((row, i) =>
        Math.max(...row.map((over, j) => ((i !== j) === ofPairs ? nextRound(done[i][j], over, limits) : 0))),
      );
      paths = Math.max(...wanted);
      assets = [...spots.keys()].filter((i) => wanted[i] === paths);
    }
  }
  return batches;
}
