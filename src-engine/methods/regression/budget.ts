/** How much work a valuation gets. Work is counted, never timed, so the figures are the same on every machine. */
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';
import { isLinear } from '../../payoffs/payoff.ts';
import { coupledSteppers } from '../../simulation/coupled.ts';
import { hedgingDays } from '../../simulation/hedging.ts';
import type { Schedule } from './schedule.ts';

/** Each part has its own random numbers. The spread between the parts gives the Greeks' standard errors. */
export const PART_COUNT = 16;

interface Level {
  baseSteps: number;
  /** The work, as a multiple of that at `standard`. */
  effort: number;
  leastTrainingPaths: number;
  innerPaths: number;
}

export const LEVELS: Record<Accuracy, Level> = {
  fast: { baseSteps: 24, effort: 0.1, leastTrainingPaths: 1000, innerPaths: 16 },
  standard: { baseSteps: 48, effort: 1, leastTrainingPaths: 2500, innerPaths: 64 },
  high: { baseSteps: 96, effort: 8, leastTrainingPaths: 8000, innerPaths: 128 },
};

/** The work at `standard`, in units of about a microsecond of one core. */
const BASE_WORK = 3e6;
const WORK_PER_ASSET = 0.25e6;
/** The work for each task, as multiples of that. */
const SHARES = { training: 0.25, price: 0.68, gap: 0.07, boundsGap: 0.6, greeks: 2, hedging: 0.6, profile: 0.02 };
const MOST_HEDGING_PATHS = 8000;
const LEAST_HEDGING_PATHS = 800;

/** Counts are for one part, but for the training and the profile. */
export interface Budget {
  trainingPaths: number;
  priceSteps: number;
  gapSteps: number;
  innerPaths: number;
  greekSteps: number;
  hedgingPaths: number;
  /** For one point of a price profile. */
  profilePaths: number;
}

/** The work of one step of one path, as measured: moving the assets, then reading the features and the fits. */
function stepWork({ model, payoff }: Problem, { times }: Schedule): number {
  const size = model.assets.length;
  const skewed = model.assets.filter((asset) => asset.skew).length;
  const pieces = coupledSteppers(model, times).fine.pieceCount / (times.length - 1);
  const moving = 0.05 * size + 0.0005 * size ** 2 + 0.3 * skewed + (model.variance ? 0.15 + 0.04 * size : 0);
  const reading = isLinear(payoff) ? 0.8 + 0.05 * size + 0.001 * size ** 2 : 1.4 + 0.3 * size + 0.002 * size ** 2;
  return pieces * moving + reading;
}

export function budgetFor(problem: Problem, schedule: Schedule): Budget {
  const { effort, leastTrainingPaths, innerPaths } = LEVELS[problem.accuracy];
  const work = effort * (BASE_WORK + WORK_PER_ASSET * problem.model.assets.length);
  const perStep = stepWork(problem, schedule);
  const dates = schedule.times.length - 1;
  const steps = (share: number): number => (share * work) / perStep;
  const bounded = problem.outputs.has('bounds');
  const hedgingPaths = steps(SHARES.hedging) / (hedgingDays(problem.expiry) + dates);
  return {
    trainingPaths: Math.max(Math.round((SHARES.training * work) / (dates * (1.3 * perStep + 1.5))), leastTrainingPaths),
    priceSteps: steps(SHARES.price) / PART_COUNT,
    gapSteps: steps(bounded ? SHARES.boundsGap : SHARES.gap) / PART_COUNT,
    innerPaths: bounded ? 2 * innerPaths : innerPaths,
    greekSteps: steps(SHARES.greeks) / PART_COUNT,
    hedgingPaths: Math.ceil(Math.min(Math.max(hedgingPaths, LEAST_HEDGING_PATHS), MOST_HEDGING_PATHS) / PART_COUNT),
    profilePaths: Math.max(Math.round(steps(SHARES.profile / effort) / dates), 50),
  };
}
