/**
 * Today's value off the boundary. The layer's sources stay where they are as the spots move, and the transition density
 * moves.
 */
import { dot } from '../../math/matrix.ts';
import { pointAt } from '../front-fixing/basket.ts';
import { interpolate } from '../front-fixing/mix-grid.ts';
import type { LocalValue, SolverContext } from '../front-fixing/solver.ts';
import { MixInterpolator, timePointsOf, type TimePoint } from './quadrature.ts';
import type { LayerSolution } from './iteration.ts';
import { rayRule, Transition } from './transition.ts';

/** The time integral is cut at lags that shrink by this factor, until the boundary is so many deviations away. */
const CUTS = { factor: 4, deviations: 6 };
/**
 * In each piece, beyond those of the boundary's equation: next to the boundary, gamma is a small difference of large
 * ones.
 */
const EXTRA_POINTS = 6;
/** Gamma is differenced over a fraction of the deviation, or of the distance from the boundary if that is less. */
const DIFFERENCE_STEP = { ofDeviation: 2e-3, ofDistance: 0.25 };
/** The rays are twice as close as in the boundary's equation, for the sake of its derivatives. */
const RAY_DENSITY_FACTOR = 6;

function timePointsFromToday(context: SolverContext, { panels }: LayerSolution, distance: number): TimePoint[] {
  const { periods, problem } = context.basket;
  const leastLag = (distance / (CUTS.deviations * Math.max(...periods.flatMap(({ vols }) => vols)))) ** 2;
  const cuts: number[] = [];
  for (let lag = problem.expiry; lag > leastLag; lag /= CUTS.factor) cuts.push(problem.expiry - lag / CUTS.factor);
  return panels.flatMap((panel) => {
    const edges = [panel.start, ...cuts.filter((cut) => cut > panel.start && cut < panel.end), panel.end];
    return edges
      .slice(1)
      .flatMap((edge, k) => timePointsOf(context, panel, problem.expiry, [edges[k], edge], EXTRA_POINTS));
  });
}

export function potentialNear(context: SolverContext, solution: LayerSolution, around: readonly number[]): LocalValue {
  const { basket, grid, layout } = context;
  const { logLevel, shares } = pointAt(basket, around);
  const today = solution.panels.at(-1)?.rows.at(-1);
  const distance = today ? Math.abs(logLevel - interpolate(grid.stencilAt(shares), today, shares)) : Infinity;
  const { nodes, weights } = rayRule({ ...context, gridDensity: RAY_DENSITY_FACTOR * context.gridDensity });
  const interpolator = new MixInterpolator(grid);
  const layers = timePointsFromToday(context, solution, distance).map(({ transition, boundary, density, weight }) => ({
    transition,
    sources: transition.raysFrom(shares, nodes).map(({ mix, growth }, k) => {
      interpolator.moveTo(mix);
      return {
        gap: interpolator.read(boundary) - logLevel - growth,
        mass: weight * weights[k] * interpolator.read(density),
      };
    }),
  }));
  const toExpiry = new Transition(context, basket.problem.expiry, 0);
  const at = (spots: readonly number[]): number => {
    const point = pointAt(basket, spots);
    const moves = spots.map((spot, i) => Math.log(spot / around[i]));
    let [value] = toExpiry.european(-1, point.logLevel, toExpiry.raysFrom(point.shares, nodes), weights);
    for (const { transition, sources } of layers) {
      const across = grid.ranges.reduce(
        (sum, { direction }) => sum + dot(direction, moves) / transition.mixDeviation,
        0,
      );
      const along = moves[0] - transition.loading * across;
      sources.forEach(({ gap, mass }, k) => {
        const exponent = across * (nodes[k] - across / 2) - ((gap - along) / transition.deviation) ** 2 / 2;
        value += (mass * Math.exp(exponent)) / Math.sqrt(2 * Math.PI);
      });
    }
    return value;
  };
  const { ofDeviation, ofDistance } = DIFFERENCE_STEP;
  return { at, step: Math.min(ofDeviation * Math.min(layout.deviation, 1), ofDistance * distance) };
}
