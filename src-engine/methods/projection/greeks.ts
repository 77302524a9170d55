/**
 * The Greeks from three assets on: the grid's, plus differences of the correction C with the grid and its policy held
 * fixed. That is right to first order, since the policy is optimal. A move of the market changes L in C's integrand, which
 * is nearly all of vega, rho and correlation risk; the rest comes from the change in the paths.
 */
import type { Greeks } from '../../job/result.ts';
import { spotsOf } from '../../models/model.ts';
import { estimateOf } from '../../simulation/statistics.ts';
import type { Progress } from '../method.ts';
import { SpotBumps, type Derivatives } from './bumps.ts';
import { correct, solvedNodes, type BatchSums, type Projection } from './correction.ts';
import type { PathBump } from './paths.ts';
import type { Portfolios } from './portfolios.ts';
import { spotGreeksOf, type Reading } from './reading.ts';
import { BATCHES, PATH_SCHEMES, pathCount } from './schemes.ts';
import { thetaOf } from './today.ts';

/** A volatility moves by this fraction of itself, and by at least the second figure. */
const VOL_BUMP = { fraction: 0.03, least: 1e-3 };
/** Bumped starts may lie this many of the first step's deviations inside the region: survival continues smoothly there. */
const INSIDE_REACH = 0.5;
const STREAM = 0x6e;

/** How far bumps may move ln z, from spots that are `distance` deviations outside the boundary. */
export function roomAt(projection: Projection, distance: number): number {
  const { intervals, grid, paths } = projection;
  const { expiry, exercise } = paths.portfolios.problem;
  if (exercise.style !== 'american') return Infinity;
  const firstStep = Math.sqrt(intervals[0].end / 2 / expiry);
  return grid.mesh.axes.level.deviation * (Math.max(distance, 0) + INSIDE_REACH * firstStep);
}

/** Adds the correction's derivatives by the log spots of `assets` to the grid's delta and gamma. */
export function withCorrection(
  portfolios: Portfolios,
  reading: Reading,
  spots: readonly number[],
  { gradient, hessian }: Derivatives,
  assets = [...spots.keys()],
): Pick<Greeks, 'delta' | 'gamma'> {
  const { notional } = portfolios.problem;
  const { delta, gamma } = spotGreeksOf(portfolios, reading);
  assets.forEach((i, a) => {
    delta[i] += (notional * gradient[a]) / spots[i];
    assets.forEach((j, b) => {
      gamma[i][j] += (notional * (hessian[a][b] - (a === b ? gradient[a] : 0))) / (spots[i] * spots[j]);
    });
  });
  return { delta, gamma };
}

function volBumps({ problem: { model, expiry } }: Portfolios): PathBump[] {
  return model.assets.flatMap(({ vol }, asset) => {
    const size = Math.max((VOL_BUMP.fraction * vol.integral(0, expiry)) / expiry, VOL_BUMP.least);
    return [size, -size].map((by) => ({ asset, logSpot: 0, vol: by }));
  });
}

/** The mean over batches of each Greek, or its standard error. */
function overBatches(batches: Greeks[], of: 'mean' | 'error'): Greeks {
  const one = (pick: (own: Greeks) => number): number => estimateOf(batches.map(pick))[of];
  const [{ delta }] = batches;
  const vector = (name: 'delta' | 'vega'): number[] => delta.map((_, i) => one((own) => own[name][i]));
  const matrix = (name: 'gamma' | 'correlationRisk'): number[][] =>
    delta.map((_, i) => delta.map((_, j) => one((own) => own[name][i][j])));
  return {
    delta: vector('delta'),
    gamma: matrix('gamma'),
    theta: one((own) => own.theta),
    vega: vector('vega'),
    rho: one((own) => own.rho),
    correlationRisk: matrix('correlationRisk'),
  };
}

export function correctedGreeks(
  projection: Projection,
  reading: Reading,
  price: number,
  distance: number,
  progress: Progress,
): { greeks: Greeks; greekErrors: Greeks } {
  const { portfolios } = projection.paths;
  const { problem, typicals } = portfolios;
  const { notional, expiry } = problem;
  const scheme = PATH_SCHEMES[problem.accuracy];
  const spots = spotsOf(problem.model);
  const spotBumps = new SpotBumps(portfolios, spots, roomAt(projection, distance));
  const vols = volBumps(portfolios);
  const walk = { nodes: solvedNodes(projection, 1), spots, batches: BATCHES, stream: [STREAM] };
  const bySpots = correct(projection, {
    ...walk,
    ...spotBumps,
    paths: pathCount(scheme.greekWork / spotBumps.scenarios.length, scheme.greekPaths) / BATCHES,
    onNode: (fraction) => progress(0.7 * fraction),
  });
  const byMarket = correct(projection, {
    ...walk,
    nodes: solvedNodes(projection, 2),
    bumps: vols,
    scenarios: vols.map((_, bump) => [bump, -1]),
    paths: scheme.marketPaths / BATCHES,
    withPairs: true,
    onNode: (fraction) => progress(0.7 + 0.3 * fraction),
  });

  const greeksOf = (own: BatchSums, market: BatchSums): Greeks => {
    const { delta, gamma } = withCorrection(portfolios, reading, spots, spotBumps.derivatives(own.corrections));
    // A higher rate or correlation acts on the paths at time t like a move of their starts, or a spread of them, in proportion to t.
    const timed = spotBumps.derivatives(own.timed);
    const pairRisk = (i: number, j: number): number =>
      market.pairs[(i * (i - 1)) / 2 + j] +
      (timed.hessian[i][j] * typicals[i].deviation * typicals[j].deviation) / expiry;
    return {
      delta,
      gamma,
      theta: thetaOf(problem, price, delta, gamma),
      vega: spots.map(
        (_, i) => (notional * (market.corrections[1 + 2 * i] - market.corrections[2 + 2 * i])) / (2 * vols[2 * i].vol),
      ),
      rho: notional * timed.gradient.reduce((sum, slope) => sum + slope, market.rho - own.timed[0]),
      correlationRisk: spots.map((_, i) =>
        spots.map((_, j) => (i === j ? 0 : notional * pairRisk(Math.max(i, j), Math.min(i, j)))),
      ),
    };
  };
  const batches = bySpots.map((own, batch) => greeksOf(own, byMarket[batch]));
  return { greeks: overBatches(batches, 'mean'), greekErrors: overBatches(batches, 'error') };
}
