/**
 * Bounds on the price that hold whether or not the computed boundary is right. On a grid of dates, let U be the
 * early-exercise representation with that boundary, its time integral summed over the dates, and A the carry that has
 * accrued on dates spent in the exercise region. M = U + A, discounted, is a martingale for any boundary, so
 *
 *     lower = U₀ + E[payoff − M at the first date in the region]      (M is the control variate),
 *     upper = U₀ + E[max over the dates of (payoff + allowance − M)]  (Rogers's, and Haugh and Kogan's, dual).
 *
 * A holder who would exercise between dates loses at most one step's carry by waiting for the next. That is the
 * allowance, and with it the upper bound holds for the American option and not only for the dates.
 */
import type { Bounds } from '../../../job/result.ts';
import { dot } from '../../../math/matrix.ts';
import { Random } from '../../../math/random.ts';
import { spotsOf } from '../../../models/model.ts';
import { intrinsic } from '../../../payoffs/payoff.ts';
import { estimateOf } from '../../../simulation/statistics.ts';
import { PathStepper } from '../../../simulation/stepper.ts';
import type { Progress } from '../../method.ts';
import type { European } from '../expectation/european.ts';
import { originToday, Representation } from '../expectation/representation.ts';
import { ratioVariance, type SolverContext } from '../problem/context.ts';
import { LegPoint } from '../problem/legs.ts';
import { nestedOrder, type Resolution } from '../problem/resolution.ts';
import { settlingCuts, spanNodes, spansFrom } from '../quadrature/time-rule.ts';
import { SCHEMES } from '../schemes.ts';
import type { Surface } from '../surface/surface.ts';

/** Cells tile each period, and the dates are their middles, with today and the expiry as cells of no width. */
interface ExerciseDate {
  time: number;
  width: number;
}

/** The nearest dates are summed one by one. Beyond them the sum is a midpoint rule, and equals its integral. */
const SUMMED_DATES = 2;
const SPAN_POINTS = 7;

function exerciseDates({ periods, expiry }: SolverContext, count: number): ExerciseDate[] {
  const middles = periods.flatMap(({ start, end }) => {
    const cells = Math.ceil((count * (end - start)) / expiry);
    const width = (end - start) / cells;
    return Array.from({ length: cells }, (_, k) => ({ time: start + (k + 0.5) * width, width }));
  });
  return [{ time: 0, width: 0 }, ...middles, { time: expiry, width: 0 }];
}

/** Σ width · E[discounted carry; exercise region] over the dates after date `index`, from a point near the boundary. */
function premiumAfter(
  context: SolverContext,
  representation: Representation,
  dates: readonly ExerciseDate[],
  index: number,
  point: LegPoint,
): number {
  const origin = { time: dates[index].time, point };
  const near = dates.slice(index + 1, Math.min(index + 1 + SUMMED_DATES, dates.length - 1));
  const nodes = near.map(({ time, width }) => ({ elapsed: time - origin.time, weight: width }));
  const last = near.at(-1);
  if (last && index + 2 + SUMMED_DATES < dates.length) {
    const from = last.time + last.width / 2 - origin.time;
    const cuts = settlingCuts(context, point.mix, origin.time);
    nodes.push(...spansFrom(context.periods, origin.time, cuts, from).flatMap((span) => spanNodes(span, SPAN_POINTS)));
  }
  return nodes.reduce(
    (sum, { elapsed, weight }) => sum + weight * (representation.after(origin, elapsed, 'value')?.value ?? 0),
    0,
  );
}

export interface BoundsBatch {
  /** This batch's part of the dates' sum in U₀. */
  premiumPart: number;
  /** Each path's term in the two expectations. */
  lower: number[];
  upper: number[];
}

export const BOUNDS_BATCHES = 8;
/** The maximum lies where M is below the payoff. That is looked for within this many steps' deviations of the boundary… */
const ZONE = 3;
/** …and on this many dates of each path wherever it is. The zone widens by this factor past any place it is found. */
const SPOT_CHECKS = 8;
const WIDENING = 1.5;
/** A path this many steps' deviations out of the money was not in it since the last date. */
const OUT_OF_REACH = 4;
const STREAM = 0xb0;

class PathEvaluator {
  private readonly context: SolverContext;
  private readonly surface: Surface;
  private readonly dates: ExerciseDate[];
  private readonly stepper: PathStepper;
  private readonly nested: Representation;
  private readonly point: LegPoint;
  /** By date: the legs' yields just before it, and the deviation of ln(P/R) over the step to it. */
  private readonly yields: Float64Array[];
  private readonly deviations: number[];
  private zone = ZONE;
  /** The most by which U has been seen below the payoff and its allowance. */
  private worstShortfall = 0;

  constructor(context: SolverContext, surface: Surface, dates: ExerciseDate[], nested: Representation) {
    const times = dates.map(({ time }) => time);
    this.context = context;
    this.surface = surface;
    this.dates = dates;
    this.nested = nested;
    this.stepper = new PathStepper(context.problem.model, times);
    this.point = new LegPoint(context.legs);
    this.yields = times.map((time, k) => context.diffusion.yieldsAt(k === times.length - 1 ? times[k - 1] : time));
    this.deviations = dates.map(({ time }, k) => {
      const [from, step] = k === 0 ? [0, times[1]] : [times[k - 1], time - times[k - 1]];
      return Math.sqrt(ratioVariance(context, context.today.mix, from, from) * Math.max(step, dates[1].width));
    });
  }

