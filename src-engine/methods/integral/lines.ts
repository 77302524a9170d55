/**
 * Where the lines of a bundle cross the boundary. Along a line, ξ is a standard normal variable and
 *
 *     ln yⱼ = baseⱼ + δⱼξ,        g = ln(P/R) − ln f,
 *
 * with exercise where g ≤ 0. The part of a leg's expectation beyond a crossing ξ* is then a normal probability,
 * meanⱼ·Φ(δⱼ − ξ*).
 */
import { millsRatio, normalDensity } from '../../math/normal.ts';
import { findRoot } from '../../math/roots.ts';
import type { Bundle } from './bundle.ts';
import type { Step } from './diffusion.ts';
import { LegPoint, type Legs } from './legs.ts';
import type { Shape } from './surface/shape.ts';

/** Standard deviations searched. Far, because with a tiny rate the boundary itself lies seven or eight out. */
const FARTHEST = 12;
/** A line that may cross several times is sampled this finely, this far out. */
const SCAN_STEP = 0.75;
const SCAN_REACH = 6;
const MOST_NEWTON_STEPS = 12;

/** ln f at one time. */
export interface Slice {
  shape: Shape;
  coefficients: Float64Array;
}

export class Lines {
  /** The point last probed or visited. */
  readonly point: LegPoint;
  /** δⱼ */
  readonly along: Float64Array;
  /** The crossings of the line last crossed, increasing, and dg/dξ at each. */
  readonly crossings: number[] = [];
  readonly slopes: number[] = [];
  crossingCount = 0;
  /** Whether that line starts, at ξ = −∞, in the exercise region. */
  startsExercised = true;
  /** At the crossing last visited: each leg's value times the normal density. */
  readonly densities: Float64Array;
  /** Each leg's expectation on each line, one line after another. */
  means = new Float64Array(0);

  private readonly count: number;
  private readonly tolerance: number;
  protected readonly base: Float64Array;
  protected offsets: Float64Array = new Float64Array(0);
  private scale = 0;
  private reach = 0;
  private crossesOnce = true;
  private slice: Slice | null = null;
  private slope = 0;
  private scanned = false;

  /** A Newton step along a line shorter than `tolerance` is the last. */
  constructor(legs: Legs, tolerance: number) {
    this.count = legs.count;
    this.tolerance = tolerance;
    this.point = new LegPoint(legs);
    this.along = new Float64Array(legs.count);
    this.densities = new Float64Array(legs.count);
    this.base = new Float64Array(legs.count);
  }

  /**
   * Lays a bundle over a step from `logs`. Without a slice the boundary is P = R, as at expiry. The lines are weighted
   * leg by leg so that every forward comes out exact.
   */
  lay(logs: Float64Array, step: Step, bundle: Bundle, slice: Slice | null): void {
    const { count, along, base } = this;
    const { offsets, weights } = bundle;
    const { scale } = step;
    if (this.means.length < offsets.length) this.means = new Float64Array(offsets.length);
    const { means } = this;
    let steepest = 0;
    for (let j = 0; j < count; j++) {
      let total = 0;
      for (let p = 0, at = j; p < weights.length; p++, at += count) {
        means[at] = offsets[at] === 0 ? 1 : Math.exp(scale * offsets[at]);
        total += weights[p] * means[at];
      }
      const forward = Math.exp(logs[j] + step.logGrowth[j]) / total;
      for (let at = j; at < offsets.length; at += count) means[at] *= forward;
      along[j] = scale * bundle.along[j];
      base[j] = Math.log(forward) - 0.5 * along[j] * along[j];
      steepest = Math.max(steepest, Math.abs(along[j]));
    }
    this.scale = scale;
    this.aim(bundle, slice, steepest);
  }

  /** Finds the crossings of one line, from a guess. Returns the best guess for next time. */
  cross(line: number, guess: number): number {
    const found = this.crossesOnce ? this.newton(line, guess) : NaN;
    this.scanned = Number.isNaN(found);
    if (!this.scanned) return found;
    this.scan(line);
    return guess;
  }

  /** +1 if the line leaves the exercise region at this crossing, −1 if it enters. */
  orientation(crossing: number): number {
    return (crossing % 2 === 0) === this.startsExercised ? 1 : -1;
  }

  /** Whether the line ends, at ξ = +∞, in the exercise region. */
  get endsExercised(): boolean {
    return (this.crossingCount % 2 === 0) === this.startsExercised;
  }

  /** Moves `point` to a crossing and sets `densities`. */
  visit(line: number, crossing: number): void {
    const position = this.crossings[crossing];
    this.moveTo(line, position);
    const density = normalDensity(position);
    for (let j = 0; j < this.count; j++) this.densities[j] = density * this.point.values[j];
  }

