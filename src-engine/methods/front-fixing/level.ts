/** One discretisation, solved and open to questions. */
import type { Greeks } from '../../job/result.ts';
import { zeroMatrix } from '../../math/matrix.ts';
import { centralDifferences } from '../../math/stencils.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import { pointAt, type Basket } from './basket.ts';
import { Front } from './front.ts';
import type { Layout } from './layout.ts';
import { MixGrid } from './mix-grid.ts';
import type { Scheme, Setup, Solution } from './solver.ts';

/** Spots this near the boundary, in ℓ, are on it: rounding would swamp their gamma. */
const ON_BOUNDARY = 1e-6;

export function setupFor(basket: Basket, layout: Layout, fineness: number): Setup {
  return { basket, layout, grid: new MixGrid(layout, fineness), fineness };
}

export interface SpotGreeks extends Pick<Greeks, 'delta' | 'gamma'> {
  price: number;
}

export class Reading<Own extends Solution> {
  readonly setup: Setup;
  readonly solution: Own;
  /** Absent if the option is never exercised early. */
  readonly front?: Front;
  readonly scheme: Scheme<Own>;

  constructor(scheme: Scheme<Own>, setup: Setup, solution: Own) {
    this.scheme = scheme;
    this.setup = setup;
    this.solution = solution;
    if (solution.panels.length > 0) this.front = new Front(setup.basket, setup.grid, solution.panels);
  }

  /** At most 0 where the option is exercised. */
  margin(time: number, spots: ArrayLike<number>): number {
    const { basket } = this.setup;
    const { logLevel, shares } = pointAt(basket, spots);
    return this.front ? basket.side * (logLevel - this.front.logBoundary(time, shares)) - ON_BOUNDARY : Infinity;
  }

  at(spots: readonly number[]): SpotGreeks {
    const { payoff } = this.setup.basket.problem;
    if (this.margin(0, spots) <= 0) {
      return { price: this.floor(spots), delta: payoff.gainSlopes(spots), gamma: zeroMatrix(spots.length) };
    }
    const local = this.scheme.valueNear(this.setup, this.solution, spots);
    const steps = spots.map((spot) => spot * local.step);
    const { value, gradient, hessian } = centralDifferences((moved) => payoff.strike * local.at(moved), spots, steps);
    return { price: Math.max(value, this.floor(spots)), delta: gradient, gamma: hessian };
  }

  /** The price before it is held to its floor, which would make wrong discretisations agree. */
  rawPrice(spots: readonly number[]): number {
    if (this.margin(0, spots) <= 0) return this.floor(spots);
    return this.setup.basket.problem.payoff.strike * this.scheme.valueNear(this.setup, this.solution, spots).at(spots);
  }

  private floor(spots: readonly number[]): number {
    const { exercise, payoff } = this.setup.basket.problem;
    return exercise.style === 'american' ? intrinsic(payoff, spots) : 0;
  }
}
