/**
 * What `front-fixed` and `layer` each supply. The refinement, the Greeks and the exercise region are common to both.
 */
import type { MethodName } from '../../job/schema.ts';
import type { Progress } from '../method.ts';
import type { Basket } from './basket.ts';
import type { Panel } from './front.ts';
import type { Layout } from './layout.ts';
import type { MixGrid } from './mix-grid.ts';

export interface SolverContext {
  basket: Basket;
  layout: Layout;
  grid: MixGrid;
  /** How many times finer than the coarsest this refinement level is. */
  gridDensity: number;
}

/** Plain data. */
export interface Solution {
  /** Empty if the option is never exercised early. */
  panels: Panel[];
  /** The change in each iteration, for a solver that iterates over a whole period. */
  changes: number[];
  /** The largest move of b still asked for on the lines that answer questions, weighted by the period's root time. */
  lastMove: number;
}

/** Today's continuation value, in strikes, as a smooth function of the spots near some given ones. */
export interface LocalValue {
  at: (spots: readonly number[]) => number;
  /** A relative move of the spots that is safe to difference over. */
  step: number;
}

export interface Solver<Own extends Solution> {
  name: MethodName;
  /** Whether the boundary is one fit over a whole period. Its slope at the end then swings from level to level. */
  fitsInTime: boolean;
  /** What a solve costs, in about microseconds. */
  work(context: SolverContext): number;
  solve(context: SolverContext, progress: Progress): Own;
  valueNear(context: SolverContext, solution: Own, spots: readonly number[]): LocalValue;
}