  /** The part of leg j's expectation above (`side` = 1) or below (−1) the crossing last visited. */
  partBeyond(line: number, crossing: number, j: number, side: number): number {
    const distance = side * (this.crossings[crossing] - this.along[j]);
    if (distance > 0) return this.densities[j] * millsRatio(distance);
    return this.means[line * this.count + j] - this.densities[j] * millsRatio(-distance);
  }

  /** Adds the response of an expectation to the slice's coefficients, given hφ at the crossing last visited. */
  addBoundaryResponse(crossing: number, density: number, out: Float64Array): void {
    const shape = this.locateOnChart();
    shape?.basis.accumulate(density / this.slopes[crossing], out, 0);
  }

  /** Leaves the slice's shape at the crossing last visited. Newton's last probe was already there. */
  locateOnChart(): Shape | undefined {
    const { slice } = this;
    if (slice && this.scanned) slice.shape.evaluate(slice.coefficients, this.point);
    return slice?.shape;
  }

  protected aim({ offsets, crossesOnce }: Bundle, slice: Slice | null, extraReach: number): void {
    this.offsets = offsets;
    this.reach = (crossesOnce ? FARTHEST : SCAN_REACH) + extraReach;
    this.crossesOnce = crossesOnce;
    this.slice = slice;
  }

  protected moveTo(line: number, position: number): void {
    const { count, base, along, offsets, scale } = this;
    const { logs } = this.point;
    for (let j = 0; j < count; j++) logs[j] = base[j] + scale * offsets[line * count + j] + along[j] * position;
    this.point.update();
  }

  /** Returns g and sets `slope`. */
  private probe(line: number, position: number): number {
    const { point, along, slice } = this;
    this.moveTo(line, position);
    let slope = 0;
    for (let j = 0; j < this.count; j++) slope += point.mix[j] * along[j];
    this.slope = slope;
    if (!slice) return point.logRatio;
    const logBoundary = slice.shape.evaluate(slice.coefficients, point, along);
    this.slope -= slice.shape.rate;
    return point.logRatio - logBoundary;
  }

  /** NaN if the line does not behave as if it crossed once. */
  private newton(line: number, guess: number): number {
    const { reach } = this;
    let low = -Infinity;
    let high = Infinity;
    let position = Math.min(Math.max(guess, -reach), reach);
    for (let attempt = 0; attempt < MOST_NEWTON_STEPS; attempt++) {
      const margin = this.probe(line, position);
      if (Math.abs(position) === reach && margin * position < 0) {
        this.crossingCount = 0;
        this.startsExercised = margin < 0;
        return position;
      }
      if (!(this.slope > 0)) return NaN;
      const step = -margin / this.slope;
      if (Math.abs(step) < this.tolerance) {
        this.crossingCount = 1;
        this.startsExercised = true;
        this.slopes[0] = this.slope;
        return (this.crossings[0] = position + step);
      }
      if (margin < 0) low = position;
      else high = position;
      position = Math.min(Math.max(position + step, -reach), reach);
      if (position <= low || position >= high) position = (low + high) / 2;
    }
    return NaN;
  }

  /** Looks between samples for a change of sign, or for a dip that reaches across zero and back. */
  private scan(line: number): void {
    const margin = (position: number): number => this.probe(line, position);
    const slope = (position: number): number => (this.probe(line, position), this.slope);
    const record = (from: number, to: number, atFrom: number, atTo: number): void => {
      const position = findRoot(margin, from, atFrom, to, atTo, this.tolerance ** 2);
      this.crossings[this.crossingCount] = position;
      this.slopes[this.crossingCount++] = slope(position);
    };
    const half = Math.ceil(SCAN_REACH / SCAN_STEP);
    let from = -this.reach;
    let atFrom = margin(from);
    let slopeFrom = this.slope;
    this.crossingCount = 0;
    this.startsExercised = !(atFrom > 0);
    for (let i = 1 - half; i <= half; i++) {
      const to = (i / half) * this.reach;
      const atTo = margin(to);
      const slopeTo = this.slope;
      if (atFrom > 0 !== atTo > 0) record(from, to, atFrom, atTo);
      else if (slopeFrom * atFrom < 0 && slopeTo * atTo > 0) {
        const turn = findRoot(slope, from, slopeFrom, to, slopeTo, this.tolerance);
        const atTurn = margin(turn);
        if (atTurn > 0 !== atFrom > 0) {
          record(from, turn, atFrom, atTurn);
          record(turn, to, atTurn, atTo);
        }
      }
      [from, atFrom, slopeFrom] = [to, atTo, slopeTo];
    }
  }
}
