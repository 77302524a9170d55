/** One solved refinement level: its price, delta, gamma and signed distance to the boundary at any spots. */
import type { Greeks } from '../../job/result.ts';
import { zeroMatrix } from '../../math/matrix.ts';
import { centralDifferences } from '../../math/stencils.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import { pointAt, type Basket } from './basket.ts';
import { Front } from './front.ts';
import type { Layout } from './layout.ts';
import { MixGrid } from './mix-grid.ts';
import type { Solver, SolverContext, Solution } from './solver.ts';

/** Spots this near the boundary, in ℓ, are on it: rounding would swamp their gamma. */
const ON_BOUNDARY = 1e-6;

export function contextFor(basket: Basket, layout: Layout, gridDensity: number): SolverContext {
  return { basket, layout, grid: new MixGrid(layout, gridDensity), gridDensity };
}

export interface SpotGreeks extends Pick<Greeks, 'delta' | 'gamma'> {
  price: number;
}

export class Level<Own extends Solution> {
  readonly context: SolverContext;
  readonly solution: Own;
  /** Absent if the option is never exercised early. */
  readonly front?: Front;
  readonly solver: Solver<Own>;

  constructor(solver: Solver<Own>, context: SolverContext, solution: Own) {
    this.solver = solver;
    this.context = context;
    this.solution = solution;
    if (solution.panels.length > 0) this.front = new Front(context.basket, context.grid, solution.panels);
  }

  /** At most 0 where the option is exercised. */
  signedDistance(time: number, spots: ArrayLike<number>): number {
    const { basket } = this.context;
    const { logLevel, shares } = pointAt(basket, spots);
    return this.front ? basket.side * (logLevel - this.front.logBoundary(time, shares)) - ON_BOUNDARY : Infinity;
  }

  at(spots: readonly number[]): SpotGreeks {
    const { payoff } = this.context.basket.problem;
    if (this.signedDistance(0, spots) <= 0) {
      return { price: this.floor(spots), delta: payoff.gainSlopes(spots), gamma: zeroMatrix(spots.length) };
    }
    const local = this.solver.valueNear(this.context, this.solution, spots);
    const steps = spots.map((spot) => spot * local.step);
    const { value, gradient, hessian } = centralDifferences((moved) => payoff.strike * local.at(moved), spots, steps);
    return { price: Math.max(value, this.floor(spots)), delta: gradient, gamma: hessian };
  }

  /** The price before it is held to its floor, which would make wrong levels agree. */
  rawPrice(spots: readonly number[]): number {
    if (this.signedDistance(0, spots) <= 0) return this.floor(spots);
    return (
      this.context.basket.problem.payoff.strike * this.solver.valueNear(this.context, this.solution, spots).at(spots)
    );
  }

  private floor(spots: readonly number[]): number {
    const { exercise, payoff } = this.context.basket.problem;
    return exercise.style === 'american' ? intrinsic(payoff, spots) : 0;
  }
}
