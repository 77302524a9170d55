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
import { dot } from '../../math/matrix.ts';
import type { Axis } from '../../math/stencils.ts';
import type { European } from './european.ts';
import { boundaryLimit, discountsAt, exercisedPremium, type Basket, type Period } from './frame/basket.ts';
import { newtonMove } from './frame/front.ts';
import type { MixGrid } from './frame/mix-grid.ts';
import { ImplicitStep } from './implicit.ts';
import { Operator } from './operator.ts';
import { remember, scaleAt, type Step } from './steps.ts';

const MOST_MOVES = 16;
/** How far each linear solve shrinks its error. The moves that follow shrink it further. */
const LINEAR_TOLERANCE = 1e-2;
/** The first trial boundary lies this many deviations from its limit. */
const FIRST_RETREAT = 1;

export interface Accuracy {
  /** The deviation of ℓ over the option's life. */
  deviation: number;
  /** A step ends when no line moves by more than this share of the deviation so far. */
  settled: number;
}

export class Premium {
  /** Latest first. The scale is negative for a call. */
  values: Float64Array[];
  boundaries: Float64Array[] = [];
  scales = [0];
  private readonly basket: Basket;
  private readonly grid: MixGrid;
  private readonly axis: Axis;
  private readonly european: European;
  private readonly accuracy: Accuracy;
  private readonly implicit: ImplicitStep;
  /** What jumps of the boundary have added to the scale. */
  private widening = 0;

  constructor(basket: Basket, grid: MixGrid, axis: Axis, european: European, accuracy: Accuracy) {
    this.basket = basket;
    this.grid = grid;
    this.axis = axis;
    this.european = european;
    this.accuracy = accuracy;
    this.implicit = new ImplicitStep(new Operator(basket, grid, axis));
    this.values = [new Float64Array(this.implicit.operator.size)];
  }

  private exercised(timeToExpiry: number): (line: number, logLevel: number) => [value: number, slope: number] {
    const { basket, grid, european } = this;
    const discounts = discountsAt(basket, timeToExpiry);
    return (line, logLevel) =>
      exercisedPremium(basket, discounts, { logLevel, shares: grid.shares[line] }, european.opposite(line, logLevel));
  }

  /** Where the new period's carry is negative the boundary jumps to its limit, and the values are carried over. */
  begin(period: Period): void {
    const { basket, axis } = this;
    const { side } = basket;
    const limits = Float64Array.from(this.grid.shares, (shares) => boundaryLimit(basket, period, shares));
    const [[before = limits], [values], [scale]] = [this.boundaries, this.values, this.scales];
    const boundary = before.map((own, line) => side * Math.min(side * own, side * limits[line]));
    this.boundaries = [boundary];
    const jump = Math.max(...boundary.map((own, line) => Math.abs(own - before[line])));
    if (jump === 0) return;
    const count = axis.nodes.length;
    const reach = axis.nodes[count - 1];
    const wider = scale + (side * jump) / reach;
    const exercised = this.exercised(period.start);
    const carried = values.map((_, at) => {
      const line = Math.floor(at / count);
      const logLevel = boundary[line] + wider * axis.nodes[at % count];
      const place = (logLevel - before[line]) / scale;
      if (place < 0) return exercised(line, logLevel)[0];
      return place < reach && at % count < count - 1 ? axis.read(values, line * count, place)[0] : 0;
    });
    this.widening += jump / reach;
    this.values = [carried];
    this.scales = [wider];
  }

  private trialBoundary(step: Step, deviation: number): Float64Array {
    const { basket, grid, boundaries } = this;
    const retreat = boundaries.length === 1 && step.period.start === 0 ? FIRST_RETREAT * deviation : 0;
    return step.predict(boundaries).map((predicted, line) => {
      const limit = boundaryLimit(basket, step.period, grid.shares[line]);
      return basket.side * (Math.min(basket.side * predicted, basket.side * limit) - retreat);
    });
  }

  /**
   * Next to the boundary the premium holds the dividends given up, whose slope in ℓ changes with τ. Differences along a
   * moving line miss the product of that change and the line's move. Where the boundary starts from zero carry, this
   * error would outweigh the time value itself, so it is added back there.
   */
  private productError(step: Step): (line: number, logLevel: number) => number {
    const { basket, grid, boundaries } = this;
    const [now, ...earlier] = [step.timeToExpiry, ...step.earlierTimes].map((time) => discountsAt(basket, time).assets);
    return (line, logLevel) => {
      const shares = grid.shares[line];
      const products = earlier.map(
        (then, k) => (dot(shares, then) - dot(shares, now)) * (boundaries[k][line] - logLevel),
      );
      return basket.side * Math.exp(logLevel) * step.rateOf(0, products);
    };
  }

  /** Returns how far each line was still moving when the step ended. */
  advance(step: Step): Float64Array {
    const { basket, grid, axis, implicit } = this;
    const { period, timeToExpiry, weight } = step;
    const count = axis.nodes.length;
    const deviation = this.accuracy.deviation * scaleAt(basket, timeToExpiry);
    const scale = basket.side * (scaleAt(basket, timeToExpiry) + this.widening);
    const exercised = this.exercised(timeToExpiry);
    const origin = this.trialBoundary(step, deviation);
    const [past, values] = [step.known(this.values), step.predict(this.values)];
    const productError = this.productError(step);
    const fading = axis.nodes.map((node) => weight * Math.exp(-(((node * scale) / deviation) ** 2)));
    const [known, slopes, moves] = [past.slice(), values.slice(), origin.slice()];
    for (let round = 0; round < MOST_MOVES; round++) {
      const motion = { origin: step.ratesOf(origin, this.boundaries), scale: step.rateOf(scale, this.scales) };
      implicit.operator.assemble(period, timeToExpiry, { origin, scale }, motion);
      const wanted = grid.shares.map((_, line) => exercised(line, origin[line]));
      wanted.forEach(([value], line) => {
        const [start, error] = [line * count, productError(line, origin[line])];
        known[start] = value;
        for (let node = 1; node < count - 1; node++) known[start + node] = past[start + node] + error * fading[node];
      });
      implicit.solve(weight, known, values, LINEAR_TOLERANCE);
      axis.differentiate(1, values, 1, slopes);
      grid.shares.forEach((shares, line) => {
        const start = line * count;
        const slope = slopes[start] / scale - wanted[line][1];
        const variance = 2 * implicit.operator.second[0][0][start + 1] * scale * scale;
        moves[line] = newtonMove(basket, period, { logLevel: origin[line], shares, slope, variance, memory: weight });
        origin[line] += moves[line];
        for (let at = start; at < start + count - 1; at++) values[at] += (moves[line] * slopes[at]) / scale;
      });
      if (!moves.some((move) => Math.abs(move) > this.accuracy.settled * deviation)) break;
    }
    this.values = remember(this.values, values);
    this.boundaries = remember(this.boundaries, origin);
    this.scales = remember(this.scales, scale);
    return moves;
  }
}
