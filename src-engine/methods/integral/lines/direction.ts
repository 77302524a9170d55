/**
 * The direction that is integrated exactly. C·b, the covariance times the boundary's normal, carries all of the
 * first-order risk, so the other directions need few nodes; but a line along it can cross the boundary twice. The ray that
 * scales the paid legs crosses once, but leaves a steep front across the other directions. We turn from the first
 * toward the second just far enough to cross once.
 */
import { addScaled, dot } from '../../../math/matrix.ts';
import { findRoot } from '../../../math/roots.ts';
import { quadraticForm, type Factors } from '../diffusion.ts';
import { mixGradient } from '../legs.ts';

export interface Direction {
  /** The move of each leg's log for one standard deviation over one year. */
  move: Float64Array;
  /** Whether a line along it leaves the exercise region once and for all, wherever paths go. */
  crossesOnce: boolean;
  /** The share of its slope in ln(P/R) that it keeps, at the least. */
  slopeShare: number;
}

/** Paths are followed this many standard deviations out. */
const REACH = 5;
/** Out there, a line must keep this share of its slope, or the crossing runs away and the cubature converges slowly. */
const LEAST_SLOPE_SHARE = 0.5;
/** With more factors than this a front is dearer to resolve, and far mixes are rarer, so the lines turn less. */
const FEW_FACTORS = 3;
const LEAST_SLOPE_SHARE_OF_MANY = 0.15;
/** A front steeper than this, in standard deviations across for one along, takes more nodes than a second crossing. */
const STEEPEST_FRONT = 12;

/** The combination of the factors that comes closest to `move`. */
export function inFactorSpace({ loadings }: Factors, move: Float64Array): Float64Array {
  const combination = new Float64Array(loadings.length);
  for (let k = 0; k < loadings.length; k++) combination[k] = dot(loadings[k], move) / dot(loadings[k], loadings[k]);
  return combination;
}

export function inLegSpace({ loadings }: Factors, combination: ArrayLike<number>): Float64Array {
  const move = new Float64Array(loadings[0].length);
  for (let k = 0; k < loadings.length; k++) addScaled(move, combination[k], loadings[k]);
  return move;
}

/** How ln(P/R) responds to each factor. */
export function exposures({ loadings }: Factors, mix: Float64Array): Float64Array {
  const responses = new Float64Array(loadings.length);
  for (let k = 0; k < loadings.length; k++) responses[k] = dot(loadings[k], mix);
  return responses;
}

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
  const leastShare = factors.loadings.length > FEW_FACTORS ? LEAST_SLOPE_SHARE_OF_MANY : LEAST_SLOPE_SHARE;
  let move = inLegSpace(factors, natural);
  let slopeShare = worst(move) / dot(normals[0], move);
  if (slopeShare < leastShare) {
    const safe = unit(inFactorSpace(factors, ray));
    const turned = (share: number): Float64Array => unit(natural.map((entry, k) => entry + share * (safe[k] - entry)));
    const room = (share: number): number => {
      const trial = inLegSpace(factors, turned(share));
      return worst(trial) - leastShare * dot(normals[0], trial);
    };
    const [unturned, fullyTurned] = [(slopeShare - leastShare) * dot(normals[0], move), room(1)];
    const enough = fullyTurned > 0 ? turned(findRoot(room, 0, unturned, 1, fullyTurned, 1e-6)) : null;
    if (enough && dot(enough, natural) > 1 / Math.hypot(1, STEEPEST_FRONT)) {
      move = inLegSpace(factors, enough);
      slopeShare = worst(move) / dot(normals[0], move);
    }
  }
  return { move, crossesOnce: slopeShare >= -1e-12, slopeShare: Math.max(slopeShare || 0, LEAST_SLOPE_SHARE / 2) };
}
