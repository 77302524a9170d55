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
import type { PathNode } from './nodes.ts';
import type { Portfolios } from './portfolios.ts';

/** Floats for each asset: its table's start and 1/spacing; σ at the node and over the step; drift, yield, dividend, 1/weight. */
const ASSET_TERMS = 8;
/** Floats for each x: the skew at the node, then α, β and γ. */
const ENTRY = 4;
/** A table runs this many deviations past the paths' starts and forwards, and at most this far in x. */
const REACH = 4.5;
const MOST_REACH = 7;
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
  private readonly slices: ({ values: Float64Array; rates: Float64Array } | undefined)[] = [];

  constructor({ spot, vol }: Asset, logSkew: LogSkew, range: number[], length: number) {
    const [low, high] = range.map((x) => Math.min(Math.max(x + Math.log(spot), logSkew.range[0]), logSkew.range[1]));
    this.start = low - Math.log(spot);
    this.spacing = Math.max(high - low, LEAST_WIDTH) / (length - 1);
    this.logSkew = logSkew;
    this.variance = vol.times(vol);
    this.logSpots = new Float64Array(length).map((_, m) => low + m * this.spacing);
    this.knots = [...vol.knots, ...logSkew.times, Infinity].sort((a, b) => a - b);
  }

  /** The root mean square from `from` to `to`, weighted by the variance. */
  average(from: number, to: number, out: Float64Array): void {
    let total = 0;
    out.fill(0);
    for (let k = 0, start = from; total === 0 || start < to; k++) {
      const end = Math.min(this.knots[k], to);
      if (end <= start && end < to) continue;
      const weight = this.variance.at(start) * (end - start) + Number.EPSILON ** 2;
      this.addSquares(start, end, weight, out);
      total += weight;
      start = end;
    }
    for (let m = 0; m < out.length; m++) out[m] = Math.sqrt(out[m] / total);
  }

  private addSquares(from: number, to: number, weight: number, out: Float64Array): void {
    const early = this.logSkew.weightsAt(from + GAUSS * (to - from));
    const late = this.logSkew.weightsAt(to - GAUSS * (to - from));
    const other = late.before === early.before && late.after === early.after ? late : early;
    const [w0, w1, w2, w3] = early.weights.map((own, k) => own + other.weights[k]);
    const { values, rates } = this.slice(early.before);
    const { values: next, rates: nextRates } = this.slice(early.after);
    for (let m = 0; m < out.length; m++) {
      out[m] += weight * Math.exp(w0 * values[m] + w1 * rates[m] + w2 * next[m] + w3 * nextRates[m]);
    }
  }

  private slice(k: number): { values: Float64Array; rates: Float64Array } {
    const { value, rate } = this.logSkew.slice(k);
    return (this.slices[k] ??= {
      values: this.logSpots.map((x) => value.at(x)),
      rates: this.logSpots.map((x) => rate.at(x)),
    });
  }
}

function between(table: Float64Array, place: number): number {
  const held = Math.min(Math.max(place, 0), table.length - 1.000001);
  const cell = Math.floor(held);
  return table[cell] + (held - cell) * (table[cell + 1] - table[cell]);
}

export class Motion {
  readonly tableLength: number;
  private readonly portfolios: Portfolios;
  private readonly tables: (SkewTable | undefined)[];
  private readonly variances: Curve[];
  private readonly known = new Map<string, Float32Array>();
  private readonly now: Float64Array;
  private readonly next: Float64Array;

  /** Paths will start at or between the `anchors`. */
  constructor(portfolios: Portfolios, anchors: readonly (readonly number[])[], tableLength: number) {
    const { assets } = portfolios.problem.model;
    this.portfolios = portfolios;
    this.tableLength = assets.some(({ skew }) => skew) ? tableLength : 2;
    this.variances = assets.map(({ vol }) => vol.times(vol));
    this.tables = assets.map((asset, i) => {
      const { deviation, stretch, growth } = portfolios.typicals[i];
      const starts = anchors.map((spots) => Math.log(spots[i] / asset.spot));
      const [down, up] = stretch.map((own) => Math.min(REACH * deviation * own, MOST_REACH));
      const range = [Math.min(...starts) + Math.min(growth, 0) - down, Math.max(...starts) + Math.max(growth, 0) + up];
      return asset.skew && new SkewTable(asset, asset.skew.log(), range, tableLength);
    });
    this.now = new Float64Array(this.tableLength);
    this.next = new Float64Array(this.tableLength);
  }

  /** What the kernel reads at `node`, for paths that come from `last` and go on for `duration`. */
  at(last: PathNode | undefined, node: PathNode, duration: number): Float32Array {
    const key = `${last?.time} ${last?.isEve} ${node.time} ${node.to} ${duration}`;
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
    const interest = rate.integral(time, time + duration);
    assets.forEach((asset, i) => {
      const table = this.tables[i];
      let dividend = 0;
      for (const due of asset.dividends) {
        if (last && isPaid(node, due.time) && !isPaid(last, due.time)) dividend += due.amount / asset.spot;
      }
      const vol = Math.sqrt(mean(this.variances[i], time, time + duration));
      const drift = interest - asset.yield.integral(time, time + duration);
      const terms = motion.subarray(ASSET_TERMS * i);
      terms[0] = table?.start ?? 0;
      terms[1] = table ? 1 / table.spacing : 0;
      terms[2] = Math.sqrt(mean(this.variances[i], from, to));
      terms[3] = vol;
      terms[4] = drift;
      terms[5] = mean(asset.yield, from, to);
      terms[6] = dividend;
      terms[7] = to > from ? 1 / (to - from) : 0;
      const entries = motion.subarray(ASSET_TERMS * assets.length + ENTRY * this.tableLength * i);
      if (!table) {
        entries.set([1, -duration / 2, Math.sqrt(duration), 0]);
        return;
      }
      table.average(from, to, this.now);
      table.average(time, time + duration, this.next);
      this.writeEntries(entries, 1 / table.spacing, vol, drift, duration);
    });
    return motion;
  }

  private writeEntries(entries: Float32Array, perCell: number, vol: number, drift: number, duration: number): void {
    const { now, next } = this;
    const root = Math.sqrt(duration);
    const perVol = vol > 0 ? 1 / vol : 0;
    for (let m = 0; m < now.length; m++) {
      // Straight lines through these values have the smile's own mean over each cell.
      const bend = m > 0 && m < now.length - 1 ? now[m - 1] - 2 * now[m] + now[m + 1] : 0;
      const own = next[m];
      const deviation = vol * own * root;
      const centre = m + perCell * (drift - (deviation * deviation) / 2);
      const up = between(next, centre + perCell * deviation);
      const down = between(next, centre - perCell * deviation);
      entries[ENTRY * m] = now[m] - bend / 12;
      entries[ENTRY * m + 1] = (-duration * (2 * own * own + up * up + down * down)) / 8;
      entries[ENTRY * m + 2] = (root * (up + down + 2 * own)) / 4 - (vol * duration * (up * up - down * down)) / 8;
      entries[ENTRY * m + 3] = (root * perVol * (up - down)) / 4;
    }
  }
}
