/** One or two assets. The grid is the model, so it is only refined and extrapolated, and the market is bumped on it. */
import { spotsOf } from '../../models/model.ts';
import { bumpedModels, bumpsFor, withRisks, type Bump } from '../bumps.ts';
import { thetaOf } from '../greeks.ts';
import type { Progress } from '../method.ts';
import { exactCoefficients } from './coefficients.ts';
import { axesFor, closedIn, slantOf } from './mesh.ts';
import type { Portfolios } from './portfolios.ts';
import { read, spotGreeksOf } from './reading.ts';
import { Grids, MIX_FRACTION, type Layout } from './refinement.ts';
import { scheduleOf } from './schedule.ts';
import { EXACT_SCHEMES, priceTolerance } from './schemes.ts';
import type { Continuation } from './continuation.ts';

/** Within this many deviations of the boundary, the grid closes in on the spots, to a core of that many. */
const NEAR_EDGE = 0.3;
/** Beyond this slant the lines converge slowly, which the roughest rows hide. They then have at least this density. */
const SLANT = 16;

export function exactLayout(
  portfolios: Portfolios,
  anchors: readonly (readonly number[])[],
  coefficientsOf = exactCoefficients(portfolios),
): Layout {
  const scheme = EXACT_SCHEMES[portfolios.problem.accuracy];
  const axes = axesFor(portfolios, anchors, scheme.spacings);
  const intervals = scheduleOf(portfolios, scheme.intervals);
  return { portfolios, scheme, axes, intervals, coefficients: coefficientsOf(portfolios.problem.model) };
}

export function exactContinuation(portfolios: Portfolios, progress: Progress): Continuation {
  const { problem, hasMix } = portfolios;
  const { notional, model } = problem;
  const scheme = EXACT_SCHEMES[problem.accuracy];
  const spots = spotsOf(model);
  const coefficientsOf = exactCoefficients(portfolios);
  let done = 0.1;
  let grids = new Grids({
    ...exactLayout(portfolios, [spots], coefficientsOf),
    tick: hasMix ? () => progress(done) : undefined,
  });
  const isNearEdge =
    problem.exercise.style === 'american' && Math.abs(grids.distanceAt(grids.roughest, spots)) < NEAR_EDGE;
  if (isNearEdge) {
    const axes = closedIn(grids.layout.axes, portfolios.pointAt(spots), NEAR_EDGE, scheme.spacings);
    grids = new Grids({ ...grids.layout, axes, intervals: scheduleOf(portfolios, 1.5 * scheme.intervals) });
  }
  const tolerance = priceTolerance(problem);
  grids.refineLines([spots], MIX_FRACTION * tolerance);
  // Assets in lockstep with equal volatilities show no slant, as ξ does not move, but nothing smooths the value across lines.
  if (hasMix && Math.max(slantOf(portfolios), 1 / (1 - model.correlation[0][1] ** 2)) > SLANT) {
    const figure = (): number[] => [read(portfolios, grids.at(scheme.densities[1]), spots)[0]];
    grids.settleLines(figure, SLANT, MIX_FRACTION * tolerance);
  }
  const { reading, error, density, distance } = grids.refineRows(spots, tolerance);

  const value = notional * reading[0];
  const riskOf = (bump: Bump, index: number, all: Bump[]): number => {
    const { moved, down, up } = bumpedModels(problem, bump, isNearEdge);
    const own = isNearEdge ? density : scheme.bumpDensity[Number(hasMix)];
    const mesh = grids.mesh(own, grids.mixDensity / (isNearEdge || !hasMix ? 1 : 2));
    done = (index + 1) / (all.length + 1);
    const [low, high] = [down, up]
      .map(moved)
      .map((bumped) => read(portfolios, grids.solve(own, mesh, bumped.rate, coefficientsOf(bumped)), spots)[0]);
    return (notional * (high - low)) / (up - down);
  };
  return {
    value,
    error: notional * error,
    distance,
    greeks() {
      const { delta, gamma } = spotGreeksOf(portfolios, reading);
      const theta = thetaOf(problem, { price: value, delta, gamma });
      return { greeks: withRisks(model, { delta, gamma, theta }, bumpsFor(model).map(riskOf)) };
    },
  };
}
