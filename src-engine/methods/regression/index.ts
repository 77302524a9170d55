/** Least-squares Monte Carlo: a policy and a hedge are trained once, then valued on fresh paths in parts. */
import type { Problem } from '../../job/problem.ts';
import { curveKnots, spotsOf } from '../../models/model.ts';
import { simulateHedging } from '../../simulation/hedging.ts';
import { emptySample } from '../../simulation/statistics.ts';
import type { Method } from '../method.ts';
import { budgetFor, LEVELS, PART_COUNT, type Budget } from './budget.ts';
import { explorerOf, strategyOf } from './explore.ts';
import { simplified } from './features/index.ts';
import { figuresOf, type Part } from './figures.ts';
import { sampleGap } from './gap.ts';
import { sampleGreeks } from './greeks.ts';
import { Holder, type Policy } from './policy.ts';
import { sampleOutcomes } from './price.ts';
import { buildSchedule, eventTimes } from './schedule.ts';
import { stream } from './streams.ts';
import { train } from './train.ts';

interface State {
  policy: Policy;
  budget: Budget;
}

/** Every path must stop at each dividend, exercise date and change of a curve. Beyond this that takes many minutes. */
const MOST_EVENTS = 5000;

const holderOf = (problem: Problem, policy: Policy): Holder => new Holder(simplified(problem), policy);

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
    const schedule = buildSchedule(problem, LEVELS[problem.accuracy].baseSteps);
    const budget = budgetFor(problem, schedule);
    return { budget, policy: train(problem, schedule, budget.trainingPaths, [spotsOf(problem.model)], progress) };
  },

  partCount: () => PART_COUNT,

  runPart(problem, { policy, budget }, index, progress) {
    const holder = holderOf(problem, policy);
    const { outputs } = problem;
    const hasChoice = policy.schedule.rungs[0].slice(1, -1).includes(true);
    const outcomes = sampleOutcomes(holder, budget.priceSteps, stream(problem, 'price', index));
    progress(outputs.size > 0 ? 0.3 : 0.9);
    const gap = hasChoice
      ? sampleGap(holder, budget.gapSteps, budget.innerPaths, stream(problem, 'gap', index))
      : emptySample(1);
    const part: Part = { outcomes, gap };
    if (outputs.has('greeks')) part.greeks = sampleGreeks(holder, budget.greekSteps, stream(problem, 'greeks', index));
    if (outputs.has('hedging')) {
      part.hedging = simulateHedging(
        problem,
        strategyOf(holder),
        budget.hedgingPaths,
        stream(problem, 'hedging', index),
      );
    }
    progress(1);
    return part;
  },

  finish: (problem, { policy }, parts) => figuresOf(holderOf(problem, policy), parts),

  explore(problem, { policy, budget }, anchors) {
    const around = [spotsOf(problem.model), ...(anchors ?? [])];
    const trained =
      around.length > 1 ? train(simplified(problem), policy.schedule, 2 * budget.trainingPaths, around) : policy;
    return explorerOf(holderOf(problem, trained), budget.profilePaths);
  },
};
