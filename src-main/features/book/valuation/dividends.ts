/** The cash dividends that go ex between two days' closes: after `from`, up to and on `to`. */
import type { IsoDate } from '../../../common/dates.ts';
import type { Market, MarketAsset } from '../../market/calibrations/api.ts';

/** The share of a spot that is left when a drop would take all of it: a job's spots must be above zero. */
export const SMALLEST_REMAINDER = 1e-9;

/** Of all the market's names, each date once, the earliest first. */
export function exDatesBetween({ assets }: Market, from: IsoDate, to: IsoDate): IsoDate[] {
  const exDates = assets.flatMap(({ dividends }) => dividends.map(({ exDate }) => exDate));
  return [...new Set(exDates.filter((exDate) => exDate > from && exDate <= to))].sort();
}

/** On one share. */
export function dividendsPaid({ dividends }: MarketAsset, from: IsoDate, to: IsoDate): number {
  return dividends.reduce((sum, { exDate, amount }) => sum + (exDate > from && exDate <= to ? amount : 0), 0);
}

export function spotAfter(asset: MarketAsset, from: IsoDate, to: IsoDate, spot = asset.spot): number {
  return Math.max(spot - dividendsPaid(asset, from, to), SMALLEST_REMAINDER * spot);
}

/** The spots stand still, but for dropping by the dividends. */
export function marketAfter(market: Market, from: IsoDate, to: IsoDate): Market {
  if (to === from) return market;
  return { ...market, assets: market.assets.map((asset) => ({ ...asset, spot: spotAfter(asset, from, to) })) };
}
