/**
 * The early-exercise premium e = u − European on the fixed domain ζ ≥ 0. It starts from zero, solves the transformed
 * equation, vanishes far out, and at ζ = 0 meets the paper's two conditions:
 *
 *     F = K − u                 (value matching)
 *     ∂u/∂x₁ − u = −K           (the Robin condition)
 *
 * with the signs of K and F reversed for a call. Each step imposes the first on a trial boundary, and moves the
 * boundary by Newton's method until the second holds too.
 */
import { hasLocalVolatility } from '../../models/model.ts';
import { largestMagnitude } from '../../math/matrix.ts';
import type { Axis } from '../../math/stencils.ts';
import type { Opposite } from './european.ts';
import { boundaryLimit, discountsAt, exercisedPremium, type MarketPeriod } from '../front-fixing/basket.ts';
import { newtonMove } from '../front-fixing/front.ts';
import type { SolverContext } from '../front-fixing/solver.ts';
import { ImplicitStep } from './implicit.ts';
import { Operator } from './operator.ts';
import { NEWTON_SCHEME } from './schemes.ts';
import { alongLines, atFixedSpots, type TimeLevel, type History } from './time-levels.ts';
import { remember, scaleAt, type Step } from './steps.ts';

/**
 * A steep local volatility can drive a put's boundary to zero, and b out of reach. It stops this far below its limit
 * at grid density 1, and deeper on finer grids, so that refinement shows the cost.
 */
const DEEPEST = 2.5;

export class Premium {
  /** Latest first. */
  levels: TimeLevel[];
  /** The boundary through this period, latest first. It may open with a jump from the last time level's. */
  path: Float64Array[] = [];
  private readonly context: SolverContext;
  private readonly axis: Axis;
  private readonly implicit: ImplicitStep;
  /** Of the latest trial values, by ζ. */
  private readonly slopes: Float64Array;
  /** By line, where the boundary may lie in this period. */
  private limits: number[] = [];
  private lowest: number[] = [];
  /** What jumps of the boundary have added to the scale. */
  private widening = 0;

  constructor(context: SolverContext, axis: Axis) {
    const { basket, grid } = context;
    this.context = context;
    this.axis = axis;
    this.implicit = new ImplicitStep(new Operator(context, axis));
    this.slopes = new Float64Array(this.implicit.operator.size);
    const origin = Float64Array.from(grid.shares, (shares) => boundaryLimit(basket, basket.periods[0], shares));
    const discounts = discountsAt(basket, 0);
    this.levels = [{ origin, scale: 0, values: this.slopes.slice(), discounts, opposite: () => [0, 0] }];
  }

  private confined(boundary: Float64Array, offset = 0): Float64Array {
    const { side } = this.context.basket;
    return boundary.map((own, line) =>
      Math.max(side * (Math.min(side * own, side * this.limits[line]) - offset), this.lowest[line]),
    );
  }

  /** Where the new period's carry is negative, the boundary jumps to its limit. */
  begin(period: MarketPeriod): void {
    const { basket, grid, gridDensity } = this.context;
    const isLocal = hasLocalVolatility(basket.problem.model);
    this.limits = grid.shares.map((shares) => boundaryLimit(basket, period, shares));
    this.lowest = this.limits.map((limit) => (isLocal ? limit - DEEPEST - Math.log(gridDensity) : -Infinity));
    const [latest] = this.levels;
    const opening = this.confined(latest.origin);
    this.widening +=
      largestMagnitude(opening.map((own, line) => own - latest.origin[line])) / Math.max(...this.axis.nodes);
    this.levels = [latest];
    this.path = [opening];
  }

  /** Solves the step on a trial boundary, with the value matched there. Returns the Robin residual by line. */
  private match(step: Step, history: History, level: TimeLevel): number[] {
    const { axis, implicit, slopes } = this;
    const { basket, grid } = this.context;
    const { origin, scale, values, discounts, opposite } = level;
    const { known, motion } = history(level);
    const wantedSlopes = grid.shares.map((shares, line) => {
      const logLevel = origin[line];
      const [value, slope] = exercisedPremium(basket, discounts, { logLevel, shares }, opposite(line, logLevel));
      known[line * axis.nodes.length] = value;
      return slope;
    });
    implicit.operator.assemble(step.period, step.timeToExpiry, level, motion);
    implicit.solve(step.weight, known, values, NEWTON_SCHEME.linearTolerance);
    axis.differentiate(1, values, 1, slopes);
    return wantedSlopes.map((wanted, line) => slopes[line * axis.nodes.length] / scale - wanted);
  }

  /**
   * Moves the time level's boundary, and its values with it, until the Robin condition holds. Returns the last moves.
   */
  private iterate(step: Step, history: History, level: TimeLevel, tolerance: number): Float64Array {
    const { basket, grid } = this.context;
    const { origin, scale, values } = level;
    const count = this.axis.nodes.length;
    const diffusion = this.implicit.operator.second[0][0];
    const moves = new Float64Array(origin.length);
    let before: number[] = [];
    for (let iteration = 0; iteration < NEWTON_SCHEME.mostIterations; iteration++) {
      const residuals = this.match(step, history, level);
      const significant = Math.max(NEWTON_SCHEME.significantMove * largestMagnitude(moves), tolerance);
      residuals.forEach((slope, line) => {
        const start = line * count;
        const secant = Math.abs(moves[line]) > significant ? (slope - before[line]) / moves[line] : 0;
        const measured =
          secant > 0 && Math.abs(slope) > NEWTON_SCHEME.slowContraction * Math.abs(before[line]) ? secant : undefined;
        const variance = 2 * diffusion[start + 1] * scale * scale;
        const residual = {
          logLevel: origin[line],
          shares: grid.shares[line],
          slope,
          variance,
          memory: step.weight,
          measured,
        };
        moves[line] = Math.max(newtonMove(basket, step.period, residual), this.lowest[line] - origin[line]);
        origin[line] += moves[line];
        for (let at = start; at < start + count - 1; at++) values[at] += (moves[line] * this.slopes[at]) / scale;
      });
      before = residuals;
      if (!(largestMagnitude(moves) > tolerance)) break;
    }
    return moves.map((move, line) => (origin[line] < this.lowest[line] + tolerance ? Infinity : move));
  }

  /** Returns how far each line was still moving when the step ended: without limit, if it is as deep as it may go. */
  advance(step: Step, opposite: Opposite): Float64Array {
    const { context, levels, path } = this;
    const { basket, layout, gridDensity } = context;
    const scale = scaleAt(basket, step.timeToExpiry);
    const deviation = layout.deviation * scale;
    const level = {
      origin: this.confined(step.predict(path), levels[0].scale === 0 ? NEWTON_SCHEME.firstOffset * deviation : 0),
      scale: basket.side * (scale + this.widening),
      values: step.predict(levels.map(({ values }) => values)),
      discounts: discountsAt(basket, step.timeToExpiry),
      opposite,
    };
    const history = (step.period.start === 0 ? alongLines : atFixedSpots)(context, this.axis, step, levels);
    const moves = this.iterate(step, history, level, (NEWTON_SCHEME.tolerance * deviation) / gridDensity ** 3);
    this.levels = remember(levels, level);
    this.path = remember(path, level.origin);
    return moves;
  }
}
