/**
 * Differences of the correction C by the spots. A smile at time t has features as narrow as σ√t, and a bump that suits the
 * whole life steps over the early ones. So C's integral is cut at a few horizons, and each part is differenced with bumps
 * and tables of its own horizon's size.
 */
import { SpotBumps, type Derivatives } from './bumps.ts';
import { correct, solvedNodes, type Projection, type SolvedNode, type Walk } from './correction.ts';
import { thinned } from './nodes.ts';
import { Paths } from './paths.ts';
import { PATH_SCHEMES } from './schemes.ts';

/** As fractions of the life. */
const HORIZONS = [0.1, 0.01];
/** Horizons are used if the smallest bumps would change a gamma by this fraction of itself. */
const WORTHWHILE = 0.025;
/** Before a horizon, nodes lie this many times closer than on the rest of the walk. */
const DENSITY = 3;

/** The part of C between two horizons. Its nodes before the earlier one have no weight. */
export interface Part {
  projection: Projection;
  nodes: readonly SolvedNode[];
  /** The later horizon. */
  fraction: number;
}

/** One batch's C and its policy's loss, with the derivatives of C and of C with each time's term multiplied by that time. */
export interface Differenced {
  correction: number;
  policyLoss: number;
  corrections: Derivatives;
  timed: Derivatives;
}

/** ½∫∂²σ²/∂(ln S)² dt over the nodes, by differences: about the fraction of each asset's gamma that its smile makes in that time. */
function smileTerms(
  { paths }: Projection,
  nodes: readonly SolvedNode[],
  spots: readonly number[],
  bumps: SpotBumps,
): number[] {
  return bumps.assets.map((i, k) => {
    const { skew, vol } = paths.portfolios.problem.model.assets[i];
    const size = bumps.sizes[k];
    return nodes.reduce((sum, { time, weight }) => {
      const [down, here, up] = [-size, 0, size].map((move) =>
        Math.exp(2 * (skew?.log().at(time, Math.log(spots[i]) + move) ?? 0)),
      );
      return sum + (weight * vol.at(time) ** 2 * (down - 2 * here + up)) / (2 * size ** 2);
    }, 0);
  });
}

/** The parts that the smiles of `assets` call for, the latest first. */
export function partsOf(
  projection: Projection,
  { nodes, spots }: Pick<Walk, 'nodes' | 'spots'>,
  room: number,
  assets: readonly number[],
): Part[] {
  const { portfolios } = projection.paths;
  const { expiry, accuracy, model } = portfolios.problem;
  const scheme = PATH_SCHEMES[accuracy];
  const parts: Part[] = [{ projection, nodes, fraction: 1 }];
  if (!assets.some((i) => model.assets[i].skew)) return parts;
  const dense = solvedNodes(projection, 2);
  const before = dense.filter(({ time }) => time < HORIZONS[0] * expiry);
  const [wide, narrow] = [1, HORIZONS[HORIZONS.length - 1]].map((fraction) =>
    smileTerms(projection, before, spots, new SpotBumps(portfolios, spots, room, assets, fraction)),
  );
  if (wide.every((term, k) => Math.abs(term - narrow[k]) < WORTHWHILE)) return parts;
  for (const fraction of HORIZONS) {
    const later = parts[parts.length - 1];
    // The nodes' weights add up to the end of an interval, give or take rounding.
    const end = (1 + 1e-9) * nodes.reduce((sum, { time, weight }) => sum + (time < fraction * expiry ? weight : 0), 0);
    if (end === 0) break;
    const early = thinned(
      dense.filter(({ time }) => time <= end),
      expiry,
      DENSITY * scheme.intervals,
    );
    later.nodes = later.nodes.map((node) => (node.time <= end ? { ...node, weight: 0 } : node));
    const paths = new Paths(portfolios, [spots], scheme.tableLength, fraction);
    parts.push({ projection: { ...projection, paths }, nodes: early, fraction });
  }
  return parts;
}

/** By batch. Without `pairs` the Hessians are diagonal. */
export function difference(
  { projection, nodes, fraction }: Part,
  walk: Omit<Walk, 'nodes'>,
  { room, assets, pairs }: { room: number; assets: readonly number[]; pairs: boolean },
): Differenced[] {
  const spotBumps = new SpotBumps(projection.paths.portfolios, walk.spots, room, assets, fraction);
  const scenarios = pairs ? spotBumps.all : spotBumps.singles;
  return correct(projection, { ...walk, nodes, bumps: spotBumps.bumps, scenarios }).map((sums) => ({
    correction: sums.corrections[0],
    policyLoss: sums.policyLoss,
    corrections: spotBumps.derivatives(sums.corrections),
    timed: spotBumps.derivatives(sums.timed),
  }));
}
