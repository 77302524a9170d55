/**
 * The paper's iteration, one period after another: solve the Volterra equation for φ, then ask for F = K − u.
 *
 * A misplaced boundary shows in K − u − F only as a half-integral over time, so taking that as the move needs hundreds
 * of sweeps. The half-integral is undone first: the further layer that makes up K − u − F leaves a residual in the
 * Robin condition, which is proportional to the misplacement at that very point. Dividing it out is Newton's method.
 */
import { LuDecomposition, Matrix } from 'ml-matrix';
import { EngineError } from '../../errors.ts';
import { Anderson } from '../../math/anderson.ts';
import { addScaled, dot, largestMagnitude } from '../../math/matrix.ts';
import { boundaryLimit, covariance, type Period } from '../front-fixing/basket.ts';
import { newtonMove, rowAt, timeOn } from '../front-fixing/front.ts';
import type { Setup, Solution } from '../front-fixing/solver.ts';
import type { Progress } from '../method.ts';
import type { Sheet } from './quadrature.ts';
import { dampAcrossMix, fitInTime } from './smoothing.ts';
import { rayRule } from './transition.ts';
import { collocate, type Condition } from './volterra.ts';

export interface Swept extends Solution {
  panels: Sheet[];
}

/** At fineness 1: the clocks in the whole life, and the least in any period. */
const COARSEST = { clocks: 6, periodClocks: 4 };
/** The boundary is interpolated through this many clocks, which keeps its singular start from ringing. */
const WINDOW = 6;
const MOST_SWEEPS = 20;
/** What Newton's moves leave, Anderson's blending of the last few removes, once the moves are no longer held back. */
const ANDERSON = { after: 2, depth: 6 };
/** The distance from the limit of the sweeps at which they stop, in deviations, at fineness 1. */
const TOLERANCE = 2e-3;
/** The first trial boundary leaves its limit by this many deviations, from the strike and from below it. */
const FIRST_RETREAT = { fromStrike: 2, fromBelow: 0.7 };

export function clockCount({ basket, fineness }: Setup, { start, end }: Period): number {
  const share = ((end - start) / basket.problem.expiry) ** 0.25;
  return Math.round(fineness * Math.max(COARSEST.clocks * share, COARSEST.periodClocks));
}

/** Microseconds in all the sweeps, for each clock seen along a ray from a node, and for each cube of the nodes. */
const COSTS = { ray: 3, elimination: 0.02 };

export function sweepWork(setup: Setup): number {
  const [lines, rays] = [setup.grid.shares.length, rayRule(setup).nodes.length];
  let [work, seen] = [0, 0];
  for (const period of setup.basket.periods) {
    const clocks = clockCount(setup, period);
    seen += clocks;
    work += COSTS.ray * clocks * seen * (lines * rays + seen + 20) + COSTS.elimination * (clocks * lines) ** 3;
  }
  return work;
}

/** From the limit toward the perpetual boundary of one asset with the mix's own variance and yield. */
function firstGuess({ basket }: Setup, period: Period, shares: number[], timeToExpiry: number): number {
  const variance = covariance(basket.problem.model.correlation, period.vols, shares, shares);
  const tilt = (period.rate - dot(shares, period.yields)) / variance - 0.5;
  const power = tilt + Math.sqrt(tilt * tilt + (2 * period.rate) / variance);
  const limit = boundaryLimit(basket, period, shares);
  const range = limit + Math.log1p(1 / power);
  const deviation = Math.sqrt(variance * timeToExpiry);
  const nearStrike = limit < 0 ? Math.exp(limit / deviation) : 1;
  const retreat = deviation * (nearStrike * FIRST_RETREAT.fromStrike + (1 - nearStrike) * FIRST_RETREAT.fromBelow);
  return limit - 1 / (1 / range + 1 / retreat);
}

function firstSheet(setup: Setup, period: Period, before?: Sheet): Sheet {
  const { basket, grid } = setup;
  const count = clockCount(setup, period);
  const clocks = Array.from({ length: count + 1 }, (_, k) => Math.sin((Math.PI * k) / (2 * count)) ** 2);
  const limits = Float64Array.from(grid.shares, (shares) => boundaryLimit(basket, period, shares));
  const opening = before?.rows.at(-1) ?? limits;
  if (opening.some((own, line) => own > limits[line])) {
    const time = Number((basket.problem.expiry - period.start).toPrecision(4));
    throw new EngineError(
      'not-converged',
      `the curves make the boundary jump at time ${time}, which no layer can follow`,
    );
  }
  const retreats = clocks.map((clock) =>
    opening.map((_, line) => {
      const [then, now] = [period.start, timeOn(period, clock)].map((time) =>
        firstGuess(setup, period, grid.shares[line], time),
      );
      return now - then;
    }),
  );
  const rows = fitInTime(clocks, retreats).map((row) => row.map((retreat, line) => opening[line] + retreat));
  const densities = clocks.slice(1).map(() => new Float64Array(limits.length));
  return { start: period.start, end: period.end, clocks, rows, window: WINDOW, densities };
}

