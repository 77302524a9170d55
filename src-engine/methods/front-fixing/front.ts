/** The boundary b(τ, m) on the lines of a mix grid, and the paper's F with its derivatives. */
import type { BoundaryGreeks } from '../../job/result.ts';
import { addScaled } from '../../math/matrix.ts';
import { centralDifferences, lagrangeWeights } from '../../math/stencils.ts';
import { boundaryLimit, carry, type Basket, type MarketPeriod } from './basket.ts';
import { interpolate, type MixGrid } from './mix-grid.ts';

/**
 * One period. The boundary leaves its start like a square root, so time is measured by the root time θ, with τ = start
 * + length·θ².
 */
export interface Panel {
  start: number;
  end: number;
  /** From 0 to 1. */
  rootTimes: number[];
  /** b by root time and line. */
  rows: Float64Array[];
  /** How many neighbouring rows an interpolation uses. */
  window: number;
}

export function timeOn({ start, end }: Pick<Panel, 'start' | 'end'>, rootTime: number): number {
  return start + (end - start) * rootTime * rootTime;
}

export function combine(weights: readonly number[], rows: readonly Float64Array[]): Float64Array {
  const sum = new Float64Array(rows[0].length);
  weights.forEach((weight, k) => addScaled(sum, weight, rows[k]));
  return sum;
}

/** b on every line, or its derivative by θ. */
export function rowAt({ rootTimes, rows, window }: Panel, rootTime: number, order: 0 | 1 = 0): Float64Array {
  const before = rootTimes.findLastIndex((own) => own <= rootTime);
  const first = Math.max(Math.min(before + 1 - (window >> 1), rootTimes.length - window), 0);
  return combine(lagrangeWeights(rootTimes.slice(first, first + window), rootTime)[order], rows.slice(first));
}

/** The step of a difference in the angles, as a fraction of the least of them. */
const ANGLE_STEP = 2e-3;

export class Front {
  private readonly basket: Basket;
  private readonly grid: MixGrid;
  private readonly panels: readonly Panel[];
  /** Questions come many to a time. */
  private kept?: { time: number; row: Float64Array };

  constructor(basket: Basket, grid: MixGrid, panels: readonly Panel[]) {
    this.basket = basket;
    this.grid = grid;
    this.panels = panels;
  }

  private locate(time: number): { index: number; panel: Panel; rootTime: number } {
    const timeToExpiry = this.basket.problem.expiry - time;
    const index = Math.max(
      this.panels.findLastIndex(({ start }) => start < timeToExpiry),
      0,
    );
    const panel = this.panels[index];
    return { index, panel, rootTime: Math.sqrt(Math.max(timeToExpiry - panel.start, 0) / (panel.end - panel.start)) };
  }

  /** Between the lines the boundary's limit has a kink, which an interpolation would overshoot. */
  logBoundary(time: number, shares: readonly number[]): number {
    const { basket } = this;
    const { index, panel, rootTime } = this.locate(time);
    if (this.kept?.time !== time) this.kept = { time, row: rowAt(panel, rootTime) };
    const fitted = interpolate(this.grid.stencilAt(shares), this.kept.row, shares);
    const limit = boundaryLimit(basket, basket.periods[index], shares);
    return basket.side * (fitted - limit) > 0 ? limit : fitted;
  }

  /**
   * F's slope in time by a one-sided difference of second order, whose step is a fraction of the period's root time.
   */
  slopeOver(time: number, shares: readonly number[], fraction: number): number {
    const { panel, rootTime } = this.locate(time);
    const mixStencil = this.grid.stencilAt(shares);
    const [now, next, last] = [0, 1, 2].map((k) =>
      interpolate(mixStencil, rowAt(panel, rootTime * (1 - k * fraction)), shares),
    );
    const byRootTime = (3 * now - 4 * next + last) / (2 * fraction * rootTime);
    return (
      (-this.basket.problem.payoff.strike * Math.exp(now) * byRootTime) / (2 * rootTime * (panel.end - panel.start))
    );
  }

  greeks(time: number, shares: readonly number[]): BoundaryGreeks {
    const { panel, rootTime } = this.locate(time);
    const [row, mixStencil] = [rowAt(panel, rootTime), this.grid.stencilAt(shares)];
    const levelAt = (angles: readonly number[]): number => {
      const first = angles.reduce((rest, angle) => rest - angle, 1);
      return this.basket.problem.payoff.strike * Math.exp(interpolate(mixStencil, row, [first, ...angles]));
    };
    const angles = shares.slice(1);
    const steps = angles.map((angle) => ANGLE_STEP * Math.min(angle, shares[0]));
    const { value: level, gradient, hessian } = centralDifferences(levelAt, angles, steps);
    const byRootTime = interpolate(mixStencil, rowAt(panel, rootTime, 1), shares);
    return { level, dTime: (-level * byRootTime) / (2 * rootTime * (panel.end - panel.start)), gradient, hessian };
  }
}

/** A line on which the option is worth its payoff at a trial boundary, but does not leave it smoothly. */
export interface RobinResidual {
  logLevel: number;
  shares: number[];
  /** The slope by ℓ of the value less the payoff: the residual of the Robin condition. */
  slope: number;
  /** The variance rate of ℓ − b. */
  variance: number;
  /** The time over which the solution remembers where the boundary was. */
  memory: number;
  /** How the slope was seen to change with b, to be used in place of the theory. */
  measured?: number;
}

/**
 * Newton's move of b. The time value and its slope vanish on the true boundary, so there the equation gives its
 * curvature, 2·carry/variance; and to first order moving the boundary changes nothing else. A move is held to the
 * distance that ℓ diffuses, and to half the way to the boundary's limit.
 */
export function newtonMove(basket: Basket, period: MarketPeriod, residual: RobinResidual): number {
  const { side } = basket;
  const length = Math.sqrt((residual.variance * residual.memory) / 2);
  const outward = side * residual.slope;
  const curvature = (2 * Math.max(carry(basket, period, residual), 0)) / residual.variance;
  const stiffness = Math.max(
    residual.measured ?? curvature + Math.max(outward, 0) / length,
    Math.abs(outward) / length,
  );
  const move = outward === 0 ? 0 : -outward / stiffness;
  const room = side * (boundaryLimit(basket, period, residual.shares) - residual.logLevel);
  return side * Math.min(move, Math.max(room / 2, 0) + Math.min(room, 0));
}
