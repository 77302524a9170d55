/**
 * Importance sampling for high volatility, where an asset's mean rests on paths too rare to be drawn.
 *
 * Each step picks the strike or an asset j with a chance pⱼ in proportion to its amount, and moves the shocks ε as that
 * asset's own measure would: by ρ·ⱼaⱼ, where aⱼ is its standard deviation over the step. What follows then counts with
 *
 *     weight = 1 / (p_strike + Σⱼ pⱼ·exp(aⱼεⱼ − aⱼ²/2))
 *
 * In effect all the amounts together become the numeraire, and in that unit every payoff is bounded.
 */
import type { Problem } from '../../job/problem.ts';
import type { Random } from '../../math/random.ts';
import type { PathStepper } from '../../simulation/stepper.ts';
import { localDeviations, forwardTerms, type ForwardTerms } from './features/forward-terms.ts';
import { carryAndVariance } from './schedule.ts';

/** Below this variance over the option's life, plain paths reach everything that matters. */
const PLAIN_VARIANCE = 1;
/** An amount beyond this is no longer pushed upward, lest it overflow. */
const LARGEST_AMOUNT = 1e60;
const LARGEST_SHIFT = 8;

export class ImportanceSampler {
  /** By step, the likelihood ratio of its last draw. */
  readonly weights: Float64Array;
  private readonly problem: Problem;
  private readonly stepper: PathStepper;
  /** Empty where plain sampling will do. */
  private readonly steps: ForwardTerms[];
  private readonly amounts: Float64Array;
  private readonly shifts: Float64Array;
  private readonly shocks: Float64Array;

  constructor(problem: Problem, stepper: PathStepper) {
    const { times, size } = stepper;
    const needed = carryAndVariance(problem).variance > PLAIN_VARIANCE;
    this.problem = problem;
    this.stepper = stepper;
    this.weights = new Float64Array(times.length - 1).fill(1);
    this.steps = needed ? times.slice(1).map((to, step) => forwardTerms(problem.model, times[step], to)) : [];
    this.amounts = new Float64Array(size);
    this.shifts = new Float64Array(size);
    this.shocks = new Float64Array(size + 1);
  }

  /** Draws the stepper's random numbers for a step from `state`, and returns their weight. */
  draw(step: number, state: Float64Array, random: Random): number {
    const { stepper, amounts, shifts, shocks } = this;
    const { payoff, model } = this.problem;
    stepper.draw(step, random);
    if (this.steps.length === 0) return 1;
    localDeviations(model, this.steps[step], state, shifts);
    const cash = Math.abs(payoff.strike) + Number.MIN_VALUE;
    let total = cash;
    for (let i = 0; i < amounts.length; i++) {
      total += amounts[i] = Math.abs(payoff.weights[i]) * state[i];
      shifts[i] = amounts[i] < LARGEST_AMOUNT ? Math.min(shifts[i], LARGEST_SHIFT) : 0;
    }
    let rest = total * random.uniform();
    let picked = 0;
    while (picked < amounts.length && rest >= amounts[picked]) rest -= amounts[picked++];
    if (picked < amounts.length) stepper.shift(step, picked, shifts[picked]);
    stepper.shocks(step, shocks);
    let likelihood = cash;
    for (let i = 0; i < amounts.length; i++)
      likelihood += amounts[i] * Math.exp(shifts[i] * (shocks[i] - shifts[i] / 2));
    return (this.weights[step] = total / likelihood);
  }

  /** Moves `state` over a step, to just before the next dividends, and returns the step's weight. */
  step(step: number, state: Float64Array, random: Random): number {
    const weight = this.draw(step, state, random);
    this.stepper.advance(step, state);
    return weight;
  }
}