/** The densities that meet the conditions; not numbers, if none do. */
function meeting(conditions: readonly Condition[]): number[] {
  const factors = new LuDecomposition(conditions.map(({ row }) => Array.from(row)));
  if (factors.isSingular()) return conditions.map(() => NaN);
  return factors.solve(Matrix.columnVector(conditions.map(({ wanted }) => wanted))).getColumn(0);
}

/** Sets the sheet's densities, and returns the move of its boundary at every clock. */
function sweep(setup: Setup, period: Period, sheet: Sheet, earlier: readonly Sheet[]): Float64Array[] {
  const nodes = collocate(setup, period, sheet, earlier);
  const density = meeting(nodes.map(({ robin }) => robin));
  const further = meeting(nodes.map(({ matching: { row, wanted } }) => ({ row, wanted: wanted - dot(row, density) })));
  const moves = nodes.map((node) => {
    const slope = dot(node.robin.row, further);
    return newtonMove(setup.basket, period, { ...node, slope, memory: (node.timeToExpiry - period.start) / 2 });
  });
  const lines = setup.grid.shares.length;
  const byClock = (values: number[]): Float64Array[] =>
    sheet.densities.map((_, k) => Float64Array.from(values.slice(k * lines, (k + 1) * lines)));
  sheet.densities = byClock(density.map((own, k) => own + further[k]));
  const rows = [new Float64Array(lines), ...byClock(moves)];
  dampAcrossMix(setup, sheet, rows);
  return fitInTime(sheet.clocks, rows);
}

/** The paper's norm: the largest of a move and of its derivatives over a natural length, weighted by τ. */
function sizeOf({ basket, grid }: Setup, sheet: Sheet, moves: Float64Array[]): number {
  const length = grid.ranges.at(0)?.deviation ?? 0;
  const sizes = sheet.clocks.map((clock, k) => {
    const byTime = (largestMagnitude(rowAt({ ...sheet, rows: moves }, clock, 1)) * clock) / 2;
    const slopes = grid.slopes(moves[k]).map((own) => length * largestMagnitude(own));
    const curvatures = grid.curvatures(moves[k]).map(([own]) => length ** 2 * largestMagnitude(own));
    return (
      (timeOn(sheet, clock) / basket.problem.expiry) *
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

/** Sweeps one period's sheet until it settles. The last move is never made, so that the densities fit the boundary. */
function settle(
  setup: Setup,
  period: Period,
  sheet: Sheet,
  earlier: readonly Sheet[],
  progress: Progress,
): Omit<Swept, 'panels'> {
  const { grid, layout, fineness } = setup;
  const lines = grid.shares.length;
  const anderson = new Anderson(ANDERSON.depth);
  const changes: number[] = [];
  for (;;) {
    const moves = sweep(setup, period, sheet, earlier);
    changes.push(sizeOf(setup, sheet, moves));
    progress(changes.length / MOST_SWEEPS);
    if (changes.length === MOST_SWEEPS || hasConverged(changes, (TOLERANCE * layout.deviation) / fineness ** 2)) {
      return { changes, unsettled: Math.max(...moves.map((row, k) => sheet.clocks[k] * grid.largestCovered(row))) };
    }
    const plain = Float64Array.from(moves.flatMap((row) => [...row]));
    const step = changes.length > ANDERSON.after ? anderson.step(plain) : plain;
    sheet.rows.forEach((row, k) => addScaled(row, 1, step.subarray(k * lines)));
  }
}

export function sweepAll(setup: Setup, progress: Progress): Swept {
  const { basket, layout } = setup;
  const swept: Swept = { panels: [], changes: [], unsettled: 0 };
  for (const [index, period] of (layout.hasBoundary ? basket.periods : []).entries()) {
    const sheet = firstSheet(setup, period, swept.panels.at(-1));
    const onShare = (share: number): void => progress((index + share) / basket.periods.length);
    const { changes, unsettled } = settle(setup, period, sheet, swept.panels, onShare);
    changes.forEach((change, k) => (swept.changes[k] = Math.max(change, swept.changes.at(k) ?? 0)));
    swept.unsettled = Math.max(swept.unsettled, unsettled);
    swept.panels.push(sheet);
    if (!(swept.unsettled < layout.deviation)) break;
  }
  return swept;
}
