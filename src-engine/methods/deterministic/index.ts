/** The exact value when nothing is random: the best discounted payoff along the one path the market can take. */
import type { Problem } from '../../job/problem.ts';
import type { Greeks, Hedging } from '../../job/result.ts';
import { spotsOf } from '../../models/model.ts';
import type { Figures, Method } from '../method.ts';
import { greeksAt } from './greeks.ts';
import { KnownPath, type Stop } from './path.ts';
import { exerciseRegion } from './region.ts';

/** The rounding in a sum of discounted amounts, as a fraction of their size. */
const ROUNDING = 1e-14;
/** Half the width of the one bin that holds a hedging error of zero, as a fraction of the notional. */
const HALF_BIN = 1e-4;
const TIMING_BINS = 12;

const KINK_WARNING =
  'The value has a kink at these spots: delta is the mean of its two sides, and gamma and vega are shown as 0.';

/** Whether nothing is random: the option expires now, or no asset that counts has any volatility. */
export function isDeterministic({ expiry, model, payoff }: Problem): boolean {
  const { variance, assets } = model;
  if (variance?.initial === 0 && variance.speed * variance.mean === 0) return true;
  return assets.every(({ vol }, i) => payoff.weights[i] === 0 || vol.integral(0, expiry) === 0);
}

interface Solution {
  price: number;
  errorEstimate: number;
  exerciseNow: boolean;
  stop: Stop;
  greeks: Greeks;
  kinked: boolean;
}

function solve(problem: Problem, path: KnownPath, spots: readonly number[]): Solution {
  const now = path.start(0, spots);
  const exerciseNow = exerciseRegion(problem, path).signedDistance(0, spots) <= 0;
  const stops = [...(path.allows(0) ? [now] : []), ...(exerciseNow ? [] : path.stopsAfter(now))];
  const stop = stops.reduce((best, next) => (next.gain >= best.gain ? next : best));
  const errorEstimate = ROUNDING * Math.max(problem.payoff.notional(spots), Math.abs(stop.gain));
  const atTheMoney = Math.abs(stop.gain) <= errorEstimate;
  const inTheMoney = atTheMoney ? 0.5 : Number(stop.gain > 0);
  const greeks = greeksAt(problem, path, spots, stop, inTheMoney);
  const exposed = greeks.delta.filter(Boolean).length;
  const tied = problem.payoff.shape.form === 'extreme' && !stop.turn?.tie && exposed > 1;
  const kinked = tied || (atTheMoney && exposed > 0);
  return { price: Math.max(stop.gain, 0), errorEstimate, exerciseNow, stop, greeks, kinked };
}

function hedgingOf({ expiry, notional }: Problem, { price, stop }: Solution): Hedging {
  const early = price > 0 && (stop.time < expiry || stop.beforeDividend === true);
  const bin = Math.min(Math.floor((TIMING_BINS * stop.time) / expiry), TIMING_BINS - 1);
  return {
    paths: 1,
    errors: (['daily', 'weekly'] as const).map((rebalancing) => ({
      rebalancing,
      mean: 0,
      standardDeviation: 0,
      low: 0,
      high: 0,
      histogram: { edges: [-HALF_BIN * notional, HALF_BIN * notional], shares: [1] },
    })),
    earlyExercise: {
      probability: Number(early),
      meanTime: early ? stop.time : null,
      timing: {
        edges: Array.from({ length: TIMING_BINS + 1 }, (_, k) => (expiry * k) / TIMING_BINS),
        shares: Array.from({ length: TIMING_BINS }, (_, k) => Number(early && k === bin)),
      },
    },
  };
}

function finish(problem: Problem): Figures {
  const { outputs } = problem;
  const solution = solve(problem, new KnownPath(problem), spotsOf(problem.model));
  const { price, errorEstimate, exerciseNow } = solution;
  return {
    price,
    errorEstimate,
    exerciseNow,
    warnings: solution.kinked && outputs.has('greeks') ? [KINK_WARNING] : [],
    ...(outputs.has('greeks') && solution.greeks),
    ...(outputs.has('bounds') && { bounds: { lower: price, upper: price, lowerError: 0, upperError: 0 } }),
    ...(outputs.has('hedging') && { hedging: hedgingOf(problem, solution) }),
  };
}

export const deterministic: Omit<Method, 'name'> = {
  payoffForms: ['linear', 'extreme'],
  objection: () => undefined,
  simulates: () => true,
  prepare: () => null,
  partCount: () => 0,
  runPart: () => null,
  finish,
  explore(problem) {
    const path = new KnownPath(problem);
    return {
      region: exerciseRegion(problem, path),
      at(spots) {
        const { price, errorEstimate, greeks } = solve(problem, path, spots);
        return { price, errorEstimate, delta: greeks.delta, gamma: greeks.gamma };
      },
    };
  },
};
