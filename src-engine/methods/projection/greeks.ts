/**
 * The Greeks from three assets on: the grid's, plus differences of the correction C with the grid and its policy held
 * fixed. That is right to first order, since the policy is optimal. A move of the market changes L in C's integrand, which
 * is nearly all of vega, rho and correlation risk; the rest comes from the change in the paths.
 */
import type { Problem } from '../../job/problem.ts';
import type { Greeks } from '../../job/result.ts';
import { largestMagnitude } from '../../math/matrix.ts';
import { spotsOf } from '../../models/model.ts';
import { estimateOf } from '../../simulation/statistics.ts';
import { thetaOf } from '../greeks.ts';
import type { Progress } from '../method.ts';
import { singlesOf, type Derivatives } from './bumps.ts';
import { correct, solvedNodes, sparseNodes, type Projection, type Walk } from './correction.ts';
import type { PathBump } from './paths.ts';
import type { Portfolios } from './portfolios.ts';
import { spotGreeksOf, type Reading } from './reading.ts';
import { BATCHES, PATH_SCHEMES, pathCount } from './schemes.ts';
import { spotDerivatives, type SpotDerivatives } from './spot-walks.ts';

/** A volatility moves by this fraction of itself, and by at least the second figure. */
const VOL_BUMP = { fraction: 0.03, least: 1e-3 };
/** Bumped starts may lie this many of the first step's deviations inside the region: survival continues smoothly there. */
const INSIDE_REACH = 0.5;
/** The gamma's walk grows until its standard errors are this fraction of its largest entry, in cash. */
const GAMMA_ERROR = 0.017;
/** If they still exceed this, the result says so. */
const GAMMA_TOLERANCE = 0.05;
/** A basket's cash gamma under this fraction of the notional is as good as none. */
const NO_GAMMA = 0.05;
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

/** Each standard error over the largest entry, in cash. */
function gammaNoise(spots: readonly number[], gamma: number[][], errors: number[][], notional: number): number[][] {
  const inCash = (own: number[][]): number[][] =>
    own.map((row, i) => row.map((entry, j) => entry * spots[i] * spots[j]));
  const largest = Math.max(largestMagnitude(inCash(gamma).flat()), (NO_GAMMA * notional) / spots.length ** 2);
  return inCash(errors).map((row) => row.map((error) => error / largest));
}

export function gammaWarnings({ model, notional, accuracy }: Problem, { gamma }: Greeks, errors: Greeks): string[] {
  const noise = largestMagnitude(gammaNoise(spotsOf(model), gamma, errors.gamma, notional).flat());
  if (noise <= GAMMA_TOLERANCE || accuracy === 'fast') return [];
  return [`Gamma has a standard error of up to ${Math.round(100 * noise)}% of its largest entry.`];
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
  const size = spots.length;
  const vols = volBumps(portfolios);
  const nodes = sparseNodes(projection);
  const walkOf = (stage: number): Omit<Walk, 'paths'> => ({
    nodes,
    spots,
    batches: BATCHES,
    stream: [STREAM, stage],
    onNode: () => progress(stage / 4),
  });
  const spotGreeks = ({ corrections }: SpotDerivatives): Pick<Greeks, 'delta' | 'gamma'> =>
    withCorrection(portfolios, reading, spots, corrections);
  const excess = (batches: SpotDerivatives[]): number[][] => {
    const gammas = batches.map((own) => spotGreeks(own).gamma);
    const entries = spots.map((_, i) => spots.map((_, j) => estimateOf(gammas.map((gamma) => gamma[i][j]))));
    const [mean, error] = (['mean', 'error'] as const).map((of) => entries.map((row) => row.map((own) => own[of])));
    return gammaNoise(spots, mean, error, notional).map((row) => row.map((noise) => noise / GAMMA_ERROR));
  };

  const direct = correct(projection, {
    ...walkOf(0),
    paths: pathCount(scheme.riskWork / size, scheme.riskPaths),
    nodes: solvedNodes(projection, 2),
    risks: (size * (size + 1)) / 2,
  });
  const byVols = correct(projection, {
    ...walkOf(1),
    paths: scheme.volPaths,
    bumps: vols,
    scenarios: singlesOf(vols),
    risks: size,
  });
  const bySpots = spotDerivatives(projection, walkOf(2), roomAt(projection, distance), excess);

  const batches = direct.map(({ rho, timed, risks }, batch): Greeks => {
    const [bySpot, byVol] = [bySpots[batch], byVols[batch]];
    const { delta, gamma } = spotGreeks(bySpot);
    // A higher rate or correlation acts on the paths at time t like a move of their starts, or a spread of them, in proportion to t.
    const { gradient, hessian } = bySpot.timed;
    const vegaOf = (i: number): number =>
      risks[i] - byVol.risks[i] + (byVol.corrections[1 + 2 * i] - byVol.corrections[2 + 2 * i]) / (2 * vols[2 * i].vol);
    const pairRisk = (i: number, j: number): number =>
      risks[size + (i * (i - 1)) / 2 + j] + (hessian[i][j] * typicals[i].deviation * typicals[j].deviation) / expiry;
    return {
      delta,
      gamma,
      theta: thetaOf(problem, { price, delta, gamma }),
      vega: spots.map((_, i) => notional * vegaOf(i)),
      rho: notional * gradient.reduce((sum, slope) => sum + slope, rho - timed[0]),
      correlationRisk: spots.map((_, i) =>
        spots.map((_, j) => (i === j ? 0 : notional * pairRisk(Math.max(i, j), Math.min(i, j)))),
      ),
    };
  });
  return { greeks: overBatches(batches, 'mean'), greekErrors: overBatches(batches, 'error') };
}
