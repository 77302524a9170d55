/** From a position's terms, a calibration and a valuation date to a job for the engine. */
import { parseJob, type Job } from '../../../../src-engine/index.ts';
import { yearsBetween, type IsoDate } from '../../../common/dates.ts';
import { NAME_MEASURES, POSITION_MEASURES } from '../../../common/measures.ts';
import { listed } from '../../../common/text.ts';
import { ServiceError } from '../../../platform/errors.ts';
import type { Market, MarketAsset } from '../../market/calibrations/api.ts';
import { curveOn, skewOn, type JobAsset } from '../../market/calibrations/curves.ts';
import type { NamedMarket } from '../../market/calibrations/named-market.ts';
import type { OptionTerms } from '../positions/api.ts';
import { keyWithout } from '../positions/key.ts';

const MORE_OUTPUTS = new Set([...POSITION_MEASURES, ...NAME_MEASURES].flatMap(({ output }) => output ?? []));

/** The engine's factor moves every asset of a job, so it takes all of them or none. */
function varianceOf({ assets, variance }: Market): Pick<Job['market'], 'variance'> {
  const correlation = assets.flatMap(({ model }) => (model?.kind === 'variance' ? model.correlation : []));
  if (!variance || correlation.length === 0) return {};
  if (correlation.length === assets.length) return { variance: { initial: 1, ...variance, correlation } };
  const [inside, outside] = [true, false].map((follows) =>
    listed(assets.filter(({ model }) => (model?.kind === 'variance') === follows).map(({ name }) => name)),
  );
  throw new ServiceError(
    'missing-market',
    `The variance factor moves ${inside} but not ${outside}: on the Market screen, give it to all of them or to none.`,
  );
}

/** A dividend that goes ex on `date` is already out of the spot; one that goes ex on the expiry counts. */
function assetOn(date: IsoDate, expiry: IsoDate, asset: MarketAsset): JobAsset {
  const dividends = asset.dividends
    .filter(({ exDate, amount }) => exDate > date && exDate <= expiry && amount > 0)
    .map(({ exDate, amount }) => ({ time: yearsBetween(date, exDate), amount }));
  return {
    name: asset.name,
    spot: asset.spot,
    yield: curveOn(date, asset.yield),
    vol: curveOn(date, asset.vol),
    ...(dividends.length > 0 && { dividends }),
    ...skewOn(date, asset),
  };
}

function exerciseOn(date: IsoDate, { exercise }: OptionTerms): Job['contract']['exercise'] {
  if (!Array.isArray(exercise)) return exercise;
  const times = exercise.filter((day) => day >= date).map((day) => yearsBetween(date, day));
  return times.length > 0 ? times : 'european';
}

/** An option, ready to value. `market` holds its legs' assets, in their order. */
export interface ResolvedOption {
  terms: OptionTerms;
  market: Market;
  date: IsoDate;
  job: Job;
}

export function jobOn(date: IsoDate, terms: OptionTerms, market: Market): Job {
  const { payoff, right, strike, legs, expiry, method, accuracy } = terms;
  return parseJob({
    contract: {
      payoff,
      right,
      strike,
      weights: legs.map(({ weight }) => weight),
      expiry: yearsBetween(date, expiry),
      exercise: exerciseOn(date, terms),
    },
    market: {
      rate: curveOn(date, market.rate),
      assets: market.assets.map((asset) => assetOn(date, expiry, asset)),
      correlation: market.correlation,
      ...varianceOf(market),
    },
    method,
    accuracy,
    outputs: ['greeks', 'boundary', ...MORE_OUTPUTS],
  });
}

export function assertAlive({ expiry }: OptionTerms, date: IsoDate): void {
  if (expiry < date) throw new ServiceError('expired', `Expired on ${expiry}.`);
}

/**
 * For each market, the options already resolved in it, by all that decides their jobs but the right and the strike.
 * A book holds many of a series, and checking a job can cost more than valuing it.
 */
const seriesIn = new WeakMap<NamedMarket, Map<string, ResolvedOption>>();

export function resolveOption(terms: OptionTerms, whole: NamedMarket, date: IsoDate): ResolvedOption {
  assertAlive(terms, date);
  const { right, strike, legs } = terms;
  const series = seriesIn.get(whole) ?? new Map<string, ResolvedOption>();
  const key = date + keyWithout(terms, ['right', 'strike', 'label', 'quantity', 'multiplier']);
  const like = series.get(key);
  if (like) return { ...like, terms, job: { ...like.job, contract: { ...like.job.contract, right, strike } } };
  const market = whole.select(legs.map(({ name }) => name));
  const option = { terms, market, date, job: jobOn(date, terms, market) };
  seriesIn.set(whole, series.set(key, option));
  return option;
}
