/** The geometry of a solve: its frame, its periods and the axes in each. One plan serves every density. */
import type { Problem } from '../../job/problem.ts';
import { spotsOf, type Asset } from '../../models/model.ts';
import { spotShape, varianceShape, type AxisShape } from './axis.ts';
import { Coordinates } from './coordinates.ts';
import { assetFrame, bestFrame, influence, type Frame } from './frame.ts';
import { endsOf, Envelope, LEAST_DEVIATION, type StateRange } from './reach.ts';
import { periodsOf, stepCount, type SteppedPeriod } from './schedule.ts';
import { varianceInfluence, varianceRange } from './variance.ts';

/** Periods that share one grid. */
export interface GridSegment {
  axes: AxisShape[];
  periods: SteppedPeriod[];
}

export interface Plan {
  frame: Frame;
  /** In order of time, as are their periods. */
  segments: GridSegment[];
  /** Whether some axis is too narrow for differences across it to give a gamma. */
  thin: boolean;
}

/** The width of an axis's dense part, in standard deviations. */
const CORE = 1.2;
/** The payoff's features are no wider than this in the logarithm, however large the volatility. */
const WIDEST_CORE = 1;
/** An earlier period gets a grid of its own when the range is this much narrower. */
const NARROWING = 1.9;
/** The least fraction of the full number of nodes that an axis gets. */
const LEAST_NODE_FRACTION = 0.3;
/** Of the range of two ratios that share their nodes, the dense part covers at least this fraction. */
const LEAST_CORE = 0.2;
/** An axis is thin if it is narrower than this fraction of the widest. */
const THIN = 0.15;
/** A thin axis is widened to this fraction, where its few cells are about as wide as the others'. */
const WIDENED = 0.5;
/**
 * Gamma is about the reciprocal of the whole life's deviation, and rounding adds to it the reciprocal of a cell's
 * square. So however little the spots move at first, an axis is no narrower than this times the root of that deviation.
 */
const ROUNDING_WIDTH = 2e-3;
/** An axis whose lowest path has fallen to this fraction of the centre goes on to zero, if zero can be reached. */
const NEAR_ZERO = 0.05;
/** A global grid sees this many times above every spot of interest, and down to zero. */
const GLOBAL_REACH = 8;
/** A global grid goes on for this factor beyond what it reports, because its far end distorts the region. */
export const FAR_FIELD = 4;
/**
 * A global grid's dense part is no narrower than this, for one asset and for more, where the boundary runs off
 * diagonally.
 */
const GLOBAL_CORE = { oneAsset: 0.01, moreAssets: 0.08 };
/** The least half-width of the variance axis, against today's √v: in a valuation, and in a global grid. */
const VARIANCE_FRACTIONS = { valuation: 0.01, global: 1 };

export function dividendAt({ dividends }: Asset, time: number): number {
  return dividends.find((dividend) => dividend.time === time)?.amount ?? 0;
}

/** For each period, the range of each spot axis at its end. */
function rangesOf(coordinates: Coordinates, periods: SteppedPeriod[]): StateRange[][] {
  const { model } = coordinates;
  const start = coordinates.pointOf(0, spotsOf(model));
  const envelopes = model.assets.map((_, k) => new Envelope(coordinates, k, start[k]));
  return periods.map(({ to }) =>
    envelopes.map((envelope, k) => {
      const range = envelope.advance(to);
      const dividend = dividendAt(model.assets[k], to);
      if (dividend > 0) envelope.drop(dividend / coordinates.scales(to)[k]);
      return range;
    }),
  );
}

/** The range that holds all of `ranges`, centred on the first. */
function union(ranges: StateRange[]): StateRange {
  const all = (path: keyof StateRange): number[] => ranges.map((range) => range[path]);
  return {
    lowest: Math.min(...all('lowest')),
    low: Math.min(...all('low')),
    centre: ranges[0].centre,
    high: Math.max(...all('high')),
    highest: Math.max(...all('highest')),
    deviation: Math.max(...all('deviation')),
  };
}

/** On a ratio axis the ridge is the centre, and so a node, whenever it is within reach. */
function centredOnRidge(range: StateRange): StateRange {
  if (range.lowest > 1 || range.highest < 1) return range;
  return { ...range, low: Math.min(range.low, 1), centre: 1, high: Math.max(range.high, 1) };
}

