/** A trained policy at other times and spots: for the charts, and as the strategy of the hedging study. */
import { mayExerciseToday } from '../../job/problem.ts';
import { zeroMatrix } from '../../math/matrix.ts';
import type { Strategy } from '../../simulation/hedging.ts';
import type { Explorer, SpotFigures } from '../method.ts';
import type { ExercisePolicy } from './policy.ts';
import { errorOf, continuationFrom, simulateOutcomes } from './price.ts';
import { FittedRegion } from './region.ts';
import { stream } from './streams.ts';

/** The move over which the hedge is differenced for a gamma, in deviations: wide enough to bridge the fits' knots. */
const GAMMA_MOVE = 0.15;
const LEAST_MOVE = 1e-6;

function hedgeAt(policy: ExercisePolicy, date: number, state: Float64Array, out: Float64Array): Float64Array {
  policy.setState(date, state);
  policy.shares(state, out);
  return out;
}

/** The price is simulated, on the same random numbers at every call. Delta and gamma are those of the fitted hedge. */
function figuresAt(
  policy: ExercisePolicy,
  region: FittedRegion,
  spots: readonly number[],
  paths: number,
): SpotFigures | null {
  const { problem, stepper, features } = policy;
  const start = stepper.today();
  start.set(spots);
  if (!policy.covers(0, start)) return null;
  const gain = problem.payoff.gain(spots);
  if (region.signedDistance(0, spots) <= 0) {
    const gamma = zeroMatrix(spots.length);
    return { price: gain, delta: problem.payoff.gainSlopes(spots), gamma, errorEstimate: policy.residualDeviation };
  }
  const outcomes = simulateOutcomes(
    policy,
    start,
    (path) => stream(problem, 'profile', path),
    (count) => count < paths,
  );
  const continuation = continuationFrom(policy, start, outcomes);

  const move = Math.max(GAMMA_MOVE * Math.min(features.deviation, 1), LEAST_MOVE);
  const hedge = (asset: number, by: number): Float64Array =>
    hedgeAt(policy, 0, start.with(asset, spots[asset] * (1 + by)), new Float64Array(spots.length));
  const slopes = spots.map((spot, i) => {
    const down = hedge(i, -move);
    return hedge(i, move).map((up, j) => (up - down[j]) / (2 * move * spot));
  });
  return {
    price: Math.max(continuation.value, mayExerciseToday(problem) ? gain : 0, 0),
    delta: [...hedge(0, 0)],
    gamma: slopes.map((row, i) => Array.from(row, (slope, j) => (slope + slopes[j][i]) / 2)),
    errorEstimate: errorOf(continuation),
  };
}

export function explorerOf(policy: ExercisePolicy, profilePaths: number): Explorer {
  const region = new FittedRegion(policy);
  return { region, at: (spots) => figuresAt(policy, region, spots, profilePaths) };
}

/** Exercises as level 0 does. Between dates it holds the hedge fitted for the last one. */
export function strategyOf(policy: ExercisePolicy): Strategy {
  const { times, levels } = policy.schedule;
  const dates = new Map(times.map((time, date) => [time, date]));
  const region = new FittedRegion(policy);
  return {
    times,
    shouldExercise(time, state, payoff) {
      const date = dates.get(time);
      if (date === undefined || !levels[0][date]) return false;
      if (date === 0) return region.signedDistance(0, state.subarray(0, -1)) <= 0;
      policy.setState(date, state);
      return policy.shouldExercise(payoff, policy.continuationValue(0), date, state);
    },
    delta(time, state, out) {
      const date = times.findLastIndex((start) => start <= time);
      hedgeAt(policy, date, state, out);
    },
  };
}
