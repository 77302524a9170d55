/**
 * The paper's iteration, one period after another: solve the Volterra equation for φ, then ask for F = K − u.
 *
 * A misplaced boundary shows in K − u − F only as a half-integral over time, so taking that as the move needs hundreds
 * of iterations. The half-integral is undone first: the correction to the layer that makes up K − u − F leaves a
 * residual in the Robin condition, which is proportional to the misplacement at that very point. Dividing it out is
 * Newton's method.
 */
import { LuDecomposition, Matrix } from 'ml-matrix';
import { EngineError } from '../../errors.ts';
import { Anderson } from '../../math/anderson.ts';
import { addScaled, dot, largestMagnitude } from '../../math/matrix.ts';
import { boundaryLimit, covariance, type MarketPeriod } from '../front-fixing/basket.ts';
import { newtonMove, rowAt, timeOn } from '../front-fixing/front.ts';
import type { SolverContext, Solution } from '../front-fixing/solver.ts';
import type { Progress } from '../method.ts';
import type { LayerPanel } from './quadrature.ts';
import { ITERATION_SCHEME, TIME_SCHEME } from './schemes.ts';
import { dampAcrossMix, fitInTime } from './smoothing.ts';
import { rayRule } from './transition.ts';
import { collocate, type Condition } from './volterra.ts';

export interface LayerSolution extends Solution {
  panels: LayerPanel[];
}

export function timeNodeCount({ basket, gridDensity }: SolverContext, { start, end }: MarketPeriod): number {
  const fraction = ((end - start) / basket.problem.expiry) ** 0.25;
  return Math.round(gridDensity * Math.max(TIME_SCHEME.nodes * fraction, TIME_SCHEME.leastNodes));
}

/** Microseconds in all the iterations: for each earlier time on each ray from a node, and for the cube of the nodes. */
const COSTS = { ray: 3, elimination: 0.02 };

export function layerWork(context: SolverContext): number {
  const [lines, rays] = [context.grid.shares.length, rayRule(context).nodes.length];
  let [work, seen] = [0, 0];
  for (const period of context.basket.periods) {
    const times = timeNodeCount(context, period);
    seen += times;
    work += COSTS.ray * times * seen * (lines * rays + seen + 20) + COSTS.elimination * (times * lines) ** 3;
  }
  return work;
}

/** From the limit toward the perpetual boundary of one asset with the mix's own variance and yield. */
function firstGuess({ basket }: SolverContext, period: MarketPeriod, shares: number[], timeToExpiry: number): number {
  const variance = covariance(basket.problem.model.correlation, period.vols, shares, shares);
  const driftRatio = (period.rate - dot(shares, period.yields)) / variance - 0.5;
  const power = driftRatio + Math.sqrt(driftRatio * driftRatio + (2 * period.rate) / variance);
  const limit = boundaryLimit(basket, period, shares);
  const range = limit + Math.log1p(1 / power);
  const deviation = Math.sqrt(variance * timeToExpiry);
  const { fromStrike, fromBelow } = ITERATION_SCHEME.firstOffset;
  const nearStrike = limit < 0 ? Math.exp(limit / deviation) : 1;
  const offset = deviation * (nearStrike * fromStrike + (1 - nearStrike) * fromBelow);
  return limit - 1 / (1 / range + 1 / offset);
}

function firstPanel(context: SolverContext, period: MarketPeriod, before?: LayerPanel): LayerPanel {
  const { basket, grid } = context;
  const count = timeNodeCount(context, period);
  const rootTimes = Array.from({ length: count + 1 }, (_, k) => Math.sin((Math.PI * k) / (2 * count)) ** 2);
  const limits = Float64Array.from(grid.shares, (shares) => boundaryLimit(basket, period, shares));
  const opening = before?.rows.at(-1) ?? limits;
  if (opening.some((own, line) => own > limits[line])) {
    const time = Number((basket.problem.expiry - period.start).toPrecision(4));
    throw new EngineError(
      'not-converged',
      `the curves make the boundary jump at time ${time}, which no layer can follow`,
    );
  }
  const offsets = rootTimes.map((rootTime) =>
    opening.map((_, line) => {
      const [then, now] = [period.start, timeOn(period, rootTime)].map((time) =>
        firstGuess(context, period, grid.shares[line], time),
      );
      return now - then;
    }),
  );
  const rows = fitInTime(rootTimes, offsets).map((row) => row.map((offset, line) => opening[line] + offset));
  const densities = rootTimes.slice(1).map(() => new Float64Array(limits.length));
  return { start: period.start, end: period.end, rootTimes, rows, window: TIME_SCHEME.window, densities };
}

