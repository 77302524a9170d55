/** Today's price and its derivatives at some spots, read off a solution. */
import { hasLocalVolatility } from '../../models/model.ts';
import { mayExerciseToday, type Problem } from '../../job/problem.ts';
import { dot, zeroMatrix } from '../../math/matrix.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import { linearStencil, stencilAt, type Stencil } from './axis.ts';
import { isConvex } from './frame.ts';
import { contract } from './grid.ts';
import type { Solution } from './march.ts';
import { skewOf } from './reach.ts';

/** How some spots stand to today's exercise region. */
interface ExerciseStatus {
  /** Whether every node next to the spots is exercised. */
  exercised: boolean;
  /** Whether the boundary is within a cell or so. */
  nearBoundary: boolean;
  /** If exercised, by how much the continuation value might yet exceed the gain. */
  exerciseError: number;
}

export interface Reading extends ExerciseStatus {
  price: number;
  delta: number[];
  gamma: number[][];
  theta: number;
}

/** The value's gradient and Hessian by the grid's coordinates. */
interface Derivatives {
  slopes: number[];
  curvatures: number[][];
}

function bySpots({ coordinates }: Solution, point: number[], spots: readonly number[], ofGrid: Derivatives) {
  const { powers, rotated, units } = coordinates.frame;
  const { slopes, curvatures } = ofGrid;
  // ∂Yₖ/∂Sᵢ for each asset; rotated, Yₖ is a product of powers of the spots and has a curvature of its own.
  const rates = spots.map((spot, i) => powers.map((row, k) => row[i] * (rotated ? point[k] / spot : 1 / units[i])));
  const bend = (i: number, j: number, k: number): number =>
    rotated ? (rates[i][k] * (powers[k][j] - (i === j ? 1 : 0))) / spots[j] : 0;
  const gamma = rates.map((first, i) =>
    rates.map((second, j) =>
      first.reduce((sum, rate, k) => sum + rate * dot(second, curvatures[k]) + slopes[k] * bend(i, j, k), 0),
    ),
  );
  return {
    delta: rates.map((rate) => dot(rate, slopes)),
    gamma: gamma.map((row, i) => row.map((entry, j) => (entry + gamma[j][i]) / 2)),
  };
}

/** The terms of the pricing equation that come from the variance factor. */
function varianceTerms({ coordinates }: Solution, risks: number[], { slopes, curvatures }: Derivatives): number {
  const { variance } = coordinates.model;
  if (!variance) return 0;
  const { initial, mean, speed, volOfVol, correlation } = variance;
  const last = risks.length;
  const loadings = risks.map((risk, i) => (risk * correlation[i]) / coordinates.frame.units[i]);
  const diffusion = (volOfVol * curvatures[last][last]) / 2 + dot(loadings, curvatures[last]);
  return speed * (mean - initial) * slopes[last] + initial * volOfVol * diffusion;
}

/**
 * A node is misjudged only within half a cell of the boundary, where holding gains a quarter of what it does a cell
 * away.
 */
const MISJUDGED_FRACTION = 0.25;

function exerciseStatusAt({ grid, excess }: Solution, point: number[]): ExerciseStatus {
  if (!excess) return { exercised: false, nearBoundary: false, exerciseError: 0 };
  const around = point.map((at, k) => linearStencil(grid.nodes[k], at));
  const corners = around.reduce(
    (bases, { first, weights }, k) =>
      bases.flatMap((base) => weights.map((_, j) => base + (first + j) * grid.strides[k])),
    [0],
  );
  const exercised = corners.every((p) => excess[p] < 0);
  const sides = around.map(({ first, weights }, axis) =>
    [Math.max(first - 1, 0), Math.min(first + weights.length, grid.nodes[axis].length - 1)].map((node) =>
      contract(grid, excess, around.with(axis, { first: node, weights: [1] })),
    ),
  );
  // With holding better on both sides of an exercised node, it is on a ridge, and is surely exercised.
  const errors = sides.map((pair) => (Math.min(...pair) > 0 ? 0 : MISJUDGED_FRACTION * Math.max(...pair, 0)));
  const exerciseError = exercised ? Math.max(...errors) : 0;
  return {
    exercised,
    nearBoundary: exercised ? exerciseError > 0 : sides.flat().some((side) => side < 0),
    exerciseError,
  };
}

