/**
 * The exercise policy: a fitted continuation value, and its hedge. At each date, as fractions of the features' scale,
 *
 *     continuation = european + rough(moneyness) + fine(timeValue),      timeValue = european + rough − gain
 *     hedge        = the European hedge + rough(moneyness) + fine(timeValue)
 *
 * where each fit is linear in the features with coefficients that vary with the coordinate in brackets. The time value
 * is close to zero on the exercise boundary, so the fine fits have their detail where it matters.
 */
import type { Problem } from '../../job/problem.ts';
import { coupledSteppers } from '../../simulation/coupled.ts';
import type { PathStepper } from '../../simulation/stepper.ts';
import { TINY, type Features } from './features/features.ts';
import { buildFeatures } from './features/index.ts';
import { addCoefficients, evaluate, locate, type HatFit } from './hat-fit.ts';
import type { Schedule } from './schedule.ts';
import { ImportanceSampler } from './importance-sampling.ts';

export interface DateFits {
  roughValue: HatFit;
  /** One for each level. */
  fineValues: HatFit[];
  roughHedge: HatFit;
  fineHedge: HatFit;
  /** For each cell of the fine fits, the root mean square of what level 0's leaves unexplained. */
  residualDeviation: Float64Array;
  /** By cell of the rough fits, then feature: the range that the training paths covered. */
  trainingRange: { low: Float64Array; high: Float64Array };
}

/** Plain data. There are fits for every date before the expiry. */
export interface TrainedPolicy {
  schedule: Schedule;
  fits: DateFits[];
}

/** The fits are not trusted further than this fraction of their range outside it. */
const TRUSTED_OVERSHOOT = 0.25;
/** Features this close are the same for any fit. */
const SAME_FEATURE = 1e-6;

/** The fits are damped once what the option receives is less than this fraction of the scale. */
const DAMPED_BELOW = 0.02;

/** The fits' errors go with the scale, but an option is worth no more than what it receives, which may be far less. */
export function dampingAt(gain: number): number {
  return Math.min((1 + gain) / (2 * DAMPED_BELOW), 1);
}

/** Reads a trained policy at one date and state at a time. */
export class ExercisePolicy {
  readonly problem: Problem;
  readonly schedule: Schedule;
  readonly stepper: PathStepper;
  /** On the same random numbers with substeps twice as long, where the paths are not exact. */
  readonly coarseStepper: PathStepper | undefined;
  readonly sampler: ImportanceSampler;
  /** Whether it is the `coarsened` form of another. */
  readonly isCoarse: boolean;
  readonly features: Features;
  /** The mean-zero quantities of the last step from which a hedge is made. */
  readonly instruments: Float64Array;
  private readonly fits: DateFits[];
  private readonly returns: Float64Array;
  private readonly shocks: Float64Array;
  private readonly multiples: Float64Array;
  private date = 0;
  private rough = 0;
  private roughPlace = 0;
  private finePlace = 0;

  constructor(problem: Problem, { schedule, fits }: TrainedPolicy, finer?: ExercisePolicy) {
    const { times } = schedule;
    this.problem = problem;
    this.schedule = schedule;
    this.fits = fits;
    const { fine, coarse } = finer
      ? { fine: finer.coarseStepper ?? finer.stepper }
      : coupledSteppers(problem.model, times);
    this.stepper = fine;
    this.coarseStepper = coarse;
    this.sampler = finer?.sampler ?? new ImportanceSampler(problem, this.stepper);
    this.isCoarse = finer !== undefined;
    this.features = buildFeatures(problem, times);
    this.instruments = new Float64Array(this.features.exposures.length + this.features.curvatureCount);
    this.multiples = this.instruments.slice();
    this.returns = new Float64Array(this.stepper.size);
    this.shocks = new Float64Array(this.stepper.size + 1);
  }

  /** On the same random numbers, with the next levels' dates and fits and with the coarse stepper. */
  coarsened(): ExercisePolicy {
    const { schedule, fits } = this;
    const first = schedule.american ? 1 : 0;
    const trained = {
      schedule: { ...schedule, levels: schedule.levels.slice(first) },
      fits: fits.map((own) => ({ ...own, fineValues: own.fineValues.slice(first) })),
    };
    return new ExercisePolicy(this.problem, trained, this);
  }

