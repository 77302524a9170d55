/**
 * Each leg at the end of a step as a function of its own standard normal variable u. The WKB density enters the
 * integrals this way, by moving the nodes rather than weighting them, so its noise does not grow with the dimension.
 *
 * The expansion is for coefficients that do not change in time. A step's total variance is taken at its starting spot,
 * and the shape of the volatility is averaged with more weight late, when paths have spread out to feel it. Where
 * curves bring the drift earlier or later than the variance, the variance is that at the spot which they lead to.
 */
import { gaussLegendre } from '../../../math/gauss.ts';
import { normalDensity } from '../../../math/normal.ts';
import { Curve, knotsOf } from '../../../models/curve.ts';
import type { Skew } from '../../../models/local-vol.ts';
import type { Asset, Model } from '../../../models/model.ts';
import { Expansion } from './expansion.ts';
import { Table } from './table.ts';

/** `elapsed` years from the time `from`. */
export interface TimeStep {
  from: number;
  elapsed: number;
}

/** Ways to vary the approximation. What they change measures what it leaves out. */
export interface Truncation {
  order: 0 | 1;
  /** The shape's weight in time is the fraction of the step that has passed, to this power. */
  lateness: number;
  /** Whether the variance is corrected for the drift's timing. */
  timesDrift: boolean;
  /** Near zero a CEV volatility has no bound. It is levelled off at this deviation over the option's life. */
  highestDeviation: number;
}

export const BEST_TRUNCATION: Truncation = { order: 1, lateness: 1, timesDrift: true, highestDeviation: 2 };

/** Small moves of one asset's inputs. */
export interface Bump {
  logSpot?: number;
  vol?: number;
  rate?: number;
}

const NODE_COUNT = 24;
const NODE_STEP = 0.5;
const FIRST_NODE = (-(NODE_COUNT - 1) * NODE_STEP) / 2;
const NODES = Float64Array.from({ length: NODE_COUNT }, (_, k) => FIRST_NODE + k * NODE_STEP);
const NODE_WEIGHTS = NODES.map((node) => NODE_STEP * normalDensity(node));
/** The expansion is tabulated this many times in each deviation over the option's life, and at most this coarsely. */
const STEPS_PER_DEVIATION = 8;
const WIDEST_SPACING = 0.05;
const SAMPLES_EACH_SIDE = 50;
const TIME_AVERAGE = gaussLegendre(6);
/** A surface that changes in time stands in the lognormal proxy as this many pieces. */
const PROXY_PIECES = 8;

export function overNormal(values: Float64Array): Table {
  return new Table(FIRST_NODE, NODE_STEP, values);
}

function changesInTime(skew: Skew, spot: number, expiry: number): boolean {
  const spots = [0.5, 0.8, 1, 1.25, 2].map((multiple) => multiple * spot);
  return TIME_AVERAGE.nodes.some((fraction) => spots.some((own) => skew(fraction * expiry, own) !== skew(0, own)));
}

/** The model with each volatility frozen at today's spot. It steers the lines and correlates the legs' normals. */
export function lognormalProxy(model: Model, expiry: number): Model {
  const assets = model.assets.map(({ skew, ...asset }): Asset => {
    if (!skew) return asset;
    const pieces = changesInTime(skew, asset.spot, expiry) ? PROXY_PIECES : 1;
    const middles = Array.from({ length: pieces }, (_, k) => skew(((k + 0.5) * expiry) / pieces, asset.spot));
    const knots = middles.slice(1).map((_, k) => ((k + 1) * expiry) / pieces);
    return { ...asset, vol: asset.vol.times(new Curve(knots, middles)) };
  });
  return { ...model, assets };
}

/** A cheap copy of a shape that is dear to evaluate. */
function sampled(shape: (logSpot: number) => number, middle: number, spacing: number): (logSpot: number) => number {
  const reach = SAMPLES_EACH_SIDE * spacing;
  const values = Float64Array.from({ length: 2 * SAMPLES_EACH_SIDE + 1 }, (_, k) =>
    shape(middle - reach + k * spacing),
  );
  const table = new Table(-reach, spacing, values);
  return (logSpot) => table.at(Math.min(Math.max(logSpot - middle, -reach), reach));
}

export class Transport {
  private readonly asset: Asset;
  private readonly rate: Curve;
  private readonly truncation: Truncation;
  private readonly variance: Curve;
  private readonly knots: number[];
  private readonly lifeDeviation: number;
  private readonly steady: boolean;
  /** Under the asset itself, if the shape is the same for every step. */
  private readonly expansions = new WeakMap<TimeStep | Asset, Expansion>();

  constructor(asset: Asset, rate: Curve, expiry: number, truncation: Truncation) {
    this.asset = asset;
    this.rate = rate;
    this.truncation = truncation;
    this.variance = asset.vol.times(asset.vol);
    this.knots = knotsOf([rate, asset.yield, asset.vol]);
    this.lifeDeviation = Math.sqrt(this.variance.integral(0, expiry));
    this.steady = !asset.skew || !changesInTime(asset.skew, asset.spot, expiry);
  }

