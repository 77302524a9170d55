/**
 * The variance factor's axis. Its coordinate is v itself, unless v is carried toward its long-run mean by much more
 * than it diffuses. Then the axis moves with the mean m(t) = E[v(t)]: its coordinate is v − m(t) + M, where M is the
 * larger of today's variance and the long-run one, and it reverts to M.
 */
import type { Model, VarianceFactor } from '../../models/model.ts';
import type { AxisRange } from './axis.ts';

/** The axis ends this many standard deviations of √v out, and no less than this in absolute terms. */
const REACH = { deviations: 5, least: 5e-5 };
/** The axis moves if √v has this many standard deviations to travel. */
const FAR_TO_TRAVEL = 3;

/** (1 − e^(−κt))/κ: how long the variance remembers. */
function memory({ speed }: VarianceFactor, time: number): number {
  return speed * time < 1e-8 ? time : -Math.expm1(-speed * time) / speed;
}

/** About the standard deviation of √v. */
export function rootDeviation(variance: VarianceFactor, time: number): number {
  return (variance.volOfVol * Math.sqrt(memory(variance, time))) / 2;
}

/** The mean of the variance factor up to `time`; 1 without one. */
export function typicalVariance({ variance }: Model, time: number): number {
  return variance ? variance.mean + ((variance.initial - variance.mean) * memory(variance, time)) / time : 1;
}

function meanAt({ initial, mean, speed }: VarianceFactor, time: number): number {
  return mean + (initial - mean) * Math.exp(-speed * time);
}

/** Whether the axis should move with the mean. */
export function travelsFar({ variance }: Model, expiry: number): boolean {
  if (!variance || variance.speed === 0) return false;
  const distance = Math.abs(Math.sqrt(variance.mean) - Math.sqrt(variance.initial));
  return distance > FAR_TO_TRAVEL * rootDeviation(variance, expiry);
}

/** The coordinate to which the axis reverts. */
export function reversionLevel({ initial, mean, speed }: VarianceFactor, moves: boolean): number {
  return moves ? Math.max(initial, mean) : speed > 0 ? mean : initial;
}

/** The variance less its coordinate. */
export function varianceOffset(variance: VarianceFactor, moves: boolean, time: number): number {
  return moves ? meanAt(variance, time) - reversionLevel(variance, moves) : 0;
}

/**
 * It includes the reversion level, so that the drift points inward at both ends, and spans at least `leastFraction`.
 */
export function varianceRange(
  variance: VarianceFactor,
  moves: boolean,
  expiry: number,
  leastFraction: number,
): AxisRange {
  const centre = variance.initial - varianceOffset(variance, moves, 0);
  const [start, end] = [centre, reversionLevel(variance, moves)].map(Math.sqrt);
  const [least, most] = [Math.min(start, end), Math.max(start, end)];
  const reach = Math.max(REACH.deviations * rootDeviation(variance, expiry), leastFraction * most, REACH.least);
  const core = Math.max(reach / REACH.deviations, (most - least) / 2);
  return { low: Math.max(least - reach, 0) ** 2, centre, high: (most + reach) ** 2, core };
}

/** How much the variance factor's dispersion matters, against that of the spots. */
export function varianceInfluence(model: Model, range: AxisRange, expiry: number): number {
  return Math.min(range.core / Math.sqrt(typicalVariance(model, expiry)), 1) / 2;
}
