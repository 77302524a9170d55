/** The periods between the times at which something happens, and the time steps within them. */
import type { Problem } from '../../job/problem.ts';
import { curveKnots, dividendTimes } from '../../models/model.ts';
import { coupling, type Coordinates } from './coordinates.ts';
import { isConvex } from './frame.ts';
import { typicalVariance } from './variance.ts';

export interface SteppedPeriod {
  from: number;
  to: number;
  /** Time steps at density 1: a whole number, or a half. */
  steps: number;
}

/**
 * Steps at density 1 for an option with a single period: on one axis, on more, and in addition at full correlation.
 * Split into directions, a step damps a wave that is short along all of them only if the step is short too, the more so
 * the more they are correlated; and what survives of a kink makes gamma ring.
 */
const WHOLE_LIFE_STEPS = { single: 4, split: 6, correlated: 7 };
/** Each of the periods that lead up to today is this much shorter than the next. */
const SHRINKAGE = 4;
const MOST_LEAD_PERIODS = 10;
/** The variance factor has forgotten today's value after this many of its time constants. */
const REVERSIONS = 2;
/** Each lead period halves the cells, so this many make today's grid eight times as fine. */
const LOCAL_PERIODS = 3;

/**
 * Whether exercising between two times, other than just before a dividend, may be better than waiting. It is not if
 * the payoff is convex, nothing received earns a yield, and nothing paid costs one.
 */
export function mayExercise({ exercise, payoff, model }: Problem, from: number, to: number): boolean {
  if (exercise.style !== 'american') return false;
  const { sign, strike, weights } = payoff;
  if (!isConvex(payoff) || -sign * strike * model.rate.integral(from, to) > 0) return true;
  return model.assets.some((asset, i) => sign * weights[i] * asset.yield.integral(from, to) > 0);
}

/** Where drift outruns diffusion, the choice to exercise is settled within a time of (volatility/drift)². */
function settlingTime(problem: Problem, firstEvent: number): number {
  const { model, payoff } = problem;
  if (!mayExercise(problem, 0, firstEvent)) return Infinity;
  const spots = model.assets.map(({ spot }) => spot);
  const amounts = payoff.gainSlopes(spots).map((slope, i) => slope * spots[i]);
  const risks = model.assets.map(({ vol, skew, spot }, i) => amounts[i] * vol.at(0) * (skew?.(0, spot) ?? 1));
  let variance = 0;
  let drift = 0;
  for (const [i, asset] of model.assets.entries()) {
    variance += risks.reduce((sum, risk, j) => sum + risks[i] * model.correlation[i][j] * risk, 0);
    drift += amounts[i] * (model.rate.at(0) - asset.yield.at(0));
  }
  const outrun = (variance * typicalVariance(model, firstEvent)) / drift ** 2;
  return Math.min(outrun > 0 ? outrun : Infinity, 1 / Math.abs(model.rate.at(0)));
}

/**
 * Exercise may be settled, or the variance factor may revert, within a sliver of the option's life. Periods that shrink
 * toward today resolve that. They also let the grid close in on today's spots, which `locallyRefined` asks for.
 */
function leadTimes(problem: Problem, firstEvent: number, locallyRefined: boolean): number[] {
  const reverted = REVERSIONS / (problem.model.variance?.speed ?? 0);
  const sliver = Math.min(settlingTime(problem, firstEvent) / 2, reverted);
  const needed = Math.floor(Math.log(firstEvent / sliver) / Math.log(SHRINKAGE));
  const length = Math.min(Math.max(needed, 0), MOST_LEAD_PERIODS) + (locallyRefined ? LOCAL_PERIODS : 0);
  return Array.from({ length }, (_, k) => firstEvent / SHRINKAGE ** (k + 1));
}

function wholeLifeSteps(correlations: number[][]): number {
  const { single, split, correlated } = WHOLE_LIFE_STEPS;
  return correlations.length === 1 ? single : split + correlated * Math.min(coupling(correlations), 1);
}

export function periodsOf(problem: Problem, coordinates: Coordinates, locallyRefined: boolean): SteppedPeriod[] {
  const { model, exercise, expiry } = problem;
  const dates = exercise.style === 'bermudan' ? exercise.times : [];
  const events = [...dividendTimes(model), ...dates, ...curveKnots(model), expiry];
  const later = events.filter((time) => time > 0);
  const leads = leadTimes(problem, Math.min(...later), locallyRefined);
  const ends = [...new Set([...leads, ...later])].sort((a, b) => a - b);
  return ends.map((to, k) => {
    const from = k === 0 ? 0 : ends[k - 1];
    const whole = wholeLifeSteps(coordinates.correlations(from, to));
    // The error of a period goes with its length against the time that has passed to smooth it.
    const steps = whole * Math.sqrt((to - from) / (leads.includes(to) ? to : Math.sqrt(to * expiry)));
    return { from, to, steps: Math.round(steps) || 0.5 };
  });
}

export function stepCount({ steps }: SteppedPeriod, density: number): number {
  return Math.ceil(steps * density);
}

/**
 * From the period's end back to its start, evenly spaced in the square root of the time to the end. The short first
 * steps damp the kink that an expiry or an exercise date leaves, and follow the boundary where it moves fastest.
 */
export function stepTimes(period: SteppedPeriod, density: number): number[] {
  const { from, to } = period;
  const count = stepCount(period, density);
  const times = [];
  for (let k = 0; k < count; k++) times.push(to - (to - from) * (k / count) ** 2);
  times.push(from);
  return times;
}
