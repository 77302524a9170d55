/** What `front-fixed` and `layer` each supply. The refinement, the Greeks and the exercise region are common to both. */
import type { MethodName } from '../../job/schema.ts';
import type { Progress } from '../method.ts';
import type { Basket } from './basket.ts';
import type { Panel } from './front.ts';
import type { Layout } from './layout.ts';
import type { MixGrid } from './mix-grid.ts';

export interface Setup {
  basket: Basket;
  layout: Layout;
  grid: MixGrid;
  /** How many times finer than the coarsest the discretisation is. */
  fineness: number;
}

/** Plain data. */
export interface Solution {
  /** Empty if the option is never exercised early. */
  panels: Panel[];
  /** The change in each sweep, for a scheme that sweeps. */
  changes: number[];
  /** The largest move of b still asked for on the lines that answer questions, weighted by the period's clock. */
  unsettled: number;
}

/** Today's value of holding the option, in strikes, as a smooth function of the spots near some given ones. */
export interface LocalValue {
  at: (spots: readonly number[]) => number;
  /** A relative move of the spots that is safe to difference over. */
  step: number;
}

export interface Scheme<Own extends Solution> {
  name: MethodName;
  /** Whether the boundary is one fit over a whole period. Its slope at the end then swings from level to level. */
  fitsInTime: boolean;
  /** What a solve costs, in about microseconds. */
  work(setup: Setup): number;
  solve(setup: Setup, progress: Progress): Own;
  valueNear(setup: Setup, solution: Own, spots: readonly number[]): LocalValue;
}
