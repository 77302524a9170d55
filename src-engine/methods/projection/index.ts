/**
 * The `projection` method, for linear payoffs on real markets: a grid in the basket's level and one factor of its mix,
 * corrected along paths. portfolios.ts defines the projection, and correction.ts the correction.
 */
import { mayExerciseToday, type Problem } from '../../job/problem.ts';
import { once } from '../../math/once.ts';
import { dividendTimes, spotsOf, type Asset } from '../../models/model.ts';
import { mergeHedging, type HedgingBatch } from '../../simulation/hedging.ts';
import { priceTarget, shortfallWarnings } from '../accuracy.ts';
import { exercisedGreeks } from '../greeks.ts';
import { kinkWarnings } from '../kinks.ts';
import type { Figures, Method, Progress } from '../method.ts';
import { correctedContinuation } from './corrected.ts';
import { exactContinuation } from './exact.ts';
import { explorerOf } from './explore.ts';
import { gammaWarnings } from './greeks.ts';
import { HEDGING_BATCHES, hedgingBatch } from './hedging.ts';
import { Portfolios } from './portfolios.ts';
import { todaysRay, type Ray } from './ray.ts';
import { regionOf } from './region.ts';
import type { Continuation } from './continuation.ts';
import { unskewedDeviation } from './typical.ts';

/** Paths keep the grid's fields at every date, which beyond this many would take too much memory. */
const MOST_DATES = 1000;
/** Within this many deviations of its own edge the price's grid does not decide on exercise: the boundary's solve does. */
const TOO_CLOSE = 0.15;
/** In the edge's uncertainties. */
const SURE_DEPTH = 3;
/** Zero counts as within reach up to this many deviations. */
const ZERO_REACH = 3.5;

function objection({ model, exercise }: Problem): string | undefined {
  if (model.variance) return 'cannot value stochastic variance';
  const dates = new Set([...dividendTimes(model), ...(exercise.style === 'bermudan' ? exercise.times : [])]).size;
  if (model.assets.length <= 2 || dates <= MOST_DATES) return undefined;
  return `cannot follow more than ${MOST_DATES} dates of dividends and exercise on three assets or more (this job has ${dates})`;
}

/** A power of the spot reaches zero. A grid of two assets follows it there only with many lines and a cap on each step. */
function reservation({ model, expiry }: Problem): string | undefined {
  const reachesZero = (asset: Asset): boolean => {
    const { skew, spot } = asset;
    const elasticity = skew ? skew.log().at(0, Math.log(spot) - 4) - skew.log().at(0, Math.log(spot) - 5) : 0;
    return (
      -elasticity * Math.exp(skew?.log().at(0, Math.log(spot)) ?? 0) * unskewedDeviation(asset, expiry) > 1 / ZERO_REACH
    );
  };
  return model.assets.length === 2 && model.assets.some(reachesZero)
    ? 'cannot follow one of two assets down to zero'
    : undefined;
}

/** A valuation's summary and all of its views start from today's ray, so it is kept for as long as the figures are. */
const RAYS = new WeakMap<Figures, () => Ray>();

/** Next to the edge, exercise is sure only if the price's grid and the boundary's solve agree on it, well beyond their errors. */
function decide(
  problem: Problem,
  { distance }: Continuation,
  ray: () => Ray,
): { exerciseNow: boolean; isSure: boolean } {
  const spots = spotsOf(problem.model);
  if (!mayExerciseToday(problem) || !(problem.payoff.gain(spots) > 0)) return { exerciseNow: false, isSure: false };
  if (Math.abs(distance) >= TOO_CLOSE) return { exerciseNow: distance < 0, isSure: distance < 0 };
  const region = regionOf(problem, ray);
  const depth = -region.signedDistance(0, spots);
  return {
    exerciseNow: depth >= 0,
    isSure: depth >= 0 && distance < 0 && depth > SURE_DEPTH * region.uncertainty(0, spots),
  };
}

function valueToday(problem: Problem, progress: Progress): Figures {
  const { payoff, model, outputs } = problem;
  const portfolios = new Portfolios(problem);
  const continuation = (portfolios.isExact ? exactContinuation : correctedContinuation)(portfolios, progress);
  const spots = spotsOf(model);
  const floor = Math.max(mayExerciseToday(problem) ? payoff.gain(spots) : 0, 0);
  const ray = once(() => todaysRay(problem));
  const { exerciseNow, isSure } = decide(problem, continuation, ray);
  const price = exerciseNow ? floor : Math.max(continuation.value, floor);
  const errorEstimate = isSure ? 0 : continuation.error;
  const figures: Figures = {
    price,
    errorEstimate,
    exerciseNow,
    warnings: shortfallWarnings('projection', problem, price, errorEstimate),
  };
  if (outputs.has('greeks') && exerciseNow) Object.assign(figures, exercisedGreeks(payoff, spots));
  else if (outputs.has('greeks')) {
    const { greeks, greekErrors } = continuation.greeks();
    Object.assign(figures, greeks, greekErrors && { greekErrors });
    if (greekErrors) figures.warnings.push(...gammaWarnings(problem, greeks, greekErrors));
    if (portfolios.hasMix) figures.warnings.push(...kinkWarnings(problem));
  }
  if (outputs.has('bounds') && continuation.bounds) {
    const bounds = continuation.bounds();
    const { lower, upper } = bounds;
    figures.bounds = isSure
      ? { lower: price, upper: price, lowerError: 0, upperError: 0 }
      : { ...bounds, lower: Math.max(lower, floor), upper: Math.max(upper, floor) };
  }
  RAYS.set(figures, ray);
  return figures;
}

export const projection: Method<Figures, HedgingBatch> = {
  name: 'projection',
  payoffForms: ['linear'],
  objection,
  reservation,
  // On one or two assets no paths are walked, and bounds from the grid itself would check nothing.
  simulates: ({ outputs, model }) => model.assets.length > 2 || !outputs.has('bounds'),
  prepare: valueToday,
  missedBy: (problem, { price, errorEstimate }) =>
    errorEstimate > priceTarget('projection', problem, price) ? errorEstimate : undefined,
  partCount: ({ outputs }) => (outputs.has('hedging') ? HEDGING_BATCHES : 0),
  runPart: (problem, _figures, batch) => hedgingBatch(problem, batch),
  finish: (problem, figures, parts) =>
    parts.length > 0 ? { ...figures, hedging: mergeHedging(problem, figures.price, parts) } : { ...figures },
  explore(problem, figures, anchors = []) {
    const ray = RAYS.get(figures) ?? once(() => todaysRay(problem));
    RAYS.set(figures, ray);
    return explorerOf(problem, ray, anchors);
  },
};