  /** Reads a state just after the date's dividends. The methods below answer for it. */
  setState(date: number, state: Float64Array): void {
    const { features } = this;
    const { roughValue, fineHedge } = this.fits[date];
    features.read(date, state);
    this.date = date;
    this.roughPlace = locate(roughValue.knots, features.moneyness);
    this.rough = features.european + evaluate(roughValue, this.roughPlace, features.values);
    this.finePlace = locate(fineHedge.knots, this.rough - features.values[1]);
  }

  /** As `setState`, and tells whether the training paths came near enough to the state for the fits to hold there. */
  covers(date: number, state: Float64Array): boolean {
    this.setState(date, state);
    const { low, high } = this.fits[date].trainingRange;
    const { values } = this.features;
    return values.every((value, j) => {
      const at = (this.roughPlace | 0) * values.length + j;
      return Math.max(low[at] - value, value - high[at]) <= TRUSTED_OVERSHOOT * (high[at] - low[at]) + SAME_FEATURE;
    });
  }

  /** The continuation value, in that date's money. */
  continuationValue(level: number): number {
    const { scale, values, european } = this.features;
    const fine = evaluate(this.fits[this.date].fineValues[level], this.finePlace, values);
    return scale * (european + this.damping * (this.rough - european + fine));
  }

  /** How far a path's outcome from here strays from `continuationValue`, which bounds the fit's own error. */
  get residualDeviation(): number {
    return this.features.scale * this.fits[this.date].residualDeviation[this.finePlace | 0];
  }

  /** Whether to take `pays` rather than continue. */
  shouldExercise(pays: number, continuation: number, date: number, state: Float64Array): boolean {
    return pays > continuation && pays > 0 && !this.shouldSurelyWait(pays, date, state);
  }

  /** Whether waiting one step is as good as `pays`, whatever the fits say. */
  shouldSurelyWait(pays: number, date: number, state: Float64Array): boolean {
    return this.problem.payoff.isConvex && this.schedule.american && pays * (1 - TINY) <= this.forwardGain(date, state);
  }

  /** The gain at the next date's forward prices, discounted to this date. Waiting for a convex payoff is worth more. */
  forwardGain(date: number, state: Float64Array): number {
    const { returns: forwards, stepper } = this;
    for (let i = 0; i < forwards.length; i++) forwards[i] = state[i] * stepper.growth[date][i];
    return (this.problem.payoff.gain(forwards) * stepper.discounts[date + 1]) / stepper.discounts[date];
  }

  /** Sets `instruments` for the step just taken from `date`, whose state the features last read. */
  measureStep(stepper: PathStepper, date: number, before: Float64Array, after: Float64Array): void {
    const { returns, instruments, features } = this;
    const growth = stepper.growth[date];
    for (let i = 0; i < returns.length; i++) {
      const expected = before[i] * growth[i];
      returns[i] = expected > 0 ? after[i] / expected - 1 : 0;
    }
    for (let j = 0; j < features.exposures.length; j++) {
      const exposure = features.exposures[j];
      let sum = 0;
      for (let i = 0; i < returns.length; i++) sum += exposure[i] * returns[i];
      instruments[j] = sum;
    }
    stepper.shocks(date, this.shocks);
    features.curvatures(this.shocks, instruments, features.exposures.length);
  }

  /** The hedge's gain over the step just measured, in the money of the step's start. Its mean is zero. */
  hedgeGain(): number {
    const { instruments } = this;
    const { roughHedge, fineHedge } = this.fits[this.date];
    const fitted =
      evaluate(roughHedge, this.roughPlace, instruments) + evaluate(fineHedge, this.finePlace, instruments);
    return this.features.scale * (instruments[0] + this.damping * fitted);
  }

  private get damping(): number {
    return dampingAt(this.features.values[1]);
  }

  /** Writes how many shares of each asset the hedge holds. */
  shares(state: Float64Array, out: Float64Array): void {
    const { multiples } = this;
    const { exposures, scale } = this.features;
    const { roughHedge, fineHedge } = this.fits[this.date];
    multiples.fill(0);
    addCoefficients(roughHedge, this.roughPlace, multiples);
    addCoefficients(fineHedge, this.finePlace, multiples);
    for (let i = 0; i < out.length; i++) {
      let exposure = 0;
      for (let j = 0; j < exposures.length; j++) exposure += multiples[j] * exposures[j][i];
      out[i] = state[i] > 0 ? (scale * (exposures[0][i] + this.damping * exposure)) / state[i] : 0;
    }
  }
}