/** Ratios that share their nodes may differ widely in range. The narrowest sets the dense part, within a limit. */
function withNarrowestCore(joined: StateRange, ranges: StateRange[]): StateRange {
  const deviations = ranges.map(({ deviation }) => deviation);
  const power = Math.max(Math.min(...deviations) / Math.max(...deviations) || 1, LEAST_CORE);
  const drawnIn = (at: number): number => joined.centre * (at / joined.centre) ** power;
  return { ...joined, low: drawnIn(joined.low), high: drawnIn(joined.high) };
}

function shapeOf(given: StateRange, leastDeviation: number, reachesZero: boolean, nodeFraction: number): AxisShape {
  // A dividend may take all that the central path has, or all that any path has.
  const centre = Math.max(given.centre, given.high / 4) > 0 && given.low > 0 ? given.centre : 0;
  const range = { ...given, centre: centre || Math.max(given.centre, Math.min(given.highest / 8, 0.1)) || 1 };
  const [lowest, high] = endsOf(range, leastDeviation);
  const toZero = lowest === 0 || (reachesZero && lowest < NEAR_ZERO * range.centre);
  const shift = toZero ? (range.centre * Math.exp(-2 * Math.min(range.deviation, 5))) / 2 : 0;
  const width = Math.log((Math.max(range.high, range.centre) + shift) / (range.low + shift)) / 2;
  const core = Math.min(CORE * Math.max(width, leastDeviation), WIDEST_CORE);
  return spotShape({ low: toZero ? 0 : lowest, centre: range.centre, high, core }, shift, nodeFraction);
}

/** Nodes go where the payoff moves: the error of an axis is about its influence over the square of its nodes. */
function nodeFractionsOf(problem: Problem, frame: Frame, ranges: StateRange[]): number[] {
  const influences = ranges.map(({ deviation }, k) =>
    influence(problem, frame.directions[k], Math.min(Math.max(deviation, LEAST_DEVIATION), WIDEST_CORE)),
  );
  const most = Math.max(...influences);
  return influences.map((own, k) =>
    frame.ridge.includes(k) || k < frame.ratios ? 1 : Math.max(Math.sqrt(own / most), LEAST_NODE_FRACTION),
  );
}

/** Runs of periods that can share a grid, as their first and last index: no dividend within, and a like range. */
function runsOf({ model }: Problem, periods: SteppedPeriod[], ranges: StateRange[][]): [number, number][] {
  const width = (p: number): number => Math.max(...ranges[p].map(({ deviation }) => deviation), LEAST_DEVIATION);
  const runs: [number, number][] = [];
  for (let p = periods.length - 1; p >= 0; p--) {
    const paid = model.assets.some((asset) => dividendAt(asset, periods[p].to) > 0);
    if (runs.length === 0 || paid || width(runs[0][1]) > NARROWING * width(p)) runs.unshift([p, p]);
    else runs[0][0] = p;
  }
  return runs;
}

function varianceAxes({ model, expiry }: Problem, { movingVariance }: Frame, leastFraction: number): AxisShape[] {
  if (!model.variance) return [];
  const range = varianceRange(model.variance, movingVariance, expiry, leastFraction);
  return [varianceShape(range, Math.max(Math.sqrt(varianceInfluence(model, range, expiry)), LEAST_NODE_FRACTION))];
}

/** Makes a segment's spot axes from their ranges at its end. */
type Shaper = (ranges: StateRange[], from: number, to: number, atExpiry: StateRange[]) => AxisShape[];

