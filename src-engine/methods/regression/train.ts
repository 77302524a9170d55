/**
 * Fits a policy backward from the expiry, after Longstaff and Schwartz (2001), with the hedge fitted alongside the
 * value as in Potters, Bouchaud and Sestovic (2001).
 *
 * The hedge and the rough value are fitted to the next date's fitted value, which has no noise from later steps. The
 * fine values are fitted to what each path goes on to realise net of its hedge, so fitting errors do not pile up.
 */
import type { Problem } from '../../job/problem.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import type { Progress } from '../method.ts';
import { statesBackward } from './training-paths.ts';
import { designOf, HatRegression, quantileKnots } from './hat-fit.ts';
import { ExercisePolicy, dampingAt, type DateFits, type TrainedPolicy } from './policy.ts';
import type { Schedule } from './schedule.ts';
import { stream } from './streams.ts';

/** Rows for each cell of a fit, and the most cells: more would add noise, not detail. */
const ROWS_PER_CELL = 450;
const MOST_CELLS = 20;
const LEAST_CELLS = 3;
/** At each date a path's realised value is moved this fraction of the way to the fitted one: less noise, little bias. */
const FITTED_FRACTION = 0.25;

/** What the paths show at one date, and over the step from it. */
interface Rows {
  weights: Float64Array;
  scales: Float64Array;
  europeans: Float64Array;
  moneyness: Float64Array;
  gains: Float64Array;
  values: Float64Array;
  instruments: Float64Array;
  /** The payoffs at the next date, before and after its dividends. */
  cumDividend: Float64Array;
  exDividend: Float64Array;
}

function readRows(policy: ExercisePolicy, date: number, states: Float64Array, paths: number): Rows {
  const { problem, features, stepper, instruments } = policy;
  const column = (width = 1): Float64Array => new Float64Array(paths * width);
  const rows: Rows = {
    weights: column(),
    scales: column(),
    europeans: column(),
    moneyness: column(),
    gains: column(),
    values: column(features.values.length),
    instruments: column(instruments.length),
    cumDividend: column(),
    exDividend: column(),
  };
  const random = stream(problem, 'training', date);
  const [before, after] = [stepper.today(), stepper.today()];
  const hasDrop = policy.schedule.american && stepper.dividends[date + 1] !== undefined;
  for (let p = 0; p < paths; p++) {
    for (let i = 0; i < before.length; i++) before[i] = after[i] = states[p * before.length + i];
    features.read(date, before);
    rows.weights[p] = policy.sampler.step(date, after, random);
    policy.measureStep(stepper, date, before, after);
    rows.scales[p] = features.scale;
    rows.europeans[p] = features.european;
    rows.moneyness[p] = features.moneyness;
    rows.gains[p] = features.values[1];
    rows.values.set(features.values, p * features.values.length);
    rows.instruments.set(instruments, p * instruments.length);
    if (hasDrop) rows.cumDividend[p] = intrinsic(problem.payoff, after);
    stepper.payDividends(date + 1, after);
    rows.exDividend[p] = intrinsic(problem.payoff, after);
  }
  return rows;
}

/** For each level and path, in one date's money: the fitted value, and the value realised net of the hedge. */
interface PathValues {
  fitted: Float64Array[];
  realised: Float64Array[];
}

/** Turns the continuation values at `date` into the option's values there. */
function exercise(
  policy: ExercisePolicy,
  date: number,
  rows: Rows,
  states: Float64Array,
  pathValues: PathValues,
): void {
  const state = policy.stepper.today();
  const { levels, times } = policy.schedule;
  const expired = date === times.length - 1;
  for (let p = 0; p < rows.scales.length; p++) {
    const beforeDrop = rows.cumDividend[p] > rows.exDividend[p];
    const pays = beforeDrop ? rows.cumDividend[p] : rows.exDividend[p];
    for (let level = 0; level < levels.length; level++) {
      const continuation = pathValues.fitted[level][p];
      if (!expired) {
        if (!(pays > continuation && (beforeDrop || levels[level][date]))) continue;
        for (let i = 0; i < state.length; i++) state[i] = states[p * state.length + i];
        if (!policy.shouldExercise(pays, continuation, date, state)) continue;
      }
      pathValues.fitted[level][p] = pathValues.realised[level][p] = pays;
    }
  }
}

function minus(a: Float64Array, b: Float64Array): Float64Array {
  const difference = new Float64Array(a.length);
  for (let p = 0; p < a.length; p++) difference[p] = a[p] - b[p];
  return difference;
}

function deviationsByCell(places: Float64Array, residuals: Float64Array, cells: number): Float64Array {
  const squares = new Float64Array(cells);
  const counts = new Float64Array(cells);
  for (let p = 0; p < places.length; p++) {
    squares[places[p] | 0] += residuals[p] * residuals[p];
    counts[places[p] | 0]++;
  }
  return squares.map((sum, cell) => Math.sqrt(sum / Math.max(counts[cell], 1)));
}

