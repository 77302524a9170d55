/** The periods between the times at which something happens, and the time steps within them. */
import type { Problem } from '../../job/problem.ts';
import { curveKnots, dividendTimes } from '../../models/model.ts';
import { isConvex } from './frame.ts';
import { typicalVariance } from './reach.ts';

export interface Period {
  from: number;
  to: number;
  /** Time steps at fineness 1. */
  steps: number;
}

/**
 * Steps at fineness 1 for an option with a single period, on one axis and on more. Split into directions, a step damps
 * a wave that is short along all of them only if the step is short too.
 */
const WHOLE_LIFE_STEPS = { single: 4, split: 6 };
/** Curves with more knots than this are averaged over each step instead of being stepped on. */
const MOST_KNOTS = 60;
/** Each of the periods that lead up to today is this much shorter than the next. */
const SHRINKAGE = 4;
const MOST_LEAD_PERIODS = 10;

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

/**
 * Where drift outruns diffusion, the choice to exercise is settled within a time of (volatility/drift)², which may be
 * a sliver of the option's life. Periods that shrink toward today resolve it.
 */
function leadTimes(problem: Problem, firstEvent: number): number[] {
  const { model, payoff } = problem;
  if (!mayExercise(problem, 0, firstEvent)) return [];
  const spots = model.assets.map(({ spot }) => spot);
  const amounts = payoff.gainSlopes(spots).map((slope, i) => slope * spots[i]);
  const risks = model.assets.map(({ vol, skew, spot }, i) => amounts[i] * vol.at(0) * (skew?.(0, spot) ?? 1));
  let variance = 0;
  let drift = 0;
  for (const [i, asset] of model.assets.entries()) {
    variance += risks.reduce((sum, risk, j) => sum + risks[i] * model.correlation[i][j] * risk, 0);
    drift += amounts[i] * (model.rate.at(0) - asset.yield.at(0));
  }
  const settled = Math.min(
    (variance * typicalVariance(model, firstEvent)) / drift ** 2,
    1 / Math.abs(model.rate.at(0)),
  );
  const times: number[] = [];
  if (!(settled > 0)) return times;
  for (let time = firstEvent / SHRINKAGE; time > settled / 2; time /= SHRINKAGE) times.push(time);
  return times.slice(0, MOST_LEAD_PERIODS);
}

export function periodsOf(problem: Problem): Period[] {
  const { model, exercise, expiry } = problem;
  const knots = curveKnots(model);
  const dates = exercise.style === 'bermudan' ? exercise.times : [];
  const events = [...dividendTimes(model), ...dates, ...(knots.length <= MOST_KNOTS ? knots : []), expiry];
  const later = events.filter((time) => time > 0);
  const leads = leadTimes(problem, Math.min(...later));
  const ends = [...new Set([...leads, ...later])].sort((a, b) => a - b);
  const whole = model.assets.length === 1 && !model.variance ? WHOLE_LIFE_STEPS.single : WHOLE_LIFE_STEPS.split;
  return ends.map((to, k) => {
    const from = k === 0 ? 0 : ends[k - 1];
    // The error of a period goes with its length against the time that has passed to smooth it.
    const steps = whole * Math.sqrt((to - from) / (leads.includes(to) ? to : Math.sqrt(to * expiry)));
    return { from, to, steps: steps < 0.5 ? steps : Math.round(steps) };
  });
}

export function stepCount({ steps }: Period, fineness: number): number {
  return Math.ceil(steps * fineness);
}

/**
 * From the period's end back to its start, evenly spaced in the square root of the time to the end. The short first
 * steps damp the kink that an expiry or an exercise date leaves, and follow the boundary where it moves fastest.
 */
export function stepTimes(period: Period, fineness: number): number[] {
  const { from, to } = period;
  const count = stepCount(period, fineness);
  return Array.from({ length: count + 1 }, (_, k) => (k === count ? from : to - (to - from) * (k / count) ** 2));
}
