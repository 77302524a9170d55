/**
 * The value of holding on today, from fresh paths, and each part of its error.
 *
 * With Vᵣ the value of rung r, the American value is V₀ + reach·(V₀ − V₁). Where the value meets the payoff smoothly
 * the Bermudan shortfall is of first order in the step, and the reach is 1. Where the holder exercises along the
 * payoff's own kink, a term of order ½ joins it, which alone would need a reach of 1 + √2. Three rungs tell their mixture.
 */
import type { Random } from '../../math/random.ts';
import { emptySample, estimate, observe, type Estimate, type Sample } from '../../simulation/statistics.ts';
import type { Holder } from './policy.ts';
import { Walker } from './walker.ts';

/** However long a path is, a batch has this many. */
const LEAST_PATHS = 32;
/** Paths that end at once teach little: each counts as at least this many steps. */
const LEAST_STEPS_PER_PATH = 12;
/** One path in this many is walked again by the coarse stepper. */
const COUPLED_EVERY = 3;

const FIRST_ORDER_REACH = 1;
const HALF_ORDER_REACH = 1 + Math.SQRT2;

function reachOf({ problem }: Holder, outcomes?: Sample): number {
  if (problem.payoff.isConvex) return FIRST_ORDER_REACH;
  const [fine, middle, coarse] = outcomes?.means ?? [];
  const measured = HALF_ORDER_REACH * (HALF_ORDER_REACH - (middle - coarse) / (fine - middle));
  if (Number.isNaN(measured)) return (FIRST_ORDER_REACH + HALF_ORDER_REACH) / 2;
  return Math.min(Math.max(measured, FIRST_ORDER_REACH), HALF_ORDER_REACH);
}

/** The weights of the rungs in the value of the contract itself. `outcomes` measure a kinked payoff's reach. */
export function rungWeights(holder: Holder, outcomes?: Sample): number[] {
  if (!holder.policy.schedule.american) return [1];
  const reach = reachOf(holder, outcomes);
  return [1 + reach, -reach];
}

export interface Outcomes {
  byRung: Sample;
  /** Rung 0's outcome less that on the coarse stepper's path. Empty where the paths are exact. */
  byStepper: Sample;
}

/** Walks paths from `start` today, each on the numbers of `randomFor`, for as long as `wants` more. */
export function walkOutcomes(
  holder: Holder,
  start: Float64Array,
  randomFor: (path: number) => Random,
  wants: (paths: number, steps: number) => boolean,
): Outcomes {
  const walker = new Walker(holder);
  const coarse = holder.coarseStepper && new Walker(holder, 1, holder.coarseStepper);
  const [byRung, byStepper] = [emptySample(walker.outcomes.length), emptySample(1)];
  for (let path = 0; wants(path, walker.steps); path++) {
    const random = randomFor(path);
    observe(byRung, walker.walk(0, start, random));
    if (coarse && path % COUPLED_EVERY === 0)
      observe(byStepper, [walker.outcomes[0] - coarse.walk(0, start, random, walker.reached)[0]]);
  }
  return { byRung, byStepper };
}

/** From today's market, on as many paths as `steps` steps allow. */
export function sampleOutcomes(holder: Holder, steps: number, random: Random): Outcomes {
  const wants = (paths: number, taken: number): boolean =>
    Math.max(taken, LEAST_STEPS_PER_PATH * paths) < steps || paths < LEAST_PATHS;
  return walkOutcomes(holder, holder.stepper.today(), () => random, wants);
}

export interface Holding {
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

/** The same formula on rungs 1 and 2 shows how far to trust it. On a kink the order is in doubt too. */
function datesError({ problem }: Holder, byRung: Sample, weights: number[]): number {
  if (weights.length === 1) return 0;
  const change = estimate(byRung, weights).mean - estimate(byRung, [0, ...weights]).mean;
  const reaches = problem.payoff.isConvex ? 0 : HALF_ORDER_REACH - FIRST_ORDER_REACH;
  return Math.hypot(LEFT_IN_FINER * change, (reaches / 2) * estimate(byRung, [1, -1]).mean);
}

/**
 * Rung 0's shortfall lies between 0 and the duality gap, and the middle counts. At a smooth edge the rungs fall short
 * alike. The strip along a kink narrows with the step and is hardest for rung 0 to fit, so the extrapolation magnifies it.
 */
function policyError({ problem }: Holder, gap: Estimate, weights: number[]): number {
  return ((problem.payoff.isConvex ? 1 : weights[0]) * (gap.mean + gap.error)) / 2;
}

export function holdingFrom(
  holder: Holder,
  start: Float64Array,
  { byRung, byStepper }: Outcomes,
  gap?: Estimate,
): Holding {
  const { features } = holder;
  const weights = rungWeights(holder, byRung);
  const { mean: value, error: standardError } = estimate(byRung, weights);
  features.read(0, start);
  const unseen = (UNSEEN_DEVIATIONS * features.scale * Math.min(features.deviation, 1)) / byRung.count;
  const errors = {
    sampling: STANDARD_ERRORS * Math.hypot(standardError, unseen),
    dates: datesError(holder, byRung, weights),
    steps: Math.abs(estimate(byStepper).mean),
    policy: gap ? policyError(holder, gap, weights) : 0,
  };
  return { value, standardError, errors };
}

export const errorOf = ({ errors }: Holding): number => Math.hypot(...Object.values(errors));
