/**
 * The dates on which paths are hedged and may be exercised.
 *
 * An American option is valued as three Bermudan ones on the same paths, its refinement levels. Level 0, the finest,
 * may exercise at every date, level 1 at every second and level 2 at every fourth, so their values show the effect of
 * the time step. All may exercise just before a dividend. Where dividends leave only a window for exercise, its closing
 * is a date, so that the levels differ inside it however short it is. Other contracts have one level, and their dates
 * in between serve only the hedge.
 */
import type { Problem } from '../../job/problem.ts';
import { findRoot } from '../../math/roots.ts';
import { curveKnots, dividendTimes, spotsOf } from '../../models/model.ts';
import { exerciseWindows } from '../exercise-windows.ts';
import { buildFeatures } from './features/index.ts';

export interface Schedule {
  times: number[];
  /** By level, then date: whether the holder may exercise after that date's dividends. */
  levels: boolean[][];
  american: boolean;
  /** The times at which a window of exercise closes. */
  closings: number[];
}

const AMERICAN_LEVELS = 3;
const COARSEST_STRIDE = 2 ** (AMERICAN_LEVELS - 1);
/** More events than this are too close together for each gap to have the coarsest level's steps. */
const MOST_SPARSE_EVENTS = 32;
/** More changes of the curves than this are left inside the steps, over which the paths are exact anyway. */
const MOST_CURVE_KNOTS = 12;
/** The base number of steps suits up to this much carry, or variance, over the option's life. */
const PLAIN_CARRY = 0.08;
const PLAIN_VARIANCE = 0.5;
const MOST_STEP_FACTOR = 4;
/** In the money the boundary may be close, so the first 1/16 of the life gets shorter steps. */
const IN_THE_MONEY_RATIO = 16;
/** Whatever is decided sooner than in this fraction of the life has no value worth resolving. */
const LARGEST_RATIO = 1e5;

/** Whether waiting always pays: a convex payoff that receives nothing with a yield and pays nothing with a negative one. */
function neverExercisedEarly(problem: Problem): boolean {
  const { payoff, model } = problem;
  const waits = (amount: number, yields: readonly number[]): boolean => yields.every((value) => amount * value <= 0);
  return (
    problem.payoff.isConvex &&
    waits(-payoff.sign * payoff.strike, model.rate.values) &&
    model.assets.every((asset, i) =>
      waits(payoff.sign * payoff.weights[i], [...asset.yield.values, ...asset.dividends.map(({ amount }) => amount)]),
    )
  );
}

/** The largest carry and the largest variance of any asset over the option's life. */
export function carryAndVariance({ model, expiry }: Problem): { carry: number; variance: number } {
  const curves = [model.rate, ...model.assets.map((asset) => asset.yield)];
  const varianceLevel = model.variance ? Math.max(model.variance.initial, model.variance.mean) : 1;
  const variances = model.assets.map(
    ({ vol, skew, spot }) => vol.times(vol).integral(0, expiry) * (skew?.(0, spot) ?? 1) ** 2,
  );
  return {
    carry: Math.max(...curves.map((curve) => Math.abs(curve.integral(0, expiry)))),
    variance: varianceLevel * Math.max(...variances),
  };
}

/**
 * The option's life over the time in which its fate is mostly settled: by discounting, by a volatility that carries
 * nearly every path toward zero, or by a drift that outruns the volatility.
 */
function timeScaleRatio(problem: Problem, american: boolean): number {
  const { model, payoff, expiry } = problem;
  const { carry, variance } = carryAndVariance(problem);
  if (!american) return Math.min(variance / 8, LARGEST_RATIO);
  const spots = spotsOf(model);
  const features = buildFeatures(problem, [0]);
  features.read(0, Float64Array.from([...spots, model.variance?.initial ?? 1]));
  const forwards = model.assets.map(({ spot, yield: own }) => spot * (1 + (model.rate.at(0) - own.at(0)) * expiry));
  const drift = (2 * (payoff.gain(forwards) - payoff.gain(spots))) / features.scale;
  const near = payoff.gain(spots) > 0 ? IN_THE_MONEY_RATIO : 0;
  return Math.min(Math.max(carry, variance / 8, (drift / features.deviation) ** 2, near), LARGEST_RATIO);
}

/** How many steps lie before a time: part of them are even, and part grow in proportion to the time. */
function stepCounter(problem: Problem, american: boolean, baseSteps: number): (time: number) => number {
  const { carry, variance } = carryAndVariance(problem);
  const factor = Math.sqrt(Math.max(american ? carry / PLAIN_CARRY : 0, variance / PLAIN_VARIANCE, 1));
  const ratio = timeScaleRatio(problem, american);
  const scales = Math.log1p(ratio);
  const steps = baseSteps * Math.min(factor * (1 + scales / 12), MOST_STEP_FACTOR);
  return (time) => (steps * ((2 * time) / problem.expiry + Math.log1p((ratio * time) / problem.expiry))) / (2 + scales);
}

/** The times that must be dates, the expiry last. */
export function eventTimes({ model, exercise, expiry }: Problem): number[] {
  const knots = curveKnots(model);
  const events = [
    ...dividendTimes(model),
    ...(exercise.style === 'bermudan' ? exercise.times : []),
    ...(knots.length <= MOST_CURVE_KNOTS ? knots : []),
    expiry,
  ];
  return [...new Set(events)].filter((time) => time > 0).sort((a, b) => a - b);
}

/** Each stretch between two `events` gets a multiple of `multiple` steps. */
function dateTimes(stepsBefore: (time: number) => number, events: number[], multiple: number): number[] {
  const times = [0];
  for (const event of events) {
    const start = times[times.length - 1];
    const [from, to] = [stepsBefore(start), stepsBefore(event)];
    const count = multiple * Math.max(Math.round((to - from) / multiple), 1);
    for (let k = 1; k < count && to > from; k++) {
      const goal = from + ((to - from) * k) / count;
      const time = findRoot(
        (t) => stepsBefore(t) - goal,
        start,
        from - goal,
        event,
        to - goal,
        1e-10 * (event - start),
      );
      if (time > times[times.length - 1] && time < event) times.push(time);
    }
    times.push(event);
  }
  return times;
}

export function buildSchedule(problem: Problem, baseSteps: number): Schedule {
  const { exercise, expiry } = problem;
  const early = !neverExercisedEarly(problem);
  const american = early && exercise.style === 'american';
  const given = eventTimes(problem);
  const isSparse = american && given.length <= MOST_SPARSE_EVENTS;
  const closings = isSparse ? exerciseWindows(problem).flatMap(({ to }) => (given.includes(to) ? [] : [to])) : [];
  const events = [...given, ...closings].sort((a, b) => a - b);
  const times = dateTimes(stepCounter(problem, american, baseSteps), events, isSparse ? COARSEST_STRIDE : 1);
  if (!american) {
    const allowed = new Set(early && exercise.style === 'bermudan' ? exercise.times : [expiry]);
    return { times, levels: [times.map((time) => allowed.has(time))], american, closings };
  }
  const levels = Array.from({ length: AMERICAN_LEVELS }, (_, level) =>
    times.map((time, date) => date % 2 ** level === 0 || time === expiry),
  );
  return { times, levels, american, closings };
}
