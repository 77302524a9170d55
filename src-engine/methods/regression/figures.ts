/** Merges the parts of a valuation into its figures, and decides whether to exercise today. */
import { mayExerciseToday } from '../../job/problem.ts';
import type { Bounds } from '../../job/result.ts';
import { mergeHedging, type HedgingBatch } from '../../simulation/hedging.ts';
import { estimate, mergeSamples, type Estimate, type Sample } from '../../simulation/statistics.ts';
import { shortfallWarnings } from '../accuracy.ts';
import { kinkWarnings } from '../kinks.ts';
import type { Figures } from '../method.ts';
import { exercisedGreeks, noGreeks } from '../greeks.ts';
import { mergeGreeks, NO_BIAS, type GreekSample, type SimulatedGreeks } from './greek-errors.ts';
import type { ExercisePolicy } from './policy.ts';
import { errorOf, continuationFrom, type Continuation, type Outcomes } from './price.ts';
import { EDGE_CARRY } from './region.ts';

export interface Part {
  outcomes: Outcomes;
  gap: Sample;
  greeks?: GreekSample;
  hedging?: HedgingBatch;
}

/** A decision is clear when it would stand this many errors. */
const CLEAR = 3;
/** The rounding in a price, as a fraction of the notional. */
const ROUNDING = 1e-12;

/** By how much exercising today beats continuing; negative if it does not. */
function advantageOfExercise(policy: ExercisePolicy, finest: number, continuation: Continuation): number {
  const { problem, schedule, stepper } = policy;
  const today = stepper.today();
  const gain = problem.payoff.gain(today);
  if (gain <= 0 || !schedule.levels[0][0] || policy.shouldSurelyWait(gain, 0, today)) return -Infinity;
  if (!schedule.american) return gain - finest;
  if (!problem.payoff.isConvex) return Math.min(gain - finest, gain - continuation.value + continuation.errors.dates);
  return gain - finest - EDGE_CARRY * (gain - policy.forwardGain(0, today));
}

/** The dual bound holds for level 0's dates and paths. It is raised by what more dates and shorter steps may add. */
function boundsOf(
  finest: Estimate,
  gap: Estimate,
  { value, standardError, errors }: Continuation,
  floor: number,
): Bounds {
  const moreDates = Math.max(value - finest.mean, 0) + CLEAR * Math.hypot(errors.dates, errors.steps);
  const upper = finest.mean + gap.mean + moreDates;
  return {
    lower: Math.max(finest.mean, floor),
    upper: Math.max(upper, floor),
    lowerError: finest.mean + CLEAR * finest.error > floor ? finest.error : 0,
    upperError: Math.hypot(standardError, gap.error),
  };
}

function exercisedFigures({ problem, stepper }: ExercisePolicy): SimulatedGreeks {
  return {
    ...exercisedGreeks(problem.payoff, stepper.today()),
    greekErrors: noGreeks(stepper.size),
    greekBias: NO_BIAS,
  };
}

const CLOSE_CALL =
  'The option is so near its exercise boundary that the simulation cannot tell on which side it lies. ' +
  'Either choice loses little, but gamma and theta jump there.';

export function figuresOf(policy: ExercisePolicy, parts: readonly Part[]): Figures {
  const { problem, stepper } = policy;
  const today = stepper.today();
  const [byLevel, byStepper] = (['byLevel', 'byStepper'] as const).map((kind) =>
    mergeSamples(parts.map((part) => part.outcomes[kind])),
  );
  const gap = estimate(mergeSamples(parts.map((part) => part.gap)));
  const finest = estimate(byLevel);
  const continuation = continuationFrom(policy, today, { byLevel, byStepper }, gap);
  const floor = Math.max(mayExerciseToday(problem) ? problem.payoff.gain(today) : 0, 0);

  const advantage = advantageOfExercise(policy, finest.mean, continuation);
  const exerciseNow = advantage > 0;
  const clear = Math.abs(advantage) > CLEAR * Math.hypot(finest.error, gap.mean, continuation.errors.steps);
  const price = exerciseNow ? floor : Math.max(continuation.value, floor);
  // Waiting for the first date loses much on a kink, and can hide a premium as large as the dates' error.
  const isSure = exerciseNow && clear && (problem.payoff.isConvex || !policy.schedule.american);
  const errorEstimate = Math.max(isSure ? 0 : errorOf(continuation), ROUNDING * problem.notional);

  const greeks = parts.flatMap((part) => part.greeks ?? []);
  const merged = greeks.length > 0 && !exerciseNow ? mergeGreeks(problem, greeks) : undefined;
  const batches = parts.flatMap((part) => part.hedging ?? []);
  return {
    price,
    errorEstimate,
    exerciseNow,
    ...(greeks.length > 0 && (merged ?? exercisedFigures(policy))),
    warnings: [
      ...shortfallWarnings('regression', problem, price, errorEstimate),
      ...(clear ? [] : [CLOSE_CALL]),
      ...(merged ? [...merged.warnings, ...kinkWarnings(problem)] : []),
    ],
    ...(problem.outputs.has('bounds') && { bounds: boundsOf(finest, gap, continuation, floor) }),
    ...(batches.length > 0 && { hedging: mergeHedging(problem, price, batches) }),
  };
}
