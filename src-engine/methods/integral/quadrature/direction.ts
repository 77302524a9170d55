/**
 * The pre-integration direction, along which a line is integrated exactly, and the frame of axes across it.
 *
 * C·b, the covariance times the boundary's normal, carries all of the first-order risk, so the other directions need
 * few nodes; but a line along it can cross the boundary twice. The ray that scales the paid legs crosses once, but
 * leaves a steep front across the other directions. We turn from the first toward the second just far enough to cross
 * once.
 */
import { addScaled, dot, scale } from '../../../math/matrix.ts';
import { findRoot } from '../../../math/roots.ts';
import { exposures, inFactorSpace, inLegSpace, quadraticForm, type Factors } from '../problem/diffusion.ts';
import { mixGradient } from '../problem/legs.ts';
import type { Front } from './cubature.ts';

export interface Direction {
  /** The move of each leg's log for one standard deviation over one year. */
  move: Float64Array;
  /** Whether a line along it leaves the exercise region once and for all, wherever paths go. */
  crossesOnce: boolean;
  /** The fraction of its slope in ln(P/R) that it keeps, at the least. */
  slopeFraction: number;
}

/** Paths are followed this many standard deviations out. */
const REACH = 5;
/** Out there, a line must keep this fraction of its slope, or the crossing runs away and the cubature converges slowly. */
const LEAST_SLOPE_FRACTION = 0.5;
/** With more factors than this a front is dearer to resolve, and far mixes are rarer, so the lines turn less. */
const FEW_FACTORS = 3;
const LEAST_SLOPE_FRACTION_OF_MANY = 0.15;
/** A front steeper than this, in standard deviations across for one along, takes more nodes than a second crossing. */
const STEEPEST_FRONT = 12;

/** A lower bound on the slope of ln(P/R) along `move`, at the mixes that `horizon` years can bring. */
function worstSlope(factors: Factors, mix: Float64Array, move: Float64Array, horizon: number): number {
  let slowestPaid = Infinity;
  let fastestReceived = -Infinity;
  for (let j = 0; j < move.length; j++) {
    if (mix[j] > 0) slowestPaid = Math.min(slowestPaid, move[j]);
    else fastestReceived = Math.max(fastestReceived, move[j]);
  }
  const gradient = mixGradient(mix, move, new Float64Array(mix.length));
  const deviation = Math.sqrt(Math.max(quadraticForm(factors, gradient), 0) * horizon);
  return Math.max(slowestPaid - fastestReceived, dot(mix, move) - REACH * deviation);
}

/** Scales in place. */
function unit(vector: Float64Array): Float64Array {
  const length = Math.sqrt(dot(vector, vector));
  for (let k = 0; k < vector.length; k++) vector[k] = length > 0 ? vector[k] / length : Number(k === 0);
  return vector;
}

/** The lines must cross surfaces with each of the `normals`; the first is the one that matters most. */
export function chooseDirection(
  factors: Factors,
  ray: Float64Array,
  normals: readonly Float64Array[],
  horizon: number,
): Direction {
  const natural = unit(exposures(factors, normals[0]));
  const worst = (move: Float64Array): number =>
    normals.reduce((least, normal) => Math.min(least, worstSlope(factors, normal, move, horizon)), Infinity);
  const leastFraction = factors.loadings.length > FEW_FACTORS ? LEAST_SLOPE_FRACTION_OF_MANY : LEAST_SLOPE_FRACTION;
  let move = inLegSpace(factors, natural);
  let slopeFraction = worst(move) / dot(normals[0], move);
  if (slopeFraction < leastFraction) {
    const safe = unit(inFactorSpace(factors, ray));
    const turned = (fraction: number): Float64Array =>
      unit(natural.map((entry, k) => entry + fraction * (safe[k] - entry)));
    const room = (fraction: number): number => {
      const trial = inLegSpace(factors, turned(fraction));
      return worst(trial) - leastFraction * dot(normals[0], trial);
    };
    const [unturned, fullyTurned] = [(slopeFraction - leastFraction) * dot(normals[0], move), room(1)];
    const enough = fullyTurned > 0 ? turned(findRoot(room, 0, unturned, 1, fullyTurned, 1e-6)) : null;
    if (enough && dot(enough, natural) > 1 / Math.hypot(1, STEEPEST_FRONT)) {
      move = inLegSpace(factors, enough);
      slopeFraction = worst(move) / dot(normals[0], move);
    }
  }
  return {
    move,
    crossesOnce: slopeFraction >= -1e-12,
    slopeFraction: Math.max(slopeFraction || 0, LEAST_SLOPE_FRACTION / 2),
  };
}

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

/** The axes along and across the lines from one point. They do not depend on how many lines there are. */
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
  /** The slope of ln(P/R) along the lines: in the middle, and the fraction of it that is kept everywhere. */
  private readonly slope: number;
  private readonly slopeFraction: number;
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
    this.slopeFraction = direction.slopeFraction;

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
    const bend = Math.min(BEND_REACH * dispersion * Math.sqrt(horizon), Math.sqrt(dispersion)) / this.slopeFraction;
    return { steepness, bend: this.perSlope(bend), spread: Math.sqrt(this.widest * horizon) };
  }

  private perSlope(amount: number): number {
    return Math.min(amount / this.slope || 0, STEEPEST_RESOLVED);
  }
}
