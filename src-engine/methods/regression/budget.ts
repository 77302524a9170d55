/** How much work a valuation gets. Work is counted, never timed, so the figures are the same on every machine. */
import type { Problem } from '../../job/problem.ts';
import { isLinear } from '../../payoffs/payoff.ts';
import { coupledSteppers } from '../../simulation/coupled.ts';
import { hedgingDays } from '../../simulation/hedging.ts';
import type { Schedule } from './schedule.ts';
import { HEDGING_PATHS, PART_COUNT, SCHEMES, TASK_WORK, WORK } from './schemes.ts';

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
  const substeps = coupledSteppers(model, times).fine.substepCount / (times.length - 1);
  const moving = 0.05 * size + 0.0005 * size ** 2 + 0.3 * skewed + (model.variance ? 0.15 + 0.04 * size : 0);
  const reading = isLinear(payoff) ? 0.8 + 0.05 * size + 0.001 * size ** 2 : 1.4 + 0.3 * size + 0.002 * size ** 2;
  return substeps * moving + reading;
}

export function budgetFor(problem: Problem, schedule: Schedule): Budget {
  const { effort, leastTrainingPaths, innerPaths } = SCHEMES[problem.accuracy];
  const work = effort * (WORK.base + WORK.perAsset * problem.model.assets.length);
  const perStep = stepWork(problem, schedule);
  const dates = schedule.times.length - 1;
  const steps = (multiple: number): number => (multiple * work) / perStep;
  const bounded = problem.outputs.has('bounds');
  const hedgingPaths = steps(TASK_WORK.hedging) / (hedgingDays(problem.expiry) + dates);
  return {
    trainingPaths: Math.max(
      Math.round((TASK_WORK.training * work) / (dates * (1.3 * perStep + 1.5))),
      leastTrainingPaths,
    ),
    priceSteps: steps(TASK_WORK.price) / PART_COUNT,
    gapSteps: steps(bounded ? TASK_WORK.boundsGap : TASK_WORK.gap) / PART_COUNT,
    innerPaths: bounded ? 2 * innerPaths : innerPaths,
    greekSteps: steps(TASK_WORK.greeks) / PART_COUNT,
    hedgingPaths: Math.ceil(Math.min(Math.max(hedgingPaths, HEDGING_PATHS.least), HEDGING_PATHS.most) / PART_COUNT),
    profilePaths: Math.max(Math.round(steps(TASK_WORK.profile / effort) / dates), 50),
  };
}
