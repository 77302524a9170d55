/** The axes along and across the lines from one point. They do not depend on how many lines there are. */
import { addScaled, dot, scale } from '../../../math/matrix.ts';
import type { Factors } from '../diffusion.ts';
import { exposures, inFactorSpace, inLegSpace, type Direction } from './direction.ts';
import type { Front } from './rules.ts';

/** Caps the nodes spent on a front; the refinement then shows what is left unresolved. */
const STEEPEST_RESOLVED = 16;
/** A bent front is resolved to this many standard deviations from the middle. */
const BEND_REACH = 1.5;

/** I − 2wwᵀ in the space of the factors. A reflection is smooth in the mix, and costs little. */
interface Reflection {
  mirror: Float64Array;
  /** w as a move of the legs. */
  move: Float64Array;
}

/** The one that takes axis `axis` to ±`target`. */
function reflectionTo(factors: Factors, axis: number, target: Float64Array): Reflection {
  const mirror = target.slice();
  mirror[axis] += (target[axis] < 0 ? -1 : 1) * Math.sqrt(dot(target, target));
  scale(mirror, 1 / Math.sqrt(dot(mirror, mirror)));
  return { mirror, move: inLegSpace(factors, mirror) };
}

export class Frame {
  readonly factors: Factors;
  /** The gradient, by the logs, of what the lines will cross. */
  readonly normal: Float64Array;
  /** The move of the legs' logs for one standard deviation along the lines, over one year. */
  readonly along: Float64Array;
  /** `along` as a multiple of the direction's own move. */
  readonly stretch: number;
  readonly crossesOnce: boolean;
  /** In turn, they carry a cubature over all the factors but the first into the space across the lines. */
  readonly reflections: Reflection[];
  private readonly steepness: number;
  /** The slope of ln(P/R) along the lines: in the middle, and the share of it that is kept everywhere. */
  private readonly slope: number;
  private readonly slopeShare: number;
  /** Variances per year across the lines: of the legs about their own side's average, and of the widest leg. */
  private readonly dispersion: number;
  private readonly widest: number;

  constructor(factors: Factors, normal: Float64Array, direction: Direction) {
    const combination = inFactorSpace(factors, direction.move);
    this.factors = factors;
    this.normal = normal;
    this.stretch = 1 / Math.sqrt(dot(combination, combination));
    this.along = scale(direction.move.slice(), this.stretch);
    this.crossesOnce = direction.crossesOnce;
    this.slopeShare = direction.slopeShare;

    const aligning = reflectionTo(factors, 0, combination);
    const front = exposures(factors, normal);
    addScaled(front, -2 * dot(aligning.mirror, front), aligning.mirror);
    this.slope = Math.abs(front[0]);
    front[0] = 0;
    this.steepness = this.perSlope(Math.sqrt(dot(front, front)));
    // The first axis is the cubature's best, so the front is turned onto it.
    this.reflections = this.steepness > 1e-8 ? [reflectionTo(factors, 1, front), aligning] : [aligning];

    let [dispersion, widest] = [0, 0];
    for (let i = 0; i < normal.length; i++) {
      widest = Math.max(widest, this.across(i, i));
      dispersion += Math.abs(normal[i]) * this.across(i, i);
      for (let j = 0; j < normal.length; j++) dispersion -= Math.max(normal[i] * normal[j], 0) * this.across(i, j);
    }
    this.dispersion = Math.max(dispersion, 0);
    this.widest = widest;
  }

  /** The covariance per year of two legs' offsets. */
  across(i: number, j: number): number {
    return this.factors.covariance[i][j] - this.along[i] * this.along[j];
  }

  /** For steps of up to `horizon` years. */
  frontAt(horizon: number): Front {
    const { dispersion, steepness } = this;
    const bend = Math.min(BEND_REACH * dispersion * Math.sqrt(horizon), Math.sqrt(dispersion)) / this.slopeShare;
    return { steepness, bend: this.perSlope(bend), spread: Math.sqrt(this.widest * horizon) };
  }

  private perSlope(amount: number): number {
    return Math.min(amount / this.slope || 0, STEEPEST_RESOLVED);
  }
}
