/**
 * A grid's exercise boundary through time. An edge is given as the ratio w of the side paid to the side received: z for a
 * put and 1/z for a call. The region is far ≤ w ≤ near, and an edge that does not exist is 0.
 */
import { localFit } from '../../math/local-fit.ts';
import type { GridSolution, Snapshot } from './grid.ts';
import { placeOn, type Mesh } from './mesh.ts';
import type { Portfolios } from './portfolios.ts';
import type { Interval } from './schedule.ts';
import type { Window } from './windows.ts';

export type Edge = [near: number, far: number];

/** A time this close before an ex-date is its eve. */
const EVE = 1e-8;
/** Stands for an edge at z = 0 for a call, which is then exercised at any level. */
const UNBOUNDED = 1e30;
/**
 * The lines in a smoothing fit have Gaussian weights this wide in their axis's angle, and at least this many lines wide.
 * A correction mends a projected edge's ripples, so that fit is the narrowest, and keeps them.
 */
const SMOOTHING_ANGLE = 0.45;
const LEAST_SMOOTHING = 0.85;
const SMOOTHING_DEGREE = 4;

function ratioOf({ orientation }: Portfolios, level: number): number {
  if (!Number.isFinite(level)) return 0;
  return orientation > 0 ? Math.max(level, 0) : level < 0 ? -1 / level : UNBOUNDED;
}

/** Cubic across lines, unless the region misses one of the four. */
function across(ratios: ArrayLike<number>, offset: number, count: number, place: number): number {
  const line = Math.min(Math.floor(place), count - 2);
  const t = place - line;
  const [low, high] = [ratios[offset + line], ratios[offset + line + 1]];
  const straight = low + t * (high - low);
  if (line === 0 || line === count - 2) return straight;
  const [before, after] = [ratios[offset + line - 1], ratios[offset + line + 2]];
  if (!(Math.min(before, low, high, after) > 0)) return straight;
  const bends = (2 - t) * (before - 2 * low + high) + (1 + t) * (low - 2 * high + after);
  return Math.max(straight - (t * (1 - t) * bends) / 6, 0);
}

export function edgeIn(portfolios: Portfolios, mesh: Mesh, { edges }: Snapshot, mix: number): Edge {
  if (!edges) return [0, 0];
  return edgeAcross(
    mesh,
    edges.map((level) => ratioOf(portfolios, level)),
    mix,
  );
}

function edgeAcross({ lines, mixes }: Mesh, ratios: Float64Array, mix: number): Edge {
  const place = placeOn(lines, mix);
  return [across(ratios, 0, mixes.length, place), across(ratios, mixes.length, mixes.length, place)];
}

/** About how far outside the region a ratio lies, in its logarithm; Infinity if there is no region. */
export function signedDistance([near, far]: Edge, ratio: number): number {
  return near > 0 ? Math.max(Math.log(ratio / near), Math.log(far / ratio)) : Infinity;
}

export class EdgeHistory {
  readonly mesh: Mesh;
  /** Under continuous exercise, in order of time. */
  readonly steps: Snapshot[];
  /** At today too, for a Bermudan. */
  readonly choices: Snapshot[];
  private readonly portfolios: Portfolios;
  private readonly intervals: readonly Interval[];
  private readonly windows: readonly Window[];
  private readonly slices = new Map<number, Float64Array | undefined>();

  /** The solution must have kept its edges at every step. */
  constructor(
    portfolios: Portfolios,
    intervals: readonly Interval[],
    { mesh, snapshots, steps }: GridSolution,
    windows: readonly Window[] = [],
  ) {
    const isAmerican = portfolios.problem.exercise.style === 'american';
    this.portfolios = portfolios;
    this.intervals = intervals;
    this.mesh = mesh;
    this.windows = windows;
    this.steps = isAmerican ? snapshots.filter(({ step }) => step < steps) : [];
    this.choices = snapshots.filter(({ step, time }) => step === steps || (!isAmerican && time === 0));
  }

