/** Merges the parts of a valuation into its figures, and decides whether to exercise today. */
import type { Bounds } from '../../job/result.ts';
import { mergeHedging, type HedgingBatch } from '../../simulation/hedging.ts';
import { estimate, mergeSamples, type Estimate, type Sample } from '../../simulation/statistics.ts';
import { shortfallWarnings } from '../accuracy.ts';
import { kinkWarnings } from '../kinks.ts';
import type { Figures } from '../method.ts';
import { exercisedGreeks, noGreeks } from '../greeks.ts';
import { mergeGreeks, NO_BIAS, type GreekSample, type SimulatedGreeks } from './greek-errors.ts';
import type { Holder } from './policy.ts';
import { errorOf, holdingFrom, type Holding, type Outcomes } from './price.ts';
import { EDGE_CARRY } from './region.ts';

export interface Part {
  outcomes: Outcomes;
  gap: Sample;
  greeks?: GreekSample;
  hedging?: HedgingBatch;
}

/** A decision is clear when it would stand this many errors. */
const CLEAR = 3;
/** The rounding in a price, as a share of the notional. */
const ROUNDING = 1e-12;

/** By how much exercising today beats holding on; negative if it does not. */
function advantageOfExercise(holder: Holder, finest: number, holding: Holding): number {
  const { problem, policy, stepper } = holder;
  const today = stepper.today();
  const gain = problem.payoff.gain(today);
  if (gain <= 0 || !policy.schedule.rungs[0][0] || holder.shouldSurelyWait(gain, 0, today)) return -Infinity;
  if (!policy.schedule.american) return gain - finest;
  if (!problem.payoff.isConvex) return Math.min(gain - finest, gain - holding.value + holding.errors.dates);
  return gain - finest - EDGE_CARRY * (gain - holder.forwardGain(0, today));
}

/** The dual bound holds for rung 0's dates and paths. It is raised by what more dates and shorter steps may add. */
function boundsOf(finest: Estimate, gap: Estimate, { value, standardError, errors }: Holding, floor: number): Bounds {
  const moreDates = Math.max(value - finest.mean, 0) + CLEAR * Math.hypot(errors.dates, errors.steps);
  const upper = finest.mean + gap.mean + moreDates;
  return {
    lower: Math.max(finest.mean, floor),
    upper: Math.max(upper, floor),
    lowerError: finest.mean + CLEAR * finest.error > floor ? finest.error : 0,
    upperError: Math.hypot(standardError, gap.error),
  };
}

function exercisedFigures({ problem, stepper }: Holder): SimulatedGreeks {
  return {
    ...exercisedGreeks(problem.payoff, stepper.today()),
    greekErrors: noGreeks(stepper.size),
    greekBias: NO_BIAS,
  };
}

const CLOSE_CALL =
  'The option is so near its exercise boundary that the simulation cannot tell on which side it lies. ' +
  'Either choice loses little, but gamma and theta jump there.';

export function figuresOf(holder: Holder, parts: readonly Part[]): Figures {
  const { problem, stepper } = holder;
  const today = stepper.today();
  const [byRung, byStepper] = (['byRung', 'byStepper'] as const).map((kind) =>
    mergeSamples(parts.map((part) => part.outcomes[kind])),
  );
  const gap = estimate(mergeSamples(parts.map((part) => part.gap)));
  const finest = estimate(byRung);
  const holding = holdingFrom(holder, today, { byRung, byStepper }, gap);
  const floor = Math.max(holder.mayExerciseToday ? problem.payoff.gain(today) : 0, 0);

  const advantage = advantageOfExercise(holder, finest.mean, holding);
  const exerciseNow = advantage > 0;
  const clear = Math.abs(advantage) > CLEAR * Math.hypot(finest.error, gap.mean, holding.errors.steps);
  const price = exerciseNow ? floor : Math.max(holding.value, floor);
  // Waiting for the first date loses much on a kink, and can hide a premium as large as the dates' error.
  const isSure = exerciseNow && clear && (problem.payoff.isConvex || !holder.policy.schedule.american);
  const errorEstimate = Math.max(isSure ? 0 : errorOf(holding), ROUNDING * problem.notional);

  const greeks = parts.flatMap((part) => part.greeks ?? []);
  const merged = greeks.length > 0 && !exerciseNow ? mergeGreeks(problem, greeks) : undefined;
  const batches = parts.flatMap((part) => part.hedging ?? []);
  return {
    price,
    errorEstimate,
    exerciseNow,
    ...(greeks.length > 0 && (merged ?? exercisedFigures(holder))),
    warnings: [
      ...shortfallWarnings('regression', problem, price, errorEstimate),
      ...(clear ? [] : [CLOSE_CALL]),
      ...(merged ? [...merged.warnings, ...kinkWarnings(problem)] : []),
    ],
    ...(problem.outputs.has('bounds') && { bounds: boundsOf(finest, gap, holding, floor) }),
    ...(batches.length > 0 && { hedging: mergeHedging(problem, price, batches) }),
  };
}