/** On a ratio axis, a stencil that does not reach across the kink at 1. */
function besideRidge(nodes: Float64Array, at: number, order: number): Stencil {
  const { first: ridge, weights } = linearStencil(nodes, 1);
  const [from, to] = at > 1 ? [ridge, nodes.length] : [0, ridge + 1];
  const isBeside = weights.length === 1 && to - from >= 4 && linearStencil(nodes, at).weights.length > 1;
  if (!isBeside) return stencilAt(nodes, at, order);
  const stencil = stencilAt(nodes.subarray(from, to), at, order);
  return { ...stencil, first: stencil.first + from };
}

/** The relative rounding error that a value has gathered by today. A curvature within it is taken as zero. */
const ROUNDING = 1e-13;

export function read(solution: Solution, spots: readonly number[]): Reading {
  const { grid, values, coordinates } = solution;
  const { assets, rate, correlation, variance } = coordinates.model;
  const point = coordinates.pointOf(0, spots);
  const derivative = (...axes: number[]): number => {
    const stencils = point.map((at, k) =>
      (k < coordinates.frame.ratios ? besideRidge : stencilAt)(
        grid.nodes[k],
        at,
        axes.filter((axis) => axis === k).length,
      ),
    );
    const sum = contract(grid, values, stencils);
    const size = stencils.reduce((product, { weights }) => product * Math.max(...weights.map(Math.abs)), 1);
    return axes.length === 2 && Math.abs(sum) < ROUNDING * size * Math.abs(derivative()) ? 0 : sum;
  };
  const ofGrid = {
    slopes: point.map((_, k) => derivative(k)),
    curvatures: point.map((_, k) => point.map((_, l) => derivative(k, l))),
  };
  const price = derivative();
  const { delta, gamma } = bySpots(solution, point, spots, ofGrid);
  const risks = assets.map((asset, i) => spots[i] * asset.vol.at(0) * skewOf(asset, 0, spots[i]));
  let theta = rate.at(0) * price - varianceTerms(solution, risks, ofGrid);
  for (const [i, asset] of assets.entries()) {
    const covariances = risks.map((risk, j) => risks[i] * correlation[i][j] * risk * (variance?.initial ?? 1));
    theta -= (rate.at(0) - asset.yield.at(0)) * spots[i] * delta[i] + dot(covariances, gamma[i]) / 2;
  }
  return { price, delta, gamma, theta, ...exerciseStatusAt(solution, point) };
}

/** The value is convex if the payoff is, unless a dividend stops at zero against the holder or skews interact. */
function hasConvexValue({ payoff, model }: Problem): boolean {
  const { assets, variance } = model;
  const floored = assets.some(({ dividends }, i) => dividends.length > 0 && payoff.sign * payoff.weights[i] < 0);
  const skewed = hasLocalVolatility(model) && (assets.length > 1 || variance !== undefined);
  return isConvex(payoff) && !floored && !skewed;
}

/** A gamma that is worth less than this fraction of the notional over a 100% move is rounding. */
const GAMMA_NOISE = 1e-5;

/** Holds a reading to what is known for certain: the payoff if exercised, never less, and convexity. */
export function withinBounds(problem: Problem, reading: Reading, spots: readonly number[]): Reading {
  const { payoff, exercise, notional } = problem;
  const least = mayExerciseToday(problem) ? intrinsic(payoff, spots) : 0;
  if (reading.exercised || (exercise.style === 'bermudan' && least > Math.max(reading.price, 0))) {
    const [delta, gamma] = [payoff.gainSlopes(spots), zeroMatrix(spots.length)];
    return { ...reading, price: least, delta, gamma, theta: 0, exercised: true };
  }
  const convex = hasConvexValue(problem);
  const isNoise = (entry: number, i: number): boolean => convex || -entry * spots[i] ** 2 < GAMMA_NOISE * notional;
  const gamma = reading.gamma.map((row, i) =>
    row.map((entry, j) => (i === j && entry < 0 && isNoise(entry, i) ? 0 : entry)),
  );
  return { ...reading, price: Math.max(reading.price, least), gamma };
}