  /** One path's terms, after today. */
  evaluate(random: Random): { lower: number; upper: number } {
    const { context, dates, stepper, point } = this;
    const { payoff } = context.problem;
    const state = stepper.today();
    const checkEvery = Math.ceil(dates.length / SPOT_CHECKS);
    const checkPhase = Math.floor(random.uniform() * checkEvery);
    let accrued = 0;
    let lower: number | undefined;
    let upper = -Infinity;
    for (let k = 1; k < dates.length; k++) {
      stepper.step(k - 1, state, random);
      const { time, width } = dates[k];
      const discount = stepper.discounts[k];
      const gain = payoff.gain(state);
      const last = k === dates.length - 1;
      point.atSpots(state);
      if (point.logRatio > OUT_OF_REACH * this.deviations[k] && !last) continue;
      const paidYields = this.yields[k].map((q, j) => q * context.legs.side[j]);
      const carry = -dot(point.values, paidYields);
      const inReach = point.logRatio <= OUT_OF_REACH * this.deviations[k];
      const allowance = inReach ? Math.max(carry, 0) * (time - dates[k - 1].time) : 0;
      if (last) return { lower: lower ?? -accrued, upper: Math.max(upper, discount * allowance - accrued) };

      const signedDistance = (point.logRatio - this.surface.logBoundary(time, point)) / this.deviations[k];
      if (signedDistance <= 0) accrued += discount * carry * width;
      if (signedDistance > this.zone && k % checkEvery !== checkPhase) continue;
      const value = this.valueAt(k, state);
      if (signedDistance <= 0 && gain > 0) lower ??= discount * (gain - value) - accrued;
      const shortfall = discount * (gain + allowance - value);
      upper = Math.max(upper, shortfall - accrued);
      if (shortfall > 0 && Number.isFinite(signedDistance)) this.zone = Math.max(this.zone, WIDENING * signedDistance);
      this.worstShortfall = Math.max(this.worstShortfall, shortfall);
      // The carry only accrues, so from here on no date can beat the best.
      if (lower !== undefined && WIDENING * this.worstShortfall - accrued < upper) break;
    }
    return { lower: lower ?? 0, upper };
  }

  private valueAt(index: number, state: Float64Array): number {
    const point = new LegPoint(this.context.legs).atSpots(state);
    const european = this.nested.atExpiry({ time: this.dates[index].time, point }, 'value').value;
    return european + premiumAfter(this.context, this.nested, this.dates, index, point);
  }
}

export function boundsBatch(
  context: SolverContext,
  surface: Surface | null,
  resolution: Resolution,
  batch: number,
  progress: Progress,
): BoundsBatch {
  const { problem } = context;
  const { boundsDates, boundsPaths } = SCHEMES[problem.accuracy];
  const dates = exerciseDates(context, boundsDates);
  const origin = originToday(context);
  const fine = new Representation(context, surface, resolution.pricing, STREAM, batch);
  const premiumPart = dates
    .filter(({ width }, k) => width > 0 && k % BOUNDS_BATCHES === batch)
    .reduce((sum, { time, width }, k) => sum + width * (fine.after(origin, time, 'value', k)?.value ?? 0), 0);
  if (!surface) return { premiumPart, lower: [0], upper: [0] };

  const nested = new Representation(context, surface, nestedOrder(resolution), STREAM + 1, batch);
  const evaluator = new PathEvaluator(context, surface, dates, nested);
  const random = new Random(problem.seed, STREAM, batch);
  const paths = Array.from({ length: boundsPaths }, (_, path) => {
    progress(path / boundsPaths);
    return evaluator.evaluate(random);
  });
  return { premiumPart, lower: paths.map(({ lower }) => lower), upper: paths.map(({ upper }) => upper) };
}

/** Today is a date too: the holder may take the payoff at once. */
export function mergeBounds({ problem }: SolverContext, batches: readonly BoundsBatch[], european: European): Bounds {
  const start = batches.reduce((sum, batch) => sum + batch.premiumPart, european.value);
  const payoff = problem.exercise.style === 'american' ? intrinsic(problem.payoff, spotsOf(problem.model)) : 0;
  // Batches differ in their scramblings as well as their paths, so the errors are taken between batches.
  const meanOf = (terms: number[]): number => estimateOf(terms).mean;
  const lower = estimateOf(batches.map((batch) => meanOf(batch.lower)));
  const upper = estimateOf(batches.map((batch) => meanOf(batch.upper.map((term) => Math.max(term, payoff - start)))));
  const errorOf = (error: number): number => Math.hypot(error, european.error);
  const held = start + lower.mean;
  return {
    lower: Math.max(held, payoff),
    upper: Math.max(start + upper.mean, held),
    lowerError: held > payoff ? errorOf(lower.error) : 0,
    upperError: errorOf(upper.error),
  };
}
