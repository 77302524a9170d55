/**
 * The logarithm of a local volatility's skew, as a cubic in time between given times and a spline in ln S. Grids sample
 * it once at each of those times, and are then left with four weights for any time in between.
 */
import { LRUCache } from 'lru-cache';
import { Cubic, monotoneSlope, smoothSpline } from '../math/spline.ts';

/** Multiples of an asset's `vol`, by time and then spot. */
export interface LocalVolSurface {
  times: number[];
  spots: number[];
  values: number[][];
}

/** ln skew against ln S at one of the surface's times, and its derivative by time. */
export interface SkewSlice {
  value: Cubic;
  rate: Cubic;
}

/** ln skew is w₀·value + w₁·rate of the slice `before`, plus w₂·value + w₃·rate of the slice `after`. */
export interface SliceWeights {
  before: number;
  after: number;
  weights: [number, number, number, number];
}

export class LogSkew {
  readonly times: readonly number[];
  /** The skew is flat outside this range of ln S. */
  readonly range: readonly [number, number];
  private readonly makeSlice: (k: number) => SkewSlice;
  private readonly slices: (SkewSlice | undefined)[] = [];

  constructor(times: readonly number[], range: [number, number], makeSlice: (k: number) => SkewSlice) {
    this.times = times;
    this.range = range;
    this.makeSlice = makeSlice;
  }

  slice(k: number): SkewSlice {
    return (this.slices[k] ??= this.makeSlice(k));
  }

  /** A slice's values at `logSpots`, then its rates there. */
  sample(k: number, logSpots: Float64Array): Float32Array {
    const { value, rate } = this.slice(k);
    const out = new Float32Array(2 * logSpots.length);
    value.sampleWith(rate, logSpots, out);
    return out;
  }

  weightsAt(time: number): SliceWeights {
    const { times } = this;
    let after = 0;
    while (after < times.length && times[after] <= time) after++;
    const before = Math.max(after - 1, 0);
    if (after === 0 || after === times.length) return { before, after: before, weights: [1, 0, 0, 0] };
    const width = times[after] - times[before];
    const t = (time - times[before]) / width;
    const rise = t * t * (3 - 2 * t);
    return { before, after, weights: [1 - rise, width * t * (1 - t) ** 2, rise, width * t * t * (t - 1)] };
  }

  at(time: number, logSpot: number): number {
    const { before, after, weights } = this.weightsAt(time);
    const [early, late] = [this.slice(before), this.slice(after)];
    const first = weights[0] * early.value.at(logSpot) + weights[1] * early.rate.at(logSpot);
    return first + weights[2] * late.value.at(logSpot) + weights[3] * late.rate.at(logSpot);
  }
}

/** A power of the spot is followed this far from its pivot, in ln S, or until it has multiplied the volatility by this. Absorption then comes a little late, by the inverse of its square. */
const POWER_REACH = 40;
const LARGEST_POWER = 2000;

export function powerLogSkew(power: number, pivot: number): LogSkew {
  const reach = Math.min(Math.log(LARGEST_POWER) / Math.abs(power), POWER_REACH);
  const ends = power < 0 ? [-reach, POWER_REACH] : [-POWER_REACH, reach];
  const range: [number, number] = [Math.log(pivot) + ends[0], Math.log(pivot) + ends[1]];
  return new LogSkew([0], range, () => ({
    value: new Cubic(range, [power * ends[0], power * ends[1]], [power, power]),
    rate: new Cubic(range, [0, 0], [0, 0]),
  }));
}

function splined({ times, spots, values }: LocalVolSurface): LogSkew {
  const logSpots = spots.map(Math.log);
  return new LogSkew(times, [logSpots[0], logSpots[logSpots.length - 1]], (k) => ({
    value: smoothSpline(logSpots, values[k].map(Math.log)),
    rate: smoothSpline(
      logSpots,
      spots.map((_, j) => monotoneSlope(times, (row) => Math.log(values[row][j]), k)),
    ),
  }));
}

/** A book has many strikes and expiries on each name, and they share its splines. Bounded in nodes of the surfaces. */
const SHARED = new LRUCache<number, { surface: LocalVolSurface; logSkew: LogSkew }>({ maxSize: 400_000 });

const rowsOf = ({ times, spots, values }: LocalVolSurface): number[][] => [times, spots, ...values];

function checksum(rows: number[][]): number {
  let sum = 0;
  for (const row of rows) for (let j = 0; j < row.length; j++) sum = 0.999 * sum + row[j];
  return sum;
}

function isSame(a: number[][], b: number[][]): boolean {
  return a.length === b.length && a.every((row, k) => row.length === b[k].length && row.every((x, j) => x === b[k][j]));
}

export function surfaceLogSkew(given: LocalVolSurface): LogSkew {
  const rows = rowsOf(given);
  const key = checksum(rows);
  const known = SHARED.get(key);
  if (known && isSame(rowsOf(known.surface), rows)) return known.logSkew;
  const [times, spots, ...values] = rows.map((row) => row.slice());
  const surface = { times, spots, values };
  const logSkew = splined(surface);
  SHARED.set(key, { surface, logSkew }, { size: times.length * spots.length });
  return logSkew;
}
