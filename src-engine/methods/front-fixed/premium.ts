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
import { boundaryLimit, discountsAt, exercisedPremium, type Period } from '../front-fixing/basket.ts';
import { newtonMove } from '../front-fixing/front.ts';
import type { Setup } from '../front-fixing/solver.ts';
import { ImplicitStep } from './implicit.ts';
import { Operator } from './operator.ts';
import { alongLines, atFixedLevels, type Level, type Past } from './time-levels.ts';
import { remember, scaleAt, type Step } from './steps.ts';

const MOST_MOVES = 20;
/** A line whose residual keeps more than this share of itself takes the secant in place of Newton's slope. */
const SLOW = 0.2;
/** A move below this share of the largest says more about the neighbouring lines than about its own. */
const TELLING_MOVE = 0.1;
/** How far each linear solve shrinks its error. The moves that follow shrink it further. */
const LINEAR_TOLERANCE = 1e-2;
/** The first trial boundary lies this many deviations from its limit. */
const FIRST_RETREAT = 1;
/** A step ends when no line moves by more than this share of the deviation so far, at fineness 1. */
const SETTLED = 1e-2;
/**
 * A steep local volatility can drive a put's boundary to zero, and b out of reach. It stops this far below its limit
 * at fineness 1, and deeper on finer grids, so that refinement shows the cost.
 */
const DEEPEST = 2.5;

export class Premium {
  /** Latest first. */
  levels: Level[];
  /** The boundary through this period, latest first. It may open with a jump from the last level's. */
  path: Float64Array[] = [];
  private readonly setup: Setup;
  private readonly axis: Axis;
  private readonly implicit: ImplicitStep;
  /** Of the latest trial values, by ζ. */
  private readonly slopes: Float64Array;
  /** By line, where the boundary may lie in this period. */
  private limits: number[] = [];
  private lowest: number[] = [];
  /** What jumps of the boundary have added to the scale. */
  private widening = 0;

  constructor(setup: Setup, axis: Axis) {
    const { basket, grid } = setup;
    this.setup = setup;
    this.axis = axis;
    this.implicit = new ImplicitStep(new Operator(setup, axis));
    this.slopes = new Float64Array(this.implicit.operator.size);
    const origin = Float64Array.from(grid.shares, (shares) => boundaryLimit(basket, basket.periods[0], shares));
    const discounts = discountsAt(basket, 0);
    this.levels = [{ origin, scale: 0, values: this.slopes.slice(), discounts, opposite: () => [0, 0] }];
  }

  private confined(boundary: Float64Array, retreat = 0): Float64Array {
    const { side } = this.setup.basket;
    return boundary.map((own, line) =>
      Math.max(side * (Math.min(side * own, side * this.limits[line]) - retreat), this.lowest[line]),
    );
  }

  /** Where the new period's carry is negative, the boundary jumps to its limit. */
  begin(period: Period): void {
    const { basket, grid, fineness } = this.setup;
    const isLocal = hasLocalVolatility(basket.problem.model);
    this.limits = grid.shares.map((shares) => boundaryLimit(basket, period, shares));
    this.lowest = this.limits.map((limit) => (isLocal ? limit - DEEPEST - Math.log(fineness) : -Infinity));
    const [latest] = this.levels;
    const opening = this.confined(latest.origin);
    this.widening +=
      largestMagnitude(opening.map((own, line) => own - latest.origin[line])) / Math.max(...this.axis.nodes);
    this.levels = [latest];
    this.path = [opening];
  }

  /** Solves the step on a trial boundary, with the value matched there. Returns the Robin residual by line. */
  private match(step: Step, past: Past, level: Level): number[] {
    const { axis, implicit, slopes } = this;
    const { basket, grid } = this.setup;
    const { origin, scale, values, discounts, opposite } = level;
    const { known, motion } = past(level);
    const wantedSlopes = grid.shares.map((shares, line) => {
      const logLevel = origin[line];
      const [value, slope] = exercisedPremium(basket, discounts, { logLevel, shares }, opposite(line, logLevel));
      known[line * axis.nodes.length] = value;
      return slope;
    });
    implicit.operator.assemble(step.period, step.timeToExpiry, level, motion);
    implicit.solve(step.weight, known, values, LINEAR_TOLERANCE);
    axis.differentiate(1, values, 1, slopes);
    return wantedSlopes.map((wanted, line) => slopes[line * axis.nodes.length] / scale - wanted);
  }

  /** Moves the level's boundary, and its values with it, until the Robin condition holds. Returns the last moves. */
  private settle(step: Step, past: Past, level: Level, settled: number): Float64Array {
    const { basket, grid } = this.setup;
    const { origin, scale, values } = level;
    const count = this.axis.nodes.length;
    const diffusion = this.implicit.operator.second[0][0];
    const moves = new Float64Array(origin.length);
    let before: number[] = [];
    for (let round = 0; round < MOST_MOVES; round++) {
      const residuals = this.match(step, past, level);
      const telling = Math.max(TELLING_MOVE * largestMagnitude(moves), settled);
      residuals.forEach((slope, line) => {
        const start = line * count;
        const secant = Math.abs(moves[line]) > telling ? (slope - before[line]) / moves[line] : 0;
        const measured = secant > 0 && Math.abs(slope) > SLOW * Math.abs(before[line]) ? secant : undefined;
        const variance = 2 * diffusion[start + 1] * scale * scale;
        const misfit = {
          logLevel: origin[line],
          shares: grid.shares[line],
          slope,
          variance,
          memory: step.weight,
          measured,
        };
        moves[line] = Math.max(newtonMove(basket, step.period, misfit), this.lowest[line] - origin[line]);
        origin[line] += moves[line];
        for (let at = start; at < start + count - 1; at++) values[at] += (moves[line] * this.slopes[at]) / scale;
      });
      before = residuals;
      if (!(largestMagnitude(moves) > settled)) break;
    }
    return moves.map((move, line) => (origin[line] < this.lowest[line] + settled ? Infinity : move));
  }

  /** Returns how far each line was still moving when the step ended: without limit, if it is as deep as it may go. */
  advance(step: Step, opposite: Opposite): Float64Array {
    const { setup, levels, path } = this;
    const { basket, layout, fineness } = setup;
    const scale = scaleAt(basket, step.timeToExpiry);
    const deviation = layout.deviation * scale;
    const level = {
      origin: this.confined(step.predict(path), levels[0].scale === 0 ? FIRST_RETREAT * deviation : 0),
      scale: basket.side * (scale + this.widening),
      values: step.predict(levels.map(({ values }) => values)),
      discounts: discountsAt(basket, step.timeToExpiry),
      opposite,
    };
    const past = (step.period.start === 0 ? alongLines : atFixedLevels)(setup, this.axis, step, levels);
    const moves = this.settle(step, past, level, (SETTLED * deviation) / fineness ** 3);
    this.levels = remember(levels, level);
    this.path = remember(path, level.origin);
    return moves;
  }
}