  at(time: number, mix: number): Edge {
    const ratios = this.slice(time);
    return ratios ? edgeAcross(this.mesh, ratios, mix) : [0, 0];
  }

  /** ln near, with its first two derivatives by ξ, from a fit that smooths the noise of single lines. */
  smoothAt(time: number, mix: number): number[] {
    const { mixes, lines } = this.mesh;
    const ratios = this.slice(time);
    const place = placeOn(lines, mix);
    const width = Math.max(this.portfolios.isExact ? SMOOTHING_ANGLE / lines.step : 0, LEAST_SMOOTHING);
    const near = [...mixes.keys()].filter((line) => Math.abs(line - place) <= 3.5 * width);
    if (!ratios || near.some((line) => ratios[line] === 0)) return [NaN, NaN, NaN];
    const unit = (mixes[near[near.length - 1]] - mixes[near[0]]) / 4;
    const [value, slope, bend] = localFit(
      near.map((line) => (mixes[line] - mix) / unit),
      near.map((line) => Math.log(ratios[line])),
      near.map((line) => Math.exp(-(((line - place) / width) ** 2) / 2)),
      SMOOTHING_DEGREE,
    );
    return [value, slope / unit, bend / unit ** 2];
  }

  /** The last step at or before `time`. */
  stepAt(time: number): number {
    let [low, high] = [0, this.steps.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.steps[middle].time <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  /** When the window that holds `time` closes, if it does. */
  closingAfter(time: number): number | undefined {
    return this.windows.find(({ opening, closing }) => opening <= time && time < closing)?.closing;
  }

  /** A function of time in which the edge's logarithm is nearly straight around `time`, with its derivative there. */
  clockAt(time: number): { read(own: number): number; rate: number } {
    const closing = this.closingAfter(time);
    if (closing !== undefined) return { read: (own) => -Math.log(closing - own), rate: 1 / (closing - time) };
    const { expiry } = this.portfolios.problem;
    return { read: (own) => -Math.sqrt(expiry - own), rate: 0.5 / Math.sqrt(expiry - time) };
  }

  private ratiosIn({ edges }: Snapshot): Float64Array | undefined {
    return edges?.map((level) => ratioOf(this.portfolios, level));
  }

  private slice(time: number): Float64Array | undefined {
    if (!this.slices.has(time)) this.slices.set(time, this.sliceAt(time));
    return this.slices.get(time);
  }

  private sliceAt(time: number): Float64Array | undefined {
    const { steps } = this;
    const choice = this.choices.find((own) =>
      steps.length > 0 ? own.time > time && own.time - time <= EVE : own.time === time,
    );
    if (choice || steps.length === 0) return choice && this.ratiosIn(choice);
    const index = this.stepAt(time);
    const [earlier, later] = [steps[index], steps.at(index + 1)];
    const here = this.ratiosIn(earlier);
    // A region that is not there at one step has not opened before the next.
    if (!here || time === earlier.time) return here;
    const jumpsBefore = ({ step, interval }: Snapshot): boolean =>
      step === 0 && (interval === 0 || this.intervals[interval - 1].drops !== undefined);
    // The last stretch before a closing, an ex-date or the expiry continues the one before it.
    const isLast = !later || jumpsBefore(later) || later.time >= (this.closingAfter(time) ?? Infinity);
    if (isLast && jumpsBefore(earlier)) return here;
    const other = isLast ? steps[index - 1] : later;
    const there = this.ratiosIn(other);
    const clock = this.clockAt(time);
    const fraction =
      (clock.read(time) - clock.read(earlier.time)) / (clock.read(other.time) - clock.read(earlier.time)) || 0;
    const highest = ratioOf(this.portfolios, this.portfolios.orientation * this.portfolios.strike);
    return here.map((ratio, k) => {
      const next = there?.[k] ?? 0;
      return ratio > 0 && next > 0
        ? Math.min(ratio * (next / ratio) ** fraction, highest)
        : ratio * (1 - Math.max(fraction, 0));
    });
  }
}