function rangesByCell(places: Float64Array, values: Float64Array, cells: number): DateFits['trainingRange'] {
  const width = values.length / places.length;
  const low = new Float64Array(cells * width).fill(Infinity);
  const high = new Float64Array(cells * width).fill(-Infinity);
  for (let p = 0; p < places.length; p++) {
    for (let j = 0, at = (places[p] | 0) * width; j < width; j++, at++) {
      low[at] = Math.min(low[at], values[p * width + j]);
      high[at] = Math.max(high[at], values[p * width + j]);
    }
  }
  return { low, high };
}

/** Fits one date to the next date's `pathValues`, and turns those into the continuation values at this date. */
function fitDate(rows: Rows, pathValues: PathValues, discount: number): DateFits {
  const { weights, scales, europeans, moneyness, instruments } = rows;
  const paths = scales.length;
  const width = instruments.length / paths;
  const cells = Math.min(Math.max(Math.round(paths / ROWS_PER_CELL), LEAST_CELLS), MOST_CELLS);
  const values = designOf(rows.values, weights, rows.values.length / paths, true);
  const hedges = designOf(instruments, weights, width, false);
  const beyondEuropean = (next: Float64Array): Float64Array => {
    const excess = new Float64Array(paths);
    for (let p = 0; p < paths; p++)
      excess[p] = (discount * next[p]) / scales[p] - europeans[p] - instruments[p * width];
    return excess;
  };
  const target = beyondEuropean(pathValues.fitted[0]);

  const roughKnots = quantileKnots(moneyness, cells);
  const byMoneyness = new HatRegression(values, moneyness, roughKnots);
  const hedgeByMoneyness = new HatRegression(hedges, moneyness, roughKnots);
  const roughHedge = hedgeByMoneyness.fit(minus(target, byMoneyness.fitted(byMoneyness.fit(target))));
  const roughGains = hedgeByMoneyness.fitted(roughHedge);
  const roughValue = byMoneyness.fit(minus(target, roughGains));
  const rough = byMoneyness.fitted(roughValue);

  const timeValues = rough.map((value, p) => europeans[p] + value - rows.gains[p]);
  const fineKnots = quantileKnots(timeValues, cells);
  const byTimeValue = new HatRegression(values, timeValues, fineKnots);
  const hedgeByTimeValue = new HatRegression(hedges, timeValues, fineKnots);
  const fineHedge = hedgeByTimeValue.fit(minus(minus(target, roughGains), rough));
  const explained = hedgeByTimeValue.fitted(fineHedge).map((gain, p) => gain + roughGains[p] + rough[p]);

  const fine = pathValues.realised.map((realised, level) => {
    const rest = minus(beyondEuropean(realised), explained);
    const fit = byTimeValue.fit(rest);
    const fitted = byTimeValue.fitted(fit);
    const residuals = rest.map((value, p) => weights[p] * (value - fitted[p]));
    for (let p = 0; p < paths; p++) {
      const damping = dampingAt(rows.gains[p]);
      pathValues.fitted[level][p] = scales[p] * (europeans[p] + damping * (rough[p] + fitted[p]));
      realised[p] = pathValues.fitted[level][p] + (1 - FITTED_FRACTION) * damping * scales[p] * residuals[p];
    }
    return { fit, residuals };
  });
  const residualDeviation = deviationsByCell(byTimeValue.places, fine[0].residuals, fineKnots.length - 1);
  const trainingRange = rangesByCell(byMoneyness.places, rows.values, roughKnots.length - 1);
  return {
    roughValue,
    fineValues: fine.map(({ fit }) => fit),
    roughHedge,
    fineHedge,
    residualDeviation,
    trainingRange,
  };
}

/** Trains on `paths` paths that start around the `anchors`, which are vectors of spots. */
export function train(
  problem: Problem,
  schedule: Schedule,
  paths: number,
  anchors: readonly (readonly number[])[],
  progress?: Progress,
): TrainedPolicy {
  const fits: DateFits[] = [];
  const policy = new ExercisePolicy(problem, { schedule, fits });
  const { discounts } = policy.stepper;
  const columns = (): Float64Array[] => schedule.levels.map(() => new Float64Array(paths));
  const pathValues: PathValues = { fitted: columns(), realised: columns() };
  let later: Float64Array = new Float64Array();
  for (const [date, states] of statesBackward(policy, paths, anchors)) {
    const rows = readRows(policy, date, states, paths);
    exercise(policy, date + 1, rows, later, pathValues);
    fits.unshift(fitDate(rows, pathValues, discounts[date + 1] / discounts[date]));
    later = states;
    progress?.(fits.length / (schedule.times.length - 1));
  }
  return { schedule, fits };
}
