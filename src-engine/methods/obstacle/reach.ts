/** Where the state is likely to go, which is where the grid must be. */
import type { Asset } from '../../models/model.ts';
import type { Coordinates } from './coordinates.ts';
import { rootDeviation, typicalVariance } from './variance.ts';

/**
 * The coarsest grid ends this many standard deviations out. The value is taken as linear there, which costs under 10⁻⁸.
 */
const REACH = 5;
/** A martingale passes e²⁰ times its start with a probability of 2·10⁻⁹ at most, whatever its volatility. */
const LONGEST_LOG_REACH = 20;
/** Narrower than this, second differences would be rounding. */
export const LEAST_DEVIATION = 1e-5;
/** A path's moves are cut into this many, so that it feels the local volatility on its way. */
const SKEW_STEPS = 24;
/** And the local volatility is sampled at this many times in each period. */
const SKEW_TIMES = 12;
/** The spots' tails are those of a variance this many of its own standard deviations above the usual. */
const VARIANCE_TAIL = 2;

/** Near zero a steep skew is unbounded; at this multiple the spot is absorbed at once anyway. */
const STEEPEST_SKEW = 1e4;

export function skewOf({ skew }: Asset, time: number, spot: number): number {
  return skew ? Math.min(skew(time, spot), STEEPEST_SKEW) : 1;
}

/** Where one coordinate may be at some time: its centre, one standard deviation either way, and its far ends. */
export interface StateRange {
  lowest: number;
  low: number;
  centre: number;
  high: number;
  highest: number;
  /** Of the logarithm, leaving out dividends. */
  deviation: number;
}

/** Follows one axis along paths that stay a fixed number of standard deviations from the centre. */
export class Envelope {
  private readonly coordinates: Coordinates;
  private readonly axis: number;
  private readonly start: number;
  private time = 0;
  private tail = 0;
  private usual = 0;
  private range: StateRange;

  constructor(coordinates: Coordinates, axis: number, start: number) {
    this.coordinates = coordinates;
    this.axis = axis;
    this.start = start;
    this.range = { lowest: start, low: start, centre: start, high: start, highest: start, deviation: 0 };
  }

  /** Moves on to just before any dividend at `time`. */
  advance(time: number): StateRange {
    const { coordinates, axis, range } = this;
    const { model } = coordinates;
    const plain = Math.sqrt(Math.max(coordinates.covariance(0, time)[axis][axis], 0));
    const usual = Math.max(plain * Math.sqrt(typicalVariance(model, time)), this.usual);
    const wide = usual + (model.variance ? plain * VARIANCE_TAIL * rootDeviation(model.variance, time) : 0);
    const tail = Math.max(REACH * wide + this.measureShift() * usual ** 2, this.tail);
    const drift = Math.abs(coordinates.drifts(this.time, time)[axis]);
    const skew = this.skewUntil(time);
    this.range = {
      lowest: this.moved(range.lowest, this.tail - tail, skew) * Math.exp(-drift),
      low: this.moved(range.low, this.usual - usual, skew),
      centre: range.centre,
      high: this.moved(range.high, usual - this.usual, skew),
      highest: this.moved(range.highest, tail - this.tail, skew) * Math.exp(drift),
      deviation: range.deviation + (usual - this.usual) * skew(range.centre || this.start),
    };
    [this.time, this.usual, this.tail] = [time, usual, tail];
    return this.range;
  }

  drop(amount: number): void {
    for (const path of ['lowest', 'low', 'centre', 'high', 'highest'] as const) {
      this.range = { ...this.range, [path]: Math.max(this.range[path] - amount, 0) };
    }
  }

  /** Weighted by a spot, which goes with Yᵃ, the distribution of ln Y is centred (a − ½) times its variance away. */
  private measureShift(): number {
    return Math.max(0.5, ...this.coordinates.frame.directions[this.axis].map((power) => Math.abs(power - 0.5)));
  }

  /** The root mean square of the skew from now to `end`, by the coordinate. */
  private skewUntil(end: number): (at: number) => number {
    const asset = this.coordinates.model.assets[this.axis];
    if (!asset.skew) return () => 1;
    const times = Array.from(
      { length: SKEW_TIMES },
      (_, k) => this.time + ((end - this.time) * (k + 0.5)) / SKEW_TIMES,
    );
    const scales = times.map((time) => this.coordinates.scales(time)[this.axis]);
    return (at) =>
      Math.sqrt(times.reduce((sum, time, k) => sum + skewOf(asset, time, at * scales[k]) ** 2, 0) / SKEW_TIMES);
  }

  private moved(from: number, logMove: number, skew: (at: number) => number): number {
    if (from === 0 || logMove === 0) return from;
    if (this.coordinates.frame.rotated) return from * Math.exp(logMove);
    const [floor, ceiling] = [-LONGEST_LOG_REACH, LONGEST_LOG_REACH].map((reach) => this.start * Math.exp(reach));
    const steps = this.coordinates.model.assets[this.axis].skew ? SKEW_STEPS : 1;
    let at = from;
    for (let step = 0; step < steps; step++) {
      at = Math.min(Math.max(at * Math.exp((logMove / steps) * skew(at)), floor), ceiling);
    }
    return at;
  }
}

/** The far ends, kept at least the reach of `deviation` from the centre. */
export function endsOf({ lowest, centre, highest }: StateRange, deviation: number): [number, number] {
  const factor = Math.exp(REACH * deviation);
  return [Math.min(lowest, centre / factor), Math.max(highest, centre * factor)];
}