  /** The log of the discounted spot over its start, at each node of `overNormal`. Its mean is exactly the forward's. */
  logReturns(step: TimeStep, logSpot: number, bump: Bump = {}): Float64Array {
    const { asset } = this;
    const [from, to] = [step.from, step.from + step.elapsed];
    const { logSpot: spotMove = 0, vol = 0, rate = 0 } = bump;
    const paid = asset.yield.integral(from, to);
    const start = logSpot + spotMove;
    let clock = this.variance.integral(from, to) + vol * (2 * asset.vol.integral(from, to) + vol * step.elapsed);
    let returns = NODES.map((node) => node * Math.sqrt(clock));
    if (asset.skew && clock > 0 && this.lifeDeviation > 0) {
      const expansion = this.expansion(asset.skew, step);
      if (!this.steady)
        clock *=
          (this.shape(asset.skew, step, 0)(start) / this.shape(asset.skew, step, this.truncation.lateness)(start)) ** 2;
      const lead = this.truncation.timesDrift ? this.driftLead(step, bump) : 0;
      if (lead !== 0) {
        const shape = this.shape(asset.skew, step, 0);
        clock *= (shape(start + lead) / shape(start)) ** 2;
      }
      const growth = (this.rate.integral(from, to) + rate * step.elapsed - paid) / clock;
      const z = expansion.coordinate(start);
      const root = Math.sqrt(clock);
      returns = NODES.map(
        (node) =>
          expansion.logSpot(z + expansion.distanceFor(z, node * root, clock, growth, this.truncation.order)) - start,
      );
      // Where the expansion fails, far in a tail, it must at least keep the spots in order.
      for (let k = NODE_COUNT / 2; k < NODE_COUNT; k++) returns[k] = Math.max(returns[k], returns[k - 1]);
      for (let k = NODE_COUNT / 2 - 2; k >= 0; k--) returns[k] = Math.min(returns[k], returns[k + 1]);
    }
    const mean =
      returns.reduce((sum, own, k) => sum + NODE_WEIGHTS[k] * Math.exp(own), 0) / NODE_WEIGHTS.reduce((a, b) => a + b);
    const excess = Math.log(mean) + paid - spotMove;
    return returns.map((own) => own - excess);
  }

  /**
   * The fraction of the asset's variance that comes from its path between the ends, which one normal variable cannot
   * correlate with the other assets: (t·∂μ/∂z)²/12, averaged over where it goes.
   */
  pathFraction(step: TimeStep, logSpot: number): number {
    const { asset } = this;
    const [from, to] = [step.from, step.from + step.elapsed];
    const clock = this.variance.integral(from, to);
    if (!asset.skew || clock === 0) return 0;
    const expansion = this.expansion(asset.skew, step);
    const growth = (this.rate.integral(from, to) - asset.yield.integral(from, to)) / clock;
    const z = expansion.coordinate(logSpot);
    const fraction = (node: number): number =>
      (2 * clock * expansion.expand(z, node * Math.sqrt(clock), growth).meanDriftSlope) ** 2 / 12;
    return NODES.reduce((sum, node, k) => sum + NODE_WEIGHTS[k] * Math.min(fraction(node), 1), 0);
  }

  /** How far the log forward runs ahead of one that grows in step with the variance, averaged over that variance. */
  private driftLead({ from, elapsed }: TimeStep, { vol = 0, rate = 0 }: Bump): number {
    const { asset } = this;
    const ends = [...this.knots.filter((knot) => knot > from && knot < from + elapsed), from + elapsed];
    if (ends.length === 1) return 0;
    let [start, growth, clock, area] = [from, 0, 0, 0];
    for (const end of ends) {
      const gained = (this.rate.at(start) + rate - asset.yield.at(start)) * (end - start);
      const variance = (asset.vol.at(start) + vol) ** 2 * (end - start);
      area += (growth + gained / 2) * variance;
      [start, growth, clock] = [end, growth + gained, clock + variance];
    }
    return area / clock - growth / 2;
  }

  /** The root mean square of the skew over a step. */
  private shape(skew: Skew, { from, elapsed }: TimeStep, lateness: number): (logSpot: number) => number {
    const fractions = this.steady ? [0.5] : TIME_AVERAGE.nodes;
    const times = fractions.map((fraction) => from + fraction * elapsed);
    const weights = fractions.map(
      (fraction, i) => TIME_AVERAGE.weights[i] * fraction ** lateness * (this.variance.at(times[i]) || Number.EPSILON),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    const highestSquare = (this.truncation.highestDeviation / this.lifeDeviation) ** 2;
    return (logSpot) => {
      const spot = Math.exp(logSpot);
      const square = times.reduce((sum, time, i) => sum + weights[i] * skew(time, spot) ** 2, 0) / total;
      return Math.sqrt(1 / Math.sqrt(Math.sqrt(square ** -4 + highestSquare ** -4)));
    };
  }

  private expansion(skew: Skew, step: TimeStep): Expansion {
    const key = this.steady ? this.asset : step;
    let expansion = this.expansions.get(key);
    if (expansion) return expansion;
    const { spot } = this.asset;
    const spacing = Math.min((this.lifeDeviation * skew(0, spot)) / STEPS_PER_DEVIATION, WIDEST_SPACING);
    const shape = this.shape(skew, step, this.truncation.lateness);
    const vol = this.steady ? shape : sampled(shape, Math.log(spot), 2 * spacing);
    expansion = new Expansion(vol, Math.log(spot), spacing);
    this.expansions.set(key, expansion);
    return expansion;
  }
}
