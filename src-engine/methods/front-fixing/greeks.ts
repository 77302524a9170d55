/** Vega, rho and correlation risk from two bumped solves on the same grids. */
import { EngineError } from '../../errors.ts';
import { dot, symmetricEigen } from '../../math/matrix.ts';
import { spotsOf } from '../../models/model.ts';
import type { Progress } from '../method.ts';
import { bumped, type Bump } from '../bumps.ts';
import { buildBasket } from './basket.ts';
import { hasConvergedBoundary } from './refinement.ts';
import { Level } from './level.ts';
import type { Solver, SolverContext, Solution } from './solver.ts';

/** A bump moves the deviation of the basket, or its forward, by about this fraction of that deviation. */
const BUMP = 0.01;
/** A rate, or a correlation's distance from a singular matrix, moves by at most this fraction of itself. */
const MOST_FRACTION = 0.05;
const LEAST_BUMP = 1e-4;
const MOST_RATE_BUMP = 1e-3;
/** Nearer the boundary than this many deviations, a bump could carry it across the spots. */
const NEAR_BOUNDARY = 0.15;

/** Its own sizes, because the boundary's limit at expiry is in proportion to the rate. */
function sizeOf({ basket, layout }: SolverContext, bump: Bump, signedDistance: number): number {
  const { model, expiry } = basket.problem;
  switch (bump.of) {
    case 'rate': {
      // A small rate needs a bump that is small against the signed distance.
      const least = layout.hasBoundary ? Math.min(...model.rate.values.filter(Boolean).map(Math.abs)) : Infinity;
      const fraction = Math.min(MOST_FRACTION, Math.max(signedDistance, NEAR_BOUNDARY * layout.deviation));
      return Math.min((BUMP * layout.deviation) / expiry, (fraction * least) / 2, MOST_RATE_BUMP);
    }
    case 'vol':
      return Math.max(BUMP * Math.max(...model.assets[bump.asset].vol.values), LEAST_BUMP);
    case 'correlation': {
      // The equation's coefficients are linear in a correlation, so a bump may step just past a singular matrix.
      const room = Math.min(...symmetricEigen(model.correlation).values);
      return Math.max(Math.min(BUMP, MOST_FRACTION * room), LEAST_BUMP);
    }
  }
}

/**
 * The difference of two prices, for spots that a bump could carry across the boundary. The spots are made to follow
 * it at the same signed distance, and their move is taken out again by the time value's slope.
 */
function differenceAtFixedDistance(pair: Level<Solution>[], signedDistance: number): number {
  const { problem, side } = pair[0].context.basket;
  const today = spotsOf(problem.model);
  const [low, high] = pair.map((level) => {
    const move = side * (signedDistance - level.signedDistance(0, today));
    const spots = today.map((spot) => spot * Math.exp(move));
    const { price, delta } = level.at(spots);
    const slope = dot(delta, spots) - dot(problem.payoff.gainSlopes(spots), spots);
    return { move, timeValue: price - problem.payoff.gain(spots), slope };
  });
  return high.timeValue - low.timeValue - ((high.slope + low.slope) / 2) * (high.move - low.move);
}

/** `signedDistance` is that of today's spots to the boundary. */
export function sensitivity<Own extends Solution>(
  solver: Solver<Own>,
  context: SolverContext,
  bump: Bump,
  signedDistance: number,
  progress: Progress,
): number {
  const { problem } = context.basket;
  const size = sizeOf(context, bump, signedDistance);
  const pair = [-size, size].map((by, done) => {
    const moved = { ...context, basket: buildBasket({ ...problem, model: bumped(problem.model, bump, by) }) };
    const solution = solver.solve(moved, (fraction) => progress((done + fraction) / 2));
    return new Level(solver, moved, solution);
  });
  if (!pair.every(hasConvergedBoundary)) {
    throw new EngineError('not-converged', `the boundary would not iterate after a bump of the ${bump.of}`);
  }
  if (signedDistance < NEAR_BOUNDARY * context.layout.deviation)
    return differenceAtFixedDistance(pair, signedDistance) / (2 * size);
  const [low, high] = pair.map((level) => level.at(spotsOf(problem.model)).price);
  return (high - low) / (2 * size);
}
