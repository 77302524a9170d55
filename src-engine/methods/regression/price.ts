/**
 * The value of holding on today, from fresh paths.
 *
 * With Vᵣ the value of rung r, the American value is V₀ + (V₀ − V₁)/(ratio − 1), where halving the step divides the
 * Bermudan shortfall by `ratio`. That is 2 where the value meets the payoff smoothly, and tends to √2 where the holder
 * exercises along the payoff's own kink. The same formula on rungs 1 and 2 shows how far to trust it.
 */
import type { Random } from '../../math/random.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import { emptySample, estimate, observe, type Sample } from '../../simulation/statistics.ts';
import { roughness } from '../../simulation/pieces.ts';
import { isKinked } from './features/index.ts';
import type { Holder } from './policy.ts';
import { Walker } from './walker.ts';

/** However long a path is, a batch has this many. */
const LEAST_PATHS = 32;
/** Paths that end at once teach little: each counts as at least this many steps. */
const LEAST_STEPS_PER_PATH = 12;

/** A kinked payoff's ratio, where none has been measured: between √2 and 2. */
const TYPICAL_KINKED_RATIO = 1.55;

/** The weights of the rungs in the value of the contract itself. `outcomes` measure a kinked payoff's ratio. */
export function rungWeights({ problem, policy }: Holder, outcomes?: Sample): number[] {
  if (!policy.schedule.american) return [1];
  const [fine, middle, coarse] = outcomes?.means ?? [];
  const measured = (middle - coarse) / (fine - middle) || TYPICAL_KINKED_RATIO;
  const reach = 1 / ((isKinked(problem) ? Math.min(Math.max(measured, Math.SQRT2), 2) : 2) - 1);
  return [1 + reach, -reach];
}

/** Each rung's outcome from `start` today, on as many paths as `steps` steps allow. */
export function sampleOutcomes(holder: Holder, start: Float64Array, steps: number, random: Random): Sample {
  const walker = new Walker(holder);
  const sample = emptySample(walker.outcomes.length);
  while (Math.max(walker.steps, LEAST_STEPS_PER_PATH * sample.count) < steps || sample.count < LEAST_PATHS) {
    observe(sample, walker.walk(0, start, random));
  }
  return sample;
}

export interface Holding {
  value: number;
  samplingError: number;
  /** What the time step, and the stepping scheme, may have left in `value`. */
  stepError: number;
}

/** The share of the gap between the two extrapolations that is left in the finer one, if the next term is of order 3/2. */
const STEP_ERROR_SHARE = 0.55;
/** And at least this share of the extrapolation itself, should the two agree by chance. */
const LEAST_STEP_ERROR = { smooth: 0.04, kinked: 0.3 };
/** An event too rare to have been sampled has a chance of about 1/paths, and moves a path by this many deviations. */
const UNSEEN_DEVIATIONS = 0.1;

/** Under local or stochastic volatility the paths err by about this share of the time value per unit of roughness in a piece. */
const SCHEME_ERROR = 0.006;
const MOST_ROUGHNESS = 5;

function schemeErrorOf({ problem, stepper }: Holder, timeValue: number): number {
  const perPiece = (roughness(problem.model) * problem.expiry) / stepper.pieceCount;
  return SCHEME_ERROR * Math.min(perPiece, MOST_ROUGHNESS) * Math.abs(timeValue);
}

export function holdingFrom(holder: Holder, start: Float64Array, outcomes: Sample): Holding {
  const { features } = holder;
  const weights = rungWeights(holder, outcomes);
  const { mean: value, error } = estimate(outcomes, weights);
  features.read(0, start);
  const unseen = (UNSEEN_DEVIATIONS * features.scale * Math.min(features.deviation, 1)) / outcomes.count;
  const samplingError = Math.hypot(error, unseen);
  const schemeError = schemeErrorOf(holder, value - intrinsic(holder.problem.payoff, start));
  if (weights.length === 1) return { value, samplingError, stepError: schemeError };
  const coarse = estimate(outcomes, [0, ...weights]).mean;
  const correction = value - outcomes.means[0];
  const leastShare = LEAST_STEP_ERROR[isKinked(holder.problem) ? 'kinked' : 'smooth'];
  const stepError = Math.max(STEP_ERROR_SHARE * Math.abs(value - coarse), leastShare * Math.abs(correction));
  return { value, samplingError, stepError: Math.hypot(stepError, schemeError) };
}
