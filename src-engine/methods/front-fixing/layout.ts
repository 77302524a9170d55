/**
 * Where the grids lie. The paper's angles fill a simplex; the mix m stretches it over a line or a plane, as the log
 * ratios ln(aⱼ/a₁) turned to their principal axes. These are linear in the log spots, and a grid need only cover as
 * much of them as the assets can reach.
 */
import { dot, symmetricEigen } from '../../math/matrix.ts';
import { spotsOf } from '../../models/model.ts';
import { covariance, isNeverExercised, pointAt, type Basket } from './basket.ts';

export interface MixRange {
  /** m is the product of this with the log shares. It sums to zero. */
  direction: number[];
  centre: number;
  /** Questions will be asked up to this far from the centre. */
  spread: number;
  /** How far m diffuses, and how far it drifts, over the option's life. */
  deviation: number;
  drift: number;
}

/** Bumped markets are solved on the layout of the original, so that its errors cancel. */
export interface Layout {
  mix: MixRange[];
  hasBoundary: boolean;
  /** The standard deviation of ℓ over the option's life, at today's shares. */
  deviation: number;
  /** How far from the strike or the boundary, in ℓ, either can be felt. */
  reach: number;
}

/** In standard deviations of the most volatile asset. The boundary itself retreats by about two. */
const REACH = 6.5;
/** Local volatility can take a spot to zero. One that has fallen by this much in its log is as good as there. */
const ABSORBED = 8;
/** The mix's deviation is judged by the local volatility out to this many deviations, within a factor. */
const SKEW_PROBE = { deviations: 2.5, most: 3 };
/** A log ratio beyond this is a share of a thousandth: no grid is stretched further for the sake of a picture. */
const FARTHEST_ANCHOR = 7;
/** Where assets hedge each other, ℓ still moves by this fraction of their own deviations as the mix changes. */
const LEAST_DIVERSIFIED = 0.2;
const SKEW_SAMPLES = 4;
const WALK_STEPS = 12;

/** An asset's local volatility in each period, sampled evenly in time, as a root mean square. */
function periodVols({ problem, periods }: Basket, asset: number, spot: number): number[] {
  const { skew } = problem.model.assets[asset];
  return periods.map(({ start, end, vols }) => {
    if (!skew) return vols[asset];
    const samples = Array.from({ length: SKEW_SAMPLES }, (_, k) =>
      skew(problem.expiry - start - ((k + 0.5) / SKEW_SAMPLES) * (end - start), spot),
    );
    return vols[asset] * Math.sqrt(dot(samples, samples) / SKEW_SAMPLES);
  });
}

function overLife({ periods }: Basket, rate: (period: number) => number): number {
  return periods.reduce((sum, { start, end }, k) => sum + (end - start) * rate(k), 0);
}

function deviationAt(basket: Basket, asset: number, spot: number): number {
  const vols = periodVols(basket, asset, spot);
  return Math.sqrt(overLife(basket, (k) => vols[k] ** 2));
}

/** The farther of the log moves, up and down, that count as so many deviations under the local volatility. */
function walk(basket: Basket, asset: number, spot: number, deviations: number): number {
  const most = Math.max(ABSORBED, deviations * deviationAt(basket, asset, spot));
  const moves = [1, -1].map((sign) => {
    let move = 0;
    for (let step = 0; step < WALK_STEPS && move < most; step++) {
      move += (deviations / WALK_STEPS) * deviationAt(basket, asset, spot * Math.exp(sign * move));
    }
    return move;
  });
  return Math.min(Math.max(...moves), most);
}

/** `vols[k][i]` is asset i's in period k. */
function mixRanges(basket: Basket, vols: number[][], places: number[][]): MixRange[] {
  const { correlation, assets } = basket.problem.model;
  const ratios = assets.slice(1).map((_, j) => assets.map((_, i) => Number(i === j + 1) - Number(i === 0)));
  if (ratios.length === 0) return [];
  const { values, vectors } = symmetricEigen(
    ratios.map((a) => ratios.map((b) => overLife(basket, (k) => covariance(correlation, vols[k], a, b)))),
  );
  const losses = assets.map((_, i) => overLife(basket, (k) => basket.periods[k].yields[i] + vols[k][i] ** 2 / 2));
  return vectors.map((vector, axis) => {
    const direction = [-vector.reduce((sum, entry) => sum + entry), ...vector];
    const mixes = places.map((logShares) => dot(direction, logShares));
    const [low, high] = [Math.min(...mixes), Math.max(...mixes)];
    const [deviation, drift] = [Math.sqrt(Math.max(values[axis], 0)), Math.abs(dot(direction, losses))];
    return { direction, centre: (low + high) / 2, spread: (high - low) / 2, deviation, drift };
  });
}

export function planLayout(basket: Basket, anchors: readonly (readonly number[])[] = []): Layout {
  const { model } = basket.problem;
  const spots = spotsOf(model);
  const today = pointAt(basket, spots);
  const atStrike = spots.map((spot) => spot * Math.exp(-today.logLevel));
  const byPeriod = (byAsset: number[][]): number[][] => basket.periods.map((_, k) => byAsset.map((own) => own[k]));
  const plainVols = atStrike.map((spot, i) => periodVols(basket, i, spot));
  const deviations = atStrike.map((spot, i) => deviationAt(basket, i, spot));
  const wideVols = plainVols.map((vols, i) => {
    const farthest = Math.max(...[spots[i], atStrike[i]].map((spot) => walk(basket, i, spot, SKEW_PROBE.deviations)));
    const factor = Math.min(farthest / (SKEW_PROBE.deviations * deviations[i]) || 1, SKEW_PROBE.most);
    return vols.map((vol) => factor * vol);
  });
  const anchored = anchors.map((anchor) =>
    pointAt(basket, anchor).shares.map((share) => Math.max(Math.log(share), -FARTHEST_ANCHOR)),
  );
  const places = [today.shares.map(Math.log), ...anchored.filter((place) => place.every(Number.isFinite))];
  const vols = byPeriod(plainVols);
  const variance = overLife(basket, (k) => covariance(model.correlation, vols[k], today.shares, today.shares));
  const reaches = atStrike.map((spot, i) => {
    const growth = overLife(basket, (k) => Math.abs(basket.periods[k].rate - basket.periods[k].yields[i]));
    // The grids shrink with √τ, and a steep skew's reach does not: with a quarter of the life left it must still fit.
    const farthest = Math.max(walk(basket, i, spot, REACH), 2 * walk(basket, i, spot, REACH / 2));
    return farthest + growth + deviations[i] ** 2 / 2;
  });
  return {
    mix: mixRanges(basket, byPeriod(wideVols), places),
    hasBoundary: !isNeverExercised(basket),
    deviation: Math.max(Math.sqrt(Math.max(variance, 0)), LEAST_DIVERSIFIED * dot(today.shares, deviations)),
    reach: Math.max(...reaches),
  };
}
