/**
 * Measures an edge's error on fresh paths from it. With C, g and c as in region.ts, three things can be wrong:
 *
 * - The fit of C. Paths that follow the policy show that.
 * - The policy, where it exercises too readily. Other paths must first wait m steps. From the true edge half of them lose
 *   the carry, which costs (m − 1)c/2 more; from a point short of it they do better, by √m times as much as C does.
 * - The edge may lie well inside the true region, where C − g is −c however far the true edge is. So the error must reach
 *   to a point from which the paths confirm that continuing is better.
 */
import { estimateOf, type Estimate } from '../../simulation/statistics.ts';
import type { ExercisePolicy } from './policy.ts';
import { stream } from './streams.ts';
import { PathEvaluator } from './path-evaluator.ts';

const CHECKING_PATHS = 24;
/** The most steps that the waiting paths wait. */
const LONGEST_WAIT = 4;
/** The search for a point that is confirmed goes out by this factor, and gives up at this move. */
const SEARCH_FACTOR = 1.5;
const FARTHEST = 1;

export class EdgeCheck {
  private readonly policy: ExercisePolicy;
  private readonly level: number;
  private readonly date: number;

  constructor(policy: ExercisePolicy, level: number, date: number) {
    this.policy = policy;
    this.level = level;
    this.date = date;
  }

  /** How far the fitted continuation value is from a simulated one, with that one's own error. */
  fitError(spots: ArrayLike<number>): number {
    const { mean, error } = this.simulated(spots, this.date);
    return Math.hypot(mean - this.fitted(spots), error);
  }

  /** How much better the paths that wait do than they would from the true edge, in units of C. They stop short of a dividend. */
  policyError(spots: ArrayLike<number>, carry: number): number {
    const { policy, date } = this;
    const { times, levels } = policy.schedule;
    const stops: number[] = [];
    for (let next = date + 1; next < times.length && stops.length < LONGEST_WAIT; next++) {
      if (policy.stepper.dividends[next]) break;
      if (levels[this.level][next]) stops.push(next);
    }
    if (stops.length < 2) return 0;
    const last = stops[stops.length - 1];
    const steps = (times[last] - times[date]) / (times[stops[0]] - times[date]);
    const expected = this.fitted(spots) - ((steps - 1) * carry) / 2;
    return Math.max(this.simulated(spots, last).mean - expected, 0) / Math.sqrt(steps);
  }

  /** The first move, from `least` on, at whose `spotsAt` continuing is worth more than the gain less `allowance`. */
  confirmedMove(spotsAt: (move: number) => number[], least: number, allowance: number): number {
    for (let move = least; move < FARTHEST; move *= SEARCH_FACTOR) {
      const spots = spotsAt(move);
      const { mean, error } = this.simulated(spots, this.date);
      if (mean - error + allowance > this.policy.problem.payoff.gain(spots)) return move;
    }
    return Math.max(least, FARTHEST);
  }

  private fitted(spots: ArrayLike<number>): number {
    this.policy.setState(this.date, this.stateAt(spots));
    return this.policy.continuationValue(this.level);
  }

  /** The continuation value with no exercise before `firstDate`, in the money of the check's date. */
  private simulated(spots: ArrayLike<number>, firstDate: number): Estimate {
    const { policy, level, date } = this;
    const evaluator = new PathEvaluator(policy, level + 1);
    const [state, random] = [this.stateAt(spots), stream(policy.problem, 'checking', date)];
    evaluator.firstDate = firstDate;
    const outcome = (): number => evaluator.evaluate(date, state, random)[level] / policy.stepper.discounts[date];
    return estimateOf(Array.from({ length: CHECKING_PATHS }, outcome));
  }

  private stateAt(spots: ArrayLike<number>): Float64Array {
    const state = this.policy.stepper.today();
    state.set(spots);
    return state;
  }
}
