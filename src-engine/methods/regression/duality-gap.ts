/**
 * How much better than level 0 any policy on the same dates could do: the duality gap of Andersen and Broadie (2004).
 *
 * With Zₖ the discounted payoff and Qₖ the policy's continuation value at date k, the gap is the mean over paths of
 *
 *     maxₖ [ (Zₖ − Qₖ where the policy continues, else 0) + Σ (Qⱼ − Zⱼ) over earlier dates j where it exercises ]
 *
 * Each Qₖ is simulated from that point. The noise in it can only raise the mean of the maximum, so the bound errs on
 * the safe side. Paths are spent only where the date could set the maximum, as in Broadie and Cao (2008).
 */
import type { Random } from '../../math/random.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import { emptySample, observe, type Sample } from '../../simulation/statistics.ts';
import type { ExercisePolicy } from './policy.ts';
import { PathEvaluator } from './path-evaluator.ts';

/** A date is passed over if the fit puts it this many residual deviations below the maximum. */
const CLEAR_BY_FIT = 3;
/** Inner paths double from this number until the date is this many standard errors below the maximum. */
const FIRST_INNER_PATHS = 4;
const CLEAR_BY_SAMPLE = 2.5;
/** The least outer paths of a batch. */
const LEAST_PATHS = 4;

/** The continuation value by nested simulation. Sampling stops early once the date is clearly short of the maximum. */
function nestedEstimate(
  evaluator: PathEvaluator,
  date: number,
  state: Float64Array,
  random: Random,
  limits: { most: number; residualDeviation: number; shortBy: (value: number) => number },
): number {
  let sum = 0;
  let squares = 0;
  for (let count = 1, check = FIRST_INNER_PATHS; ; count++) {
    const outcome = evaluator.evaluate(date, state, random)[0];
    sum += outcome;
    squares += outcome * outcome;
    if (count < check) continue;
    check *= 2;
    const mean = sum / count;
    const error = Math.sqrt(Math.max((squares - sum * mean) / (count - 1), limits.residualDeviation ** 2) / count);
    if (count >= limits.most || limits.shortBy(mean) >= CLEAR_BY_SAMPLE * error) return mean;
  }
}

function gapOnOnePath(evaluator: PathEvaluator, most: number, random: Random): number {
  const { policy, stepper } = evaluator;
  const { payoff } = policy.problem;
  const { levels, american, times } = policy.schedule;
  const state = stepper.today();
  let best = 0;
  let forgone = 0;
  let weight = 1;
  for (let date = 1; date < times.length - 1; date++) {
    weight *= policy.sampler.step(date - 1, state, random);
    evaluator.steps++;
    const cumDividend = american && stepper.dividends[date] ? intrinsic(payoff, state) : 0;
    stepper.payDividends(date, state);
    const pays = Math.max(cumDividend, intrinsic(payoff, state));
    if (pays === 0 || !levels[0][date]) continue;
    policy.setState(date, state);
    const discount = stepper.discounts[date];
    const continuation = policy.continuationValue(0);
    const residualDeviation = discount * policy.residualDeviation;
    const side = policy.shouldExercise(pays, continuation, date, state) ? 1 : -1;
    if (side < 0 && policy.shouldSurelyWait(pays, date, state)) continue;
    const shortBy = (value: number): number => (best - forgone) / weight - side * (value - discount * pays);
    if (side < 0 && shortBy(discount * continuation) > CLEAR_BY_FIT * residualDeviation) continue;
    const value = nestedEstimate(evaluator, date, state, random, { most, residualDeviation, shortBy });
    best -= weight * Math.min(shortBy(value), 0);
    if (side > 0) forgone += weight * (value - discount * pays);
  }
  return best;
}

/** The gap on as many paths as `steps` steps allow, with at most `innerPaths` for each continuation value. */
export function sampleGap(policy: ExercisePolicy, steps: number, innerPaths: number, random: Random): Sample {
  const evaluator = new PathEvaluator(policy, 1);
  const sample = emptySample(1);
  while (evaluator.steps < steps || sample.count < LEAST_PATHS)
    observe(sample, [gapOnOnePath(evaluator, innerPaths, random)]);
  return sample;
}
