/**
 * Today's continuation value, from fresh paths, and each part of its error.
 *
 * With Vₗ the value at refinement level l, Richardson's extrapolation gives the American value as V₀ + a·(V₀ − V₁).
 * Where the value meets the payoff smoothly the Bermudan shortfall is of first order in the step, and a = 1. Where the
 * option is exercised along the payoff's own kink, a term of order ½ joins it, which alone would need a = 1 + √2.
 * Three levels tell their mixture.
 */
import type { Random } from '../../math/random.ts';
import { emptySample, estimate, observe, type Estimate, type Sample } from '../../simulation/statistics.ts';
import type { ExercisePolicy } from './policy.ts';
import { PathEvaluator } from './path-evaluator.ts';

/** However long a path is, a batch has this many. */
const LEAST_PATHS = 32;
/** Paths that end at once teach little: each counts as at least this many steps. */
const LEAST_STEPS_PER_PATH = 12;
/** One path in this many is taken again by the coarse stepper. */
const COUPLED_EVERY = 3;

const FIRST_ORDER_COEFFICIENT = 1;
const HALF_ORDER_COEFFICIENT = 1 + Math.SQRT2;

function richardsonCoefficient({ problem }: ExercisePolicy, outcomes?: Sample): number {
  if (problem.payoff.isConvex) return FIRST_ORDER_COEFFICIENT;
  const [fine, middle, coarse] = outcomes?.means ?? [];
  const measured = HALF_ORDER_COEFFICIENT * (HALF_ORDER_COEFFICIENT - (middle - coarse) / (fine - middle));
  if (Number.isNaN(measured)) return (FIRST_ORDER_COEFFICIENT + HALF_ORDER_COEFFICIENT) / 2;
  return Math.min(Math.max(measured, FIRST_ORDER_COEFFICIENT), HALF_ORDER_COEFFICIENT);
}

/** The weights of the levels in the value of the contract itself. `outcomes` measure a kinked payoff's coefficient a. */
export function levelWeights(policy: ExercisePolicy, outcomes?: Sample): number[] {
  if (!policy.schedule.american) return [1];
  const coefficient = richardsonCoefficient(policy, outcomes);
  return [1 + coefficient, -coefficient];
}

export interface Outcomes {
  byLevel: Sample;
  /** Level 0's outcome less that on the coarse stepper's path. Empty where the paths are exact. */
  byStepper: Sample;
}

/** Simulates paths from `start` today, each on the numbers of `randomFor`, for as long as `wants` more. */
export function simulateOutcomes(
  policy: ExercisePolicy,
  start: Float64Array,
  randomFor: (path: number) => Random,
  wants: (paths: number, steps: number) => boolean,
): Outcomes {
  const evaluator = new PathEvaluator(policy);
  const coarse = policy.coarseStepper && new PathEvaluator(policy, 1, policy.coarseStepper);
  const [byLevel, byStepper] = [emptySample(evaluator.outcomes.length), emptySample(1)];
  for (let path = 0; wants(path, evaluator.steps); path++) {
    const random = randomFor(path);
    observe(byLevel, evaluator.evaluate(0, start, random));
    if (coarse && path % COUPLED_EVERY === 0)
      observe(byStepper, [evaluator.outcomes[0] - coarse.evaluate(0, start, random, evaluator.reached)[0]]);
  }
  return { byLevel, byStepper };
}

/** From today's market, on as many paths as `steps` steps allow. */
export function sampleOutcomes(policy: ExercisePolicy, steps: number, random: Random): Outcomes {
  const wants = (paths: number, taken: number): boolean =>
    Math.max(taken, LEAST_STEPS_PER_PATH * paths) < steps || paths < LEAST_PATHS;
  return simulateOutcomes(policy, policy.stepper.today(), () => random, wants);
}

export interface Continuation {
  value: number;
  standardError: number;
  errors: {
    sampling: number;
    /** What the extrapolation over exercise dates may have left. */
    dates: number;
    /** The bias of the paths' time steps. */
    steps: number;
    /** What a better policy on the same dates might add. */
    policy: number;
  };
}

/** With one, chance alone would put a price in 370 beyond three estimates, and one in 22 beyond two. */
const STANDARD_ERRORS = 2;
/** An event too rare to have been sampled has a chance of about 1/paths, and moves a path by this many deviations. */
const UNSEEN_DEVIATIONS = 0.1;
/** The fraction of the gap between the two extrapolations that is left in the finer one, if the next term is of order 3/2. */
const LEFT_IN_FINER = 1 / (2 ** 1.5 - 1);

/** The same formula on levels 1 and 2 shows how far to trust it. On a kink the order is uncertain too. */
function datesError({ problem }: ExercisePolicy, byLevel: Sample, weights: number[]): number {
  if (weights.length === 1) return 0;
  const change = estimate(byLevel, weights).mean - estimate(byLevel, [0, ...weights]).mean;
  const range = problem.payoff.isConvex ? 0 : HALF_ORDER_COEFFICIENT - FIRST_ORDER_COEFFICIENT;
  return Math.hypot(LEFT_IN_FINER * change, (range / 2) * estimate(byLevel, [1, -1]).mean);
}

/**
 * Level 0's shortfall lies between 0 and the duality gap, and the middle counts. At a smooth edge the levels fall short
 * alike. The strip along a kink narrows with the step and is hardest for level 0 to fit, so extrapolating magnifies it.
 */
function policyError({ problem }: ExercisePolicy, gap: Estimate, weights: number[]): number {
  return ((problem.payoff.isConvex ? 1 : weights[0]) * (gap.mean + gap.error)) / 2;
}

export function continuationFrom(
  policy: ExercisePolicy,
  start: Float64Array,
  { byLevel, byStepper }: Outcomes,
  gap?: Estimate,
): Continuation {
  const { features } = policy;
  const weights = levelWeights(policy, byLevel);
  const { mean: value, error: standardError } = estimate(byLevel, weights);
  features.read(0, start);
  const unseen = (UNSEEN_DEVIATIONS * features.scale * Math.min(features.deviation, 1)) / byLevel.count;
  const errors = {
    sampling: STANDARD_ERRORS * Math.hypot(standardError, unseen),
    dates: datesError(policy, byLevel, weights),
    steps: Math.abs(estimate(byStepper).mean),
    policy: gap ? policyError(policy, gap, weights) : 0,
  };
  return { value, standardError, errors };
}

export const errorOf = ({ errors }: Continuation): number => Math.hypot(...Object.values(errors));
