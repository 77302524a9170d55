/** A patch as the `market` of a job, with only what the files told. */
import type { Job } from '../../../../src-engine/index.ts';
import { yearsBetween, type IsoDate } from '../../../common/dates.ts';
import { listed } from '../../../common/text.ts';
import type { MarketPatch } from './api.ts';
import { curveOn, skewOn, type JobAsset } from './curves.ts';

type JobMarket = Job['market'];
export type PartialMarket = Partial<Omit<JobMarket, 'assets'>> & { assets?: Partial<JobAsset>[] };

function assetOn(date: IsoDate, asset: MarketPatch['assets'][number]): Partial<JobAsset> {
  const { name, spot, vol, dividends } = asset;
  return {
    name,
    spot,
    yield: asset.yield === undefined ? undefined : curveOn(date, asset.yield),
    vol: vol === undefined ? undefined : curveOn(date, vol),
    dividends: dividends?.length
      ? dividends
          .filter(({ exDate }) => exDate > date)
          .map(({ exDate, amount }) => ({ time: yearsBetween(date, exDate), amount }))
      : undefined,
    ...skewOn(date, asset),
  };
}

export function jobMarket(patch: MarketPatch, date: IsoDate): { market: PartialMarket; warnings: string[] } {
  const priced = patch.assets.filter(({ spot }) => spot !== undefined);
  const assets = priced.length > 0 ? priced : patch.assets;
  const names = (some: MarketPatch['assets']): string => listed(some.map(({ name }) => name));
  const unpriced = patch.assets.filter((asset) => !assets.includes(asset));
  const uncorrelated = priced.length > 1 ? priced.slice(patch.correlation?.length ?? 0) : [];
  const toVariance = assets.flatMap(({ model }) => (model?.kind === 'variance' ? model.correlation : []));
  const outside = assets.filter(({ model }) => model?.kind !== 'variance');
  const market = {
    rate: patch.rate === undefined ? undefined : curveOn(date, patch.rate),
    assets: assets.length > 0 ? assets.map((asset) => assetOn(date, asset)) : undefined,
    correlation: uncorrelated.length === 0 ? patch.correlation : undefined,
    variance:
      patch.variance && outside.length === 0 ? { initial: 1, ...patch.variance, correlation: toVariance } : undefined,
  };
  const warnings = [
    unpriced.length > 0 &&
      `The dividends of ${names(unpriced)} are left out, because no file has a price by that name. --name names a file.`,
    uncorrelated.length > 0 &&
      `The correlation is left out, because there is no price history for ${names(uncorrelated)}.`,
    patch.variance !== undefined &&
      outside.length > 0 &&
      `The variance factor is left out: in a job it moves every asset, and it was not fitted to ${names(outside)}.`,
  ];
  return { market, warnings: warnings.filter((warning) => warning !== false) };
}
