/**
 * Follows an exercise policy along one path. With τ the date of exercise and D the discount factor,
 *
 *     outcome = D(τ)·payoff(τ) − the hedge's discounted gains up to τ
 *
 * The gains are a martingale control variate, so the outcome's mean is the policy's value whatever the quality of the
 * fits. Under importance sampling each term carries the path's likelihood ratio so far, and the continuation value is
 * hedged against the changes of that ratio.
 */
import type { Random } from '../../math/random.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import type { PathStepper } from '../../simulation/stepper.ts';
import type { ExercisePolicy } from './policy.ts';

export class PathEvaluator {
  /** By level, in today's money. */
  readonly outcomes: Float64Array;
  /** Level 0's exercise: its date, what it paid, whether it came before that date's dividends, and the state then. */
  stop = 0;
  paid = 0;
  beforeDrop = false;
  /** The path's weight at that exercise. */
  weight = 1;
  readonly final: Float64Array;
  /** The date that the last path reached. */
  reached = 0;
  /** How many steps all its paths have taken. */
  steps = 0;
  /** No level exercises before this date. */
  firstDate = 0;
  /** Called before each step, once the policy has read the state. */
  onStep: ((date: number, state: Float64Array) => void) | undefined;

  readonly policy: ExercisePolicy;
  readonly stepper: PathStepper;
  private readonly state: Float64Array;
  private readonly earlier: Float64Array;

  /** Follows the first `levelCount` levels, in the market of `stepper`. */
  constructor(policy: ExercisePolicy, levelCount = policy.schedule.levels.length, stepper = policy.stepper) {
    this.policy = policy;
    this.stepper = stepper;
    this.outcomes = new Float64Array(levelCount);
    this.state = stepper.today();
    this.earlier = stepper.today();
    this.final = stepper.today();
  }

  /**
   * Continues at `from` and follows the policy after it. Up to the date `drawn`, or throughout without `random`, it
   * takes the random numbers that were last drawn.
   */
  evaluate(from: number, start: Float64Array, random?: Random, drawn = from): Float64Array {
    const { policy, stepper, state, earlier, outcomes } = this;
    const { payoff } = policy.problem;
    const { levels, american, times } = policy.schedule;
    let gains = 0;
    let weight = 1;
    let open = (1 << outcomes.length) - 1;
    state.set(start);
    policy.setState(from, state);
    for (let date = from + 1; open !== 0; date++) {
      this.onStep?.(date - 1, state);
      const likelihoodRatio =
        random && date > drawn ? policy.sampler.draw(date - 1, state, random) : policy.sampler.weights[date - 1];
      earlier.set(state);
      stepper.advance(date - 1, state);
      policy.measureStep(stepper, date - 1, earlier, state);
      const reweighted = likelihoodRatio === 1 ? 0 : (likelihoodRatio - 1) * policy.continuationValue(0);
      gains += stepper.discounts[date - 1] * weight * (likelihoodRatio * policy.hedgeGain() + reweighted);
      weight *= likelihoodRatio;
      this.steps++;
      this.reached = date;

      let cumDividend = 0;
      if (stepper.dividends[date]) {
        if (american) cumDividend = intrinsic(payoff, state);
        earlier.set(state);
        stepper.payDividends(date, state);
      }
      const exDividend = intrinsic(payoff, state);
      const beforeDrop = cumDividend > exDividend;
      const pays = beforeDrop ? cumDividend : exDividend;
      const expired = date === times.length - 1;
      if (!expired) policy.setState(date, state);
      for (let level = 0; level < outcomes.length; level++) {
        if ((open & (1 << level)) === 0) continue;
        const allowed = pays > 0 && date >= this.firstDate && (beforeDrop || levels[level][date]);
        if (!expired && !(allowed && policy.shouldExercise(pays, policy.continuationValue(level), date, state)))
          continue;
        open ^= 1 << level;
        outcomes[level] = stepper.discounts[date] * weight * pays - gains;
        if (level === 0) this.record(date, pays, beforeDrop, weight);
      }
    }
    return outcomes;
  }

  private record(date: number, paid: number, beforeDrop: boolean, weight: number): void {
    this.weight = weight;
    this.stop = date;
    this.paid = paid;
    this.beforeDrop = beforeDrop;
    this.final.set(beforeDrop ? this.earlier : this.state);
  }
}
