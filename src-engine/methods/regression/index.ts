/** Least-squares Monte Carlo: a policy and a hedge are trained once, then valued on fresh paths in parts. */
import type { Problem } from '../../job/problem.ts';
import { curveKnots, spotsOf } from '../../models/model.ts';
import { simulateHedging } from '../../simulation/hedging.ts';
import { emptySample } from '../../simulation/statistics.ts';
import type { Method } from '../method.ts';
import { budgetFor, type Budget } from './budget.ts';
import { explorerOf, strategyOf } from './explore.ts';
import { simplified } from './features/index.ts';
import { figuresOf, type Part } from './figures.ts';
import { sampleGap } from './duality-gap.ts';
import { sampleGreeks } from './greeks.ts';
import { ExercisePolicy, type TrainedPolicy } from './policy.ts';
import { sampleOutcomes } from './price.ts';
import { buildSchedule, eventTimes } from './schedule.ts';
import { PART_COUNT, SCHEMES } from './schemes.ts';
import { stream } from './streams.ts';
import { train } from './train.ts';

interface State {
  trained: TrainedPolicy;
  budget: Budget;
}

/** Every path must stop at each dividend, exercise date and change of a curve. Beyond this that takes many minutes. */
const MOST_EVENTS = 5000;

const policyOf = (problem: Problem, trained: TrainedPolicy): ExercisePolicy =>
  new ExercisePolicy(simplified(problem), trained);

export const regression: Method<State, Part> = {
  name: 'regression',
  payoffForms: ['linear', 'extreme'],
  simulates: () => true,

  objection(problem) {
    const events = new Set([...eventTimes(problem), ...curveKnots(problem.model)]).size;
    if (events <= MOST_EVENTS) return undefined;
    return `cannot follow more than ${MOST_EVENTS} dates of dividends, exercise and changes of the curves (this job has ${events})`;
  },

  prepare(given, progress) {
    const problem = simplified(given);
    const schedule = buildSchedule(problem, SCHEMES[problem.accuracy].baseSteps);
    const budget = budgetFor(problem, schedule);
    return { budget, trained: train(problem, schedule, budget.trainingPaths, [spotsOf(problem.model)], progress) };
  },

  partCount: () => PART_COUNT,

  runPart(problem, { trained, budget }, index, progress) {
    const policy = policyOf(problem, trained);
    const { outputs } = problem;
    const hasChoice = trained.schedule.levels[0].slice(1, -1).includes(true);
    const outcomes = sampleOutcomes(policy, budget.priceSteps, stream(problem, 'price', index));
    progress(outputs.size > 0 ? 0.3 : 0.9);
    const gap = hasChoice
      ? sampleGap(policy, budget.gapSteps, budget.innerPaths, stream(problem, 'gap', index))
      : emptySample(1);
    const part: Part = { outcomes, gap };
    if (outputs.has('greeks')) part.greeks = sampleGreeks(policy, budget.greekSteps, stream(problem, 'greeks', index));
    if (outputs.has('hedging')) {
      part.hedging = simulateHedging(
        problem,
        strategyOf(policy),
        budget.hedgingPaths,
        stream(problem, 'hedging', index),
      );
    }
    progress(1);
    return part;
  },

  finish: (problem, { trained }, parts) => figuresOf(policyOf(problem, trained), parts),

  explore(problem, { trained, budget }, anchors) {
    const around = [spotsOf(problem.model), ...(anchors ?? [])];
    const retrained =
      around.length > 1 ? train(simplified(problem), trained.schedule, 2 * budget.trainingPaths, around) : trained;
    return explorerOf(policyOf(problem, retrained), budget.profilePaths);
  },
};
