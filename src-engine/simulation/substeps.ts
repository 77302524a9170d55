/** Cuts the steps of a time grid into substeps with constant volatility curves, short enough for the schemes. */
import { knotsOf } from '../models/curve.ts';
import type { Asset, Model } from '../models/model.ts';

export interface Substep {
  middle: number;
  duration: number;
  /** Each asset's `vol`, and its ∫(r − q)dt. */
  vols: Float64Array;
  drifts: Float64Array;
}

/** The most that a substep should have of `volChangeRate` × duration: the schemes' bias is then far below the noise. */
const MOST_CHANGE_PER_SUBSTEP = 0.15;
/** Bounds the work where the parameters are extreme. */
const MOST_SUBSTEPS = 8;
/** Local volatility changes by its own size over about this much total variance. */
export const SKEW_VARIANCE = 0.1;

/** The log spots, about today's, between which the local volatility's steepness is read. */
const STEEPNESS_POINTS = [-0.4, -0.2, -0.1, 0, 0.1, 0.2, 0.4];

/** The largest elasticity of the local volatility near the spot, and at least 1. */
function steepness(skew: NonNullable<Asset['skew']>, spot: number): number {
  const logs = STEEPNESS_POINTS.map((x) => Math.log(skew(0, spot * Math.exp(x))));
  const slopes = logs.slice(1).map((log, k) => (log - logs[k]) / (STEEPNESS_POINTS[k + 1] - STEEPNESS_POINTS[k]));
  return Math.max(1, ...slopes.map(Math.abs));
}

/** The rate, per year, at which the model's volatilities change by their own size. Zero for lognormal assets. */
export function volChangeRate({ assets, variance }: Model): number {
  const level = variance ? Math.max((variance.initial + variance.mean) / 2, Number.MIN_VALUE) : 1;
  const local = assets.map(({ skew, vol, spot }) =>
    skew ? (Math.max(...vol.values) * skew(0, spot) * steepness(skew, spot)) ** 2 : 0,
  );
  const factor = variance?.volOfVol ? variance.speed + variance.volOfVol ** 2 / level : 0;
  return Math.max((level * Math.max(...local)) / SKEW_VARIANCE, factor);
}

/** For each step, the times that cut it into substeps, with both its ends. `length` multiplies the usual substeps'. */
export function cutSteps(model: Model, times: readonly number[], length = 1): number[][] {
  const knots = knotsOf(model.assets.map((asset) => asset.vol));
  const rate = volChangeRate(model);
  return times.slice(1).map((to, step) => {
    const from = times[step];
    const count = Math.ceil(Math.min((rate * (to - from)) / MOST_CHANGE_PER_SUBSTEP, MOST_SUBSTEPS) / length) || 1;
    const even = Array.from({ length: count }, (_, k) => from + ((to - from) * k) / count);
    return [...new Set([...even, ...knots.filter((knot) => knot > from && knot < to), to])].sort((a, b) => a - b);
  });
}

export function drifts({ rate, assets }: Model, from: number, to: number): Float64Array {
  const interest = rate.integral(from, to);
  return Float64Array.from(assets, (asset) => interest - asset.yield.integral(from, to));
}

export function buildSubstep(model: Model, from: number, to: number): Substep {
  const vols = Float64Array.from(model.assets, (asset) => asset.vol.at(from));
  return { middle: (from + to) / 2, duration: to - from, vols, drifts: drifts(model, from, to) };
}
