/**
 * The market under the pricing measure:
 *
 *     dSᵢ/Sᵢ = (r(t) − qᵢ(t)) dt + σᵢ(t) · skewᵢ(t, Sᵢ) · √v dWᵢ,    d⟨Wᵢ, Wⱼ⟩ = ρᵢⱼ dt
 *     dv     = speed · (mean − v) dt + volOfVol · √v dZ
 *
 * with skew ≡ 1 and v ≡ 1 unless the job says otherwise. A cash dividend takes its amount off the spot, not below
 * zero, and zero absorbs.
 */
import { mapped } from '../math/lists.ts';
import { Curve, knotsOf, type CurveInput } from './curve.ts';
import { skewOf, type LocalVol, type SkewInput } from './local-vol.ts';

export interface Dividend {
  time: number;
  amount: number;
}

export interface Asset {
  spot: number;
  yield: Curve;
  vol: Curve;
  /** Those still to be paid, in (0, expiry]: positive, in order, one for each time. */
  dividends: Dividend[];
  /** The local volatility as a multiple of `vol`. Absent for a lognormal asset. */
  skew?: LocalVol;
}

export interface VarianceFactor {
  initial: number;
  mean: number;
  speed: number;
  volOfVol: number;
  /** With each asset. */
  correlation: number[];
}

export interface Model {
  rate: Curve;
  assets: Asset[];
  correlation: number[][];
  variance?: VarianceFactor;
}

interface AssetInput extends SkewInput {
  spot: number;
  yield: CurveInput;
  vol: CurveInput;
  dividends?: Dividend[];
}

/** The market as a job gives it. */
interface MarketInput {
  rate: CurveInput;
  assets: AssetInput[];
  correlation?: number | number[][];
  variance?: VarianceFactor;
}

function dividendsDue(dividends: readonly Dividend[], expiry: number): Dividend[] {
  const byTime = new Map<number, number>();
  for (const { time, amount } of dividends) {
    if (time > 0 && time <= expiry && amount > 0) byTime.set(time, (byTime.get(time) ?? 0) + amount);
  }
  return [...byTime].map(([time, amount]) => ({ time, amount })).sort((a, b) => a.time - b.time);
}

function buildAsset(input: AssetInput, expiry: number): Asset {
  return {
    spot: input.spot,
    yield: Curve.from(input.yield, expiry),
    vol: Curve.from(input.vol, expiry),
    dividends: input.dividends ? dividendsDue(input.dividends, expiry) : [],
    skew: skewOf(input),
  };
}

/** The model of the assets at `kept`, up to `expiry`. */
export function buildModel(market: MarketInput, kept: readonly number[], expiry: number): Model {
  const { correlation = 0, variance } = market;
  const between = (i: number, j: number): number =>
    typeof correlation === 'number' ? correlation : (correlation[i][j] + correlation[j][i]) / 2;
  return {
    rate: Curve.from(market.rate, expiry),
    assets: mapped(kept, (i) => buildAsset(market.assets[i], expiry)),
    correlation: mapped(kept, (i) => mapped(kept, (j) => (i === j ? 1 : between(i, j)))),
    variance: variance && { ...variance, correlation: kept.map((i) => variance.correlation[i]) },
  };
}

export function hasLocalVolatility(model: Model): boolean {
  return model.assets.some(({ skew }) => skew);
}

export function spotsOf(model: Model): number[] {
  return mapped(model.assets, (asset) => asset.spot);
}

export function withSpots(model: Model, spots: ArrayLike<number>): Model {
  return { ...model, assets: mapped(model.assets, (asset, i) => ({ ...asset, spot: spots[i] })) };
}

/** Every time before expiry at which a rate, a yield or a volatility changes. */
export function curveKnots(model: Model): number[] {
  return knotsOf([model.rate, ...model.assets.flatMap((asset) => [asset.yield, asset.vol])]);
}

/** Every time at which some asset pays a cash dividend, increasing. */
export function dividendTimes(model: Model): number[] {
  const times = model.assets.flatMap((asset) => asset.dividends.map(({ time }) => time));
  return [...new Set(times)].sort((a, b) => a - b);
}

/** The times at which an American option's boundary may jump, increasing and ending with the expiry. */
export function jumpTimes({ model, expiry }: { model: Model; expiry: number }): number[] {
  return [...new Set([...dividendTimes(model), ...curveKnots(model), expiry])].sort((a, b) => a - b);
}