/** The densities that meet the conditions; not numbers, if none do. */
function solveConditions(conditions: readonly Condition[]): number[] {
  const factors = new LuDecomposition(conditions.map(({ row }) => Array.from(row)));
  if (factors.isSingular()) return conditions.map(() => NaN);
  return factors.solve(Matrix.columnVector(conditions.map(({ wanted }) => wanted))).getColumn(0);
}

/** Sets the panel's densities, and returns the move of its boundary at every time node. */
function newtonStep(
  context: SolverContext,
  period: MarketPeriod,
  panel: LayerPanel,
  earlier: readonly LayerPanel[],
): Float64Array[] {
  const nodes = collocate(context, period, panel, earlier);
  const density = solveConditions(nodes.map(({ robin }) => robin));
  const correction = solveConditions(
    nodes.map(({ matching: { row, wanted } }) => ({ row, wanted: wanted - dot(row, density) })),
  );
  const moves = nodes.map((node) => {
    const slope = dot(node.robin.row, correction);
    return newtonMove(context.basket, period, { ...node, slope, memory: (node.timeToExpiry - period.start) / 2 });
  });
  const lines = context.grid.shares.length;
  const byRootTime = (values: number[]): Float64Array[] =>
    panel.densities.map((_, k) => Float64Array.from(values.slice(k * lines, (k + 1) * lines)));
  panel.densities = byRootTime(density.map((own, k) => own + correction[k]));
  const rows = [new Float64Array(lines), ...byRootTime(moves)];
  dampAcrossMix(context, panel, rows);
  return fitInTime(panel.rootTimes, rows);
}

/** The paper's norm: the largest of a move and of its derivatives over a natural length, weighted by τ. */
function normOf({ basket, grid }: SolverContext, panel: LayerPanel, moves: Float64Array[]): number {
  const length = grid.ranges.at(0)?.deviation ?? 0;
  const sizes = panel.rootTimes.map((rootTime, k) => {
    const byTime = (largestMagnitude(rowAt({ ...panel, rows: moves }, rootTime, 1)) * rootTime) / 2;
    const slopes = grid.slopes(moves[k]).map((own) => length * largestMagnitude(own));
    const curvatures = grid.curvatures(moves[k]).map(([own]) => length ** 2 * largestMagnitude(own));
    return (
      (timeOn(panel, rootTime) / basket.problem.expiry) *
      Math.max(largestMagnitude(moves[k]), byTime, ...slopes, ...curvatures)
    );
  });
  return Math.max(...sizes);
}

/** Banach's bound: with a contraction by k, the limit lies within k/(1 − k) times the last change. */
function hasConverged(changes: readonly number[], tolerance: number): boolean {
  const [before, last] = changes.slice(-2);
  return changes.length > 1 && last <= tolerance && last * last <= tolerance * (before - last);
}

/**
 * Iterates on one period's panel until it converges. The last move is never made, so that the densities fit the
 * boundary.
 */
function iterate(
  context: SolverContext,
  period: MarketPeriod,
  panel: LayerPanel,
  earlier: readonly LayerPanel[],
  progress: Progress,
): Omit<LayerSolution, 'panels'> {
  const { grid, layout, gridDensity } = context;
  const lines = grid.shares.length;
  const { mostIterations, tolerance, anderson: acceleration } = ITERATION_SCHEME;
  const anderson = new Anderson(acceleration.depth);
  const changes: number[] = [];
  for (;;) {
    const moves = newtonStep(context, period, panel, earlier);
    changes.push(normOf(context, panel, moves));
    progress(changes.length / mostIterations);
    if (changes.length === mostIterations || hasConverged(changes, (tolerance * layout.deviation) / gridDensity ** 2)) {
      return { changes, lastMove: Math.max(...moves.map((row, k) => panel.rootTimes[k] * grid.largestCovered(row))) };
    }
    const plain = Float64Array.from(moves.flatMap((row) => [...row]));
    const step = changes.length > acceleration.after ? anderson.step(plain) : plain;
    panel.rows.forEach((row, k) => addScaled(row, 1, step.subarray(k * lines)));
  }
}

export function solveLayer(context: SolverContext, progress: Progress): LayerSolution {
  const { basket, layout } = context;
  const solution: LayerSolution = { panels: [], changes: [], lastMove: 0 };
  for (const [index, period] of (layout.hasBoundary ? basket.periods : []).entries()) {
    const panel = firstPanel(context, period, solution.panels.at(-1));
    const onFraction = (fraction: number): void => progress((index + fraction) / basket.periods.length);
    const { changes, lastMove } = iterate(context, period, panel, solution.panels, onFraction);
    changes.forEach((change, k) => (solution.changes[k] = Math.max(change, solution.changes.at(k) ?? 0)));
    solution.lastMove = Math.max(solution.lastMove, lastMove);
    solution.panels.push(panel);
    if (!(solution.lastMove < layout.deviation)) break;
  }
  return solution;
}
