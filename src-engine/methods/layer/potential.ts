/** Today's value off the boundary. The layer's sources stay where they are as the spots move, and the density moves. */
import { dot } from '../../math/matrix.ts';
import { pointAt } from '../front-fixing/basket.ts';
import { interpolate } from '../front-fixing/mix-grid.ts';
import type { LocalValue, Setup } from '../front-fixing/solver.ts';
import { Between, slicesOf, type Slice } from './quadrature.ts';
import type { Swept } from './iteration.ts';
import { rayRule, Transition } from './transition.ts';

/** The time integral is cut at lags that shrink by this factor, until the boundary is so many deviations away. */
const CUTS = { factor: 4, deviations: 6 };
/** In each piece, beyond those of the boundary's equation: next to the boundary, gamma is a small difference of large ones. */
const EXTRA_POINTS = 6;
/** Gamma is differenced over a share of the deviation, or of the distance from the boundary if that is less. */
const DIFFERENCE_STEP = { ofDeviation: 2e-3, ofDistance: 0.25 };
/** The density at a ray is resolved twice as finely as in the boundary's equation, for the sake of its derivatives. */
const RAY_FINENESS = 6;

function slicesFromToday(setup: Setup, { panels }: Swept, distance: number): Slice[] {
  const { periods, problem } = setup.basket;
  const leastLag = (distance / (CUTS.deviations * Math.max(...periods.flatMap(({ vols }) => vols)))) ** 2;
  const cuts: number[] = [];
  for (let lag = problem.expiry; lag > leastLag; lag /= CUTS.factor) cuts.push(problem.expiry - lag / CUTS.factor);
  return panels.flatMap((sheet) => {
    const edges = [sheet.start, ...cuts.filter((cut) => cut > sheet.start && cut < sheet.end), sheet.end];
    return edges.slice(1).flatMap((edge, k) => slicesOf(setup, sheet, problem.expiry, [edges[k], edge], EXTRA_POINTS));
  });
}

export function potentialNear(setup: Setup, swept: Swept, around: readonly number[]): LocalValue {
  const { basket, grid, layout } = setup;
  const { logLevel, shares } = pointAt(basket, around);
  const today = swept.panels.at(-1)?.rows.at(-1);
  const distance = today ? Math.abs(logLevel - interpolate(grid.patchAt(shares), today, shares)) : Infinity;
  const { nodes, weights } = rayRule({ ...setup, fineness: RAY_FINENESS * setup.fineness });
  const between = new Between(grid);
  const layers = slicesFromToday(setup, swept, distance).map(({ transition, boundary, density, weight }) => ({
    transition,
    sources: transition.raysFrom(shares, nodes).map(({ mix, growth }, k) => {
      between.moveTo(mix);
      return { gap: between.read(boundary) - logLevel - growth, mass: weight * weights[k] * between.read(density) };
    }),
  }));
  const toExpiry = new Transition(setup, basket.problem.expiry, 0);
  const at = (spots: readonly number[]): number => {
    const point = pointAt(basket, spots);
    const moves = spots.map((spot, i) => Math.log(spot / around[i]));
    let [value] = toExpiry.european(-1, point.logLevel, toExpiry.raysFrom(point.shares, nodes), weights);
    for (const { transition, sources } of layers) {
      const across = grid.ranges.reduce(
        (sum, { direction }) => sum + dot(direction, moves) / transition.mixDeviation,
        0,
      );
      const along = moves[0] - transition.lean * across;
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