function planWith(
  problem: Problem,
  coordinates: Coordinates,
  periods: SteppedPeriod[],
  shaper: Shaper,
  varianceFraction: number,
): Plan {
  const { frame } = coordinates;
  const ranges = rangesOf(coordinates, periods);
  const extra = varianceAxes(problem, frame, varianceFraction);
  const segments = runsOf(problem, periods, ranges).map(([first, last]) => {
    const own = ranges[last];
    const joined = own.map((range, k) => (frame.ridge.includes(k) ? union(frame.ridge.map((i) => own[i])) : range));
    for (let k = 0; k < frame.ratios; k++) joined[k] = centredOnRidge(joined[k]);
    if (frame.ratios > 1) joined[0] = withNarrowestCore(joined[0], own.slice(0, frame.ratios));
    const axes = shaper(joined, periods[first].from, periods[last].to, ranges[periods.length - 1]);
    const shared = axes.map((axis, k) => (frame.ridge.includes(k) ? axes[frame.ridge[0]] : axis));
    return { axes: [...shared, ...extra], periods: periods.slice(first, last + 1) };
  });
  const cores = segments[0].axes.filter(({ kind }) => kind === 'spot').map(({ core }) => core);
  return { frame, segments, thin: Math.min(...cores) < THIN * Math.max(...cores) };
}

export interface PlanOptions {
  /** Keeps every axis from being thin. */
  widened?: boolean;
  /** Closes in on today's spots, to tell on which side of a nearby exercise boundary they lie. */
  locallyRefined?: boolean;
}

/** For the value at today's spots. */
export function valuationPlan(problem: Problem, { widened = false, locallyRefined = false }: PlanOptions = {}): Plan {
  const frame = bestFrame(problem);
  const { assets } = problem.model;
  const coordinates = new Coordinates(frame, problem.model);
  const periods = periodsOf(problem, coordinates, locallyRefined);
  const shaper: Shaper = (ranges, _from, _to, atExpiry) => {
    const narrowest = atExpiry.map(({ deviation }) => ROUNDING_WIDTH * Math.sqrt(Math.min(deviation, WIDEST_CORE)));
    const nodeFractions = nodeFractionsOf(problem, frame, ranges);
    const widest = Math.min(Math.max(...ranges.map(({ deviation }) => deviation)), WIDEST_CORE);
    const least = ({ deviation }: StateRange, k: number): number =>
      Math.max(widened && deviation < THIN * widest ? WIDENED * widest : 0, narrowest[k], LEAST_DEVIATION);
    const reachesZero = (k: number): boolean => assets[k].skew !== undefined || assets[k].dividends.length > 0;
    return ranges.map((range, k) => shapeOf(range, least(range, k), reachesZero(k), nodeFractions[k]));
  };
  return planWith(problem, coordinates, periods, shaper, VARIANCE_FRACTIONS.valuation);
}

/** For the exercise region and the values far and wide, with the nodes densest among the spot vectors of `focus`. */
export function globalPlan(problem: Problem, focus: readonly (readonly number[])[]): Plan {
  const frame = assetFrame(problem);
  const coordinates = new Coordinates(frame, problem.model);
  const shaper: Shaper = (ranges, from, to) => {
    const points = [from, to].flatMap((time) => focus.map((spots) => coordinates.pointOf(time, spots)));
    return ranges.map(({ deviation, highest }, k) => {
      const places = (frame.ridge.includes(k) ? frame.ridge : [k]).flatMap((i) => points.map((point) => point[i]));
      const most = places.reduce((a, b) => Math.max(a, b));
      const least = places.reduce((a, b) => (b > 0 ? Math.min(a, b) : a), most);
      const centre = Math.sqrt(least * most);
      const width = Math.max(Math.log(most / centre), GLOBAL_CORE[ranges.length > 1 ? 'moreAssets' : 'oneAsset']);
      const core = Math.hypot(Math.min(CORE * deviation, WIDEST_CORE), width);
      const shift = (least * Math.exp(-2 * Math.min(deviation, 5))) / 4;
      return spotShape({ low: 0, centre, high: FAR_FIELD * most * Math.max(GLOBAL_REACH, highest), core }, shift, 1);
    });
  };
  return planWith(problem, coordinates, periodsOf(problem, coordinates, false), shaper, VARIANCE_FRACTIONS.global);
}

/** The cost of one solve, in nodes times steps. */
export function workOf({ segments }: Plan, density: number): number {
  return segments.reduce((work, { axes, periods }) => {
    const nodes = axes.reduce((count, { cells }) => count * (cells * density + 1), 1);
    return work + nodes * periods.reduce((steps, period) => steps + stepCount(period, density) + 1, 0);
  }, 0);
}
