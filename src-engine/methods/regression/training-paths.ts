/**
 * The training paths. They start scattered about today's spots, so that even the first dates have something to fit.
 * Each step has its own random numbers, so only some dates need be kept in memory and the rest can be made again.
 */
import { dot } from '../../math/matrix.ts';
import type { ExercisePolicy } from './policy.ts';
import { forwardTerms, localDeviations } from './features/forward-terms.ts';
import { stream } from './streams.ts';

/** How many numbers of the paths are held at once, at most: 128 MB. */
const MOST_STORED = 16e6;
/** The scatter at the start, in standard deviations up to expiry: of each asset alone, and along the payoff's ray. */
const OWN_SCATTER = 0.15;
const NARROW_SCATTER = 0.2;
const WIDE_SCATTER = 1.3;
/** Of each asset alone about anchors, which must also fill the gaps between them. */
const ANCHORED_SCATTER = 0.4;
/** One path in this many is scattered widely, to find a boundary that is far from today's spots. */
const WIDE_EVERY = 4;
/** Where there is a choice, those paths are centred this many deviations into the money, where the boundary is. */
const WIDE_SHIFT = 1.3;
/** Of the log spots, at most. */
const LARGEST_SCATTER = 1;
/** Of the log variance. */
const VARIANCE_SCATTER = 0.3;

function scatteredStarts(policy: ExercisePolicy, paths: number, anchors: readonly (readonly number[])[]): Float64Array {
  const { problem, features, stepper } = policy;
  const { model, expiry } = problem;
  const { size } = stepper;
  const random = stream(problem, 'starts');
  const starts = new Float64Array(paths * (size + 1));
  const today = stepper.today();
  const own = new Float64Array(size);
  localDeviations(model, forwardTerms(model, 0, expiry), today, own);
  features.read(0, today);
  const bounded = (deviation: number): number => Math.min(deviation, LARGEST_SCATTER);
  const typical = bounded(Math.max(features.deviation, OWN_SCATTER * features.crossDeviation));
  const ownScatter = anchors.length > 1 ? ANCHORED_SCATTER : OWN_SCATTER;
  const hasChoice = policy.schedule.levels[0].slice(0, -1).includes(true);
  const shift = hasChoice ? WIDE_SHIFT * Math.sign(dot(problem.payoff.gainSlopes(today), features.ray)) : 0;
  for (let path = 0, at = 0; path < paths; path++, at += size + 1) {
    const anchor = anchors[Math.floor(random.uniform() * anchors.length)];
    const along =
      typical * (path % WIDE_EVERY === 0 ? shift + WIDE_SCATTER * random.normal() : NARROW_SCATTER * random.normal());
    for (let i = 0; i < size; i++) {
      const alone = ownScatter * Math.max(bounded(own[i]), typical / 2) * random.normal();
      starts[at + i] = anchor[i] * Math.exp(along * features.ray[i] + alone);
    }
    starts[at + size] = today[size] * (model.variance?.volOfVol ? Math.exp(VARIANCE_SCATTER * random.normal()) : 1);
  }
  return starts;
}

function nextStates({ problem, stepper, sampler }: ExercisePolicy, date: number, states: Float64Array): Float64Array {
  const random = stream(problem, 'training', date);
  const next = new Float64Array(states.length);
  const state = stepper.today();
  for (let at = 0; at < states.length; at += state.length) {
    for (let i = 0; i < state.length; i++) state[i] = states[at + i];
    sampler.step(date, state, random);
    stepper.payDividends(date + 1, state);
    next.set(state, at);
  }
  return next;
}

/** Yields each date before the expiry, the last first, with the paths' states after its dividends, path by path. */
export function* statesBackward(
  policy: ExercisePolicy,
  paths: number,
  anchors: readonly (readonly number[])[],
): Generator<[date: number, states: Float64Array]> {
  const dates = policy.stepper.times.length - 1;
  const starts = scatteredStarts(policy, paths, anchors);
  const span = starts.length * dates <= MOST_STORED ? dates : Math.ceil(Math.sqrt(dates));
  const checkpoints = [starts];
  for (let date = 0, states = starts; checkpoints.length * span < dates;) {
    states = nextStates(policy, date++, states);
    if (date % span === 0) checkpoints.push(states);
  }
  for (let k = checkpoints.length - 1; k >= 0; k--) {
    const first = k * span;
    const block = [checkpoints[k]];
    for (let date = first; date < Math.min(first + span, dates) - 1; date++) {
      block.push(nextStates(policy, date, block[date - first]));
    }
    for (let offset = block.length - 1; offset >= 0; offset--) yield [first + offset, block[offset]];
  }
}
