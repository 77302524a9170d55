/**
 * Where the lines through a cubature's nodes cross the boundary, and what lies on either side. Along a line, ξ is a
 * standard normal variable and
 *
 *     ln yⱼ = baseⱼ + δⱼξ,        g = ln(P/R) − ln f,
 *
 * with exercise where g ≤ 0. The kernel does the search and the sums. A caller that needs more of each crossing asks
 * for a record, and visits them line by line.
 */
import { normalDensity } from '../../../math/normal.ts';
import type { Step } from '../problem/diffusion.ts';
import { LegPoint, type Legs } from '../problem/legs.ts';
import type { BoundarySlice } from '../surface/surface.ts';
import { lineKernel } from './kernel.ts';
import type { LineNodes } from './nodes.ts';

/** The two parts of space: the continuation region and the exercise region. */
export const CONTINUED = 1;
export const EXERCISED = -1;

/** What to find besides the sums: nothing, the responses to the slice's coefficients, a record, or both of those. */
type Extra = 'none' | 'responses' | 'record' | 'both';

export class Lines {
  /** By leg, to be set before `cross`: its multiple in the payment. */
  readonly multiples: Float64Array;
  /** The payment's second derivative along the lines, per unit of ξ, were the boundary straight. */
  bend = 0;
  /** Of the line last read: whether it starts, at ξ = −∞, in the exercise region, and how often it crosses. */
  startsExercised = true;
  crossingCount = 0;
  /** At the crossing last visited: the point, δⱼ, and each leg's value times the normal density. */
  readonly point: LegPoint;
  readonly along: Float64Array;
  readonly densities: Float64Array;

  protected readonly kernel = lineKernel();
  protected readonly legs: Legs;
  private readonly tolerance: number;
  private termCount = 0;
  private positionsAt = 0;
  private termView: { of: Float64Array; pairs: Float64Array } | null = null;

  /** A Newton step along a line shorter than `tolerance` is the last. */
  constructor(legs: Legs, tolerance: number) {
    this.legs = legs;
    this.tolerance = tolerance;
    this.point = new LegPoint(legs);
    this.multiples = new Float64Array(legs.count);
    this.along = new Float64Array(legs.count);
    this.densities = new Float64Array(legs.count);
  }

  /** By leg, after `cross`: its expectation over the part asked for. Like the next two, it lasts until any `cross`. */
  get parts(): Float64Array {
    return this.kernel.arrays.parts;
  }

  /** By leg: the sum of yⱼφ at the crossings. */
  get crossed(): Float64Array {
    return this.kernel.arrays.crossed;
  }

  /**
   * The sum of |multiple|·yⱼφ·(constantTerm + linearTerm·ξ)/g′ at the crossings, over the legs with positive multiples
   * and then over the others. The same pair follows for each term of the slice, with each crossing weighted by that
   * term.
   */
  get responses(): Float64Array {
    return this.kernel.arrays.responses;
  }

  /** The terms' pairs alone. */
  get termResponses(): Float64Array {
    const { responses, termCount } = this;
    if (this.termView?.of !== responses || this.termView.pairs.length !== 2 * termCount) {
      this.termView = { of: responses, pairs: responses.subarray(2, 2 * termCount + 2) };
    }
    return this.termView.pairs;
  }

  /** Lays the lines over a step from `logs`, and crosses the boundary. Without a slice that is P = R, as at expiry. */
  cross(
    logs: Float64Array,
    step: Step,
    nodes: LineNodes,
    slice: BoundarySlice | null,
    part: typeof CONTINUED | typeof EXERCISED,
    extra: Extra,
    constantTerm = 1,
    linearTerm = 0,
  ): void {
    const { kernel } = this;
    const { count, side } = this.legs;
    this.lay(logs, step, nodes);
    const { arrays, run } = kernel;
    for (let j = 0; j < count; j++) {
      arrays.side[j] = side[j];
      arrays.multiples[j] = this.multiples[j];
    }
    if (slice) {
      kernel.loadShape(slice.shape);
      arrays.coefficients.set(slice.coefficients);
    }
    this.termCount = slice && (extra === 'responses' || extra === 'both') ? slice.coefficients.length : 0;
    const record = extra === 'record' || extra === 'both' ? kernel.addressOf(kernel.recordAt) : 0;
    run.clearSums(part, this.termCount, constantTerm, linearTerm);
    this.bend = run.cross(step.scale, slice !== null, nodes.frame.crossesOnce, this.tolerance, record);
    this.positionsAt = kernel.recordAt;
    this.crossingCount = 0;
  }

  /** The payment's response to each coefficient of the slice. */
  netResponses(): Float64Array {
    const { responses } = this;
    const net = new Float64Array(this.termCount);
    for (let term = 0; term < net.length; term++) net[term] = responses[2 * term + 2] - responses[2 * term + 3];
    return net;
  }

  /**
   * After a `cross` with a record, for lognormal legs: what the crossings add to the derivatives of the payment in the
   * exercise region, times `constantTerm` + `linearTerm`·ξ, by the starting logs. Both arrays run on past their last entry.
   */
  crossingTerms(constantTerm: number, linearTerm: number): { gradient: Float64Array; hessian: Float64Array } {
    const { kernel } = this;
    kernel.run.sumCrossingTerms(kernel.addressOf(kernel.recordAt), constantTerm, linearTerm);
    return kernel.arrays;
  }

  /** Reads the next line's record. */
  nextLine(): void {
    const { workspace } = this.kernel;
    const at = this.positionsAt + this.crossingCount;
    this.startsExercised = workspace[at] === 1;
    this.crossingCount = workspace[at + 1] | 0;
    this.positionsAt = at + 2;
  }

  /** ξ at one of that line's crossings, which increase. */
  position(crossing: number): number {
    return this.kernel.workspace[this.positionsAt + crossing];
  }

  /** +1 if the line leaves the exercise region at this crossing, −1 if it enters. */
  orientation(crossing: number): number {
    return (crossing % 2 === 0) === this.startsExercised ? 1 : -1;
  }

  /** Whether the line ends, at ξ = +∞, in the exercise region. */
  get endsExercised(): boolean {
    return (this.crossingCount % 2 === 0) === this.startsExercised;
  }

  /** Moves `point` to a position on a line, and sets `along` and `densities`. */
  visit(nodes: LineNodes, step: Step, line: number, position: number): void {
    const { densities, point } = this;
    this.moveTo(nodes, step, line, position);
    point.update();
    const density = normalDensity(position);
    for (let j = 0; j < densities.length; j++) densities[j] = density * point.values[j];
  }

  protected lay(logs: Float64Array, { logGrowth }: Step, nodes: LineNodes): void {
    const { kernel } = this;
    kernel.loadNodes(nodes);
    kernel.run.setCurves(0, 0, 0, 1);
    const { logForwards } = kernel.arrays;
    for (let j = 0; j < logs.length; j++) logForwards[j] = logs[j] + logGrowth[j];
  }

  /** Sets the logs of `point`, and `along`. */
  protected moveTo(nodes: LineNodes, { scale }: Step, line: number, position: number): void {
    const { along, point } = this;
    const { bases } = this.kernel.arrays;
    for (let j = 0; j < along.length; j++) {
      along[j] = scale * nodes.frame.along[j];
      point.logs[j] = bases[j] + scale * nodes.offset(line, j) + along[j] * position;
    }
  }
}
