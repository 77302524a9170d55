/**
 * How the true model's assets move from node to node, as tables in x = ln(S/S₀). The correction takes its mean from the
 * paths' law, so a step is Platen's explicit one of weak order 2. With σ the volatility and s the skew over the step,
 *
 *     x′ = x + (r − q)Δt + σ²α + σβ·Z + σ²γ·(Z² − 1)
 *
 * where α, β and γ come from s at x and at one deviation to each side of it.
 */
import type { Curve } from '../../models/curve.ts';
import type { LogSkew } from '../../models/log-skew.ts';
import type { Asset } from '../../models/model.ts';
import { floats, kernel } from './kernel.ts';
import type { PathNode } from './nodes.ts';
import type { Portfolios } from './portfolios.ts';

/** Floats for each asset: its table's start and 1/spacing; σ at the node and over the step; drift, yield, dividend, 1/weight. */
const ASSET_TERMS = 8;
/** Floats for each x: the skew at the node, then α, β and γ. */
const ENTRY = 4;
/** A table runs this many deviations past the paths' starts and forwards, and at most this far in x. */
const REACH = 4.5;
const MOST_REACH = 7;
/** Vega is divided by the volatility, so none is quite 0. */
const LEAST_VOL = 1e-7;
const LEAST_WIDTH = 1e-4;
/** Gauss's two points, as fractions of a stretch. */
const GAUSS = 0.5 - 0.5 / Math.sqrt(3);

/** One asset's skew at the x of its table. */
class SkewTable {
  readonly start: number;
  readonly spacing: number;
  private readonly logSkew: LogSkew;
  private readonly variance: Curve;
  private readonly logSpots: Float64Array;
  /** Where the volatility or the surface's cubic changes. */
  private readonly knots: number[];
  private readonly slices: (Float32Array | undefined)[] = [];

  constructor({ spot, vol }: Asset, logSkew: LogSkew, range: number[], length: number) {
    const [low, high] = range.map((x) => Math.min(Math.max(x + Math.log(spot), logSkew.range[0]), logSkew.range[1]));
    this.start = low - Math.log(spot);
    this.spacing = Math.max(high - low, LEAST_WIDTH) / (length - 1);
    this.logSkew = logSkew;
    this.variance = vol.times(vol);
    this.logSpots = new Float64Array(length).map((_, m) => low + m * this.spacing);
    this.knots = [...vol.knots, ...logSkew.times, Infinity].sort((a, b) => a - b);
  }

  /** Sums the skew's mean square from `from` to `to`, weighted by the variance, into one of the kernel's two rows. */
  average(row: number, from: number, to: number, slices: Float32Array): void {
    const { knots, variance, logSkew } = this;
    const length = this.logSpots.length;
    const total = variance.integral(from, to);
    for (let k = 0, start = from, isDone = false; !isDone; k++) {
      const end = Math.min(knots[k], to);
      isDone = end === to;
      if (end <= start && !isDone) continue;
      const fraction = total > 0 ? (variance.at(start) * (end - start)) / total : (end - start) / (to - from);
      const early = logSkew.weightsAt(start + GAUSS * (end - start));
      const late = logSkew.weightsAt(end - GAUSS * (end - start));
      const [a, b] = [
        early.weights,
        late.before === early.before && late.after === early.after ? late.weights : early.weights,
      ];
      slices.set(this.slice(early.before));
      slices.set(this.slice(early.after), 2 * length);
      kernel().addSquares(row, length, from < to ? fraction : 1, a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]);
      start = end;
    }
  }

  /** The values, then the rates. */
  private slice(k: number): Float32Array {
    return (this.slices[k] ??= this.logSkew.sample(k, this.logSpots));
  }
}

export class Motion {
  readonly tableLength: number;
  private readonly portfolios: Portfolios;
  private readonly tables: (SkewTable | undefined)[];
  private readonly variances: Curve[];
  private readonly known = new Map<string, Float32Array>();

  /** Paths will start at or between the `anchors`, and run for a `fraction` of the life. `tableLength` is a multiple of 4, up to 256. */
  constructor(portfolios: Portfolios, anchors: readonly (readonly number[])[], tableLength: number, fraction: number) {
    const { assets } = portfolios.problem.model;
    this.portfolios = portfolios;
    this.tableLength = assets.some(({ skew }) => skew) ? tableLength : 2;
    this.variances = assets.map(({ vol }) => vol.times(vol));
    this.tables = assets.map((asset, i) => {
      const { deviation, stretch, growth } = portfolios.typicals[i];
      const starts = anchors.map((spots) => Math.log(spots[i] / asset.spot));
      const [down, up] = stretch.map((own) => Math.min(REACH * deviation * own * Math.sqrt(fraction), MOST_REACH));
      const drift = fraction * growth;
      const range = [Math.min(...starts) + Math.min(drift, 0) - down, Math.max(...starts) + Math.max(drift, 0) + up];
      return asset.skew && new SkewTable(asset, asset.skew.log(), range, tableLength);
    });
  }

  /** What the kernel reads at `node`, for paths that come from `last` and go on for `duration`. */
  at(last: PathNode | undefined, node: PathNode, duration: number): Float32Array {
    const key = `${last?.time} ${last?.isEve} ${node.time} ${node.to} ${node.weight} ${duration}`;
    const motion = this.known.get(key) ?? this.build(last, node, duration);
    this.known.set(key, motion);
    return motion;
  }

  private build(last: PathNode | undefined, node: PathNode, duration: number): Float32Array {
    const { rate, assets } = this.portfolios.problem.model;
    const { time, from, to } = node;
    const motion = new Float32Array(assets.length * (ASSET_TERMS + ENTRY * this.tableLength));
    const isPaid = ({ time: own, isEve }: PathNode, exDate: number): boolean => (isEve ? exDate < own : exDate <= own);
    const mean = (curve: Curve, start: number, end: number): number =>
      end > start ? curve.integral(start, end) / (end - start) : curve.at(start);
    const run = kernel();
    const slices = floats('skewSlices', 4 * this.tableLength);
    const entries = floats('tableEntries', ENTRY * this.tableLength);
    const interest = rate.integral(time, time + duration);
    assets.forEach((asset, i) => {
      const table = this.tables[i];
      let dividend = 0;
      for (const due of asset.dividends) {
        if (last && isPaid(node, due.time) && !isPaid(last, due.time)) dividend += due.amount / asset.spot;
      }
      const vol = Math.sqrt(mean(this.variances[i], time, time + duration));
      const drift = interest - asset.yield.integral(time, time + duration);
      const terms = ASSET_TERMS * i;
      motion[terms] = table?.start ?? 0;
      motion[terms + 1] = table ? 1 / table.spacing : 0;
      motion[terms + 2] = Math.max(Math.sqrt(mean(this.variances[i], from, to)), LEAST_VOL);
      motion[terms + 3] = vol;
      motion[terms + 4] = drift;
      motion[terms + 5] = mean(asset.yield, from, to);
      motion[terms + 6] = dividend;
      motion[terms + 7] = node.weight > 0 ? 1 / node.weight : 0;
      const offset = ASSET_TERMS * assets.length + ENTRY * this.tableLength * i;
      if (!table) {
        motion.set([1, -duration / 2, Math.sqrt(duration), 0], offset);
        return;
      }
      run.clearSquares();
      table.average(0, from, to, slices);
      table.average(1, time, time + duration, slices);
      run.writeEntries(this.tableLength, 1 / table.spacing, vol, drift, duration);
      motion.set(entries, offset);
    });
    return motion;
  }
}
