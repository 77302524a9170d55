/**
 * What holding an option, selling its delta and following an exercise policy comes to on simulated paths:
 *
 *     profit = D(τ)·payoff(τ) − price − Σₖ Δₖ·D(tₖ₊₁)·(S(tₖ₊₁) − E[S(tₖ₊₁) | S(tₖ)])
 *
 * D discounts to today and τ is the time of exercise. The bracket is a share's gain net of funding and dividends.
 */
import type { Problem } from '../job/problem.ts';
import type { HedgeError, Hedging, Histogram } from '../job/result.ts';
import { zeros } from '../math/matrix.ts';
import type { Random } from '../math/random.ts';
import { intrinsic } from '../payoffs/payoff.ts';
import { estimateOf } from './statistics.ts';
import { gridThrough, PathStepper } from './stepper.ts';

/** A state holds the spots after any dividends at `time`, then the variance factor. */
export interface Strategy {
  /** If it exercises only at certain times, those, increasing. It is also asked every day and at every event. */
  times?: readonly number[];
  /**
   * Asked before expiry, where the contract allows exercise and it pays `payoff` > 0. At a dividend, an American
   * option's payoff is the better of those just before and just after the drop.
   */
  shouldExercise(time: number, state: Float64Array, payoff: number): boolean;
  /** Writes each asset's delta into `out`. */
  delta(time: number, state: Float64Array, out: Float64Array): void;
}

export interface HedgingBatch {
  /** By rebalancing, then path: the profit before the option's price is paid. */
  proceeds: Record<HedgeError['rebalancing'], number[]>;
  /** Of the paths exercised before expiry; an American one's is spread over the wait since its last chance. */
  exerciseTimes: number[];
}

const REBALANCINGS = ['daily', 'weekly'] as const;
const PER_YEAR = { daily: 252, weekly: 52 };
/** Beyond this expiry both schedules are stretched in proportion, which bounds a path's cost. */
const LONGEST_YEARS = 10;
const PROFIT_BINS = 40;
const TIME_BINS = 24;
/** The profit histogram's range leaves out this fraction on each side; the end bins hold those paths. */
const TAIL_FRACTION = 0.002;

/** How many days a path of the study has: a measure of its cost. */
export function hedgingDays(expiry: number): number {
  return Math.max(Math.round(PER_YEAR.daily * Math.min(expiry, LONGEST_YEARS)), 1);
}

/** The grid, and for each rebalancing whether it trades at each time. Weeks start on the nearest day. */
function calendar({ expiry, exercise, model }: Problem, strategy: Strategy): { times: number[]; trades: boolean[][] } {
  const count = hedgingDays(expiry);
  const days = Array.from({ length: count }, (_, day) => (expiry * day) / count);
  const weekOf = (day: number): number => Math.floor(((day + 0.5) * PER_YEAR.weekly) / PER_YEAR.daily);
  const weeks = days.filter((_, day) => weekOf(day) > weekOf(day - 1));
  const dates = exercise.style === 'bermudan' ? exercise.times : [];
  const times = gridThrough(model, [...days, ...dates, ...(strategy.times ?? []), expiry]);
  return { times, trades: [new Set(days), new Set(weeks)].map((set) => times.map((time) => set.has(time))) };
}

export function simulateHedging(problem: Problem, strategy: Strategy, paths: number, random: Random): HedgingBatch {
  const { payoff, exercise } = problem;
  const { times, trades } = calendar(problem, strategy);
  const stepper = new PathStepper(problem.model, times);
  const dates = new Set(exercise.style === 'bermudan' ? exercise.times : []);
  const american = exercise.style === 'american';
  const asked = strategy.times ?? times;
  const last = times.length - 1;
  const [today, state, before] = [stepper.today(), stepper.today(), stepper.today()];
  const holdings = REBALANCINGS.map(() => new Float64Array(stepper.size));
  const batch: HedgingBatch = { proceeds: { daily: [], weekly: [] }, exerciseTimes: [] };
  for (let path = 0; path < paths; path++) {
    state.set(today);
    const gains = [0, 0];
    let pays = intrinsic(payoff, state);
    let k = 0;
    for (; k < last; k++) {
      if (pays > 0 && (american || dates.has(times[k])) && strategy.shouldExercise(times[k], state, pays)) break;
      if (trades[0][k]) strategy.delta(times[k], state, holdings[0]);
      if (trades[1][k]) holdings[1].set(holdings[0]);
      before.set(state);
      stepper.step(k, state, random);
      for (let i = 0; i < stepper.size; i++) {
        const gain = stepper.discounts[k + 1] * (state[i] - before[i] * stepper.growth[k][i]);
        gains[0] += holdings[0][i] * gain;
        gains[1] += holdings[1][i] * gain;
      }
      const beforeDrop = american && stepper.dividends[k + 1] ? intrinsic(payoff, state) : 0;
      stepper.payDividends(k + 1, state);
      pays = Math.max(beforeDrop, intrinsic(payoff, state));
    }
    if (k < last) {
      const waited =
        american && !stepper.dividends[k] ? times[k] - (asked.findLast((time) => time < times[k]) ?? 0) : 0;
      batch.exerciseTimes.push(times[k] - waited * random.uniform());
    }
    REBALANCINGS.forEach((name, j) => batch.proceeds[name].push(stepper.discounts[k] * pays - gains[j]));
  }
  return batch;
}

function histogram(values: readonly number[], from: number, to: number, bins: number, total: number): Histogram {
  const counts = zeros(bins);
  for (const value of values) {
    counts[Math.max(Math.min(Math.floor((bins * (value - from)) / (to - from)) || 0, bins - 1), 0)]++;
  }
  return {
    edges: Array.from({ length: bins + 1 }, (_, k) => from + ((to - from) * k) / bins),
    shares: counts.map((count) => count / total),
  };
}

function hedgeError(rebalancing: HedgeError['rebalancing'], profits: number[], leastWidth: number): HedgeError {
  const sorted = profits.sort((a, b) => a - b);
  const quantile = (fraction: number): number => sorted[Math.round(fraction * (sorted.length - 1))];
  const { mean, error } = estimateOf(sorted);
  const [from, to] = [quantile(TAIL_FRACTION) - leastWidth, quantile(1 - TAIL_FRACTION) + leastWidth];
  return {
    rebalancing,
    mean,
    standardDeviation: error * Math.sqrt(sorted.length),
    low: quantile(0.05),
    high: quantile(0.95),
    histogram: histogram(sorted, from, to, PROFIT_BINS, sorted.length),
  };
}

/** Keeps a histogram's edges apart when every path has the same profit, as a fraction of the notional. */
const LEAST_WIDTH = 1e-8;

/** The study of an option bought at `price`. */
export function mergeHedging(problem: Problem, price: number, batches: readonly HedgingBatch[]): Hedging {
  const paths = batches.reduce((count, batch) => count + batch.proceeds.daily.length, 0);
  const times = batches.flatMap((batch) => batch.exerciseTimes);
  return {
    paths,
    errors: REBALANCINGS.map((name) => {
      const profits = batches.flatMap((batch) => batch.proceeds[name].map((proceeds) => proceeds - price));
      return hedgeError(name, profits, LEAST_WIDTH * problem.notional);
    }),
    earlyExercise: {
      probability: times.length / paths,
      meanTime: times.length > 0 ? estimateOf(times).mean : null,
      timing: histogram(times, 0, problem.expiry, TIME_BINS, paths),
    },
  };
}
