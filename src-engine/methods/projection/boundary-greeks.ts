/** The boundary's own derivatives. Each is taken in two ways, and given only if the two agree. */
import type { Problem } from '../../job/problem.ts';
import { dot, largestMagnitude } from '../../math/matrix.ts';
import { centralDifferences } from '../../math/stencils.ts';
import type { BoundaryDerivatives } from '../method.ts';
import { SpotBumps } from './bumps.ts';
import { correct, sparseNodes, type Projection } from './correction.ts';
import { premiumSlope, probeOf } from './edge-correction.ts';
import type { Portfolios } from './portfolios.ts';
import { PATH_SCHEMES, pathCount } from './schemes.ts';
import type { Surface } from './surface.ts';

type Spots = readonly number[];
type OfMix = (spots: Spots) => number;

/** A derivative is given if it is good to this fraction of the level, or to a fraction of itself: a first, then a second. */
const OF_LEVEL = 0.01;
const OF_SLOPE = 0.1;
const OF_CURVATURE = 0.25;
/** The functions that are differenced are smooth by construction, so the step is small. */
const SHARE_STEP = 1e-3;
const STREAM = 0xa9;

/** The second opinion has twice the first's error or more. Figures are judged against the largest among them. */
function agreed(first: number[], second: number[], fraction: number, level: number): boolean {
  const error = largestMagnitude(first.map((figure, k) => figure - second[k]));
  return error <= Math.max(fraction * largestMagnitude(first), OF_LEVEL * Math.abs(level));
}

/**
 * How δ of edge-correction.ts changes with the mix, on all the paths and then on half of them. `logRatio` is the grid's
 * edge, beside which C is read from its Taylor series in the log spots.
 */
function shiftsByMix(projection: Projection, today: Spots, logRatio: OfMix): OfMix[] {
  const { portfolios } = projection.paths;
  const scheme = PATH_SCHEMES[portfolios.problem.accuracy];
  const nodes = sparseNodes(projection);
  const probe = probeOf(projection, nodes, today);
  const { deviation } = projection.grid.mesh.axes.level;
  const spotBumps = new SpotBumps(portfolios, probe.spots, probe.offset > 0 ? 0.7 * probe.offset : deviation);
  const [singles, pairs] = [spotBumps.singles, spotBumps.all].map((scenarios, stage) => {
    const paths = pathCount(scheme.greekWork / scenarios.length, scheme.greekPaths);
    const walk = {
      bumps: spotBumps.bumps,
      scenarios,
      nodes,
      spots: probe.spots,
      batches: 2,
      paths,
      stream: [STREAM, stage],
    };
    const [{ corrections: half }, other] = correct(projection, walk);
    return [half.map((sum, k) => (sum + other.corrections[k]) / 2), half];
  });
  const beside = (spots: Spots): number[] => {
    const { logLevel } = portfolios.pointAt(probe.spots);
    return portfolios.onRay(spots, logLevel + portfolios.orientation * (logRatio(spots) - logRatio(today)));
  };
  const mixOf = (spots: Spots): number => portfolios.pointAt(spots).mix;
  const steepening = premiumSteepening(projection, today, (spots) => premiumSlope(projection, nodes[0], beside(spots)));
  return singles.map((sums, k) => {
    const { gradient, hessian } = spotBumps.derivatives(sums, pairs[k]);
    return (spots) => {
      const moves = beside(spots).map((spot, i) => Math.log(spot / probe.spots[i]));
      const correction = moves.reduce(
        (sum, move, i) => sum + move * (gradient[i] + dot(hessian[i], moves) / 2),
        sums[0],
      );
      return (sums[0] - correction * Math.exp(-steepening * (mixOf(spots) - mixOf(today)))) / probe.slope;
    };
  });
}

/** The derivative of ln(∂W/∂n) by ξ along the edge. */
function premiumSteepening({ paths: { portfolios }, grid }: Projection, today: Spots, slopeAt: OfMix): number {
  const { mix } = portfolios.loadingsAt(today);
  const size = grid.mesh.axes.mix.deviation / 4 / dot(mix, mix);
  const [low, high] = [-size, size].map((by) => today.map((spot, i) => spot * Math.exp(by * mix[i])));
  return Math.log(slopeAt(high) / slopeAt(low)) / (portfolios.pointAt(high).mix - portfolios.pointAt(low).mix) || 0;
}

export function derivativesOf(problem: Problem, portfolios: Portfolios, surface: () => Surface): BoundaryDerivatives {
  const { payoff } = problem;
  const levelAt = (spots: Spots, logRatio: number): number =>
    payoff.level(portfolios.onRay(spots, portfolios.orientation * logRatio));
  /** The level's change for each unit of ln near. */
  const amountAt = (time: number, spots: Spots): number => {
    const logRatio = Math.log(surface().edge(time, spots)[0]);
    return (levelAt(spots, logRatio + SHARE_STEP) - levelAt(spots, logRatio - SHARE_STEP)) / (2 * SHARE_STEP);
  };
  return {
    byTime(time, spots) {
      const amount = amountAt(time, spots);
      const [first, second] = surface().timeSlopes(time, spots);
      return agreed([first], [second], OF_SLOPE, 1 / problem.expiry) ? amount * first : null;
    },

    byShare(time, spotsAt, share) {
      const amount = amountAt(time, spotsAt(share));
      const [first, second] = surface()
        .smoothAround(time, spotsAt(share))
        .map((logRatio) =>
          centralDifferences(([own]) => levelAt(spotsAt(own), logRatio(spotsAt(own))), [share], [SHARE_STEP]),
        );
      return [
        agreed(first.gradient, second.gradient, OF_SLOPE, amount) ? first.gradient[0] : null,
        agreed(first.hessian[0], second.hessian[0], OF_CURVATURE, amount) ? first.hessian[0][0] : null,
      ];
    },

    byAngles() {
      if (!portfolios.hasMix) return { gradient: [], hessian: [] };
      const { spots: today, solve } = surface().today;
      const total = payoff.level(today);
      const angles = today.slice(1).map((spot, j) => (payoff.weights[j + 1] * spot) / total);
      const first = 1 - angles.reduce((sum, angle) => sum + angle, 0);
      const spotsAt = (own: Spots): number[] =>
        [1 - own.reduce((sum, angle) => sum + angle, 0), ...own].map((share, i) => (share * total) / payoff.weights[i]);
      const edges = surface().smoothAround(0, today);
      if (!Number.isFinite(edges[0](today))) return { gradient: null, hessian: null };
      const shifts = solve.projection && shiftsByMix(solve.projection, today, edges[0]);
      const steps = angles.map((angle) => Math.min(SHARE_STEP, angle / 4, first / 4));
      const [best, other] = edges.map((logRatio, k) => {
        const levelOf = (spots: Spots): number => levelAt(spots, logRatio(spots) + (shifts?.[k](spots) ?? 0));
        return centralDifferences((own) => levelOf(spotsAt(own)), angles, steps);
      });
      return {
        gradient: agreed(best.gradient, other.gradient, OF_SLOPE, best.value) ? best.gradient : null,
        hessian: agreed(best.hessian.flat(), other.hessian.flat(), OF_CURVATURE, best.value) ? best.hessian : null,
      };
    },
  };
}
