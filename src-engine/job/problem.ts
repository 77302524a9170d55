/** From a checked job to the problem that the methods solve. */
import { mapped } from '../math/lists.ts';
import { buildModel, spotsOf, type Model } from '../models/model.ts';
import { buildPayoff, countedAssets, type Payoff } from '../payoffs/payoff.ts';
import type { Accuracy, Job, Output } from './schema.ts';

export type Exercise =
  | { style: 'american' }
  | { style: 'european' }
  /** `times` increase and end with the expiry. */
  | { style: 'bermudan'; times: number[] };

/** A job in the form the methods work on. A basket's assets of zero weight are left out. */
export interface Problem {
  payoff: Payoff;
  expiry: number;
  exercise: Exercise;
  model: Model;
  /** For each of the model's assets, its place in the job. */
  jobIndex: number[];
  notional: number;
  accuracy: Accuracy;
  outputs: ReadonlySet<Output>;
  seed: number;
}

/** A Bermudan option can always be exercised at its expiry, listed or not. */
function exerciseOf({ exercise, expiry }: Job['contract']): Exercise {
  if (!Array.isArray(exercise)) return { style: exercise };
  const times = [...new Set([...exercise, expiry])].sort((a, b) => a - b);
  return times.length > 1 ? { style: 'bermudan', times } : { style: 'european' };
}

export function buildProblem(job: Job): Problem {
  const { contract, market, accuracy, seed } = job;
  const { payoff: kind, right, strike, weights } = contract;
  const jobIndex = countedAssets(contract);
  const payoff = buildPayoff({ payoff: kind, right, strike, weights: mapped(jobIndex, (i) => weights[i]) });
  const model = buildModel(market, jobIndex, contract.expiry);
  return {
    payoff,
    expiry: contract.expiry,
    exercise: exerciseOf(contract),
    model,
    jobIndex,
    notional: payoff.notional(spotsOf(model)),
    accuracy,
    outputs: new Set(job.outputs),
    seed,
  };
}

export function withOutputs(problem: Problem, outputs: readonly Output[]): Problem {
  const isSame =
    outputs.length === problem.outputs.size &&
    outputs.every((output, k) => problem.outputs.has(output) && outputs.indexOf(output) === k);
  return isSame ? problem : { ...problem, outputs: new Set(outputs) };
}

export function mayExerciseToday({ exercise, expiry }: Problem): boolean {
  return exercise.style === 'american' || (exercise.style === 'bermudan' ? exercise.times[0] : expiry) === 0;
}
